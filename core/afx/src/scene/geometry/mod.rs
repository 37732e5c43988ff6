//! The geometry nodes, as triangles.

mod face_set;
mod mesh;
mod polygons;
mod primitives;

use face_set::FaceSet;
pub(super) use mesh::Geometry;

use super::text::Node;
use crate::{Error, Loader};

pub(super) const KINDS: [&str; 5] = ["IndexedFaceSet", "Box", "Sphere", "Cone", "Cylinder"];

pub(super) fn read(
    node: &Node,
    targets: &[Option<&Node>],
    is_textured: bool,
    loader: &mut Loader<'_>,
) -> Result<Geometry, Error> {
    let faces = (node.kind == "IndexedFaceSet").then(|| FaceSet::read(node, is_textured)).transpose()?;
    let mut geometry = match &faces {
        Some(faces) => Geometry {
            vertices: faces.vertices(&faces.lists),
            triangles: faces.triangles.clone(),
            targets: Vec::new(),
            points: faces.points().collect(),
        },
        None => primitives::read(node)?,
    };
    // What is read counts though it may not be kept, so that one long list can't be read again without end.
    let bytes = geometry.vertices.bytes().max(node.numbers_within);
    loader.spend(bytes + size_of_val(&geometry.triangles[..]))?;
    for target in targets {
        let Some(target) = target.filter(|target| target.id != node.id) else {
            geometry.targets.push(None);
            continue;
        };
        if target.kind != node.kind {
            return Err(target.error(format!("a target must have the geometry of its base shape, {}", node.kind)));
        }
        loader.spend(bytes.max(target.numbers_within))?;
        let vertices = match &faces {
            Some(faces) => faces.vertices(&faces.lists.changed_by(target)?),
            None => primitives::read(target)?.vertices,
        };
        if vertices.positions.len() != geometry.vertices.positions.len() {
            return Err(target.error("a target must have the same parts as its base shape"));
        }
        geometry.targets.push(Some(vertices));
    }
    Ok(geometry)
}
