use super::{ActionTrack, Attribute, Extra, Tracks};

/// An asset placed in a clip (Table 12).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Object {
    /// The asset that it shows.
    pub asset_id: String,
    /// The subtexture, when the asset is a texture.
    pub name: Option<String>,
    /// What it sets over the asset's attributes.
    pub attributes: Attributes,
}

/// What assets, objects, clips and movies have in common (Tables 7, 10 and 11).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attributes {
    numbers: Vec<(Attribute, f64)>,
    /// A polygon, as `x, y` pairs.
    pub mask: Option<Vec<f64>>,
    /// Cubic Béziers, as a point and then three points for each.
    pub path: Option<Vec<f64>>,
    /// The name of a blend mode.
    pub blend: Option<String>,
    /// Extension: text for screen readers.
    pub description: Option<String>,
    /// Table 13.
    pub tracks: Tracks,
    /// Table 15.
    pub action_tracks: Vec<ActionTrack>,
    /// Keys of the owner that we don't know.
    pub extra: Extra,
}

impl Attributes {
    /// The stated value. `visible` is 1 or 0.
    pub fn get(&self, attribute: Attribute) -> Option<f64> {
        self.numbers.iter().find(|(stated, _)| *stated == attribute).map(|(_, value)| *value)
    }

    /// States a value.
    pub fn set(&mut self, attribute: Attribute, value: f64) {
        match self.numbers.binary_search_by_key(&attribute, |(stated, _)| *stated) {
            Ok(index) => self.numbers[index].1 = value,
            Err(index) => self.numbers.insert(index, (attribute, value)),
        }
    }

    /// States a value unless one is stated.
    pub fn set_default(&mut self, attribute: Attribute, value: f64) {
        self.set(attribute, self.get(attribute).unwrap_or(value));
    }

    /// Every stated value.
    pub fn numbers(&self) -> &[(Attribute, f64)] {
        &self.numbers
    }

    /// `width` and `height`, if both are stated.
    pub fn size(&self) -> Option<[f64; 2]> {
        Some([self.get(Attribute::Width)?, self.get(Attribute::Height)?])
    }
}
