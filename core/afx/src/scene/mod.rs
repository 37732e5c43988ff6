//! An AFX scene: a flat list of things, and the clocks and bones that move them.

mod animation;
mod appearance;
mod build;
mod character;
mod geometry;
mod light;
mod multi_texture;
mod relief;
mod shape;
mod text;
mod texture;
mod timer;

use std::sync::Arc;

use animation::{Animation, Moment, Weights};
use character::{Character, Place};
use glam::Affine3A;
use macf_draw::scene3d::{DrawList3d, Light, Params3d, Part, Setting};
use relief::Relief;
use shape::Shape;
use texture::Movie;
pub use timer::Event;

use crate::camera::{Bounds, MAX_POSED, POSES, Viewpoint};
use crate::{Camera, Error, Loader};

#[derive(Default)]
pub(crate) struct Scene {
    items: Vec<Item>,
    lights: Vec<(Light, Place)>,
    has_headlight: bool,
    viewpoint: Option<Viewpoint>,
    /// One that hangs on a bone comes after the character with that bone.
    characters: Vec<Character>,
    animations: Vec<Animation>,
    movies: Vec<Movie>,
    /// As the file gives them.
    weights: Weights,
}

struct Item {
    thing: Thing,
    place: Place,
    lights: Vec<usize>,
    /// The index of a character.
    skinned_by: Option<usize>,
}

#[derive(Clone)]
enum Thing {
    Shape(Arc<Shape>),
    Relief(Arc<Relief>),
}

/// For each character: the world matrices of its bones, and what they do to its skin.
type Poses = (Vec<Vec<Affine3A>>, Vec<Arc<[Affine3A]>>);

pub(crate) fn links(main: &[u8]) -> Vec<String> {
    let nodes = text::parse(main).map(|document| document.nodes).unwrap_or_default();
    nodes.iter().flat_map(|node| node.urls()).cloned().collect()
}

/// The events for the node with that name.
fn settings_of<'c>(controls: &'c Params3d, name: Option<&str>) -> Vec<&'c Setting> {
    controls.settings.iter().flat_map(|all| all.iter()).filter(|setting| Some(&*setting.node) == name).collect()
}

impl Scene {
    pub fn open(main: &[u8], loader: &mut Loader<'_>) -> Result<Self, Error> {
        let document = text::parse(main)?;
        document.warnings.iter().for_each(|warning| loader.warn(warning));
        build::scene(&document, loader)
    }

    /// Without a viewpoint it frames every pose and every morph target, so that it needn't move.
    pub fn camera(&self) -> Camera {
        let skinned = self.items.iter().filter(|item| item.skinned_by.is_some());
        let work: usize =
            skinned.map(|item| if let Thing::Shape(shape) = &item.thing { shape.triangles.len() } else { 0 }).sum();
        let steps = self.seconds().map_or(0, |_| POSES.min((MAX_POSED / work.max(1)) as u32));
        let mut bounds = Bounds::EMPTY;
        for step in 0..=steps {
            let time = self.seconds().unwrap_or(0.0) * f64::from(step) / f64::from(steps.max(1));
            let (bones, skins) = self.poses(&self.moments(&Params3d { time, ..Params3d::default() }));
            for item in &self.items {
                let to_world = item.place.in_world(&bones);
                bounds = match (&item.thing, item.skinned_by) {
                    (Thing::Relief(relief), _) => bounds.with_box(relief.image.bounds, to_world * relief.camera),
                    (Thing::Shape(shape), None) => bounds.with_box(shape.bounds, to_world),
                    (Thing::Shape(shape), Some(by)) => bounds.with_box(shape.bounds_in_pose(&skins[by]), to_world),
                };
            }
        }
        Camera::new(self.viewpoint, bounds)
    }

    /// When all that moves by itself has played once.
    pub fn seconds(&self) -> Option<f64> {
        let timers = self.animations.iter().map(|it| &it.timer).chain(self.movies.iter().map(|it| &it.timer));
        timers.filter_map(|timer| timer.first_end()).reduce(f64::max)
    }

    /// What the timed node with that name has sent so far.
    pub fn events(&self, name: &str, controls: &Params3d) -> Vec<(f64, Event)> {
        let (settings, is_named) =
            (settings_of(controls, Some(name)), |own: &Option<String>| own.as_deref() == Some(name));
        let animations =
            self.animations.iter().filter(|it| is_named(&it.name)).map(|it| it.at(controls.time, &settings).timer);
        let movies = self.movies.iter().filter(|it| is_named(&it.name)).map(|it| it.timer_at(controls.time, &settings));
        animations.chain(movies).flat_map(|timer| timer.events).collect()
    }

    fn moments(&self, controls: &Params3d) -> Vec<Moment<'_>> {
        self.animations.iter().map(|it| it.at(controls.time, &settings_of(controls, it.name.as_deref()))).collect()
    }

    fn poses(&self, moments: &[Moment<'_>]) -> Poses {
        let (mut bones, mut skins) = Poses::default();
        for Character { node, place, skeleton } in &self.characters {
            let mut pose = skeleton.rest();
            let driving =
                self.animations.iter().zip(moments).filter(|(animation, _)| animation.characters.contains(node));
            driving.for_each(|(_, moment)| moment.pose(skeleton, &mut pose));
            let to_world = place.in_world(&bones);
            bones.push(skeleton.in_model(&pose).into_iter().map(|bone| to_world * bone).collect());
            skins.push(skeleton.skin(&pose).into());
        }
        (bones, skins)
    }

    /// The weights that streams and tracks have changed.
    fn driven_weights(&self, moments: &[Moment<'_>], controls: &Params3d) -> Weights {
        let mut weights = self.weights.clone();
        moments.iter().for_each(|moment| moment.weigh(&mut weights));
        weights.retain(|key, weight| self.weights[key] != *weight);
        weights.extend(controls.weights.iter().map(|weight| ((weight.morph, weight.target), weight.value)));
        weights
    }

    /// Gives the seconds for which the shot holds.
    pub fn draw(&self, controls: &Params3d, to_eye: Affine3A, shot: &mut DrawList3d) -> f64 {
        let moments = self.moments(controls);
        let (bones, skins) = self.poses(&moments);
        let weights = self.driven_weights(&moments, controls);
        let frame =
            |movie: &Movie| movie.frame(&movie.timer_at(controls.time, &settings_of(controls, movie.name.as_deref())));
        let (frames, lasting): (Vec<usize>, Vec<f64>) = self.movies.iter().map(frame).collect();
        for item in &self.items {
            let item_to_eye = to_eye * item.place.in_world(&bones);
            match &item.thing {
                _ if !item_to_eye.is_finite() => {}
                Thing::Relief(relief) => relief.draw(&frames, item_to_eye, shot),
                Thing::Shape(shape) => {
                    let lights = item.lights.iter().map(|index| self.lights[*index]);
                    let lights = lights.map(|(light, place)| light::moved(light, to_eye * place.in_world(&bones)));
                    shot.parts.push(Part {
                        lights: lights.chain(self.has_headlight.then_some(Light::HEADLIGHT)).collect(),
                        bones: item.skinned_by.map(|character| skins[character].clone()).unwrap_or_default(),
                        ..shape.part(&weights, &frames, item_to_eye)
                    });
                }
            }
        }
        let resting = moments.iter().map(|moment| if moment.moves() { 0.0 } else { moment.timer.until_change() });
        let coming = controls.settings.iter().flat_map(|all| all.iter()).map(|setting| setting.time - controls.time);
        resting.chain(lasting).chain(coming.filter(|wait| *wait > 0.0)).fold(f64::INFINITY, f64::min).max(0.0)
    }
}
