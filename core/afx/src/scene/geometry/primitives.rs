//! `Box`, `Sphere`, `Cone` and `Cylinder`, with the texture coordinates that VRML97 gives them.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};

use super::Geometry;
use crate::Error;
use crate::scene::text::Node;

/// Steps round the axis. The outline of a sphere 1000 pixels wide is then 0.6 pixels from a circle.
const SIDES: u32 = 64;

pub(super) fn read(node: &Node) -> Result<Geometry, Error> {
    let length = |field: &str, default: f32| match node.float(field, default)? {
        length if length >= 0.0 => Ok(length),
        _ => Err(node.error(format!("`{field}` is below 0"))),
    };
    let mut solid = Geometry::default();
    solid.vertices.texture_coordinates.push(Vec::new());
    match node.kind {
        "Box" => {
            let half = node.vec3("size", Vec3::splat(2.0))?.abs() / 2.0;
            let sides = [Vec3::Z, Vec3::X, Vec3::NEG_Z, Vec3::NEG_X].map(|normal| (normal, Vec3::Y));
            for (normal, up) in sides.into_iter().chain([(Vec3::Y, Vec3::NEG_Z), (Vec3::NEG_Y, Vec3::Z)]) {
                let corner = |at: Vec2| normal + up.cross(normal) * (at.x * 2.0 - 1.0) + up * (at.y * 2.0 - 1.0);
                solid.add_grid(1, 1, |at| (corner(at) * half, normal, at));
            }
        }
        "Sphere" => {
            let radius = length("radius", 1.0)?;
            solid.add_grid(SIDES, SIDES / 2, |at| {
                let normal = outwards(at.x) * (at.y * PI).sin() - Vec3::Y * (at.y * PI).cos();
                (normal * radius, normal, at)
            });
        }
        _ => {
            let is_cone = node.kind == "Cone";
            let (radius, height) =
                (length(if is_cone { "bottomRadius" } else { "radius" }, 1.0)?, length("height", 2.0)?);
            let taper = if is_cone { radius } else { 0.0 };
            if node.flag("side", true)? {
                // Rings keep a texture from shearing towards the tip.
                solid.add_grid(SIDES, if is_cone { SIDES / 4 } else { 1 }, |at| {
                    let position = outwards(at.x) * (radius - taper * at.y) + Vec3::Y * height * (at.y - 0.5);
                    (position, outwards(at.x) * height + Vec3::Y * taper, at)
                });
            }
            for (is_there, up) in [(node.flag("bottom", true)?, -1.0), (node.flag("top", !is_cone)?, 1.0)] {
                let cap = |at: Vec2| {
                    let from_axis = outwards(at.x) * if up > 0.0 { 1.0 - at.y } else { at.y };
                    let uv = Vec2::new(from_axis.x, -from_axis.z * up) / 2.0 + 0.5;
                    (from_axis * radius + Vec3::Y * up * height / 2.0, Vec3::Y * up, uv)
                };
                if is_there {
                    solid.add_grid(SIDES, 1, cap);
                }
            }
        }
    }
    Ok(solid)
}

/// A fraction of a full circle from the back, counter-clockwise seen from above.
fn outwards(fraction: f32) -> Vec3 {
    let (sin, cos) = (fraction.fract() * TAU).sin_cos();
    Vec3::new(-sin, 0.0, -cos)
}

impl Geometry {
    /// `point` returns the position, normal and texture coordinates of a place from 0, 0 to 1, 1.
    fn add_grid(&mut self, columns: u32, rows: u32, point: impl Fn(Vec2) -> (Vec3, Vec3, Vec2)) {
        for (row, column) in (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column))) {
            let own = self.vertices.positions.len() as u32;
            let (position, normal, uv) = point(Vec2::new(column as f32 / columns as f32, row as f32 / rows as f32));
            self.vertices.positions.push(position);
            self.vertices.normals.push(normal);
            self.vertices.texture_coordinates[0].push(uv);
            if row < rows && column < columns {
                let above = own + columns + 1;
                self.triangles.extend([[own, own + 1, above + 1], [own, above + 1, above]]);
            }
        }
    }
}
