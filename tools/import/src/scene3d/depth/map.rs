//! From a depth map to the distance of every pixel.

use std::path::Path;

use glam::UVec2;

use super::plane::{Plane, positions, quantiles};
use crate::bundle::Bundle;
use crate::draft::Draft;
use crate::{Error, Options};

/// Every distance lies between these.
pub(super) const NEAR: f32 = 1.0;
pub(super) const FAR: f32 = 3.2;
/// A map has no unit. The farthest thing is put up to this many times as far away as the nearest.
const MAX_DEPTH_RATIO: f32 = 3.0;
/// The fractions of the pixels that are nearer than the nearest thing and than the farthest. The rest are strays.
const RANGE: [f32; 2] = [0.001, 0.98];
/// Where white is near, a black area with this fraction of the pixels is the sky, and no hole.
const MIN_SKY_FRACTION: f32 = 0.05;
/// How far a pixel's channels may differ in a grey map, out of 65,535. JPEG tints a little.
const MAX_TINT: u16 = 4_000;

pub(super) fn read(
    path: &Path,
    size: UVec2,
    max_pixels: u64,
    draft: &mut Draft,
    options: &Options,
) -> Result<Plane<f32>, Error> {
    let values = values(path, size, max_pixels, options)?;
    // These grow with the distance.
    let sign = if options.invert_depth { 1.0 } else { -1.0 };
    let known =
        |cells: &[u16]| cells.iter().filter(|value| **value > 0).map(|value| f32::from(*value) * sign).collect();
    let all: Vec<f32> = known(&values.cells);
    if all.is_empty() {
        return Err(Error::new("all of it is 0, which means unknown"));
    }
    let [min, near, far, max] = quantiles(all.into_iter(), [0.0, RANGE[0], RANGE[1], 1.0]);
    let (near, far) = if near < far { (near, far) } else { (min, max) };
    // A sensor measures true distances, and those keep their proportions if they can.
    let depth_ratio = if options.invert_depth { (far / near).min(MAX_DEPTH_RATIO) } else { MAX_DEPTH_RATIO };
    let distance =
        |value: f32| NEAR * (1.0 + (depth_ratio - 1.0) * ((value - near) / (far - near).max(1.0)).clamp(0.0, 1.0));

    let mut weighted = Plane::new(size, |position| match values[position] {
        0 => (0.0, 0.0),
        // A sensor's holes are mostly shadows on what lies behind, so the far side of a hole counts for more.
        value => (distance(f32::from(value) * sign), distance(f32::from(value) * sign).powi(4)),
    });
    if !options.invert_depth {
        for position in sky(&values) {
            weighted[position] = (NEAR * MAX_DEPTH_RATIO, MAX_DEPTH_RATIO.powi(4));
        }
    }
    let distances = weighted.filled();

    let third = distances.cells.len() / 3;
    let [top, bottom] =
        [0, third * 2].map(|start| quantiles(distances.cells[start..][..third].iter().copied(), [0.5])[0]);
    if distances.cells.iter().all(|distance| (distance - distances.cells[0]).abs() < 1e-4) {
        draft.warn("the depth map has one value all over, so the panel is flat");
    } else if bottom > top * 1.1 {
        let advice = if options.invert_depth { "leave out" } else { "add" };
        draft.warn(format!(
            "by its depth map the bottom is farther away than the top; if it isn't, {advice} --invert-depth"
        ));
    }
    Ok(distances)
}

/// The map at the picture's size, in 16 bits. What is transparent is 0.
fn values(path: &Path, size: UVec2, max_pixels: u64, options: &Options) -> Result<Plane<u16>, Error> {
    let path = path.canonicalize().map_err(Error::new)?;
    let name = path.file_name().and_then(|name| name.to_str()).ok_or_else(|| Error::new("its name is not UTF-8"))?;
    let bytes = Bundle::folder(path.parent().unwrap_or(&path), &options.limits)?.read(name)?;
    let map = macf_picture::decode_raster(&bytes, max_pixels).map_err(|error| match error {
        macf_picture::Error::UnknownFormat => Error::new("it is not a PNG, JPEG, WebP or GIF picture"),
        other => Error::new(other),
    })?;
    let map = map.into_rgba16();
    let own = UVec2::from(map.dimensions());
    let scale = own.as_dvec2() / size.as_dvec2();
    if scale.max_element() > scale.min_element() * 1.03 {
        let sizes = format!("it is {} x {}, and the picture is {} x {}", own.x, own.y, size.x, size.y);
        return Err(Error::new(format!("{sizes}; they must have the same proportions")));
    }
    let tinted = map.pixels().filter(|pixel| pixel[0].abs_diff(pixel[1]).max(pixel[2].abs_diff(pixel[1])) > MAX_TINT);
    if tinted.count() * 100 > map.pixels().len() {
        return Err(Error::new("it is in colour, and must be grey"));
    }
    Ok(Plane::new(size, |position| {
        let from = ((position.as_dvec2() + 0.5) * scale).as_uvec2().min(own - 1);
        let pixel = map[(from.x, from.y)];
        if pixel[3] == 0 { 0 } else { pixel[1] }
    }))
}

/// The pixels of the large areas of 0.
fn sky(values: &Plane<u16>) -> Vec<UVec2> {
    let (mut is_left, mut sky) = (Plane::new(values.size, |position| values[position] == 0), Vec::new());
    for start in positions(values.size) {
        if !is_left[start] {
            continue;
        }
        let (first, mut next) = (sky.len(), sky.len());
        is_left[start] = false;
        sky.push(start);
        while let Some(&position) = sky.get(next) {
            for other in values.neighbours(position) {
                if is_left[other] {
                    is_left[other] = false;
                    sky.push(other);
                }
            }
            next += 1;
        }
        if ((sky.len() - first) as f32) < values.cells.len() as f32 * MIN_SKY_FRACTION {
            sky.truncate(first);
        }
    }
    sky
}
