//! The two kinds of `diTexture`.

use glam::Vec3;

/// The `texture`, `depth`, `normal`, `splatU` and `splatV` of a `SimpleTextureV2`.
pub(crate) type Maps<T> = [Option<T>; 5];

/// The fields of a `PointTextureV2`.
#[derive(Debug, Default)]
pub(crate) struct PointTexture {
    pub width: i32,
    pub height: i32,
    /// `depthNbBits`.
    pub depth_bits: i32,
    pub depth: Vec<i32>,
    pub colours: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub splat_u: Vec<Vec3>,
    pub splat_v: Vec<Vec3>,
}
