//! Skinned meshes as an AFX scene, in which a primitive with morph targets is a `MorphShape`.

use std::fmt::Display;

use glam::{Quat, Vec3};
use gltf::json::texture::WrappingMode;
use macf_afx::{Bone, Placement};

use super::placement;
use super::primitive::Primitive;
use super::skinned_mesh::SkinnedMesh;
use super::streams::Stored;
use super::unsupported::Unsupported;
use crate::Error;

/// What `morphID` has room for.
const MAX_MORPHS: usize = 1024;

/// `playing` is the index of the stream that plays.
pub(super) fn write(
    skinned_meshes: &[SkinnedMesh],
    streams: &[Stored],
    playing: usize,
    unsupported: &mut Unsupported,
) -> Result<Vec<u8>, Error> {
    let (mut text, mut characters, mut morphs) = ("#VRML V2.0 utf8\n".to_owned(), Vec::new(), 0);
    let primitives = skinned_meshes
        .iter()
        .flat_map(|skinned_mesh| skinned_mesh.primitives.iter().map(move |primitive| (skinned_mesh, primitive)));
    for (index, (skinned_mesh, primitive)) in primitives.enumerate() {
        let mut node = shape(primitive, index, unsupported);
        if !primitive.targets.is_empty() {
            let weights =
                list((0..primitive.targets.len()).map(|at| skinned_mesh.weights.get(at).copied().unwrap_or(0.0)));
            node = format!(
                "MorphShape {{ morphID {morphs} weights {weights}\nbaseShape {node}targetShapes [\n{}] }}\n",
                targets(primitive)
            );
            morphs += 1;
        }
        if skinned_mesh.bones.is_empty() {
            text +=
                &format!("Transform {{ {} children {node}}}\n", fields(&placement::of_matrix(skinned_mesh.transform)));
        } else {
            let skeleton = bones(skinned_mesh, primitive, None);
            text += &format!(
                "DEF figure{index} SBSkinnedModel {{\nskin {node}skinCoord USE points{index}\nskeleton {skeleton} }}\n"
            );
            characters.push(format!("USE figure{index}"));
        }
    }
    if morphs > MAX_MORPHS {
        return Err(Error::new(format!(
            "its {morphs} primitives with morph targets are over the limit of {MAX_MORPHS}"
        )));
    }
    if !streams.is_empty() {
        let (characters, urls) = (list(characters), list(streams.iter().map(|stream| format!("\"{}\"", stream.path))));
        text += &format!(
            "DEF animation SBVCAnimationV2 {{\n  virtualCharacters {characters}\n  url {urls}\n  \
             activeUrlIndex {playing} loop TRUE transitionTime 0.25\n}}\n"
        );
    }
    Ok(text.into_bytes())
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[ {} ]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

fn numbers<const N: usize>(vector: impl Into<[f32; N]>) -> String {
    vector.into().map(|number| number.to_string()).join(" ")
}

fn vectors(vectors: impl IntoIterator<Item = Vec3>) -> String {
    list(vectors.into_iter().map(numbers::<3>))
}

fn fields(placement: &Placement) -> String {
    let axis_angle = |rotation: Quat| {
        let (axis, angle) = rotation.as_dquat().to_axis_angle();
        numbers::<4>(axis.extend(angle).as_vec4())
    };
    let [translation, scale] = [placement.translation, placement.scale].map(numbers::<3>);
    let [rotation, orientation] = [placement.rotation, placement.scale_orientation].map(axis_angle);
    format!("translation {translation} rotation {rotation} scale {scale} scaleOrientation {orientation}")
}

fn appearance(primitive: &Primitive, unsupported: &mut Unsupported) -> String {
    let (appearance, own) = (&primitive.appearance, primitive.appearance.material);
    primitive.check_wrapping(&[WrappingMode::Repeat, WrappingMode::ClampToEdge], unsupported);
    let [diffuse, emissive, specular] = [own.diffuse, own.emissive, own.specular].map(numbers::<3>);
    // Without a material, a texture or the colours of vertices show as they are.
    let mut text = if appearance.is_unlit && (appearance.texture.is_some() || !primitive.colours.is_empty()) {
        String::new()
    } else {
        format!(
            "material Material {{ diffuseColor {diffuse} emissiveColor {emissive} specularColor {specular} \
             shininess {} transparency {} }}",
            own.shininess, own.transparency
        )
    };
    if let Some(texture) = &appearance.texture {
        let [s, t] = texture.wraps.map(|wrap| if wrap == WrappingMode::ClampToEdge { "FALSE" } else { "TRUE" });
        text += &format!(" texture ImageTexture {{ url \"{}\" repeatS {s} repeatT {t} }}", texture.path);
    }
    text
}

fn shape(primitive: &Primitive, index: usize, unsupported: &mut Unsupported) -> String {
    let mut text = format!(
        "Shape {{\n  appearance Appearance {{ {} }}\n  geometry IndexedFaceSet {{\n    solid {}\n    coordIndex {}\n    \
         coord DEF points{index} Coordinate {{ point {} }}\n",
        appearance(primitive, unsupported),
        if primitive.appearance.is_two_sided { "FALSE" } else { "TRUE" },
        list(primitive.triangles.iter().map(|[a, b, c]| format!("{a} {b} {c} -1"))),
        vectors(primitive.positions.iter().copied()),
    );
    let children: [(&str, Vec<String>); 3] = [
        ("normal Normal { vector", primitive.normals.iter().copied().map(numbers::<3>).collect()),
        ("color ColorRGBA { color", primitive.colours.iter().copied().map(numbers::<4>).collect()),
        (
            "texCoord TextureCoordinate { point",
            primitive.texture_coordinates.iter().copied().map(numbers::<2>).collect(),
        ),
    ];
    for (opening, values) in children.into_iter().filter(|(_, values)| !values.is_empty()) {
        text += &format!("    {opening} {} }}\n", list(values));
    }
    text + "  }\n}\n"
}

/// glTF's targets are differences, and the amendment's are whole shapes. What they leave out is as in the base shape.
fn targets(primitive: &Primitive) -> String {
    let child = |opening: &str, base: &[Vec3], offsets: &[Vec3]| match offsets {
        [] => String::new(),
        _ => format!("    {opening} {} }}\n", vectors(base.iter().zip(offsets).map(|(base, offset)| *base + *offset))),
    };
    let mut text = String::new();
    for target in &primitive.targets {
        let points = child("coord Coordinate { point", &primitive.positions, &target.positions);
        let normals = child("normal Normal { vector", &primitive.normals, &target.normals);
        text += &format!("  Shape {{ geometry IndexedFaceSet {{\n{points}{normals}  }} }}\n");
    }
    text
}

/// The bones with that parent, and those below them.
fn bones(skinned_mesh: &SkinnedMesh, primitive: &Primitive, parent: Option<u32>) -> String {
    let node = |bone: &Bone| {
        let all = primitive
            .influences
            .iter()
            .enumerate()
            .flat_map(|(point, all)| all.map(|(id, weight)| (point, id, weight)));
        let own = all.filter(|(_, id, weight)| *id == bone.id && *weight > 0.0);
        let (points, weights): (Vec<usize>, Vec<f32>) = own.map(|(point, _, weight)| (point, weight)).collect();
        let (points, weights, children) = (list(points), list(weights), bones(skinned_mesh, primitive, Some(bone.id)));
        let (id, fields) = (bone.id, fields(&bone.placement));
        format!(
            "\nSBBone {{ boneID {id} {fields}\n  skinCoordIndex {points}\n  skinCoordWeight {weights}\n  children {children} }}"
        )
    };
    list(skinned_mesh.bones.iter().filter(|bone| bone.parent == parent).map(node))
}
