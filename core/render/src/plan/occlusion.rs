//! Occlusion culling for large upright pictures, which take most of a frame's pixels. Each is cut into the rectangles
//! that can be seen, and those in which it is opaque are drawn without blending.

use macf_draw::{Affine2, Blend, Rect};

use crate::opacity::OpacityBounds;

/// A smaller picture isn't worth a draw call of its own.
const MIN_PIXELS: f32 = 256.0 * 256.0;
/// Each occluder can cut a rectangle into four.
const MAX_OCCLUDERS: usize = 4;

/// The one quad of a batch. Its rectangles are whole pixels of the frame.
#[derive(Clone, Copy)]
pub(crate) struct LargeQuad {
    /// Outside this it draws nothing.
    pub drawn: Rect,
    /// Inside this no edge and no clip fades it.
    pub inside: Rect,
    /// Inside this it hides what is under it.
    pub opaque: Rect,
}

/// Whether a sprite with those bounds is upright, large, and drawn in the normal way.
pub(super) fn is_large_quad(transform: &Affine2, blend: Blend, bounds: Rect) -> bool {
    let is_upright = transform.x_axis.y == 0.0 && transform.y_axis.x == 0.0;
    is_upright && blend == Blend::Normal && bounds.size().element_product() >= MIN_PIXELS
}

impl LargeQuad {
    /// For the tile at `area` of a picture's unit square. `hides` is whether nothing but its own alpha fades it.
    pub(super) fn new(opacity: OpacityBounds, area: Rect, transform: &Affine2, clip: Rect, hides: bool) -> Self {
        /// A weld moves a quad by up to half this.
        const WELD_MARGIN: f32 = 1.0 / 64.0;
        let covered = |part: Rect| {
            let exact = part.intersection(area).transformed(transform);
            let is_aligned = exact == exact.rounded_in();
            if is_aligned { exact } else { exact.grown(-WELD_MARGIN) }.intersection(clip).rounded_in()
        };
        let drawn = opacity
            .drawn
            .intersection(area.grown(1e-3))
            .transformed(transform)
            .grown(1.0)
            .intersection(clip)
            .rounded_out();
        Self { drawn, inside: covered(area), opaque: if hides { covered(opacity.opaque) } else { Rect::EMPTY } }
    }
}

/// What is left of a rectangle around a hole. Some may be empty.
fn around(whole: Rect, hole: Rect) -> [Rect; 4] {
    let hole = hole.intersection(whole);
    if hole.is_empty() {
        return [whole, Rect::EMPTY, Rect::EMPTY, Rect::EMPTY];
    }
    let beside = Rect { min: whole.min.with_y(hole.min.y), max: whole.max.with_y(hole.max.y) };
    [
        Rect { max: whole.max.with_y(hole.min.y), ..whole },
        Rect { min: whole.min.with_y(hole.max.y), ..whole },
        Rect { max: beside.max.with_x(hole.min.x), ..beside },
        Rect { min: beside.min.with_x(hole.max.x), ..beside },
    ]
}

/// Calls `visit` with each part of a rectangle that lies in none of the holes.
fn for_each_outside(whole: Rect, holes: &[Rect], visit: &mut impl FnMut(Rect)) {
    if whole.is_empty() {
        return;
    }
    let Some((hole, rest)) = holes.split_first() else { return visit(whole) };
    for part in around(whole, *hole) {
        for_each_outside(part, rest, visit);
    }
}

/// The largest opaque rectangles that lie in front of what is being looked at.
pub(super) struct Occluders([Rect; MAX_OCCLUDERS]);

impl Occluders {
    pub fn new() -> Self {
        Self([Rect::EMPTY; MAX_OCCLUDERS])
    }

    /// Adds the opaque part of a quad, in place of a smaller occluder.
    pub fn add(&mut self, quad: &LargeQuad) {
        let pixels = |rect: &Rect| if rect.is_empty() { 0.0 } else { rect.size().element_product() };
        let smallest = self.0.iter_mut().min_by(|a, b| pixels(a).total_cmp(&pixels(b)));
        if let Some(smallest) = smallest
            && pixels(smallest) < pixels(&quad.opaque)
        {
            *smallest = quad.opaque;
        }
    }

    /// Whether one of them hides all of `area`.
    pub fn hide(&self, area: Rect) -> bool {
        self.0.iter().any(|occluder| occluder.encloses(area))
    }

    /// Calls `visit` with each rectangle of `area` that lies outside `hole` and isn't hidden.
    pub fn for_each_visible(&self, area: Rect, hole: Rect, mut visit: impl FnMut(Rect)) {
        for part in around(area, hole) {
            for_each_outside(part, &self.0, &mut visit);
        }
    }
}
