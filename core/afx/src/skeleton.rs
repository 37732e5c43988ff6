//! Bones, and the matrices that move a skin with them.

use std::collections::HashMap;

use glam::{Affine3A, Mat3A, Quat, Vec3, Vec4};
use macf_draw::scene3d::MAX_BONES;

use crate::Error;

/// The five components of a bone, or of VRML97's `Transform`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each is VRML97's field of that name")]
pub struct Placement {
    pub translation: Vec3,
    pub rotation: Quat,
    pub scale: Vec3,
    pub scale_orientation: Quat,
    pub center: Vec3,
}

impl Default for Placement {
    fn default() -> Self {
        let (zero, identity) = (Vec3::ZERO, Quat::IDENTITY);
        Self { translation: zero, rotation: identity, scale: Vec3::ONE, scale_orientation: identity, center: zero }
    }
}

impl Placement {
    /// T C R SR S SR⁻¹ C⁻¹.
    pub fn matrix(&self) -> Affine3A {
        let orientation = Mat3A::from_quat(self.scale_orientation);
        let stretch = orientation * Mat3A::from_diagonal(self.scale) * orientation.transpose();
        let matrix3 = Mat3A::from_quat(self.rotation) * stretch;
        Affine3A { matrix3, translation: (self.translation + self.center - matrix3 * self.center).into() }
    }

    /// The placement that is `fraction` of the way to another.
    pub(crate) fn interpolate(&self, other: &Self, fraction: f32) -> Self {
        Self {
            translation: self.translation.lerp(other.translation, fraction),
            rotation: self.rotation.slerp(other.rotation, fraction),
            scale: self.scale.lerp(other.scale, fraction),
            scale_orientation: self.scale_orientation.slerp(other.scale_orientation, fraction),
            center: self.center.lerp(other.center, fraction),
        }
    }

    /// The nearest that translation, rotation and scale come to a matrix, about that center.
    fn of_matrix(matrix: Affine3A, center: Vec3) -> Self {
        let (scale, rotation, _) = matrix.to_scale_rotation_translation();
        let translation = matrix.transform_point3(center) - center;
        Self { translation, rotation: unit(rotation), scale, center, ..Self::default() }
    }
}

/// A rotation of length 1. One that has no length is no rotation.
pub(crate) fn unit(rotation: Quat) -> Quat {
    Vec4::from(rotation).try_normalize().map_or(Quat::IDENTITY, Quat::from_vec4)
}

/// A bone at rest, which is the pose that its skin is modelled in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bone {
    /// What vertices and streams call it.
    pub id: u32,
    /// The id of the bone that it moves with.
    pub parent: Option<u32>,
    /// Where it is.
    pub placement: Placement,
}

/// Bones in the order that they were given. A pose is a [`Placement`] for each, within its parent.
#[derive(Debug, Default)]
pub(crate) struct Skeleton {
    indices: HashMap<u32, usize>,
    joints: Vec<Joint>,
    /// Parents come before their children.
    order: Vec<usize>,
}

#[derive(Debug)]
struct Joint {
    parent: Option<usize>,
    rest: Placement,
    /// The shear that a bone in global coordinates has beyond its `rest`.
    remainder: Affine3A,
    /// From the model to the bone at rest.
    inverse_bind: Affine3A,
}

impl Skeleton {
    pub fn new(bones: &[Bone], is_local: bool) -> Result<Self, Error> {
        Error::check(bones.len(), MAX_BONES, "bones")?;
        let mut skeleton = Self::default();
        for (index, bone) in bones.iter().enumerate() {
            let earlier = skeleton.indices.insert(bone.id, index);
            if earlier.is_some() {
                return Err(Error::invalid(format!("two bones have the id {}", bone.id)));
            }
        }
        for bone in bones {
            let missing = |id: u32| Error::invalid(format!("bone {} has the parent {id}, which is no bone", bone.id));
            let parent = bone.parent.map(|id| skeleton.index_of(id).ok_or_else(|| missing(id))).transpose()?;
            let identity = Affine3A::IDENTITY;
            skeleton.joints.push(Joint { parent, rest: bone.placement, remainder: identity, inverse_bind: identity });
        }
        let depth = |index: usize| {
            std::iter::successors(Some(index), |index| skeleton.joints[*index].parent).take(bones.len() + 1).count()
        };
        if let Some(index) = (0..bones.len()).find(|index| depth(*index) > bones.len()) {
            return Err(Error::invalid(format!("the parents of bone {} lead in a circle", bones[index].id)));
        }
        let mut order: Vec<usize> = (0..bones.len()).collect();
        order.sort_by_cached_key(|index| depth(*index));
        skeleton.order = order;

        let in_model = if is_local {
            skeleton.in_model(&skeleton.rest())
        } else {
            bones.iter().map(|bone| bone.placement.matrix()).collect()
        };
        if let Some(index) = in_model.iter().position(|matrix| !matrix.matrix3.determinant().is_normal()) {
            return Err(Error::invalid(format!("bone {} is scaled to nothing, or beyond measure", bones[index].id)));
        }
        for (joint, matrix) in skeleton.joints.iter_mut().zip(&in_model) {
            joint.inverse_bind = matrix.inverse();
            if let Some(parent) = joint.parent.filter(|_| !is_local) {
                let local = in_model[parent].inverse() * *matrix;
                if local.is_finite() && local.matrix3.determinant().is_normal() {
                    joint.rest = Placement::of_matrix(local, joint.rest.center);
                    joint.remainder = joint.rest.matrix().inverse() * local;
                }
            }
        }
        Ok(skeleton)
    }

    pub fn index_of(&self, id: u32) -> Option<usize> {
        self.indices.get(&id).copied()
    }

    pub fn rest(&self) -> Vec<Placement> {
        self.joints.iter().map(|joint| joint.rest).collect()
    }

    /// From each bone of a pose to the model.
    pub fn in_model(&self, pose: &[Placement]) -> Vec<Affine3A> {
        let mut matrices = vec![Affine3A::IDENTITY; self.joints.len()];
        for &index in &self.order {
            let joint = &self.joints[index];
            let local = pose[index].matrix() * joint.remainder;
            matrices[index] = joint.parent.map_or(local, |parent| matrices[parent] * local);
        }
        matrices
    }

    /// What each bone of a pose does to the vertices that follow it.
    pub fn skin(&self, pose: &[Placement]) -> Vec<Affine3A> {
        self.in_model(pose).into_iter().zip(&self.joints).map(|(matrix, joint)| matrix * joint.inverse_bind).collect()
    }
}
