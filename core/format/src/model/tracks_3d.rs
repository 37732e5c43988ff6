use macf_draw::scene3d::Setting;

use super::Key;

/// Extension: the attributes and tracks that only a 3D asset and its objects have.
///
/// The document keeps them among its unknown keys, since that is what they are on anything else.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tracks3d {
    /// Values without a track.
    pub stated: Vec<(Control, f64)>,
    /// At most one for each control, with keys in order of time.
    pub tracks: Vec<(Control, Vec<Key>)>,
    /// The keys of all `set.<node>.<field>` tracks, in order of time.
    pub settings: Vec<Setting>,
}

/// A number that controls a 3D asset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Control {
    /// Degrees that the camera rises by.
    OrbitX,
    /// Degrees that the camera goes right by.
    OrbitY,
    /// How many times as large everything looks.
    Zoom,
    /// The index of a model's stream, or -1 for its rest pose.
    Animation,
    /// The weight of a `MorphShape`'s target, by its `morphID` and the target's index.
    Morph(u16, u16),
}

impl Control {
    /// Those whose names are fixed.
    pub const NAMED: [(&str, Self); 4] =
        [("orbitX", Self::OrbitX), ("orbitY", Self::OrbitY), ("zoom", Self::Zoom), ("animation", Self::Animation)];

    /// The control with that key, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        match name.split('.').collect::<Vec<_>>()[..] {
            [morph, id, target] if morph.eq_ignore_ascii_case("morph") => {
                Some(Self::Morph(id.parse().ok()?, target.parse().ok()?))
            }
            _ => Self::NAMED.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, named)| named),
        }
    }
}

impl Tracks3d {
    /// The time of the last key of any track.
    pub fn end(&self) -> f64 {
        let keys = self.tracks.iter().filter_map(|(_, keys)| keys.last()).map(|key| key.time);
        keys.chain(self.settings.last().map(|setting| setting.time)).fold(0.0, f64::max)
    }
}
