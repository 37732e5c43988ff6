//! Plain points. Each is a tile that fills its pixel, and shares its corners with the neighbours that are about as
//! far away. So a continuous surface has no hole from any side, and an edge in depth stays open.

use glam::{UVec2, Vec3};
use macf_draw::scene3d::Vertices;

use super::{Frustum, Grid};

/// A larger picture keeps all its colours, but neighbouring pixels share a tile.
pub(super) const MAX_TILES: usize = 320_000;
/// What a tile takes if it shares no corner.
pub(super) const TEXTURED_BYTES: usize = 4 * 20 + 24;
pub(super) const COLOURED_BYTES: usize = 4 * 28 + 24;
/// Neighbours are one surface while their depths differ by less than this many pixel widths: a slope of 87 degrees.
const MAX_SLOPE: f32 = 20.0;

/// Tiles whose colours come from a texture.
pub(super) fn textured(frustum: &Frustum, grid: &Grid) -> (Vertices, Vec<[u32; 3]>) {
    let (mut vertices, corners) = corners(frustum, grid);
    vertices.positions.shrink_to_fit();
    (vertices, corners.into_iter().flat_map(|[a, b, c, d]| [[a, b, d], [a, d, c]]).collect())
}

/// Tiles with a colour for each point.
pub(super) fn coloured(frustum: &Frustum, grid: &Grid, colours: &[Vec3]) -> (Vertices, Vec<[u32; 3]>) {
    let (shared, corners) = corners(frustum, grid);
    let (mut vertices, mut triangles) = (Vertices::default(), Vec::new());
    for point in grid.cells().flat_map(|cell| grid.points(cell)) {
        let first = vertices.positions.len() as u32;
        vertices.positions.extend(corners[point].map(|corner| shared.positions[corner as usize]));
        vertices.colours.extend([colours[point].extend(1.0).to_array(); 4]);
        triangles.extend([[first, first + 1, first + 3], [first, first + 3, first + 2]]);
    }
    (vertices, triangles)
}

/// The vertices at the corners of the cells, and the four of each point: bottom left and right, then top.
fn corners(frustum: &Frustum, grid: &Grid) -> (Vertices, Vec<[u32; 4]>) {
    let (mut positions, mut uvs) = (Vec::new(), Vec::new());
    let mut corners = vec![[0; 4]; grid.distances.len()];
    let [fixed, growing] = [0.0, 1.0].map(|distance| (frustum.span(distance) / grid.size.as_vec2()).max_element());
    let max_step = |distance: f32| (MAX_SLOPE * (fixed + (growing - fixed) * distance)).max(grid.depth_step * 1.5);
    let (unit, mut around) = (frustum.span(1.0), Vec::new());
    for corner in (0..=grid.size.y).flat_map(|y| (0..=grid.size.x).map(move |x| UVec2::new(x, y))) {
        around.clear();
        for (slot, offset) in [UVec2::ZERO, UVec2::X, UVec2::Y, UVec2::ONE].into_iter().enumerate() {
            let cell = corner.wrapping_sub(offset);
            if cell.cmplt(grid.size).all() {
                around.extend(grid.points(cell).map(|point| (grid.distances[point], point, slot)));
            }
        }
        around.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let uv = corner.as_vec2() / grid.size.as_vec2();
        for surface in around.chunk_by(|near, far| far.0 - near.0 <= max_step(near.0)) {
            // The layers of one pixel are no neighbours: each keeps its own distance.
            let is_layered =
                surface.iter().fold(0_u8, |slots, (.., slot)| slots | 1 << slot).count_ones() as usize != surface.len();
            let gap = |near: &(f32, usize, usize), far: &(f32, usize, usize)| far.0 - near.0;
            let max_gap = surface.windows(2).map(|pair| gap(&pair[0], &pair[1])).fold(0.0, f32::max);
            for layer in surface.chunk_by(|near, far| !is_layered || gap(near, far) < max_gap / 2.0) {
                let distance = layer.iter().map(|(distance, ..)| distance).sum::<f32>() / layer.len() as f32;
                for &(_, point, slot) in layer {
                    corners[point][slot] = positions.len() as u32;
                }
                let span = if frustum.is_orthographic { unit } else { unit * distance };
                positions.push(((uv - 0.5) * span).extend(-distance));
                uvs.push(uv);
            }
        }
    }
    (Vertices { positions, texture_coordinates: vec![uvs], ..Vertices::default() }, corners)
}
