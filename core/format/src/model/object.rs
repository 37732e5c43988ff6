use super::{ActionTrack, Extra, Tracks};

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

/// A number that a thing on stage can state, or that a track can drive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs, reason = "each is the field of that name in Tables 7, 10, 11 and 27")]
pub enum Attribute {
    Width,
    Height,
    PivotX,
    PivotY,
    X,
    Y,
    ScaleX,
    ScaleY,
    Rotation,
    SkewX,
    SkewY,
    ZOrder,
    Visible,
    Alpha,
    Play,
    Volume,
    /// Extension: delays a clip asset's own tracks and children.
    StartTime,
    /// Extension: repeats a clip asset's own tracks and children.
    Loop,
    /// Only a track: progress along the object's path.
    Path,
    /// Only a track: values that are reported to the host.
    Event,
}

impl Attribute {
    /// Those that an asset, object, clip or movie can state.
    pub const STATED: [Self; 18] = {
        use Attribute::*;
        [
            Width, Height, PivotX, PivotY, X, Y, ScaleX, ScaleY, Rotation, SkewX, SkewY, ZOrder, Visible, Alpha, Play,
            Volume, StartTime, Loop,
        ]
    };

    /// Those that can have a track (Table 27).
    pub const TRACKED: [Self; 14] = {
        use Attribute::*;
        [X, Y, ScaleX, ScaleY, Rotation, SkewX, SkewY, Path, ZOrder, Visible, Alpha, Event, Play, Volume]
    };

    /// Its key in a document.
    pub fn name(self) -> &'static str {
        match self {
            Self::Width => "width",
            Self::Height => "height",
            Self::PivotX => "pivotX",
            Self::PivotY => "pivotY",
            Self::X => "x",
            Self::Y => "y",
            Self::ScaleX => "scaleX",
            Self::ScaleY => "scaleY",
            Self::Rotation => "rotation",
            Self::SkewX => "skewX",
            Self::SkewY => "skewY",
            Self::ZOrder => "zOrder",
            Self::Visible => "visible",
            Self::Alpha => "alpha",
            Self::Play => "play",
            Self::Volume => "volume",
            Self::StartTime => "startTime",
            Self::Loop => "loop",
            Self::Path => "path",
            Self::Event => "event",
        }
    }

    /// Whether a curve can lead from one of its keys to the next.
    pub fn interpolates(self) -> bool {
        !matches!(self, Self::Visible | Self::ZOrder | Self::Play | Self::Event)
    }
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
