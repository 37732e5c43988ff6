/// How a picture or a group combines with what is under it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Blend {
    /// Source over destination.
    #[default]
    Normal,
    /// Like `Normal`, but a clip is drawn as a group first.
    Layer,
    /// The sum of both colours.
    Add,
    /// The destination less the source.
    Subtract,
    /// The destination inverted, where the source covers it.
    Invert,
    /// Destination-out.
    Erase,
    /// Destination-in, inside the object's box.
    Alpha,
    /// W3C `multiply`.
    Multiply,
    /// W3C `screen`.
    Screen,
    /// W3C `overlay`.
    Overlay,
    /// W3C `darken`.
    Darken,
    /// W3C `lighten`.
    Lighten,
    /// W3C `difference`.
    Difference,
    /// W3C `hard-light`.
    HardLight,
}

impl Blend {
    /// Every mode, with its name in a document.
    pub const NAMES: [(&'static str, Self); 14] = [
        ("normal", Self::Normal),
        ("layer", Self::Layer),
        ("add", Self::Add),
        ("subtract", Self::Subtract),
        ("invert", Self::Invert),
        ("erase", Self::Erase),
        ("alpha", Self::Alpha),
        ("multiply", Self::Multiply),
        ("screen", Self::Screen),
        ("overlay", Self::Overlay),
        ("darken", Self::Darken),
        ("lighten", Self::Lighten),
        ("difference", Self::Difference),
        ("hardlight", Self::HardLight),
    ];

    /// The mode of that name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, blend)| *blend)
    }
}
