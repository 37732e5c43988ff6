//! Where a 3D asset is seen from.

use glam::{Affine3A, Mat4, Quat, Vec3, Vec4};
use macf_draw::scene3d::Params3d;

/// The angle of the camera that frames the content. A long lens keeps a model's proportions.
const FRAMING_ANGLE: f32 = std::f32::consts::FRAC_PI_6;

/// How many poses of an animation the camera makes room for, and how many vertices it may look at for that.
pub(crate) const FRAMED_POSES: u32 = 12;
pub(crate) const MAX_POSED_VERTICES: usize = 2_000_000;

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    pub const EMPTY: Self = Self { min: Vec3::INFINITY, max: Vec3::NEG_INFINITY };

    /// This box, grown to hold the points that are finite.
    pub fn with(self, points: impl IntoIterator<Item = Vec3>) -> Self {
        let grow = |bounds: Self, point: Vec3| Self { min: bounds.min.min(point), max: bounds.max.max(point) };
        points.into_iter().filter(|point| point.is_finite()).fold(self, grow)
    }

    /// This box, grown to hold another that has gone through a transform.
    pub fn with_box(self, other: Self, transform: Affine3A) -> Self {
        let corner = |bits: u8| Vec3::select([bits & 1 > 0, bits & 2 > 0, bits & 4 > 0].into(), other.max, other.min);
        self.with((0..8).map(|bits| transform.transform_point3(corner(bits))))
    }

    /// The centre and radius of a sphere around it.
    pub fn sphere(self) -> (Vec3, f32) {
        let (centre, radius) = (self.min.midpoint(self.max), self.min.distance(self.max) / 2.0);
        (if centre.is_finite() { centre } else { Vec3::ZERO }, if radius.is_normal() { radius } else { 1.0 })
    }
}

/// VRML97's `Viewpoint`, in the world's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Viewpoint {
    pub position: Vec3,
    pub orientation: Quat,
    /// Radians across the shorter side of the picture.
    pub field_of_view: f32,
    /// X3D's `centerOfRotation`. Without it the camera orbits the point ahead that is as far as the content.
    pub pivot: Option<Vec3>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Camera {
    viewpoint: Viewpoint,
    centre: Vec3,
    radius: f32,
}

impl Camera {
    /// Without a viewpoint it looks down -Z, from where all of the content stays in view however it orbits.
    pub fn new(viewpoint: Option<Viewpoint>, content: Bounds) -> Self {
        let (centre, radius) = content.sphere();
        let position = centre + Vec3::Z * radius / (FRAMING_ANGLE / 2.0).sin();
        let framing = Viewpoint { position, orientation: Quat::IDENTITY, field_of_view: FRAMING_ANGLE, pivot: None };
        Self { viewpoint: viewpoint.unwrap_or(framing), centre, radius }
    }

    /// From the world to the eye, and from the eye to a picture with that width over height.
    pub fn matrices(&self, params: &Params3d, aspect: f32) -> (Affine3A, Mat4) {
        let Viewpoint { position, orientation, field_of_view, pivot } = self.viewpoint;
        let ahead = orientation * Vec3::NEG_Z;
        let pivot = pivot.unwrap_or(position + ahead * ahead.dot(self.centre - position).max(0.0));
        let [up, right] = params.orbit.to_array().map(f32::to_radians);
        let orbited = orientation * Quat::from_rotation_y(right) * Quat::from_rotation_x(-up);
        let eye = pivot + orbited * orientation.inverse() * (position - pivot);
        let to_eye = Affine3A::from_rotation_translation(orbited, eye).inverse();

        // Bones may carry a vertex well outside the bounds, so the near plane keeps its distance and no plane is far.
        let gap = -to_eye.transform_point3(self.centre).z - self.radius;
        let near = (gap / 4.0).max(self.radius / 200.0);
        let focal_length = params.zoom.max(1e-3) / (field_of_view / 2.0).tan();
        let [x, y] = [Vec4::X * focal_length / aspect.max(1.0), Vec4::Y * focal_length * aspect.min(1.0)];
        (to_eye, Mat4::from_cols(x, y, Vec4::new(0.0, 0.0, -1.0, -1.0), Vec4::NEG_Z * near))
    }
}
