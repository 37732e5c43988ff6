//! What the tracks of an object ask of its 3D asset.

use std::sync::Arc;

use glam::Vec2;

/// The state of one object's 3D tracks.
#[derive(Clone, Debug, PartialEq)]
pub struct Params3d {
    /// Seconds on the clock inside the object.
    pub time: f64,
    /// Degrees that the camera has gone round the X axis (up) and the Y axis (right).
    pub orbit: Vec2,
    /// How many times as large everything looks.
    pub zoom: f32,
    /// Which of a model's streams plays. `None` is the rest pose.
    pub animation: Option<usize>,
    /// Seconds since that stream began.
    pub animation_time: f64,
    /// Morph weights in place of the scene's own.
    pub weights: Vec<Weight>,
    /// Events for the scene's nodes, in order of time. Those after `time` have yet to happen.
    pub settings: Option<Arc<[Setting]>>,
}

impl Default for Params3d {
    fn default() -> Self {
        Self {
            time: 0.0,
            orbit: Vec2::ZERO,
            zoom: 1.0,
            animation: Some(0),
            animation_time: 0.0,
            weights: Vec::new(),
            settings: None,
        }
    }
}

/// The weight of one target of a `MorphShape`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weight {
    /// The shape's `morphID`.
    pub morph: u16,
    /// The index in its `targetShapes`.
    pub target: u16,
    /// 0 is the base shape, and 1 the target.
    pub value: f32,
}

/// A `set_` event for an `SBVCAnimationV2` or a `MovieTexture`.
#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    /// When it is sent, on the clock of [`Params3d::time`].
    pub time: f64,
    /// The `DEF` name of the node.
    pub node: Arc<str>,
    /// What it sets.
    pub field: Field,
}

/// A field with its new value. Each is the amendment's field of that name.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "see clause 4.7.1.7.3")]
pub enum Field {
    Loop(bool),
    Speed(f64),
    StartTime(f64),
    StopTime(f64),
    ActiveUrlIndex(Vec<usize>),
}
