//! Where the glTF 2.0 specification puts each vertex. It shares no code with the importer.

use std::path::Path;

use base64::Engine;
use glam::{Mat4, Quat, Vec3, Vec4};
use gltf::animation::Interpolation;
use gltf::animation::util::ReadOutputs;
use gltf::buffer::Source;

pub struct Reference {
    pub file: gltf::Gltf,
    buffers: Vec<Vec<u8>>,
}

#[derive(Clone)]
struct NodeState {
    translation: Vec3,
    rotation: Quat,
    scale: Vec3,
    weights: Vec<f32>,
}

/// Appendix C. `values` has `width` numbers for each key, or for each of a spline's three parts of a key.
fn sample(times: &[f32], values: &[f32], how: Interpolation, is_rotation: bool, time: f32) -> Vec<f32> {
    let parts = if how == Interpolation::CubicSpline { 3 } else { 1 };
    let width = values.len() / times.len() / parts;
    let part = |key: usize, part: usize| &values[(key * parts + part) * width..][..width];
    let next = times.partition_point(|key| *key <= time);
    if next == 0 || next == times.len() || how == Interpolation::Step {
        return part(next.saturating_sub(1), parts / 2).to_vec();
    }
    let (key, length) = (next - 1, times[next] - times[next - 1]);
    let t = (time - times[key]) / length;
    let one = |at: usize| match how {
        Interpolation::CubicSpline => {
            (2.0 * t.powi(3) - 3.0 * t * t + 1.0) * part(key, 1)[at]
                + length * (t.powi(3) - 2.0 * t * t + t) * part(key, 2)[at]
                + (-2.0 * t.powi(3) + 3.0 * t * t) * part(next, 1)[at]
                + length * (t.powi(3) - t * t) * part(next, 0)[at]
        }
        _ if is_rotation => Vec4::from(Quat::from_slice(part(key, 0)).slerp(Quat::from_slice(part(next, 0)), t))[at],
        _ => (1.0 - t) * part(key, 0)[at] + t * part(next, 0)[at],
    };
    (0..width).map(one).collect()
}

impl Reference {
    pub fn open(path: &Path) -> Self {
        let file = gltf::Gltf::from_slice(&std::fs::read(path).unwrap()).unwrap();
        let buffer = |buffer: gltf::Buffer<'_>| match buffer.source() {
            Source::Bin => file.blob.clone().unwrap(),
            Source::Uri(uri) => match uri.split_once("base64,") {
                Some((_, data)) => base64::engine::general_purpose::STANDARD.decode(data).unwrap(),
                None => std::fs::read(path.with_file_name(uri)).unwrap(),
            },
        };
        Self { buffers: file.buffers().map(buffer).collect(), file }
    }

    fn nodes(&self, animation: usize, time: f32) -> Vec<NodeState> {
        let at_rest = |node: gltf::Node<'_>| {
            let (translation, rotation, scale) = node.transform().decomposed();
            let weights = node.weights().or(node.mesh().and_then(|mesh| mesh.weights())).unwrap_or_default().to_vec();
            NodeState {
                translation: translation.into(),
                rotation: Quat::from_array(rotation),
                scale: scale.into(),
                weights,
            }
        };
        let mut nodes: Vec<NodeState> = self.file.nodes().map(at_rest).collect();
        for channel in self.file.animations().nth(animation).iter().flat_map(|animation| animation.channels()) {
            let reader = channel.reader(|buffer| Some(&self.buffers[buffer.index()]));
            let (times, how): (Vec<f32>, _) =
                (reader.read_inputs().unwrap().collect(), channel.sampler().interpolation());
            let now = |values: Vec<f32>, is_rotation: bool| sample(&times, &values, how, is_rotation, time);
            let node = &mut nodes[channel.target().node().index()];
            match reader.read_outputs().unwrap() {
                ReadOutputs::Translations(all) => {
                    node.translation = Vec3::from_slice(&now(all.flatten().collect(), false))
                }
                ReadOutputs::Scales(all) => node.scale = Vec3::from_slice(&now(all.flatten().collect(), false)),
                ReadOutputs::Rotations(all) => {
                    node.rotation = Quat::from_slice(&now(all.into_f32().flatten().collect(), true))
                }
                ReadOutputs::MorphTargetWeights(all) => node.weights = now(all.into_f32().collect(), false),
            }
        }
        nodes
    }

    fn in_world(&self, nodes: &[NodeState], index: usize) -> Mat4 {
        let NodeState { translation, rotation, scale, .. } = nodes[index];
        let parent = self.file.nodes().find(|node| node.children().any(|child| child.index() == index));
        let above = parent.map_or(Mat4::IDENTITY, |parent| self.in_world(nodes, parent.index()));
        above * Mat4::from_scale_rotation_translation(scale, rotation.normalize(), translation)
    }

    pub fn vertices(&self, animation: usize, time: f32) -> Vec<Vec3> {
        let (nodes, mut all) = (self.nodes(animation, time), Vec::new());
        let bytes = |buffer: gltf::Buffer<'_>| Some(&self.buffers[buffer.index()][..]);
        for (node, primitive) in self
            .file
            .nodes()
            .filter_map(|node| Some((node.clone(), node.mesh()?)))
            .flat_map(|(node, mesh)| mesh.primitives().map(move |it| (node.clone(), it)))
        {
            let reader = primitive.reader(bytes);
            let mut points: Vec<Vec3> = reader.read_positions().unwrap().map(Vec3::from).collect();
            for ((steps, ..), weight) in reader.read_morph_targets().zip(&nodes[node.index()].weights) {
                for (point, step) in points.iter_mut().zip(steps.into_iter().flatten()) {
                    *point += Vec3::from(step) * *weight;
                }
            }
            let Some(skin) = node.skin() else {
                let matrix = self.in_world(&nodes, node.index());
                all.extend(points.into_iter().map(|point| matrix.transform_point3(point)));
                continue;
            };
            let inverses =
                skin.reader(bytes).read_inverse_bind_matrices().unwrap().map(|it| Mat4::from_cols_array_2d(&it));
            let joints: Vec<Mat4> = skin
                .joints()
                .zip(inverses)
                .map(|(joint, inverse)| self.in_world(&nodes, joint.index()) * inverse)
                .collect();
            let influences = reader.read_joints(0).unwrap().into_u16().zip(reader.read_weights(0).unwrap().into_f32());
            for (point, (indices, weights)) in points.into_iter().zip(influences) {
                // The weights of some of CesiumMan's vertices add up to less than 1, which a GPU's division by w corrects.
                let skin: Mat4 = (0..4).map(|at| joints[usize::from(indices[at])] * weights[at]).sum();
                all.push(skin.project_point3(point));
            }
        }
        all
    }
}
