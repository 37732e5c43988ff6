//! glTF's three interpolations, as keys with straight lines between them.

use glam::{Quat, Vec4};
use gltf::json::animation::Interpolation;
use macf_afx::bones::Key;

/// How far the lines may stray from a spline: a fraction of its range, or of a quaternion's length.
const TOLERANCE: f32 = 2e-4;
/// A segment of a spline is cut into at most this many.
const MAX_SUBDIVISIONS: f32 = 64.0;

pub(super) struct Curve<'c> {
    pub times: &'c [f32],
    /// One for each time. A spline has three: the tangent in, the value, and the tangent out.
    pub values: &'c [Vec4],
    pub interpolation: Interpolation,
    pub is_rotation: bool,
}

impl Curve<'_> {
    /// It stops soon after `max_keys` keys.
    pub fn keys(&self, max_keys: usize) -> Vec<Key> {
        let is_spline = self.interpolation == Interpolation::CubicSpline;
        let given = |at: usize| self.key(self.times[at].into(), self.values[if is_spline { at * 3 + 1 } else { at }]);
        let values = (0..self.times.len()).map(|at| given(at).value);
        let [low, high] = [Vec4::min, Vec4::max].map(|pick| values.clone().reduce(pick).unwrap_or_default());
        let tolerance = TOLERANCE * if self.is_rotation { 1.0 } else { (high - low).max_element() };
        let mut keys = vec![given(0)];
        for at in 1..self.times.len() {
            match self.interpolation {
                Interpolation::Linear => {}
                Interpolation::Step => keys.push(Key { value: given(at - 1).value, ..given(at) }),
                Interpolation::CubicSpline => self.divide(at, [0.0, 1.0], tolerance, &mut keys),
            }
            keys.push(given(at));
            if keys.len() > max_keys {
                return keys;
            }
        }
        // Of a run of equal values only the ends matter, and at the start or the end only one.
        let differs = |at: usize, other: Option<usize>| {
            other.and_then(|other| keys.get(other)).is_some_and(|other| other.value != keys[at].value)
        };
        let needed = (0..keys.len()).filter(|at| differs(*at, at.checked_sub(1)) || differs(*at, Some(at + 1)));
        let needed: Vec<Key> = needed.map(|at| keys[at]).collect();
        if needed.is_empty() { vec![Key { time: 0.0, ..keys[0] }] } else { needed }
    }

    fn key(&self, time: f64, value: Vec4) -> Key {
        Key { time, value: if self.is_rotation { value.normalize_or(Vec4::W) } else { value } }
    }

    /// The spline at a fraction of the way to the key `to` from the one before.
    fn spline(&self, to: usize, fraction: f32) -> Key {
        let (start, length) = (self.times[to - 1], self.times[to] - self.times[to - 1]);
        let [from, out, into, end] = [0, 1, 2, 3].map(|at| self.values[to * 3 - 2 + at]);
        let (rest, eased) = (1.0 - fraction, fraction * fraction * (3.0 - 2.0 * fraction));
        let value = from.lerp(end, eased) + (out * rest - into * fraction) * (length * fraction * rest);
        self.key(f64::from(start) + f64::from(length) * f64::from(fraction), value)
    }

    /// Adds the keys that are needed between two fractions of a segment.
    fn divide(&self, to: usize, [from, until]: [f32; 2], tolerance: f32, keys: &mut Vec<Key>) {
        let [first, last] = [from, until].map(|fraction| self.spline(to, fraction).value);
        let is_off = |part: f32| {
            let exact = self.spline(to, from + (until - from) * part).value;
            if !self.is_rotation {
                return first.lerp(last, part).distance(exact) > tolerance.max(exact.length() * 1e-6);
            }
            let line = Vec4::from(Quat::from_vec4(first).slerp(Quat::from_vec4(last), part));
            line.distance(exact).min(line.distance(-exact)) > tolerance
        };
        if until - from > 1.0 / MAX_SUBDIVISIONS && [0.25, 0.5, 0.75].into_iter().any(is_off) {
            let middle = from.midpoint(until);
            self.divide(to, [from, middle], tolerance, keys);
            keys.push(self.spline(to, middle));
            self.divide(to, [middle, until], tolerance, keys);
        }
    }
}
