use glam::{Affine2, Vec2};

/// An upright rectangle. It is empty unless `min` is less than `max` on both axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    /// The top left corner.
    pub min: Vec2,
    /// The bottom right corner.
    pub max: Vec2,
}

impl Rect {
    /// Holds nothing, and adds nothing to a [`union`](Self::union).
    pub const EMPTY: Self = Self { min: Vec2::INFINITY, max: Vec2::NEG_INFINITY };
    /// Holds everything, and takes nothing from an [`intersection`](Self::intersection).
    pub const EVERYTHING: Self = Self { min: Vec2::NEG_INFINITY, max: Vec2::INFINITY };
    /// From (0, 0) to (1, 1).
    pub const UNIT: Self = Self { min: Vec2::ZERO, max: Vec2::ONE };

    /// The rectangle of that size at that corner.
    pub fn new(corner: Vec2, size: Vec2) -> Self {
        Self { min: corner, max: corner + size }
    }

    /// The smallest rectangle that holds the points.
    pub fn around(points: impl IntoIterator<Item = Vec2>) -> Self {
        points.into_iter().fold(Self::EMPTY, |rect, point| rect.union(Self { min: point, max: point }))
    }

    /// The bounds of the transformed unit square.
    #[inline]
    pub fn of_quad(quad: &Affine2) -> Self {
        let (across, down) = (quad.matrix2.x_axis, quad.matrix2.y_axis);
        Self {
            min: quad.translation + across.min(Vec2::ZERO) + down.min(Vec2::ZERO),
            max: quad.translation + across.max(Vec2::ZERO) + down.max(Vec2::ZERO),
        }
    }

    /// The transform that takes the unit square to this rectangle.
    #[inline]
    pub fn quad(self) -> Affine2 {
        Affine2::from_cols(Vec2::new(self.size().x, 0.0), Vec2::new(0.0, self.size().y), self.min)
    }

    /// The bounds of this rectangle once transformed.
    #[inline]
    pub fn transformed(self, transform: &Affine2) -> Self {
        if self.is_empty() { Self::EMPTY } else { Self::of_quad(&(*transform * self.quad())) }
    }

    /// Width and height.
    #[inline]
    pub fn size(self) -> Vec2 {
        self.max - self.min
    }

    /// Whether it has no area. A rectangle with a NaN in it has none.
    #[inline]
    pub fn is_empty(self) -> bool {
        !(self.min.x < self.max.x && self.min.y < self.max.y)
    }

    /// Whether the point is inside. The right and bottom edges are outside.
    pub fn contains(self, point: Vec2) -> bool {
        point.cmpge(self.min).all() && point.cmplt(self.max).all()
    }

    /// Whether all of `other` is inside.
    #[inline]
    pub fn encloses(self, other: Self) -> bool {
        other.min.cmpge(self.min).all() && other.max.cmple(self.max).all()
    }

    /// What both cover.
    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    /// The smallest rectangle that holds both.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// Wider by `margin` on every side.
    #[inline]
    pub fn grown(self, margin: f32) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The whole pixels that it covers.
    pub fn rounded_in(self) -> Self {
        Self { min: self.min.ceil(), max: self.max.floor() }
    }

    /// The whole pixels that it touches.
    pub fn rounded_out(self) -> Self {
        Self { min: self.min.floor(), max: self.max.ceil() }
    }
}
