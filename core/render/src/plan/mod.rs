//! From a draw list to render passes of batched quads. No GPU command is recorded here.

mod look;
mod planner;
mod quad;
mod seams;

use std::ops::Range;
use std::sync::Arc;

use macf_draw::{Rect, Vec2};
pub(crate) use quad::Quad;

use crate::Texture;
use crate::blend::Method;

/// One frame. Its buffers are reused.
#[derive(Default)]
pub(crate) struct Plan {
    pub quads: Vec<Quad>,
    pub batches: Vec<Batch>,
    pub passes: Vec<Pass>,
    /// One pixel in the colour of the stage, for a stage that doesn't cover the target.
    background: Option<([u8; 3], crate::pictures::Patch)>,
}

/// One draw call.
pub(crate) struct Batch {
    pub quads: Range<u32>,
    pub method: Method,
    pub picture: Arc<Texture>,
    pub smaller_picture: Option<Arc<Texture>>,
    pub mask: Option<Arc<Texture>>,
    pub from_layer: bool,
}

pub(crate) struct Pass {
    /// `None` is the frame's own target.
    pub layer: Option<Arc<Texture>>,
    /// Where the target's first pixel lies in the frame.
    pub corner: Vec2,
    /// `None` goes on with what is there.
    pub clear: Option<wgpu::Color>,
    /// Pixels of the frame to copy from the target to the backdrop before the pass begins.
    pub backdrop: Option<Rect>,
    pub batches: Range<usize>,
}
