//! A scene that has been built, and what it shows at a time.

use std::sync::Arc;

use glam::Affine3A;
use macf_draw::scene3d::{DrawList3d, Light, Params3d, Part, Setting};

use super::animation::{Animation, AnimationState, Weights};
use super::depth_image::DepthImageNode;
use super::light;
use super::shape::Shape;
use super::skinned_model::{Attachment, SkinnedModel};
use super::texture::MovieTexture;
use crate::camera::{Bounds, Camera, FRAMED_POSES, MAX_POSED_VERTICES, Viewpoint};

#[derive(Default)]
pub(crate) struct Scene {
    pub(super) items: Vec<Item>,
    pub(super) lights: Vec<(Light, Attachment)>,
    pub(super) has_headlight: bool,
    pub(super) viewpoint: Option<Viewpoint>,
    /// One that hangs on a bone comes after the skinned model with that bone.
    pub(super) skinned_models: Vec<SkinnedModel>,
    pub(super) animations: Vec<Animation>,
    pub(super) movie_textures: Vec<MovieTexture>,
    /// As the file gives them.
    pub(super) weights: Weights,
}

pub(super) struct Item {
    pub drawable: Drawable,
    pub attachment: Attachment,
    pub lights: Vec<usize>,
    /// The index of a skinned model.
    pub skinned_by: Option<usize>,
}

#[derive(Clone)]
pub(super) enum Drawable {
    Shape(Arc<Shape>),
    DepthImage(Arc<DepthImageNode>),
}

/// For each skinned model: the world matrices of its bones, and what they do to its skin.
type Poses = (Vec<Vec<Affine3A>>, Vec<Arc<[Affine3A]>>);

/// The events for the node with that name.
fn settings_of<'c>(params: &'c Params3d, name: Option<&str>) -> Vec<&'c Setting> {
    params.settings.iter().flat_map(|all| all.iter()).filter(|setting| Some(&*setting.node) == name).collect()
}

impl Scene {
    /// Without a viewpoint it frames every pose and every morph target, so that it needn't move.
    pub fn camera(&self) -> Camera {
        let skinned = self.items.iter().filter(|item| item.skinned_by.is_some());
        let work: usize = skinned
            .map(|item| if let Drawable::Shape(shape) = &item.drawable { shape.triangles.len() } else { 0 })
            .sum();
        let steps = self.seconds().map_or(0, |_| FRAMED_POSES.min((MAX_POSED_VERTICES / work.max(1)) as u32));
        let mut bounds = Bounds::EMPTY;
        for step in 0..=steps {
            let time = self.seconds().unwrap_or(0.0) * f64::from(step) / f64::from(steps.max(1));
            let (bones, skins) = self.poses(&self.states(&Params3d { time, ..Params3d::default() }));
            for item in &self.items {
                let to_world = item.attachment.in_world(&bones);
                bounds = match (&item.drawable, item.skinned_by) {
                    (Drawable::DepthImage(node), _) => bounds.with_box(node.image.bounds, to_world * node.camera),
                    (Drawable::Shape(shape), None) => bounds.with_box(shape.bounds, to_world),
                    (Drawable::Shape(shape), Some(by)) => bounds.with_box(shape.bounds_in_pose(&skins[by]), to_world),
                };
            }
        }
        Camera::new(self.viewpoint, bounds)
    }

    /// When all that moves by itself has played once.
    pub fn seconds(&self) -> Option<f64> {
        let timers = self.animations.iter().map(|it| &it.timer).chain(self.movie_textures.iter().map(|it| &it.timer));
        timers.filter_map(|timer| timer.first_end()).reduce(f64::max)
    }

    fn states(&self, params: &Params3d) -> Vec<AnimationState<'_>> {
        self.animations.iter().map(|it| it.at(params.time, &settings_of(params, it.name.as_deref()))).collect()
    }

    fn poses(&self, states: &[AnimationState<'_>]) -> Poses {
        let (mut bones, mut skins) = Poses::default();
        for SkinnedModel { node, attachment, skeleton } in &self.skinned_models {
            let mut pose = skeleton.rest();
            let driving =
                self.animations.iter().zip(states).filter(|(animation, _)| animation.skinned_models.contains(node));
            for (_, state) in driving {
                state.pose(skeleton, &mut pose);
            }
            let to_world = attachment.in_world(&bones);
            bones.push(skeleton.in_model(&pose).into_iter().map(|bone| to_world * bone).collect());
            skins.push(skeleton.skin(&pose).into());
        }
        (bones, skins)
    }

    /// The weights that streams and tracks have changed.
    fn driven_weights(&self, states: &[AnimationState<'_>], params: &Params3d) -> Weights {
        let mut weights = self.weights.clone();
        for state in states {
            state.apply_weights(&mut weights);
        }
        weights.retain(|key, weight| self.weights[key] != *weight);
        weights.extend(params.weights.iter().map(|weight| ((weight.morph, weight.target), weight.value)));
        weights
    }

    /// Returns the seconds for which the draw list stays valid.
    pub fn draw(&self, params: &Params3d, to_eye: Affine3A, list: &mut DrawList3d) -> f64 {
        let states = self.states(params);
        let (bones, skins) = self.poses(&states);
        let weights = self.driven_weights(&states, params);
        let frame = |movie_texture: &MovieTexture| {
            movie_texture
                .frame(&movie_texture.timer_at(params.time, &settings_of(params, movie_texture.name.as_deref())))
        };
        let (frames, frames_valid_for): (Vec<usize>, Vec<f64>) = self.movie_textures.iter().map(frame).collect();
        for item in &self.items {
            let item_to_eye = to_eye * item.attachment.in_world(&bones);
            match &item.drawable {
                _ if !item_to_eye.is_finite() => {}
                Drawable::DepthImage(node) => node.draw(&frames, item_to_eye, list),
                Drawable::Shape(shape) => {
                    let lights = item.lights.iter().map(|index| self.lights[*index]);
                    let lights =
                        lights.map(|(light, attachment)| light::moved(light, to_eye * attachment.in_world(&bones)));
                    list.parts.push(Part {
                        lights: lights.chain(self.has_headlight.then_some(Light::HEADLIGHT)).collect(),
                        bones: item.skinned_by.map(|skinned_model| skins[skinned_model].clone()).unwrap_or_default(),
                        ..shape.part(&weights, &frames, item_to_eye)
                    });
                }
            }
        }
        let poses_valid_for =
            states.iter().map(|state| if state.moves() { 0.0 } else { state.timer.seconds_until_change() });
        let until_settings =
            params.settings.iter().flat_map(|all| all.iter()).map(|setting| setting.time - params.time);
        poses_valid_for
            .chain(frames_valid_for)
            .chain(until_settings.filter(|wait| *wait > 0.0))
            .fold(f64::INFINITY, f64::min)
            .max(0.0)
    }
}
