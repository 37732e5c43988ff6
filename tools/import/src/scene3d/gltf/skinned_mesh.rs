//! The mesh of one node, with the bones that move it.
//!
//! Each joint is a bone, and so is each node above one. A bone's id is the same in every mesh, so that one stream
//! serves them all. A mesh that is animated without a skin follows one bone.

use std::collections::{BTreeMap, BTreeSet};

use glam::{Affine3A, Mat4};
use gltf::json::{Index, Skin};
use macf_afx::Bone;
use macf_draw::scene3d::MAX_BONES;

use super::file::{File, MAX_MAGNITUDE, within};
use super::materials::Materials;
use super::placement::{self, is_invertible};
use super::primitive::Primitive;
use super::tree::Tree;
use super::unsupported::Unsupported;
use crate::Error;

/// Primitives that are shown, counting each use of a mesh.
const MAX_PRIMITIVES: usize = 4096;

pub(super) struct SkinnedMesh {
    pub node: usize,
    /// At least one.
    pub primitives: Vec<Primitive>,
    /// From the primitives to the world. It never mirrors, and with bones it does nothing.
    pub transform: Affine3A,
    /// In the bind pose, each within its parent and after it.
    pub bones: Vec<Bone>,
    /// Of its morph targets, where no animation sets them.
    pub weights: Vec<f32>,
}

/// The skinned meshes of the scene that is shown.
#[derive(Default)]
pub(super) struct MeshSet {
    pub skinned_meshes: Vec<SkinnedMesh>,
    /// By node.
    pub bone_ids: BTreeMap<usize, u32>,
}

impl MeshSet {
    pub fn read(
        file: &File,
        tree: &Tree,
        materials: &mut Materials<'_>,
        unsupported: &mut Unsupported,
    ) -> Result<Self, Error> {
        let (mut mesh_set, mut count) = (Self::default(), 0);
        for (index, node) in file.root.nodes.iter().enumerate().filter(|(index, _)| tree.is_shown[*index]) {
            if node.camera.is_some() {
                unsupported.add("its cameras are left out");
            }
            let Some(mesh_index) = node.mesh else { continue };
            let here = within(format!("nodes[{index}]"));
            let (mesh, place) = (file.get(mesh_index, "meshes").map_err(&here)?, format!("meshes[{mesh_index}]"));
            count += mesh.primitives.len();
            if count > MAX_PRIMITIVES {
                return Err(Error::new(format!("it shows more than the limit of {MAX_PRIMITIVES} primitives")));
            }
            let name = mesh.name.as_ref().map_or(place.clone(), |name| format!("the mesh {name:?}"));
            let mut primitives = Vec::new();
            for (at, source) in mesh.primitives.iter().enumerate() {
                let appearance = materials.get(source.material, unsupported)?;
                let primitive = Primitive::read(file, source, appearance, node.skin.is_some(), &name, unsupported);
                primitives.extend(primitive.map_err(within(format_args!("{place}.primitives[{at}]")))?);
            }
            let weights = node.weights.as_ref().or(mesh.weights.as_ref()).into_iter().flatten();
            let weights = weights.map(|weight| weight.clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE)).collect();
            let mut skinned_mesh =
                SkinnedMesh { node: index, primitives, transform: tree.worlds[index], bones: Vec::new(), weights };
            mesh_set.place(&mut skinned_mesh, node.skin, file, tree).map_err(here)?;
            // What is scaled to nothing and never moves can't be seen.
            if !skinned_mesh.primitives.is_empty() && skinned_mesh.transform.matrix3.to_cols_array() != [0.0; 9] {
                mesh_set.skinned_meshes.push(skinned_mesh);
            }
        }
        if mesh_set.skinned_meshes.is_empty() {
            return Err(Error::new("its scene has no triangles to show"));
        }
        Ok(mesh_set)
    }

    fn place(
        &mut self,
        skinned_mesh: &mut SkinnedMesh,
        skin: Option<Index<Skin>>,
        file: &File,
        tree: &Tree,
    ) -> Result<(), Error> {
        let is_weighted = |primitive: &Primitive| primitive.influences.iter().any(|influences| influences[0].1 > 0.0);
        let binds = match skin.filter(|_| skinned_mesh.primitives.iter().any(is_weighted)) {
            Some(skin) => {
                binds(file, skin, &mut skinned_mesh.primitives).map_err(within(format_args!("skins[{skin}]")))?
            }
            None => {
                let moves = tree.moves[skinned_mesh.node];
                let alone = [(skinned_mesh.node as u32, 1.0), (0, 0.0), (0, 0.0), (0, 0.0)];
                for primitive in &mut skinned_mesh.primitives {
                    primitive.influences = vec![alone; if moves { primitive.positions.len() } else { 0 }];
                }
                BTreeMap::from_iter(moves.then_some((skinned_mesh.node, Affine3A::IDENTITY)))
            }
        };
        let Some((top, bind)) = binds.iter().min_by_key(|(node, _)| tree.ancestors(**node).count()) else {
            if skinned_mesh.transform.matrix3.determinant() < 0.0 {
                let mirror = Affine3A::from_scale([-1.0, 1.0, 1.0].into());
                for primitive in &mut skinned_mesh.primitives {
                    primitive.transform(mirror);
                }
                skinned_mesh.transform *= mirror;
            }
            return Ok(());
        };
        // A skin is often modelled lying down. It is stood up as its top joint is, so that it rests upright.
        let upright = Some(tree.worlds[*top] * bind.inverse()).filter(|it| is_invertible(*it)).unwrap_or_default();
        skinned_mesh.transform = Affine3A::IDENTITY;

        let nodes: BTreeSet<usize> = binds.keys().flat_map(|node| tree.ancestors(*node)).collect();
        if nodes.len() > MAX_BONES {
            let count = format!("its joints and the nodes above them are {} bones", nodes.len());
            return Err(Error::new(format!("{count}, over the limit of {MAX_BONES}")));
        }
        let mut nodes = Vec::from_iter(nodes);
        nodes.sort_by_cached_key(|node| tree.ancestors(*node).count());
        let mut at_rest: BTreeMap<usize, Affine3A> = BTreeMap::new();
        for node in nodes {
            let above = tree.parents[node].map_or(Affine3A::IDENTITY, |parent| at_rest[&parent]);
            let unbound = || Some(above * tree.locals[node].matrix()).filter(|it| is_invertible(*it)).unwrap_or(above);
            let rest = binds.get(&node).map_or_else(unbound, |bind| upright * *bind);
            at_rest.insert(node, rest);
            let next = self.bone_ids.len() as u32;
            let id = *self.bone_ids.entry(node).or_insert(next);
            let parent = tree.parents[node].map(|parent| self.bone_ids[&parent]);
            skinned_mesh.bones.push(Bone { id, parent, placement: placement::of_matrix(above.inverse() * rest) });
        }
        for primitive in &mut skinned_mesh.primitives {
            primitive.transform(upright);
            for (bone, weight) in primitive.influences.as_flattened_mut() {
                *bone = if *weight > 0.0 { self.bone_ids[&(*bone as usize)] } else { 0 };
            }
        }
        Ok(())
    }
}

/// Where each node that a vertex follows stands in the bind pose. The influences then name nodes.
fn binds(file: &File, skin: Index<Skin>, primitives: &mut [Primitive]) -> Result<BTreeMap<usize, Affine3A>, Error> {
    let skin = file.get(skin, "skins")?;
    let inverses = skin.inverse_bind_matrices.map(|matrices| file.elements::<16>(matrices)).transpose()?;
    let mut binds = BTreeMap::new();
    let influences = primitives.iter_mut().flat_map(|primitive| primitive.influences.as_flattened_mut());
    for (joint, _) in influences.filter(|(_, weight)| *weight > 0.0) {
        let (at, count) = (*joint as usize, skin.joints.len());
        let node = skin.joints.get(at).ok_or_else(|| Error::new(format!("a vertex follows joint {at} of {count}")))?;
        file.get(*node, "nodes")?;
        *joint = node.value() as u32;
        if binds.contains_key(&node.value()) {
            continue;
        }
        let inverse = inverses.as_ref().map_or(Some(Mat4::IDENTITY), |all| all.get(at).map(Mat4::from_cols_array));
        let inverse = inverse.map(Affine3A::from_mat4).filter(|inverse| is_invertible(*inverse));
        let missing = || Error::new(format!("joint {at} has no inverse bind matrix that can be inverted"));
        binds.insert(node.value(), inverse.ok_or_else(missing)?.inverse());
    }
    Ok(binds)
}
