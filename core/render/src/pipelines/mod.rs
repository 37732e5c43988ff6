//! The shaders, and the render pipelines that are built from them.

mod formats;
mod layouts;
mod quad;
mod scene3d;
mod vertex_layout;

pub(crate) use formats::{COLOUR, DEPTH, SAMPLES};
pub(crate) use quad::{QuadPipelines, QuadVariant, Shading};
pub(crate) use scene3d::{Fragments, MeshVariant, Pipelines3d, SplatPass, Variant3d};
pub(crate) use vertex_layout::VertexLayout;
