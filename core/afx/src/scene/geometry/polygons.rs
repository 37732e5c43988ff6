//! The faces of an `IndexedFaceSet`: their triangles, and the normals that `creaseAngle` gives them.

use std::ops::Range;

use glam::Vec3;

/// A larger face is taken as convex, since cutting it up takes the square of its corners.
const MAX_CONCAVE_CORNERS: usize = 1000;

pub(super) struct Polygons {
    /// `coordIndex`.
    pub indices: Vec<i32>,
    /// Where in that each face lies.
    pub faces: Vec<Range<usize>>,
}

impl Polygons {
    pub fn new(indices: Vec<i32>) -> Self {
        let (mut faces, mut start) = (Vec::new(), 0);
        for face in indices.split_inclusive(|index| *index == -1) {
            faces.push(start..start + face.len() - usize::from(face.ends_with(&[-1])));
            start += face.len();
        }
        Self { indices, faces }
    }

    fn points<'p>(&'p self, face: usize, points: &'p [Vec3]) -> impl Iterator<Item = Vec3> + Clone {
        self.indices[self.faces[face].clone()].iter().map(|index| points[*index as usize])
    }

    /// Of length 1, to the side from which its corners run counter-clockwise.
    pub fn normal(&self, face: usize, points: &[Vec3]) -> Vec3 {
        let first = self.points(face, points).next().unwrap_or_default();
        let spokes = self.points(face, points).map(|point| (point - first).as_dvec3());
        spokes.clone().zip(spokes.skip(1)).map(|(a, b)| a.cross(b)).sum::<glam::DVec3>().normalize_or_zero().as_vec3()
    }

    /// Each corner is counted from the face's first.
    pub fn triangles(&self, face: usize, points: &[Vec3], is_convex: bool) -> Vec<[usize; 3]> {
        let count = self.faces[face].len();
        if is_convex || !(4..=MAX_CONCAVE_CORNERS).contains(&count) {
            return (2..count).map(|last| [0, last - 1, last]).collect();
        }
        let normal = self.normal(face, points).normalize_or(Vec3::Z);
        let across = normal.any_orthonormal_vector();
        let flat = |point: Vec3| glam::Vec2::new(point.dot(across), point.dot(normal.cross(across))).as_dvec2();
        let (flat, mut corners): (Vec<_>, Vec<usize>) = (self.points(face, points).map(flat).collect(), Vec::new());
        earcut::Earcut::new().earcut(flat.iter().map(|point| point.to_array()), &[], &mut corners);
        let counter_clockwise = |&[a, b, c]: &[usize; 3]| {
            if (flat[b] - flat[a]).perp_dot(flat[c] - flat[a]) < 0.0 { [a, c, b] } else { [a, b, c] }
        };
        corners.as_chunks().0.iter().map(counter_clockwise).collect()
    }
}

/// Which faces share a normal at each point.
pub(super) struct Smoothing {
    faces_at: Vec<Vec<u32>>,
    normals: Vec<Vec3>,
    min_cosine: f32,
}

impl Smoothing {
    /// Stands for all the faces at a point, which is what one with more than 64 gets.
    const ALL: u64 = u64::MAX;

    pub fn new(polygons: &Polygons, points: &[Vec3], crease_angle: f32) -> Self {
        let mut faces_at = vec![Vec::new(); points.len()];
        for (face, corners) in (0..).zip(&polygons.faces) {
            for &point in &polygons.indices[corners.clone()] {
                faces_at[point as usize].push(face);
            }
        }
        let normals = (0..polygons.faces.len()).map(|face| polygons.normal(face, points)).collect();
        Self { faces_at, normals, min_cosine: crease_angle.min(std::f32::consts::PI).cos() - 1e-6 }
    }

    /// A bit for each face at a point that is smooth with this one.
    pub fn group(&self, point: usize, face: usize) -> u64 {
        let is_smooth = |other: u32| self.normals[face].dot(self.normals[other as usize]) >= self.min_cosine;
        match &self.faces_at[point] {
            faces if faces.len() > 64 => Self::ALL,
            faces => faces.iter().enumerate().map(|(bit, other)| u64::from(is_smooth(*other)) << bit).sum(),
        }
    }

    /// The normal of each point and group, where the points have those positions.
    pub fn normals(
        &self,
        polygons: &Polygons,
        points: &[Vec3],
        groups: impl Iterator<Item = (usize, u64)>,
    ) -> Vec<Vec3> {
        let normals: Vec<Vec3> = (0..polygons.faces.len()).map(|face| polygons.normal(face, points)).collect();
        let whole: Vec<Vec3> =
            self.faces_at.iter().map(|at| at.iter().map(|face| normals[*face as usize]).sum()).collect();
        let sum = |(point, group): (usize, u64)| match group {
            Self::ALL => whole[point],
            _ => (0..)
                .zip(&self.faces_at[point])
                .filter(|(bit, _)| group >> bit & 1 == 1)
                .map(|it| normals[*it.1 as usize])
                .sum(),
        };
        groups.map(sum).map(Vec3::normalize_or_zero).collect()
    }
}
