//! From a decoded stream to vertices and sub-meshes.

use glam::{Vec2, Vec3};
use macf_draw::scene3d::Vertices;
use macf_s3d::{Attribute, Kind, Mesh};

use crate::Error;
use crate::skeleton::Skeleton;

/// One number of each vertex.
type Column = Vec<f32>;
type Triangles = Vec<[u32; 3]>;

/// The vertices, and the triangles of each material.
pub(super) fn split(
    mesh: &Mesh,
    materials: usize,
    skeleton: Option<&Skeleton>,
) -> Result<(Vertices, Vec<Triangles>), Error> {
    let count = mesh.positions.len();
    let (mut joints, mut weights) = (columns(mesh, Kind::Joint, true)?, columns(mesh, Kind::Weight, true)?);
    let mut sub_meshes = columns(mesh, Kind::SubMesh, true)?;
    // Table 1.
    let mut other = columns(mesh, Kind::Unknown, false)?;
    match other.len() {
        0 => {}
        1 => sub_meshes = other,
        8 | 9 => {
            sub_meshes.splice(0..0, other.split_off(8));
            weights = other.split_off(4);
            joints = other;
        }
        count => return Err(Error::invalid(format!("it has {count} other attributes; Table 1 allows 0, 1, 8 or 9"))),
    }

    let mut vertices = Vertices {
        positions: mesh.positions.iter().copied().map(Vec3::from).collect(),
        normals: mesh.normals.iter().copied().map(Vec3::from).collect(),
        ..Vertices::default()
    };
    if let [s, t, ..] = &columns(mesh, Kind::TextureCoordinate, true)?[..] {
        vertices.texture_coordinates.push(s.iter().zip(t).map(|(s, t)| Vec2::new(*s, *t)).collect());
    }
    if let [red, green, blue, alpha @ ..] = &columns(mesh, Kind::Colour, true)?[..] {
        let colour = |at: usize| [red[at], green[at], blue[at], alpha.first().map_or(1.0, |alpha| alpha[at])];
        vertices.colours = (0..count).map(colour).collect();
    }
    if let Some(skeleton) = skeleton.filter(|_| !joints.is_empty() || !weights.is_empty()) {
        if joints.len() != weights.len() || joints.len() > 4 {
            let (joints, weights) = (joints.len(), weights.len());
            return Err(Error::invalid(format!(
                "a vertex has {joints} bones and {weights} weights; use up to 4 of each"
            )));
        }
        let influences = (0..count).map(|vertex| influences(vertex, &joints, &weights, skeleton));
        (vertices.joints, vertices.weights) = influences.collect::<Result<_, _>>()?;
    }

    let mut lists = vec![Vec::new(); materials];
    for &[a, b, c] in &mesh.triangles {
        let index = sub_meshes.first().map_or(0.0, |column| column[a as usize].round());
        let Some(list) = lists.get_mut(index as usize).filter(|_| index >= 0.0) else {
            return Err(Error::invalid(format!(
                "vertex {a} is in sub-mesh {index}, and there are {materials} materials"
            )));
        };
        list.push(if mesh.is_clockwise { [a, c, b] } else { [a, b, c] });
    }
    Ok((vertices, lists))
}

/// The components of the first attribute of a kind, or of all. Integers come first, as Table 1 has the bones first,
/// but a lone integer after them is the sub-mesh.
fn columns(mesh: &Mesh, kind: Kind, only_first: bool) -> Result<Vec<Column>, Error> {
    fn of<T: Copy>(list: &[Attribute<T>], kind: Kind, float: fn(T) -> f32) -> Vec<Vec<Column>> {
        let column =
            |of: &Attribute<T>, at: usize| of.values[at..].iter().step_by(of.dimension).map(|v| float(*v)).collect();
        let matching = list.iter().filter(|attribute| attribute.kind == kind && !attribute.values.is_empty());
        matching.map(|attribute| (0..attribute.dimension).map(|at| column(attribute, at)).collect()).collect()
    }
    let (integers, floats) = (of(&mesh.integers, kind, |value| value as f32), of(&mesh.floats, kind, |value| value));
    let columns: Vec<Column> = if only_first {
        integers.into_iter().chain(floats).take(1).flatten().collect()
    } else {
        let mut bones: Vec<Column> = integers.into_iter().flatten().collect();
        let sub_mesh = bones.split_off(bones.len() / 4 * 4);
        bones.into_iter().chain(floats.into_iter().flatten()).chain(sub_mesh).collect()
    };
    match columns.iter().find(|column| column.len() != mesh.positions.len()) {
        Some(column) => Err(Error::invalid(format!("an attribute has {} elements, not one a vertex", column.len()))),
        None => Ok(columns),
    }
}

/// The bones of a vertex, with weights that add up to 1 again after their rounding.
fn influences(
    vertex: usize,
    joints: &[Column],
    weights: &[Column],
    skeleton: &Skeleton,
) -> Result<([u8; 4], [f32; 4]), Error> {
    let (mut bones, mut fractions) = ([0; 4], [0.0; 4]);
    for (slot, (joint, weight)) in joints.iter().zip(weights).enumerate() {
        // Beside a weight of 0 the bone is not valid.
        if weight[vertex] > 0.0 {
            let id = joint[vertex].round();
            let index = skeleton.index_of(id as u32).filter(|_| id >= 0.0);
            let missing = || Error::invalid(format!("vertex {vertex} follows bone {id}, which the skeleton lacks"));
            bones[slot] = index.ok_or_else(missing)? as u8;
            fractions[slot] = weight[vertex];
        }
    }
    let total: f32 = fractions.iter().sum();
    Ok((bones, fractions.map(|fraction| if total.is_normal() { fraction / total } else { 0.0 })))
}
