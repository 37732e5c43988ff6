//! A layer's masks, as polygons.

use kurbo::{PathEl, Point};
use serde_json::Value;

use super::fields::{Read, is_set, list, numbers, point};
use super::unsupported::differs;

/// In the layer's pixels, which may be shown enlarged.
const FLATNESS: f64 = 0.02;

/// The layer shows inside every polygon of `within`, except where all those of `hole` overlap.
#[derive(Default)]
pub(super) struct Masks {
    pub within: Vec<Vec<f64>>,
    pub hole: Vec<Vec<f64>>,
}

/// The outline of a layer's box, grown on each side.
pub(super) fn outline([width, height]: [f64; 2], margin: f64) -> Vec<f64> {
    let (near, right, bottom) = (0.0 - margin, width + margin, height + margin);
    vec![near, near, right, near, right, bottom, near, bottom]
}

/// Far enough around a layer that no soft edge of it reaches there.
pub(super) fn margin([width, height]: [f64; 2]) -> f64 {
    width.max(height)
}

pub(super) fn read(layer: &Value, size: [f64; 2], mut max_points: usize, warnings: &mut Vec<String>) -> Read<Masks> {
    let (mut added, mut masks) = (Vec::new(), Masks::default());
    for (index, mask) in list(&layer["masksProperties"]).iter().enumerate() {
        let mut warn = |what: &str| warnings.push(format!("its mask {} {what}", index + 1));
        let mode = mask["mode"].as_str().unwrap_or("a");
        match mode {
            "n" => continue,
            "s" | "i" => {}
            "a" if masks.within.is_empty() => {}
            "a" => {
                warn("adds to one that subtracts or intersects, and is left out");
                continue;
            }
            _ => {
                warn(&format!("has the mode {mode:?}, and is left out"));
                continue;
            }
        }
        for (key, default, what) in [("o", 100.0, "opacity"), ("x", 0.0, "expansion"), ("f", 0.0, "feather")] {
            if differs(&mask[key], default) {
                warn(&format!("loses its {what}"));
            }
        }
        let content = &mask["pt"]["k"];
        if list(content).len() > 1 {
            warn("is animated, and keeps its first shape");
        }
        let shape = [content, &content[0]["s"][0], &content[0]["s"]].into_iter().find(|shape| shape["v"].is_array());
        let polygon = shape.ok_or("it has no shape".into()).and_then(|shape| flatten(shape, max_points));
        let polygon = polygon.map_err(|cause| format!("in its mask {}, {cause}", index + 1))?;
        max_points = max_points.saturating_sub(polygon.len() / 2);
        let inverted = is_set(&mask["inv"]) != (mode == "s");
        if mode == "a" {
            added.push((polygon, inverted));
        } else {
            masks.within.push(side(polygon, inverted, size));
        }
    }
    // Masks inside masks only intersect, so a union is had by erasing what is outside them all.
    if added.len() > 1 {
        masks.hole.extend(added.into_iter().map(|(polygon, inverted)| side(polygon, !inverted, size)));
    } else {
        masks.within.extend(added.into_iter().map(|(polygon, inverted)| side(polygon, inverted, size)));
    }
    Ok(masks)
}

/// The polygon, or all but it: filled even-odd, it is a hole in a frame around the layer.
fn side(polygon: Vec<f64>, outside: bool, size: [f64; 2]) -> Vec<f64> {
    let frame = outline(size, margin(size));
    if outside { [&frame, &frame[..2], &polygon, &polygon[..2]].concat() } else { polygon }
}

fn flatten(shape: &Value, max_points: usize) -> Read<Vec<f64>> {
    let at = |key: &str, index: usize| numbers(&shape[key][index], key).map(|numbers| point(&numbers));
    let (count, mut points) = (list(&shape["v"]).len(), vec![at("v", 0)?.to_point()]);
    let curves = if shape["c"] == false { count.saturating_sub(1) } else { count };
    for (index, next) in (0..curves).map(|index| (index, (index + 1) % count)) {
        let (from, to) = (at("v", index)?.to_point(), at("v", next)?.to_point());
        let (leave, arrive) = (from + at("o", index)?, to + at("i", next)?);
        let segment =
            if (leave, arrive) == (from, to) { PathEl::LineTo(to) } else { PathEl::CurveTo(leave, arrive, to) };
        kurbo::flatten([PathEl::MoveTo(from), segment], FLATNESS, |step| {
            if let PathEl::LineTo(point) = step {
                points.push(point);
            }
        });
        if points.len() > max_points {
            return Err("the layer's masks need more points than the limit".into());
        }
    }
    points.resize(points.len().max(3), points[0]);
    Ok(points.iter().flat_map(|Point { x, y }| [x, y].map(|number| (number * 1e3).round() / 1e3)).collect())
}
