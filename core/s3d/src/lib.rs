//! The Open3DGC mesh stream (`.s3d`), a public relative of MPEG-4's SC3DMC with the same TFAN method.
//!
//! This crate is a part of `macf`, which has the stable API.

mod adjacency;
mod blocks;
mod coder;
mod decode;
mod encode;
mod error;
mod fans;
mod fields;
mod grid;
mod header;
mod mesh;

pub use decode::decode;
pub use encode::encode;
pub use error::Error;
pub use mesh::{Attribute, Kind, Mesh, Precision};

/// The vertices that a mesh may have.
pub const MAX_VERTICES: usize = 1_000_000;
/// The triangles that a mesh may have.
pub const MAX_TRIANGLES: usize = 2_000_000;
