//! A motion path, walked by arc length.

use kurbo::{PathEl, Point};
use macf_draw::Vec2;

use super::track::finite;

/// The path as a fine polyline, with the distance to each point.
#[derive(Debug)]
pub(super) struct Path {
    points: Vec<(f64, Vec2)>,
}

impl Path {
    /// From `x, y` and six numbers for each cubic. Numbers that fill no cubic are left out.
    pub fn new(numbers: &[f64]) -> Option<Self> {
        let points: Vec<Point> =
            numbers.as_chunks().0.iter().map(|[x, y]| Point::new(finite(*x).into(), finite(*y).into())).collect();
        let (start, rest) = points.split_first()?;
        let cubics = rest.as_chunks().0.iter().map(|[a, b, c]| PathEl::CurveTo(*a, *b, *c));
        // A hundredth of a pixel, unless the path is so large that this would take millions of points.
        let extent = points.iter().map(|point| point.distance(*start)).fold(0.0, f64::max);
        let tolerance = (extent * 1e-6 * (points.len() as f64 / 300.0).max(1.0)).max(0.01);

        let (mut path, mut last, mut length) = (Self { points: Vec::new() }, *start, 0.0);
        kurbo::flatten([PathEl::MoveTo(*start)].into_iter().chain(cubics), tolerance, |step| {
            if let Some(point) = step.end_point() {
                length += point.distance(last);
                last = point;
                path.points.push((length, Vec2::new(point.x as f32, point.y as f32)));
            }
        });
        Some(path)
    }

    /// The point at that fraction of the length.
    pub fn at(&self, progress: f32) -> Vec2 {
        let Some(&(length, end)) = self.points.last() else { return Vec2::ZERO };
        let distance = f64::from(progress.clamp(0.0, 1.0)) * length;
        let passed = self.points.partition_point(|(length, _)| *length <= distance);
        match self.points.get(passed.wrapping_sub(1)).zip(self.points.get(passed)) {
            Some((from, to)) => from.1.lerp(to.1, ((distance - from.0) / (to.0 - from.0)) as f32),
            None => end,
        }
    }
}
