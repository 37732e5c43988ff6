//! From a draw list to render passes of batched quads. No GPU command is recorded here.

mod batching;
mod look;
mod planner;
mod quad;
mod seams;
mod sheets;

use std::ops::Range;
use std::sync::Arc;

use macf_draw::{Rect, Vec2};
pub(crate) use quad::Quad;
use sheets::Sheet;

use crate::Texture;
use crate::blend::Method;

/// One frame. Its buffers are reused.
#[derive(Default)]
pub(crate) struct Plan {
    pub quads: Vec<Quad>,
    pub batches: Vec<Batch>,
    pub passes: Vec<Pass>,
    /// The batches while their sheets are being cut.
    uncut: Vec<Batch>,
    /// One pixel in the colour of the stage, for a stage that doesn't cover the target.
    background: Option<([u8; 3], crate::pictures::Patch)>,
}

/// How much of the shader a batch needs. The numbers are those of `quad.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Shading {
    /// Every pixel lies well inside a picture that has its own texture.
    Inside = 0,
    /// Edges are anti-aliased.
    Edges = 1,
    /// A quad may cross the edge of its clip too.
    Clipped = 2,
}

/// One draw call.
#[derive(Clone)]
pub(crate) struct Batch {
    pub quads: Range<u32>,
    pub method: Method,
    pub picture: Arc<Texture>,
    pub smaller_picture: Option<Arc<Texture>>,
    pub mask: Option<Arc<Texture>>,
    pub from_layer: bool,
    pub shading: Shading,
    sheet: Option<Sheet>,
}

pub(crate) struct Pass {
    /// `None` is the frame's own target.
    pub layer: Option<Arc<Texture>>,
    /// Where the target's first pixel lies in the frame.
    pub corner: Vec2,
    /// The whole pixels of the frame that it may draw on.
    pub area: Rect,
    /// `None` goes on with what is there.
    pub clear: Option<wgpu::Color>,
    /// Pixels of the frame to copy from the target to the backdrop before the pass begins.
    pub backdrop: Option<Rect>,
    pub batches: Range<usize>,
}
