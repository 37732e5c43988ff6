//! How large each picture should be decoded.
//!
//! A raster is kept at the smallest of its mipmaps that is still as large as it is shown. A vector is
//! drawn at the size that its movie is expected to show it at, or at a whole power of √2 times that.
//! So art that stands still is drawn pixel for pixel, and art that zooms is drawn only now and then.

use macf_draw::{PictureId, Rect, Vec2};

/// A picture to decode.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Request {
    pub id: PictureId,
    /// The index of its subtexture.
    pub part: Option<usize>,
    /// The part of its unit square that is wanted.
    pub area: Rect,
    pub raster_size: Vec2,
    pub vector_size: Vec2,
}

impl Request {
    pub fn size(&self, is_vector: bool) -> [u32; 2] {
        whole_pixels(if is_vector { self.vector_size } else { self.raster_size }).as_uvec2().to_array()
    }
}

/// Rounds up, but not for the error of a multiplication.
pub(super) fn whole_pixels(size: Vec2) -> Vec2 {
    (size * (1.0 - 1e-5) - 1e-3).ceil().clamp(Vec2::ONE, Vec2::splat(1e9))
}

/// The size to draw a vector at, when `expected` is predicted and it is `shown` now.
pub(super) fn stepped(expected: Vec2, shown: Vec2) -> Vec2 {
    // Art that pops in from nothing is drawn at a quarter at least, and mipmaps do the rest.
    const MIN_STEP: f32 = -4.0;
    let expected = expected.max(Vec2::ONE);
    expected * (shown / expected).map(|ratio| (((ratio.log2() * 2.0 - 0.01).ceil().max(MIN_STEP)) / 2.0).exp2())
}

/// Shrinks a size by whole steps until it has at most `most` pixels, and no side that resvg can't draw.
pub(super) fn capped(size: Vec2, most: f32) -> Vec2 {
    const MAX_SIDE: f32 = 32_000.0;
    let size = size.clamp(Vec2::ONE, Vec2::splat(1e9));
    let steps = (size.element_product() / most).log2().ceil().max(0.0);
    (size / (steps / 2.0).exp2()).clamp(Vec2::ONE, Vec2::splat(MAX_SIDE))
}

/// The part of a vector of that size to draw for the `visible` part of its unit square. It has a
/// margin and lies on a grid, so that panning seldom asks for another.
pub(super) fn detail_area(size: Vec2, visible: Rect) -> Rect {
    const GRID: f32 = 256.0;
    let cells = Rect { min: visible.min * size / GRID, max: visible.max * size / GRID }.grown(0.25).rounded_out();
    Rect { min: cells.min * GRID / size, max: cells.max * GRID / size }.intersection(Rect::UNIT)
}
