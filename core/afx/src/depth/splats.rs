//! Points with a tangent plane, from `normal`, `splatU` and `splatV`.

use glam::Vec3;
use macf_draw::scene3d::Splat;
use macf_picture::ImageFrame;

use super::{Frustum, Grid, Maps, PointTexture};

/// The radius of a splat that has only a normal, in pixel widths. Half the diagonal would just close the gaps.
const DEFAULT_RADIUS: f32 = 1.0;
/// A splat that has only a normal grows with its slope, up to this many times.
const MAX_STRETCH: f32 = 4.0;

/// What a node says of one point, in the coordinates of its camera.
struct TangentPlane {
    normal: Option<Vec3>,
    u: Option<Vec3>,
    v: Option<Vec3>,
    /// Whether `u` gives only a length.
    is_round: bool,
}

/// `None` if the maps give no tangent planes.
pub(super) fn of_maps(frustum: &Frustum, maps: &Maps<&ImageFrame>) -> Option<Vec<Splat>> {
    let [Some(texture), _, normals, us, vs] = *maps else { return None };
    normals.or(us.and(vs))?;
    let grid = Grid::of_maps(frustum, maps, usize::MAX);
    let [min_length, max_length] = frustum.splat_lengths.to_array();
    let scaled = |length: f32| min_length + (max_length - min_length) * length.min(1.0);
    let splats = grid.cells().filter_map(|cell| {
        let pixel = |frame: &ImageFrame| frame.bitmap().row(grid.size.y - 1 - cell.y)[cell.x as usize];
        let signed = |frame: &ImageFrame| Vec3::from_slice(&pixel(frame).map(f32::from)) / 127.5 - 1.0;
        let vector = |frame: &ImageFrame| {
            if frame.image.has_colour {
                signed(frame).normalize_or_zero() * scaled(signed(frame).length())
            } else {
                Vec3::X * scaled(f32::from(pixel(frame)[0]) / 255.0)
            }
        };
        let is_round = us.is_some_and(|map| !map.image.has_colour);
        let plane = TangentPlane { normal: normals.map(signed), u: us.map(vector), v: vs.map(vector), is_round };
        let ([red, green, blue, _], point) = (pixel(texture), grid.points(cell).next()?);
        Some(splat(frustum, &grid, grid.centre(cell), point, &plane, [red, green, blue]))
    });
    Some(splats.collect())
}

/// `None` if the node gives no tangent planes.
pub(super) fn of_points(frustum: &Frustum, grid: &Grid, texture: &PointTexture) -> Option<Vec<Splat>> {
    let PointTexture { colours, normals, splat_u, splat_v, .. } = texture;
    normals.first().or(splat_u.first().and(splat_v.first()))?;
    let points = grid.cells().flat_map(|cell| grid.points(cell).map(move |point| (cell, point)));
    let splats = points.map(|(cell, point)| {
        let [normal, u, v] = [normals, splat_u, splat_v].map(|list| list.get(point).copied());
        let colour = (colours[point] * 255.0).round().as_u8vec3().to_array();
        splat(frustum, grid, grid.centre(cell), point, &TangentPlane { normal, u, v, is_round: v.is_none() }, colour)
    });
    Some(splats.collect())
}

fn splat(frustum: &Frustum, grid: &Grid, uv: glam::Vec2, point: usize, plane: &TangentPlane, colour: [u8; 3]) -> Splat {
    let distance = grid.distances[point];
    let position = frustum.point(uv, distance);
    let normal = plane.normal.and_then(Vec3::try_normalize).unwrap_or(Vec3::Z);
    let (u, v) = match (plane.u, plane.v) {
        (Some(u), Some(v)) if !plane.is_round => (u, v),
        (Some(u), None) if !plane.is_round => (u, normal.cross(u)),
        (Some(u), _) => {
            let (across, down) = normal.any_orthonormal_pair();
            (across * u.length(), down * u.length())
        }
        (None, _) => {
            let radius = (frustum.span(distance) / grid.size.as_vec2()).max_element() * DEFAULT_RADIUS;
            let ray = if frustum.is_orthographic { Vec3::Z } else { -position.normalize_or(Vec3::NEG_Z) };
            let level = normal.cross(ray).try_normalize().unwrap_or_else(|| normal.any_orthonormal_vector());
            (level * radius, normal.cross(level) * radius / normal.dot(ray).abs().max(1.0 / MAX_STRETCH))
        }
    };
    Splat { position, u, v, colour }
}
