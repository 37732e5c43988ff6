//! The whole drawing vocabulary, as plain data.
//!
//! The engine writes a list of [`Command`]s and the renderer reads it. Neither knows the other, so
//! a timeline is tested without a GPU. This crate is a part of `macf`, which has the stable API.

mod bitmap;
mod blend;
mod rect;
pub mod scene3d;

use std::sync::Arc;

pub use bitmap::Bitmap;
pub use blend::Blend;
pub use glam::{Affine2, Vec2, Vec4};
pub use rect::Rect;

/// Names one drawable picture: a whole image, or one subtexture cut out of its atlas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PictureId(pub u32);

/// One step of a frame. Every `Push` has a matching `Pop`, and transforms lead to target pixels.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    /// Draws a picture.
    Sprite(Sprite),
    /// Hides what is outside the polygon, until the matching [`Command::PopMask`].
    PushMask {
        /// The outline, filled by the even-odd rule.
        polygon: Arc<Polygon>,
        /// From the polygon's coordinates to the target.
        transform: Affine2,
    },
    /// Ends the innermost mask.
    PopMask,
    /// Draws what follows on a clear layer, until the matching [`Command::PopGroup`].
    PushGroup(Group),
    /// Blends the innermost layer onto what is under it.
    PopGroup,
}

/// A picture, stretched over the unit square.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sprite {
    /// What to draw.
    pub picture: PictureId,
    /// From the unit square to the target.
    pub transform: Affine2,
    /// Opacity, 0 to 1.
    pub alpha: f32,
    /// How it combines with what is under it.
    pub blend: Blend,
}

/// How a finished layer is put down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Group {
    /// Opacity, 0 to 1.
    pub alpha: f32,
    /// How it combines with what is under it.
    pub blend: Blend,
    /// From the unit square to the object's box. [`Blend::Alpha`] also acts where the layer is
    /// clear, so it needs to be told how far to reach.
    pub area: Option<Affine2>,
}

/// A closed outline, which may be concave or cross itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    points: Box<[Vec2]>,
    bounds: Rect,
}

impl Polygon {
    /// Joins the points in order, and the last to the first.
    pub fn new(points: impl IntoIterator<Item = Vec2>) -> Self {
        let mut points: Vec<Vec2> = points.into_iter().collect();
        if points.len() > 1 && points.first() == points.last() {
            points.pop();
        }
        Self { bounds: Rect::around(points.iter().copied()), points: points.into() }
    }

    /// The corners.
    pub fn points(&self) -> &[Vec2] {
        &self.points
    }

    /// The smallest upright rectangle around it.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// Whether it is exactly its [`bounds`](Self::bounds), which is far cheaper to clip to.
    pub fn is_upright_rectangle(&self) -> bool {
        let [a, b, c, d] = *self.points else { return false };
        (a.y == b.y && b.x == c.x && c.y == d.y && d.x == a.x) || (a.x == b.x && b.y == c.y && c.x == d.x && d.y == a.y)
    }

    /// Whether the point is inside, by the even-odd rule.
    pub fn contains(&self, point: Vec2) -> bool {
        let edges = self.points.iter().zip(self.points.iter().cycle().skip(1));
        let crossings = edges.filter(|(a, b)| {
            (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
        });
        crossings.count() % 2 == 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polygon(points: &[[f32; 2]]) -> Polygon {
        Polygon::new(points.iter().copied().map(Vec2::from))
    }

    #[test]
    fn the_middle_of_a_five_pointed_star_is_outside() {
        let star = polygon(&[[50., 0.], [79., 90.], [2., 35.], [98., 35.], [21., 90.]]);
        assert!(star.contains(Vec2::new(50., 20.)));
        assert!(!star.contains(Vec2::new(50., 50.)));
    }

    #[test]
    fn a_bow_tie_is_no_rectangle() {
        assert!(polygon(&[[0., 0.], [4., 0.], [4., 2.], [0., 2.], [0., 0.]]).is_upright_rectangle());
        assert!(!polygon(&[[0., 0.], [4., 2.], [4., 0.], [0., 2.]]).is_upright_rectangle());
    }
}
