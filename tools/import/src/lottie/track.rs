//! One number over time, and the object that it is written into.

use kurbo::{CubicBez, ParamCurve};
use serde_json::{Value, json};

pub(super) const LINE: [f64; 4] = [0.0, 0.0, 1.0, 1.0];

#[derive(Clone, Copy)]
pub(super) struct Key {
    pub time: f64,
    pub value: f64,
    /// `None` holds the value.
    pub curve: Option<[f64; 4]>,
}

/// It has at least one key.
#[derive(Clone)]
pub(super) struct Track(pub Vec<Key>);

impl Track {
    /// The value, if it never changes.
    pub fn still(&self) -> Option<f64> {
        Some(self.0[0].value).filter(|first| self.0.iter().all(|key| key.value == *first))
    }

    pub fn is(&self, value: f64) -> bool {
        self.still() == Some(value)
    }

    /// Changes the keys' values, which is exact for a linear function.
    pub fn map(mut self, function: impl Fn(f64) -> f64) -> Self {
        for key in &mut self.0 {
            key.value = function(key.value);
        }
        self
    }

    /// Follows a function of this angle in radians, with a straight segment for about each degree.
    pub fn of_angle(&self, function: impl Fn(f64) -> f64) -> Self {
        let max_segments = (100_000 / self.0.len()).clamp(1, 720);
        let mut keys = Vec::new();
        for pair in self.0.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            let Some([x1, y1, x2, y2]) = from.curve.filter(|_| from.value != to.value) else {
                keys.push(Key { curve: None, ..from });
                continue;
            };
            let easing = CubicBez::new((0.0, 0.0), (x1, y1), (x2, y2), (1.0, 1.0));
            let segments = ((to.value - from.value).abs() as usize).max(16).min(max_segments);
            keys.extend((0..segments).map(|segment| easing.eval(segment as f64 / segments as f64)).map(|at| Key {
                time: from.time + (to.time - from.time) * at.x,
                value: from.value + (to.value - from.value) * at.y,
                curve: Some(LINE),
            }));
        }
        keys.extend(self.0.last());
        Self(keys).map(|degrees| function(degrees.to_radians()))
    }

    /// Gives an object this attribute, as a value or a track, unless it is always the default.
    pub fn write(&self, object: &mut Value, attribute: &str, default: f64) {
        let key = |key: &Key| match key.curve {
            None => json!({"time": key.time, "value": key.value}),
            Some([x1, y1, x2, y2]) if x1 == y1 && x2 == y2 => {
                json!({"time": key.time, "value": key.value, "curve": []})
            }
            Some(curve) => json!({"time": key.time, "value": key.value, "curve": curve}),
        };
        match self.still() {
            Some(value) if value == default => {}
            Some(value) => object[attribute] = value.into(),
            None => object["tracks"][attribute] = self.0.iter().map(key).collect(),
        }
    }
}
