//! A stream in memory, and its values at a time.

use glam::{Quat, Vec4};
use macf_draw::scene3d::Weight;

use crate::Placement;
use crate::skeleton::{Skeleton, unit};

/// Channels in one stream.
pub const MAX_CHANNELS: usize = 16_384;
/// Keys in one stream.
pub const MAX_KEYS: usize = 2_000_000;

/// The resolution of times in a file. The usual frame rates and whole milliseconds all divide it.
pub(super) const TICKS_PER_SECOND: f64 = 48_000.0;
const TICK: f64 = 1.0 / TICKS_PER_SECOND;

/// One animation.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stream {
    /// Its length.
    pub seconds: f64,
    /// What it moves.
    pub channels: Vec<Channel>,
}

/// How one value changes: in straight lines, and a rotation along the shorter arc. Two keys at one time make a jump.
#[derive(Clone, Debug, PartialEq)]
pub struct Channel {
    /// The value.
    pub target: Target,
    /// At least one, in order of time.
    pub keys: Vec<Key>,
}

/// A value at a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key {
    /// Seconds from the start. A file holds it to a 48,000th.
    pub time: f64,
    /// A weight in `x`, a vector in `x`, `y` and `z`, or a quaternion.
    pub value: Vec4,
}

/// What a channel drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// A component of the bone with that id, within its parent.
    Bone(u32, Component),
    /// The weight of one of the `targetShapes` of a `MorphShape`.
    Morph {
        /// Its `morphID`.
        id: u16,
        /// The index of the shape.
        shape: u16,
    },
}

/// A field of a [`Placement`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the field of that name")]
pub enum Component {
    Translation,
    Rotation,
    Scale,
    ScaleOrientation,
    Center,
}

impl Target {
    /// How many numbers a key has.
    pub(super) fn dimension(self) -> usize {
        match self {
            Self::Bone(_, Component::Rotation | Component::ScaleOrientation) => 4,
            Self::Bone(..) => 3,
            Self::Morph { .. } => 1,
        }
    }
}

impl Channel {
    fn at(&self, time: f64) -> Option<Vec4> {
        // A key's time is rounded, and a jump must not come a frame late for that.
        let passed = self.keys.partition_point(|key| key.time <= time + TICK / 2.0);
        let from = self.keys.get(passed.saturating_sub(1))?;
        let Some(to) = self.keys.get(passed).filter(|_| passed > 0) else { return Some(from.value) };
        let fraction = ((time - from.time) / (to.time - from.time)).max(0.0) as f32;
        Some(match self.target.dimension() {
            4 => Quat::from_vec4(from.value).slerp(Quat::from_vec4(to.value), fraction).into(),
            _ => from.value.lerp(to.value, fraction),
        })
    }
}

impl Stream {
    /// Sets what it drives in a pose of that skeleton.
    pub(crate) fn apply(&self, time: f64, skeleton: &Skeleton, pose: &mut [Placement]) {
        for channel in &self.channels {
            let Target::Bone(id, component) = channel.target else { continue };
            let Some((index, value)) = skeleton.index_of(id).zip(channel.at(time)) else { continue };
            let bone = &mut pose[index];
            match component {
                Component::Translation => bone.translation = value.truncate(),
                Component::Rotation => bone.rotation = unit(Quat::from_vec4(value)),
                Component::Scale => bone.scale = value.truncate(),
                Component::ScaleOrientation => bone.scale_orientation = unit(Quat::from_vec4(value)),
                Component::Center => bone.center = value.truncate(),
            }
        }
    }

    /// The morph weights that it drives.
    pub(crate) fn weights(&self, time: f64) -> impl Iterator<Item = Weight> {
        self.channels.iter().filter_map(move |channel| match channel.target {
            Target::Morph { id, shape } => Some(Weight { morph: id, target: shape, value: channel.at(time)?.x }),
            Target::Bone(..) => None,
        })
    }

    /// The memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        self.channels.iter().map(|channel| size_of::<Channel>() + size_of_val(&channel.keys[..])).sum()
    }
}
