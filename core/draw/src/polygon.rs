//! The outline of a mask.

use glam::Vec2;

use crate::Rect;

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
