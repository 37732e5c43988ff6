//! A Lottie's markers: named frames, or spans of them.

use serde_json::{Value, json};

use super::fields::{Read, list, number, required};
use super::property::Clock;

pub(super) struct Marker {
    name: String,
    frame: f64,
    frames: f64,
}

/// In order of time.
pub(super) fn read(root: &Value) -> Read<Vec<Marker>> {
    let read_one = |index: usize, marker: &Value| {
        let comment = marker["cm"].as_str().unwrap_or_default().trim();
        let name = if comment.is_empty() { format!("marker {}", index + 1) } else { comment.to_owned() };
        Ok(Marker { name, frame: required(marker, "tm")?, frames: number(marker, "dr")?.unwrap_or(0.0) })
    };
    let markers = list(&root["markers"]).iter().enumerate().map(|(index, marker)| {
        read_one(index, marker).map_err(|cause: String| format!("marker {}: {cause}", index + 1))
    });
    let mut markers = markers.collect::<Read<Vec<_>>>()?;
    markers.sort_by(|a, b| a.frame.total_cmp(&b.frame));
    Ok(markers)
}

/// The first frame of a marker, and its end. One without a duration lasts until the next.
pub(super) fn span(markers: &[Marker], name: &str, [first, end]: [f64; 2]) -> Read<[f64; 2]> {
    let names: Vec<&str> = markers.iter().map(|marker| marker.name.as_str()).collect();
    let marker = markers.iter().find(|marker| marker.name == name);
    let marker = marker.ok_or_else(|| format!("there is no marker {name:?}; its markers are {names:?}"))?;
    let next = markers.iter().map(|next| next.frame).find(|frame| *frame > marker.frame);
    let last = if marker.frames > 0.0 { marker.frame + marker.frames } else { next.unwrap_or(end) };
    let span = [marker.frame.max(first), last.min(end)];
    if span[0] < span[1] { Ok(span) } else { Err(format!("the marker {name:?} lies outside the animation")) }
}

/// The `event` keys of the markers within these frames, and the names of the others.
pub(super) fn labels(markers: &[Marker], [first, end]: [f64; 2], clock: Clock) -> (Vec<Value>, Vec<&str>) {
    let (inside, outside): (Vec<_>, Vec<_>) = markers.iter().partition(|marker| (first..=end).contains(&marker.frame));
    let key = |marker: &Marker| json!({"time": clock.seconds(marker.frame).max(0.0), "value": marker.name});
    (inside.into_iter().map(key).collect(), outside.into_iter().map(|marker| marker.name.as_str()).collect())
}
