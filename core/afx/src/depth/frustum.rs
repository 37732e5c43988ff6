//! The camera of a depth image.

use glam::{Vec2, Vec3};

use crate::Error;

/// The fields of a `DepthImageV2` that say where its points lie. Its camera is at the origin and looks down -Z.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frustum {
    /// Two angles, or if `is_orthographic` a width and a height.
    pub field_of_view: Vec2,
    pub near: f32,
    pub far: f32,
    pub is_orthographic: bool,
    /// `splatMinMax`.
    pub splat_lengths: Vec2,
}

impl Frustum {
    pub(super) fn check(&self) -> Result<(), Error> {
        let max_side = if self.is_orthographic { f32::MAX } else { std::f32::consts::PI };
        if !self.field_of_view.to_array().iter().all(|side| *side > 0.0 && *side < max_side) {
            return Err(Error::invalid("`fieldOfView` must be above 0, and in perspective below π"));
        }
        if !(self.near < self.far && (self.is_orthographic || self.near >= 0.0)) {
            return Err(Error::invalid("`nearPlane` must be less than `farPlane`, and in perspective not negative"));
        }
        Ok(())
    }

    /// Equation AMD1-2. A depth of 0 is no point.
    pub(super) fn distance(&self, depth: u32, max_depth: u32) -> Option<f32> {
        let nearness = f64::from(depth.checked_sub(1)?) / f64::from(max_depth.saturating_sub(1).max(1));
        Some(self.near + (1.0 - nearness as f32) * (self.far - self.near))
    }

    /// The width and height that it spans at a distance.
    pub(super) fn span(&self, distance: f32) -> Vec2 {
        if self.is_orthographic {
            self.field_of_view
        } else {
            self.field_of_view.map(|angle| 2.0 * (angle / 2.0).tan()) * distance
        }
    }

    /// The point at a distance, behind a place in the picture. That runs from 0, 0 at the bottom left to 1, 1.
    pub(super) fn point(&self, uv: Vec2, distance: f32) -> Vec3 {
        ((uv - 0.5) * self.span(distance)).extend(-distance)
    }
}
