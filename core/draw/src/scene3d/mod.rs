//! The vocabulary of 3D assets. The engine computes [`Params3d`], the asset makes a [`DrawList3d`] from them, and the
//! renderer draws that into a texture.
//!
//! What lies behind an `Arc` stays on the GPU for as long as it lives, so a list is cheap to make again.

mod material;
mod params;

use std::sync::Arc;

use glam::Vec2;
pub use glam::{Affine3A, Mat4, Vec3};
pub use material::{Function, Image, Layer, Light, Material, Mode, MultiTexture, Source, Stage, Texturing};
pub use params::{Field, Params3d, Setting, Weight};

/// Bones that move one part. Their matrices fit the 16 KiB uniform block of GLES 3.0.
pub const MAX_BONES: usize = 256;
/// Lights on one part.
pub const MAX_LIGHTS: usize = 8;
/// Stages of a [`MultiTexture`].
pub const MAX_STAGES: usize = 8;

/// One view of a 3D asset. The eye is at the origin and looks down -Z, with +Y up.
#[derive(Clone, Debug, Default)]
pub struct DrawList3d {
    /// From the eye's coordinates to the picture: x and y from -1 to 1, and depth from 0 to 1.
    pub projection: Mat4,
    /// The meshes, in any order.
    pub parts: Vec<Part>,
    /// The splats.
    pub clouds: Vec<Cloud>,
}

/// Triangles with one material.
#[derive(Clone, Debug, Default)]
pub struct Part {
    /// What the triangles index.
    pub vertices: Arc<Vertices>,
    /// The corners of each run counter-clockwise, seen from its front.
    pub triangles: Arc<Vec<[u32; 3]>>,
    /// From the vertices, once the bones have moved them, to the eye's coordinates.
    pub to_eye: Affine3A,
    /// What [`Vertices::joints`] index, up to [`MAX_BONES`].
    pub bones: Arc<[Affine3A]>,
    /// Up to [`MAX_LIGHTS`].
    pub lights: Arc<[Light]>,
    /// `None` is unlit and white.
    pub material: Option<Material>,
    /// Its textures.
    pub texturing: Texturing,
    /// Whether the back of a triangle is drawn too.
    pub is_two_sided: bool,
}

/// Each list but `positions` is either empty or as long as that.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Vertices {
    /// Where they are.
    pub positions: Vec<Vec3>,
    /// They needn't have a length of 1. Without them, each triangle is lit as flat.
    pub normals: Vec<Vec3>,
    /// Straight RGBA, in place of the material's diffuse colour.
    pub colours: Vec<[f32; 4]>,
    /// A list for each stage, with 0, 0 at the bottom left. The last also serves the later stages.
    pub texture_coordinates: Vec<Vec<Vec2>>,
    /// Four bones for each vertex.
    pub joints: Vec<[u8; 4]>,
    /// The share of each of those bones. What is missing to 1 stays at rest.
    pub weights: Vec<[f32; 4]>,
}

impl Vertices {
    /// The memory that they take.
    pub fn bytes(&self) -> usize {
        let coordinates: usize = self.texture_coordinates.iter().map(|list| size_of_val(&list[..])).sum();
        let skin = size_of_val(&self.joints[..]) + size_of_val(&self.weights[..]);
        (self.positions.len() + self.normals.len()) * 12 + size_of_val(&self.colours[..]) + coordinates + skin
    }

    /// Where a vertex is once the bones have moved it, as the GPU computes it.
    pub fn skinned(&self, index: usize, bones: &[Affine3A]) -> Vec3 {
        let rest = self.positions[index];
        let Some((joints, weights)) = self.joints.get(index).zip(self.weights.get(index)) else { return rest };
        let moved = |joint: u8| bones.get(usize::from(joint)).map_or(rest, |bone| bone.transform_point3(rest));
        rest + joints.iter().zip(weights).map(|(joint, weight)| (moved(*joint) - rest) * *weight).sum::<Vec3>()
    }
}

/// Splats that blend into one unlit surface.
#[derive(Clone, Debug, Default)]
pub struct Cloud {
    /// The splats.
    pub splats: Arc<Vec<Splat>>,
    /// From their coordinates to the eye's.
    pub to_eye: Affine3A,
}

/// An ellipse, whose weight falls off from its centre.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Splat {
    /// Its centre.
    pub position: Vec3,
    /// From the centre to the rim.
    pub u: Vec3,
    /// From the centre to the rim, across `u`.
    pub v: Vec3,
    /// Red, green and blue.
    pub colour: [u8; 3],
}
