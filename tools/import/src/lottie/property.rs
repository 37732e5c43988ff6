//! A Lottie property, still or with key frames.

use kurbo::{CubicBez, ParamCurveArclen, Vec2};
use serde_json::Value;

use super::fields::{MAX_MAGNITUDE, Read, is_set, list, numbers, point, required};
use super::track::{Key, LINE, Track};

/// Converts the frames of one composition to the movie's seconds.
#[derive(Clone, Copy)]
pub(super) struct Clock {
    pub start: f64,
    pub seconds_per_frame: f64,
}

impl Clock {
    pub fn seconds(self, frame: f64) -> f64 {
        self.start + frame * self.seconds_per_frame
    }
}

#[derive(Default)]
struct Frame {
    time: f64,
    value: Vec<f64>,
    /// x1, y1, x2 and y2, each with one number or one for each dimension. `None` holds the value.
    easing: Option<[Vec<f64>; 4]>,
    /// The control points of the curve to the next frame, from this value and from that one.
    tangents: [Vec2; 2],
}

impl Frame {
    fn key(&self, dimension: usize, value: f64) -> Key {
        let curve = self.easing.as_ref().map(|easing| {
            let pick = |at: usize| easing[at].get(dimension).or(easing[at].first()).copied().unwrap_or(LINE[at]);
            [pick(0).clamp(0.0, 1.0), pick(1), pick(2).clamp(0.0, 1.0), pick(3)]
        });
        Key { time: self.time, value, curve }
    }
}

/// It has at least one frame, and each has at least one number.
pub(super) struct Property(Vec<Frame>);

impl Property {
    pub fn read(owner: &Value, key: &str, default: f64, clock: Clock) -> Read<Self> {
        let content = if owner[key].is_object() { &owner[key]["k"] } else { &owner[key] };
        if content[0].is_object() {
            return frames(list(content), clock).map(Self).map_err(|cause| format!("in the keys of `{key}`, {cause}"));
        }
        let value = Some(numbers(content, key)?).filter(|value| !value.is_empty()).unwrap_or(vec![default]);
        Ok(Self(vec![Frame { value, ..Frame::default() }]))
    }

    pub fn track(&self, dimension: usize) -> Track {
        let key = |frame: &Frame| frame.key(dimension, *frame.value.get(dimension).unwrap_or(&frame.value[0]));
        Track(self.0.iter().map(key).collect())
    }

    /// If the point moves on curves: one path through all its frames, and how far along that it is.
    pub fn path(&self) -> Option<(Vec<f64>, Track)> {
        let is_curved = |pair: &[Frame]| pair[0].easing.is_some() && pair[0].tangents != [Vec2::ZERO; 2];
        if !self.0.windows(2).any(is_curved) {
            return None;
        }
        let start = point(&self.0[0].value);
        let (mut path, mut keys, mut length) = (vec![start.x, start.y], vec![self.0[0].key(0, 0.0)], 0.0);
        for pair in self.0.windows(2) {
            let [from, to] = [&pair[0], &pair[1]].map(|frame| point(&frame.value).to_point());
            let [leave, arrive] = pair[0].tangents;
            let curve = CubicBez::new(from, from + leave, to + arrive, to);
            path.extend([curve.p1, curve.p2, curve.p3].iter().flat_map(|point| [point.x, point.y]));
            // kurbo's formula divides by the length.
            length += if from == to && pair[0].tangents == [Vec2::ZERO; 2] { 0.0 } else { curve.arclen(1e-3) };
            keys.push(pair[1].key(0, length));
        }
        (length > 0.0).then(|| (path, Track(keys).map(|reached| reached / length)))
    }
}

fn frames(keys: &[Value], clock: Clock) -> Read<Vec<Frame>> {
    let mut frames: Vec<Frame> = Vec::new();
    // Old files state where each key ends, in `e`, and give the last key only a time.
    let mut end = Vec::new();
    for key in keys {
        let time = clock.seconds(required(key, "t")?);
        if time.is_nan() || time.abs() > MAX_MAGNITUDE {
            return Err(format!("one is at {time:e} s, which is over the limit of {MAX_MAGNITUDE:e}"));
        }
        if frames.last().is_some_and(|last| last.time > time) {
            return Err(format!("the one at frame {} is out of order", key["t"]));
        }
        let choices = [numbers(&key["s"], "s")?, end.clone(), frames.last().map_or(vec![], |last| last.value.clone())];
        let mut value = choices.into_iter().find(|value| !value.is_empty()).ok_or("the first has no `s`")?;
        value.truncate(3);
        if !end.is_empty() && end != value {
            frames.push(Frame { time, value: end, ..Frame::default() });
        }
        let handle = |side: &str, axis: &str| numbers(&key[side][axis], side);
        let easing = [handle("o", "x")?, handle("o", "y")?, handle("i", "x")?, handle("i", "y")?];
        let holds = is_set(&key["h"]);
        let tangents = [point(&numbers(&key["to"], "to")?), point(&numbers(&key["ti"], "ti")?)];
        frames.push(Frame { time, value, easing: (!holds).then_some(easing), tangents });
        end = if holds { Vec::new() } else { numbers(&key["e"], "e")? };
    }
    Ok(frames)
}
