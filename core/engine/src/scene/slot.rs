//! The numeric properties of a node.

/// What a track or a stated value can drive. Those before [`Slot::Alpha`] are geometry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub(super) enum Slot {
    X,
    Y,
    ScaleX,
    ScaleY,
    Rotation,
    SkewX,
    SkewY,
    Progress,
    Alpha,
    Visible,
    ZOrder,
    Volume,
    Play,
}

/// A value for each [`Slot`].
pub(super) type Values = [f32; 13];
