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
