//! From a draw list to render passes of batched quads. No GPU command is recorded here.

mod analysis;
mod batching;
mod occlusion;
mod planner;
mod seams;
mod sprites;

pub(crate) use batching::{Batch, Pass, Plan};
pub(crate) use planner::{Textures, plan_frame};
