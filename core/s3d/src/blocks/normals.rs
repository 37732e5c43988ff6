//! Normals coded by how they differ from those of the surface, on the faces of a cube.

use crate::Error;
use crate::grid::Grid;

fn grid(bits: u8) -> Grid {
    Grid { bounds: vec![[-2.0, 2.0]; 2], bits: bits + 1 }
}

/// The face that a direction points at, and its two other components.
fn on_cube([x, y, z]: [f32; 3]) -> (i32, [f32; 2]) {
    let (face, main, pair) = match [x, y, z].map(f32::abs) {
        [across, up, deep] if deep >= across && deep >= up => (0, z, [x, y]),
        [across, up, _] if up >= across => (2, y, [z, x]),
        _ => (4, x, [y, z]),
    };
    if main >= 0.0 { (face, pair) } else { (face + 1, pair.map(|part| -part)) }
}

/// The normal that the triangles give each vertex, from its quantised position.
fn surface(triangles: &[[u32; 3]], positions: &[i32]) -> impl Iterator<Item = (i32, [f32; 2])> + use<> {
    let (positions, _) = positions.as_chunks::<3>();
    let mut sums = vec![[0_i64; 3]; positions.len()];
    for triangle in triangles {
        let [p, q, r] = triangle.map(|vertex| positions[vertex as usize].map(i64::from));
        let [u, v] = [q, r].map(|to| [to[0] - p[0], to[1] - p[1], to[2] - p[2]]);
        let part = |i: usize, j: usize| u[i].wrapping_mul(v[j]).wrapping_sub(u[j].wrapping_mul(v[i]));
        let cross = [part(1, 2), part(2, 0), part(0, 1)];
        for &vertex in triangle {
            for (sum, part) in sums[vertex as usize].iter_mut().zip(cross) {
                *sum = sum.wrapping_add(part);
            }
        }
    }
    sums.into_iter().map(|sum| {
        let length = sum.iter().map(|&part| part as f64 * part as f64).sum::<f64>().sqrt().max(1.0) as f32;
        let (face, pair) = on_cube(sum.map(|part| part as f32));
        (face, pair.map(|part| part / length))
    })
}

/// What is predicted for a normal on `face`.
fn expected(face: i32, (surface_face, pair): (i32, [f32; 2])) -> [f32; 2] {
    if face / 2 == surface_face / 2 { pair } else { [0.0; 2] }
}

/// The face offsets and the quantised differences, if every normal has the length 1 that this mode gives it.
pub fn split(normals: &[f32], bits: u8, triangles: &[[u32; 3]], positions: &[i32]) -> Option<(Vec<i32>, Vec<i32>)> {
    let (mut offsets, mut differences) = (Vec::new(), Vec::new());
    for (normal, surface) in normals.as_chunks::<3>().0.iter().zip(surface(triangles, positions)) {
        if (normal.iter().map(|part| part * part).sum::<f32>() - 1.0).abs() > 2.0 / (1 << bits) as f32 {
            return None;
        }
        let (face, [a, b]) = on_cube(*normal);
        let [expected_a, expected_b] = expected(face, surface);
        offsets.push(face - surface.0);
        differences.extend([a - expected_a, b - expected_b]);
    }
    Some((offsets, grid(bits).quantise(&differences)))
}

/// The reverse of [`split`].
pub fn join(
    (offsets, differences): (Vec<i32>, Vec<i32>),
    bits: u8,
    triangles: &[[u32; 3]],
    positions: &[i32],
) -> Result<Vec<[f32; 3]>, Error> {
    let differences = grid(bits).dequantise(&differences)?;
    let vertices = surface(triangles, positions).zip(offsets).zip(differences.as_chunks::<2>().0);
    let normals = vertices.enumerate().map(|(vertex, ((surface, offset), difference))| {
        let face = surface.0.saturating_add(offset);
        let [a, b] = expected(face, surface);
        let (a, b) = (a + difference[0], b + difference[1]);
        let c = (1.0 - a * a - b * b).max(0.0).sqrt();
        let normal = match face {
            0 | 1 => [a, b, c],
            2 | 3 => [b, c, a],
            4 | 5 => [c, a, b],
            _ => return Err(Error::invalid(format!("vertex {vertex} points at face {face} of a cube"))),
        };
        Ok(if face % 2 == 1 { normal.map(|part| -part) } else { normal })
    });
    normals.collect()
}
