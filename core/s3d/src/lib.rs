//! The Open3DGC mesh stream (`.s3d`), a public relative of MPEG-4's SC3DMC with the same TFAN method.
//!
//! This crate is a part of `macf`, which has the stable API.

mod mesh;

pub use mesh::{Attribute, Kind, Mesh, Precision};
