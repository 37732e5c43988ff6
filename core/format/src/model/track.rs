use super::{Attribute, Extra, Scalar};

/// The tracks of one thing (Table 13).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tracks {
    /// At most one for each attribute.
    pub list: Vec<Track>,
    /// Keys that we don't know.
    pub extra: Extra,
}

/// How one attribute changes.
#[derive(Clone, Debug, PartialEq)]
pub struct Track {
    /// One of [`Attribute::TRACKED`].
    pub attribute: Attribute,
    /// In order of time. Keys at one time keep the order of the file.
    pub keys: Vec<Key>,
}

/// A key frame (Table 14).
#[derive(Clone, Debug, PartialEq)]
pub struct Key {
    /// Seconds.
    pub time: f64,
    /// A number, or on an `event` track also a label.
    pub value: Scalar,
    /// The interpolation to the next key: `None` holds, empty is linear, and 6n+4 numbers are an easing.
    pub curve: Option<Vec<f64>>,
    /// Keys that we don't know.
    pub extra: Extra,
}

impl Tracks {
    /// The keys for an attribute, if it has any.
    pub fn get(&self, attribute: Attribute) -> Option<&[Key]> {
        let track = self.list.iter().find(|track| track.attribute == attribute)?;
        (!track.keys.is_empty()).then_some(&track.keys)
    }

    /// Adds the keys of a later stream segment. A key that it repeats counts once.
    pub fn join(&mut self, later: &Self) {
        for track in &later.list {
            match self.list.iter_mut().find(|own| own.attribute == track.attribute) {
                Some(own) => own.join(&track.keys),
                None => self.list.push(track.clone()),
            }
        }
        self.extra.extend_from_slice(&later.extra);
    }
}

impl Track {
    pub(crate) fn join(&mut self, later: &[Key]) {
        let earlier = self.keys.len();
        // Each earlier key is matched once, in order, so two equal keys at one time stay two.
        let mut unmatched = 0;
        for key in later {
            unmatched += self.keys[unmatched..earlier].partition_point(|own| own.time < key.time);
            let mut same_time = self.keys[unmatched..earlier].iter().take_while(|own| own.time == key.time);
            match same_time.position(|own| own.value == key.value) {
                Some(offset) => {
                    if key.curve.is_some() {
                        self.keys[unmatched + offset].curve.clone_from(&key.curve);
                    }
                    unmatched += offset + 1;
                }
                None => self.keys.push(key.clone()),
            }
        }
        if !self.keys[earlier.saturating_sub(1)..].is_sorted_by(|a, b| a.time <= b.time) {
            self.sort();
        }
    }

    pub(crate) fn sort(&mut self) {
        // Adding 0 makes -0 and 0 one time.
        self.keys.sort_by(|a, b| (a.time + 0.0).total_cmp(&(b.time + 0.0)));
    }
}
