//! Where the stage lies on a surface.

use macf_draw::{Affine2, Vec2};

/// How the stage is scaled to a surface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fit {
    /// All of the stage shows, as large as it can.
    #[default]
    Contain,
    /// The stage covers the surface, and what is left over is cut off.
    Cover,
    /// The stage is stretched to the surface.
    Fill,
    /// The stage is as wide as the surface.
    Width,
    /// The stage is as high as the surface.
    Height,
    /// A stage pixel is a surface pixel.
    None,
}

/// The fit and alignment that the host chose, and the reader's zoom and pan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// How the stage is scaled.
    pub fit: Fit,
    /// Where it lies: 0 is left or top, 1 is right or bottom.
    pub alignment: Vec2,
    zoom: f32,
    pan: Vec2,
}

impl Default for View {
    fn default() -> Self {
        Self { fit: Fit::Contain, alignment: Vec2::splat(0.5), zoom: 1.0, pan: Vec2::ZERO }
    }
}

impl View {
    /// The closest that a reader can zoom in.
    pub const MAX_ZOOM: f32 = 16.0;

    /// How much larger than fitted the stage is.
    pub fn zoom(&self) -> f32 {
        self.zoom
    }

    /// From stage pixels to surface pixels.
    pub fn transform(&self, stage: Vec2, surface: Vec2) -> Affine2 {
        let ratio = surface / stage;
        let scale = self.zoom
            * match self.fit {
                Fit::Contain => Vec2::splat(ratio.min_element()),
                Fit::Cover => Vec2::splat(ratio.max_element()),
                Fit::Fill => ratio,
                Fit::Width => Vec2::splat(ratio.x),
                Fit::Height => Vec2::splat(ratio.y),
                Fit::None => Vec2::ONE,
            };
        let slack = surface - stage * scale;
        let aligned = slack * self.alignment;
        // Only an axis that overflows can be panned, and only as far as the stage's edge.
        let panned = (aligned + self.pan).max(slack).min(Vec2::ZERO);
        let corner = Vec2::select(slack.cmplt(Vec2::ZERO), panned, aligned);
        // Unscaled art that starts between two pixels would be blurred.
        Affine2::from_scale_angle_translation(scale, 0.0, if scale == Vec2::ONE { corner.round() } else { corner })
    }

    /// Moves the stage by surface pixels, as far as it goes. Gives how far that was.
    pub fn pan_by(&mut self, distance: Vec2, stage: Vec2, surface: Vec2) -> Vec2 {
        let before = self.transform(stage, surface).translation;
        self.move_corner_to(before + distance, stage, surface);
        self.transform(stage, surface).translation - before
    }

    /// Sets the zoom, and keeps what is under the surface point `focus` there.
    pub fn zoom_to(&mut self, zoom: f32, focus: Vec2, stage: Vec2, surface: Vec2) {
        let before = self.transform(stage, surface).translation;
        let zoom = if zoom.is_nan() { self.zoom } else { zoom.clamp(1.0, Self::MAX_ZOOM) };
        let change = zoom / std::mem::replace(&mut self.zoom, zoom);
        self.move_corner_to(focus + (before - focus) * change, stage, surface);
    }

    /// Undoes all zoom and pan.
    pub fn reset(&mut self) {
        (self.zoom, self.pan) = (1.0, Vec2::ZERO);
    }

    fn move_corner_to(&mut self, corner: Vec2, stage: Vec2, surface: Vec2) {
        let unpanned = Self { pan: Vec2::ZERO, ..*self }.transform(stage, surface).translation;
        if (corner - unpanned).is_finite() {
            self.pan = corner - unpanned;
        }
    }
}
