//! The nodes of a glTF, where they stand when nothing animates them.

use glam::{Affine3A, Mat4, Quat, Vec3, Vec4};
use gltf::json::Node;
use gltf::json::animation::Property;
use gltf::json::validation::Checked;
use macf_afx::Placement;

use super::file::{File, MAX_MAGNITUDE, within};
use super::placement;
use super::unsupported::Unsupported;
use crate::Error;

const MAX_NODES: usize = 100_000;
const MAX_DEPTH: usize = 256;

/// Each list has an item for each node.
pub(super) struct Tree {
    pub parents: Vec<Option<usize>>,
    /// Within the parent.
    pub locals: Vec<Placement>,
    pub worlds: Vec<Affine3A>,
    /// Whether an animation moves it, or a node above it.
    pub moves: Vec<bool>,
    /// Whether it is in the scene that is shown.
    pub is_shown: Vec<bool>,
}

impl Tree {
    pub fn read(file: &File, unsupported: &mut Unsupported) -> Result<Self, Error> {
        let (root, count) = (&file.root, file.root.nodes.len());
        if count > MAX_NODES {
            return Err(Error::new(format!("its {count} nodes are over the limit of {MAX_NODES}")));
        }
        let mut tree = Self {
            parents: vec![None; count],
            locals: Vec::new(),
            worlds: vec![Affine3A::IDENTITY; count],
            moves: vec![false; count],
            is_shown: vec![root.scenes.is_empty(); count],
        };
        for (index, node) in root.nodes.iter().enumerate() {
            let here = within(format!("nodes[{index}]"));
            for child in node.children.iter().flatten() {
                file.get(*child, "nodes").map_err(&here)?;
                if tree.parents[child.value()].is_some() {
                    return Err(Error::new(format!("nodes[{}] has two parents", child.value())));
                }
                tree.parents[child.value()] = Some(index);
            }
            tree.locals.push(local(node).map_err(here)?);
        }
        let scene = root.scene.map(|scene| file.get(scene, "scenes")).transpose()?.or(root.scenes.first());
        for node in scene.iter().flat_map(|scene| &scene.nodes) {
            file.get(*node, "nodes").map_err(within("the scene"))?;
            tree.is_shown[node.value()] = true;
        }
        if root.scenes.len() > 1 {
            unsupported.add(format!("it has {} scenes, and only the default one is taken", root.scenes.len()));
        }
        for (index, animation) in root.animations.iter().enumerate() {
            for target in animation.channels.iter().map(|channel| &channel.target) {
                file.get(target.node, "nodes").map_err(within(format_args!("animations[{index}]")))?;
                tree.moves[target.node.value()] |= target.path != Checked::Valid(Property::MorphTargetWeights);
            }
        }

        let mut order: Vec<(usize, usize)> = (0..count).map(|node| (tree.ancestors(node).count(), node)).collect();
        order.sort_unstable();
        for (depth, node) in order {
            if depth > MAX_DEPTH {
                return Err(Error::new(format!(
                    "nodes[{node}] lies in a circle, or more than {MAX_DEPTH} levels deep"
                )));
            }
            tree.worlds[node] = tree.locals[node].matrix();
            if let Some(parent) = tree.parents[node] {
                tree.worlds[node] = tree.worlds[parent] * tree.worlds[node];
                tree.moves[node] |= tree.moves[parent];
                tree.is_shown[node] |= tree.is_shown[parent];
            }
            if !tree.worlds[node].to_cols_array().iter().all(|number| number.abs() <= MAX_MAGNITUDE) {
                return Err(Error::new(format!("nodes[{node}] is moved or scaled beyond {MAX_MAGNITUDE:e}")));
            }
        }
        Ok(tree)
    }

    /// A node, and all above it.
    pub fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |node| self.parents[*node]).take(MAX_DEPTH + 1)
    }
}

fn local(node: &Node) -> Result<Placement, Error> {
    let vectors = node.translation.iter().chain(&node.scale).flatten();
    let mut numbers =
        node.matrix.iter().flatten().chain(vectors).chain(node.rotation.iter().flat_map(|rotation| &rotation.0));
    if !numbers.all(|number| number.abs() <= MAX_MAGNITUDE) {
        return Err(Error::new(format!("it has a number beyond {MAX_MAGNITUDE:e}")));
    }
    if let Some(matrix) = &node.matrix {
        return Ok(placement::of_matrix(Affine3A::from_mat4(Mat4::from_cols_array(matrix))));
    }
    let rotation = node.rotation.and_then(|rotation| Vec4::from(rotation.0).try_normalize());
    Ok(Placement {
        translation: node.translation.map_or(Vec3::ZERO, Vec3::from),
        rotation: rotation.map_or(Quat::IDENTITY, Quat::from_vec4),
        scale: node.scale.map_or(Vec3::ONE, Vec3::from),
        ..Placement::default()
    })
}
