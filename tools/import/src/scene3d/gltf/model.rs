//! Skinned meshes as a Web3DCoding package.

use std::collections::{BTreeMap, HashMap};

use glam::{Affine3A, Mat4, Vec3};
use gltf::json::texture::WrappingMode;
use macf_afx::anm::Anm;
use macf_s3d::{Attribute, Kind, Mesh, Precision};
use serde_json::{Value, json};

use super::primitive::Primitive;
use super::skinned_mesh::SkinnedMesh;
use super::streams::Stored;
use super::unsupported::Unsupported;
use crate::Error;
use crate::scene3d::asset::Asset;

/// Texture coordinates that span a picture of 4096 pixels are then right to a quarter of a pixel.
const PRECISION: Precision = Precision { positions: 14, normals: 10, floats: 13 };

pub(super) fn write(
    skinned_meshes: &[SkinnedMesh],
    streams: &[Stored],
    name: &str,
    asset: &mut Asset,
    unsupported: &mut Unsupported,
) -> Result<Vec<u8>, Error> {
    // A mesh that many nodes show is stored once.
    let mut paths: HashMap<Vec<u8>, String> = HashMap::new();
    let mut store = |stem: &str, extension: &str, bytes: Vec<u8>| {
        if let Some(path) = paths.get(&bytes) {
            return Ok(path.clone());
        }
        let path = format!("{stem}-{}.{extension}", paths.len());
        paths.insert(bytes.clone(), path.clone());
        asset.add(&path, bytes).map(|()| path)
    };
    let streams: Value = streams.iter().map(|stream| json!({"name": stream.name, "fileName": stream.path})).collect();
    let mut shapes = Vec::new();
    for skinned_mesh in skinned_meshes {
        // Sub-meshes have these in common.
        let mut groups: BTreeMap<[bool; 3], Vec<&Primitive>> = BTreeMap::new();
        for primitive in &skinned_mesh.primitives {
            let key = [primitive.appearance.is_two_sided, primitive.normals.is_empty(), primitive.colours.is_empty()];
            groups.entry(key).or_default().push(primitive);
        }
        for primitives in groups.values() {
            let mesh = macf_s3d::encode(&mesh(primitives), PRECISION);
            let mesh =
                mesh.map_err(|cause| Error::new(format!("the mesh of nodes[{}]: {cause}", skinned_mesh.node)))?;
            let materials: Value = primitives.iter().map(|primitive| material(primitive, unsupported)).collect();
            let mut shape = json!({"filename": store("mesh", "s3d", mesh)?, "transform": matrix(skinned_mesh.transform), "materials": materials});
            if !skinned_mesh.bones.is_empty() {
                let skeleton = Anm { is_local: true, bones: skinned_mesh.bones.clone() }.write();
                shape["animation"] =
                    json!({"anm_filename": store("skeleton", "anm", skeleton)?, "bba_streams": streams});
            }
            shapes.push(shape);
        }
    }
    serde_json::to_vec_pretty(&json!({"object": {"name": name, "shapes": shapes}})).map_err(Error::new)
}

/// With no more digits than it has.
fn number(value: f32) -> Value {
    value.to_string().parse::<f64>().map_or(Value::Null, Value::from)
}

fn matrix(matrix: Affine3A) -> Value {
    Mat4::from(matrix).to_cols_array().into_iter().map(number).collect()
}

fn material(primitive: &Primitive, unsupported: &mut Unsupported) -> Value {
    let (appearance, own) = (&primitive.appearance, primitive.appearance.material);
    primitive.check_wrapping(&[WrappingMode::Repeat], unsupported);
    if appearance.is_unlit && (appearance.texture.is_some() || !primitive.colours.is_empty()) {
        unsupported.add(format!("{} is lit, since only a plain colour can be unlit in a model", appearance.name));
    }
    let colour = |colour: Vec3| Value::from_iter(colour.to_array().map(number));
    let mut material = json!({
        "diffuse": colour(own.diffuse), "emissive": colour(own.emissive), "specular": colour(own.specular),
        "ambient": number(own.ambient), "shininess": number(own.shininess), "transparency": number(own.transparency),
    });
    if let Some(texture) = &appearance.texture {
        material["texture"] = texture.path.as_str().into();
    }
    material
}

/// One mesh with a sub-mesh for each primitive. Equal vertices become one, which is what lets the triangles compress.
fn mesh(primitives: &[&Primitive]) -> Mesh {
    let mut mesh = Mesh { is_two_sided: primitives[0].appearance.is_two_sided, ..Mesh::default() };
    let has_texture = primitives.iter().any(|primitive| primitive.appearance.texture.is_some());
    let (mut uvs, mut colours, mut weights) = (Vec::new(), Vec::new(), Vec::new());
    let (mut bones, mut sub_meshes) = (Vec::new(), Vec::new());
    for (sub_mesh, primitive) in (0..).zip(primitives) {
        let mut known = HashMap::new();
        let mut vertex = |corner: u32| {
            let at = corner as usize;
            let position = primitive.positions[at].to_array();
            let normal = primitive.normals.get(at).map(|normal| normal.normalize_or(Vec3::Z).to_array());
            let uv = primitive.texture_coordinates.get(at).copied().unwrap_or_default().to_array();
            let (colour, influences) =
                (primitive.colours.get(at).map(|it| it.to_array()), primitive.influences.get(at));
            let key = (
                (position.map(f32::to_bits), normal.map(|it| it.map(f32::to_bits)), uv.map(f32::to_bits)),
                (colour.map(|it| it.map(f32::to_bits)), influences.map(|all| all.map(|it| (it.0, it.1.to_bits())))),
            );
            *known.entry(key).or_insert_with(|| {
                mesh.positions.push(position);
                mesh.normals.extend(normal);
                if has_texture {
                    uvs.extend(uv);
                }
                colours.extend(colour.into_iter().flatten());
                bones.extend(influences.into_iter().flatten().map(|(bone, _)| bone.cast_signed()));
                weights.extend(influences.into_iter().flatten().map(|(_, weight)| *weight));
                if primitives.len() > 1 {
                    sub_meshes.push(sub_mesh);
                }
                mesh.positions.len() as u32 - 1
            })
        };
        let triangles = primitive.triangles.iter().map(|triangle| triangle.map(&mut vertex));
        mesh.triangles.extend(triangles.filter(|[a, b, c]| a != b && b != c && a != c));
    }
    // Table 1's other attributes are four bones, their weights, and the sub-mesh.
    mesh.floats =
        attributes([(Kind::TextureCoordinate, 2, uvs), (Kind::Colour, 4, colours), (Kind::Unknown, 4, weights)]);
    mesh.integers = attributes([(Kind::Unknown, 4, bones), (Kind::Unknown, 1, sub_meshes)]);
    mesh
}

fn attributes<T>(lists: impl IntoIterator<Item = (Kind, usize, Vec<T>)>) -> Vec<Attribute<T>> {
    let present = lists.into_iter().filter(|(.., values)| !values.is_empty());
    present.map(|(kind, dimension, values)| Attribute { kind, dimension, values }).collect()
}
