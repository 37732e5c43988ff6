//! One `.bones` stream for each animation.

use std::collections::{BTreeMap, HashMap};

use glam::{Vec3, Vec4};
use gltf::json::animation::{self, Interpolation, Property};
use macf_afx::Placement;
use macf_afx::bones::{Channel, Component, Key, MAX_CHANNELS, MAX_KEYS, Stream, Target};

use super::curve::Curve;
use super::file::{File, valid, within};
use super::skinned_mesh::MeshSet;
use super::tree::Tree;
use crate::Error;
use crate::scene3d::asset::Asset;

const MAX_ANIMATIONS: usize = 1000;
const MAX_SECONDS: f32 = 86_400.0;
const COMPONENTS: [Component; 4] =
    [Component::Translation, Component::Rotation, Component::Scale, Component::ScaleOrientation];

/// A stream that has been stored.
pub(super) struct Stored {
    pub name: String,
    pub path: String,
}

struct Writer<'w> {
    file: &'w File,
    mesh_set: &'w MeshSet,
    /// By node: the `morphID` of each of its primitives that has targets, and how many.
    morphs: HashMap<usize, Vec<(u16, usize)>>,
}

/// Without animations, bones that stand outside their bind pose get a stream that holds them there.
pub(super) fn store(file: &File, tree: &Tree, mesh_set: &MeshSet, asset: &mut Asset) -> Result<Vec<Stored>, Error> {
    let animations = &file.root.animations;
    if animations.len() > MAX_ANIMATIONS {
        return Err(Error::new(format!("its {} animations are over the limit of {MAX_ANIMATIONS}", animations.len())));
    }
    let mut writer = Writer { file, mesh_set, morphs: HashMap::new() };
    let primitives = mesh_set
        .skinned_meshes
        .iter()
        .flat_map(|skinned_mesh| skinned_mesh.primitives.iter().map(|primitive| (skinned_mesh.node, primitive)));
    for (id, (node, primitive)) in (0..).zip(primitives.filter(|(_, primitive)| !primitive.targets.is_empty())) {
        writer.morphs.entry(node).or_default().push((id, primitive.targets.len()));
    }
    let (rest_channels, mut stored) = (rest_channels(tree, mesh_set), Vec::new());
    let mut keep = |name: String, stream: Stream| {
        let path = format!("animation-{}.bones", stored.len());
        asset.add(&path, stream.write())?;
        stored.push(Stored { name, path });
        Ok::<(), Error>(())
    };
    for (index, animation) in animations.iter().enumerate() {
        let stream = writer.stream(animation, &rest_channels).map_err(within(format_args!("animations[{index}]")))?;
        keep(animation.name.clone().unwrap_or_else(|| format!("animation-{index}")), stream)?;
    }
    if animations.is_empty() && !rest_channels.is_empty() {
        keep("pose".to_owned(), Stream { seconds: 0.0, channels: rest_channels.into_values().collect() })?;
    }
    Ok(stored)
}

/// What sorts channels, and tells them apart.
fn order(target: Target) -> (bool, u32, u16) {
    match target {
        Target::Bone(id, component) => (false, id, component as u16),
        Target::Morph { id, shape } => (true, id.into(), shape),
    }
}

type Channels = BTreeMap<(bool, u32, u16), Channel>;

/// What takes each bone from its bind pose to where its node stands.
fn rest_channels(tree: &Tree, mesh_set: &MeshSet) -> Channels {
    let values = |of: &Placement| -> [Vec4; 4] {
        [of.translation.extend(0.0), of.rotation.into(), of.scale.extend(0.0), of.scale_orientation.into()]
    };
    let nodes: HashMap<u32, usize> = mesh_set.bone_ids.iter().map(|(node, id)| (*id, *node)).collect();
    let mut channels = Channels::new();
    for bone in mesh_set.skinned_meshes.iter().flat_map(|skinned_mesh| &skinned_mesh.bones) {
        let pairs = values(&tree.locals[nodes[&bone.id]]).into_iter().zip(values(&bone.placement));
        for (component, (value, bound)) in COMPONENTS.into_iter().zip(pairs) {
            let is_rotation = matches!(component, Component::Rotation | Component::ScaleOrientation);
            let gap = value.distance(bound).min(if is_rotation { value.distance(-bound) } else { f32::MAX });
            if gap > value.length() * 1e-5 {
                let target = Target::Bone(bone.id, component);
                channels.insert(order(target), Channel { target, keys: vec![Key { time: 0.0, value }] });
            }
        }
    }
    channels
}

impl Writer<'_> {
    fn stream(&self, animation: &animation::Animation, rest_channels: &Channels) -> Result<Stream, Error> {
        self.file.spend(rest_channels.len() * 4)?;
        let (mut channels, mut seconds, mut keys_left) =
            (rest_channels.clone(), 0.0_f64, MAX_KEYS.saturating_sub(rest_channels.len()));
        for (index, channel) in animation.channels.iter().enumerate() {
            let here = within(format!("channels[{index}]"));
            let sampler = animation.samplers.get(channel.sampler.value());
            let sampler =
                sampler.ok_or_else(|| here(Error::new(format!("there is no samplers[{}]", channel.sampler))))?;
            let times = self.file.elements::<1>(sampler.input).map_err(&here)?.into_flattened();
            let Some(last) = times.last().filter(|last| **last <= MAX_SECONDS && times[0] >= 0.0 && times.is_sorted())
            else {
                return Err(here(Error::new(format!("its times must rise, from 0 to at most {MAX_SECONDS} s"))));
            };
            seconds = seconds.max((*last).into());
            let interpolation = valid(sampler.interpolation, "interpolation").map_err(&here)?;
            let count = times.len() * if interpolation == Interpolation::CubicSpline { 3 } else { 1 };
            for (target, values) in self.values(&channel.target, sampler, count).map_err(&here)? {
                let is_rotation = matches!(target, Target::Bone(_, Component::Rotation));
                let keys = Curve { times: &times, values: &values, interpolation, is_rotation }.keys(keys_left);
                self.file.spend(keys.len())?;
                let too_many = || Error::new(format!("it is over the limit of {MAX_KEYS} keys"));
                keys_left = keys_left.checked_sub(keys.len()).ok_or_else(too_many)?;
                channels.insert(order(target), Channel { target, keys });
            }
            if channels.len() > MAX_CHANNELS {
                return Err(Error::new(format!("it is over the limit of {MAX_CHANNELS} channels")));
            }
        }
        Ok(Stream { seconds, channels: channels.into_values().collect() })
    }

    /// What a channel drives of the things that are shown, with `count` values for each.
    fn values(
        &self,
        target: &animation::Target,
        sampler: &animation::Sampler,
        count: usize,
    ) -> Result<Vec<(Target, Vec<Vec4>)>, Error> {
        let (file, node) = (self.file, target.node.value());
        let check = |own: usize, needed: usize| {
            if own != needed {
                return Err(Error::new(format!("its `output` has {own} elements, and its times need {needed}")));
            }
            Ok(())
        };
        let component = match valid(target.path, "path")? {
            Property::Translation => Component::Translation,
            Property::Rotation => Component::Rotation,
            Property::Scale => Component::Scale,
            Property::MorphTargetWeights => {
                let mut all = Vec::new();
                for &(id, shapes) in self.morphs.get(&node).into_iter().flatten() {
                    let weights = file.elements::<1>(sampler.output)?.into_flattened();
                    check(weights.len(), count.saturating_mul(shapes))?;
                    let of = |shape: usize| weights[shape..].iter().step_by(shapes).map(|it| Vec4::X * *it).collect();
                    all.extend((0..shapes).map(|shape| (Target::Morph { id, shape: shape as u16 }, of(shape))));
                }
                return Ok(all);
            }
        };
        let Some(id) = self.mesh_set.bone_ids.get(&node) else { return Ok(Vec::new()) };
        let values: Vec<Vec4> = match component {
            Component::Rotation => file.elements::<4>(sampler.output)?.into_iter().map(Vec4::from).collect(),
            _ => file.elements::<3>(sampler.output)?.into_iter().map(|it| Vec3::from(it).extend(0.0)).collect(),
        };
        check(values.len(), count)?;
        Ok(vec![(Target::Bone(*id, component), values)])
    }
}
