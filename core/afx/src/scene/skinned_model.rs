//! `SBSkinnedModel` and `SBBone`.

use std::collections::HashMap;

use glam::Affine3A;
use macf_draw::scene3d::{MAX_BONES, Vertices};

use super::text::Node;
use crate::skeleton::Skeleton;
use crate::{Bone, Error};

/// One instance of an `SBSkinnedModel`.
pub(super) struct SkinnedModel {
    /// The id of its node.
    pub node: usize,
    pub attachment: Attachment,
    pub skeleton: Skeleton,
}

/// Where something is attached: to the world, or to a bone.
#[derive(Clone, Copy, Default)]
pub(super) struct Attachment {
    /// The indices of the skinned model and the bone that it hangs on. `matrix` leads there, and otherwise to the world.
    pub bone: Option<(usize, usize)>,
    pub matrix: Affine3A,
}

impl Attachment {
    pub fn then(self, inner: Affine3A) -> Self {
        Self { matrix: self.matrix * inner, ..self }
    }

    /// `bones` has the world matrices of each skinned model's bones.
    pub fn in_world(self, bones: &[Vec<Affine3A>]) -> Affine3A {
        self.bone.map_or(self.matrix, |(skinned_model, bone)| bones[skinned_model][bone] * self.matrix)
    }
}

/// Which bones the points of a model follow.
pub(super) struct Skin {
    /// The id of `skinCoord`. Without one, every face set of the skin follows.
    coordinates: Option<usize>,
    /// By point: its four heaviest bones, the heaviest first.
    influences: HashMap<usize, [(u8, f32); 4]>,
}

/// The `SBBone` nodes of a model, each with the index of its parent.
fn bones(model: &Node) -> Result<Vec<(&Node, Option<usize>)>, Error> {
    let is_bone = |node: &&Node| node.kind == "SBBone";
    let mut bones: Vec<(&Node, Option<usize>)> = Vec::new();
    // `bones` lists them all once more. One that is only there is a root, and parents are read before it.
    let mut listed: Vec<&Node> = model.nodes("bones")?.filter(is_bone).collect();
    listed.sort_by_key(|bone| std::cmp::Reverse(bone.height));
    for root in model.nodes("skeleton")?.filter(is_bone).chain(listed) {
        let mut waiting = vec![(root, None)];
        while let Some((bone, parent)) = waiting.pop() {
            if bones.iter().all(|(known, _)| known.id != bone.id) {
                waiting.extend(bone.nodes("children")?.filter(is_bone).map(|child| (child, Some(bones.len()))));
                bones.push((bone, parent));
                Error::check(bones.len(), MAX_BONES, "bones").map_err(|error| model.locate(error))?;
            }
        }
    }
    Ok(bones)
}

/// The skeleton of a model, its skin, and the node of each bone.
pub(super) fn read(model: &Node) -> Result<(Skeleton, Skin, Vec<&Node>), Error> {
    let (nodes, coordinates) = (bones(model)?, model.one("skinCoord", &["Coordinate"])?);
    let points = coordinates.map_or(Ok(usize::MAX), |node| node.numbers("point").map(|numbers| numbers.len() / 3))?;
    let (mut bones, mut influences) = (Vec::<Bone>::new(), HashMap::<usize, [(u8, f32); 4]>::new());
    for (index, &(node, parent)) in nodes.iter().enumerate() {
        let id = u32::try_from(node.integer("boneID", 0)?).map_err(|_| node.error("`boneID` is below 0"))?;
        bones.push(Bone { id, parent: parent.map(|parent| bones[parent].id), placement: node.placement()? });
        let (indices, weights) = (node.integers("skinCoordIndex")?, node.numbers("skinCoordWeight")?);
        if indices.len() != weights.len() {
            return Err(node.error(format!(
                "it has {} `skinCoordIndex` and {} `skinCoordWeight`",
                indices.len(),
                weights.len()
            )));
        }
        for (point, weight) in indices.into_iter().zip(weights) {
            let outside = || node.error(format!("`skinCoordIndex` has {point}, which is no point of `skinCoord`"));
            let kept = influences
                .entry(usize::try_from(point).ok().filter(|at| *at < points).ok_or_else(outside)?)
                .or_default();
            if *weight as f32 > kept[3].1 {
                kept[3] = (index as u8, *weight as f32);
                kept.sort_by(|a, b| b.1.total_cmp(&a.1));
            }
        }
    }
    let skeleton = Skeleton::new(&bones, true).map_err(|error| model.locate(error))?;
    let skin = Skin { coordinates: coordinates.map(|node| node.id), influences };
    Ok((skeleton, skin, nodes.into_iter().map(|(node, _)| node).collect()))
}

impl Skin {
    /// Gives the vertices of a face set their bones. `points` has the index of each in its `coord`.
    pub fn bind(&self, face_set: &Node, points: &[usize], vertices: &mut Vertices) -> Result<(), Error> {
        let own = face_set.one("coord", &["Coordinate"])?.map(|node| node.id);
        if self.influences.is_empty() || self.coordinates.is_some_and(|id| own != Some(id)) {
            return Ok(());
        }
        let bound = |point: &usize| {
            let bones = self.influences.get(point).copied().unwrap_or_default();
            // With four bones there may have been more, whose weight the four take over.
            let total: f32 = bones.iter().map(|(_, weight)| weight).sum();
            let whole = if bones[3].1 > 0.0 { total } else { total.max(1.0) };
            (bones.map(|(bone, _)| bone), bones.map(|(_, weight)| weight / whole))
        };
        (vertices.joints, vertices.weights) = points.iter().map(bound).collect();
        Ok(())
    }
}
