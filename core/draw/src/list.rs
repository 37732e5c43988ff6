//! The draw list of one frame.

use glam::Affine2;

use crate::scene3d::{Params3d, Weight};
use crate::{Command, DynamicId, InstanceId};

/// Everything that one frame draws. The engine appends to it, and later stages only read it.
#[derive(Debug, Default)]
pub struct DrawList {
    /// From back to front.
    pub commands: Vec<Command>,
    instances: Vec<DynamicInstance>,
    /// Buffers of earlier frames, kept so that a steady frame allocates nothing.
    spare_weights: Vec<Vec<Weight>>,
}

/// One use of a dynamic asset in a frame.
#[derive(Clone, Debug, PartialEq)]
pub struct DynamicInstance {
    /// What is shown.
    pub asset: DynamicId,
    /// The transform of its sprite, which decides how many pixels it needs.
    pub transform: Affine2,
    /// The width of its object over the height.
    pub aspect: f32,
    /// Its local time, and the values of its other tracks.
    pub params: Params3d,
    /// Whether [`Params3d::time`] is running.
    pub time_runs: bool,
    /// Whether [`Params3d::animation_time`] is running.
    pub animation_runs: bool,
}

impl DrawList {
    /// Empties the list, and keeps its buffers.
    pub fn clear(&mut self) {
        self.commands.clear();
        for instance in self.instances.drain(..).rev() {
            let mut weights = instance.params.weights;
            weights.clear();
            self.spare_weights.push(weights);
        }
    }

    /// The uses of dynamic assets, in the order of their [`InstanceId`]s.
    pub fn instances(&self) -> &[DynamicInstance] {
        &self.instances
    }

    /// Adds an instance, and returns the id by which a sprite shows it.
    pub fn add_instance(&mut self, instance: DynamicInstance) -> InstanceId {
        self.instances.push(instance);
        InstanceId(self.instances.len() as u32 - 1)
    }

    /// An empty buffer for the morph weights of the next instance.
    pub fn weights_buffer(&mut self) -> Vec<Weight> {
        self.spare_weights.pop().unwrap_or_default()
    }
}
