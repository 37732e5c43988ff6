//! The pictures that are drawn of 3D assets: each at the size that it is shown at, and again only when it changes.

use macf_draw::scene3d::{DrawList3d, Instance3d, Mat4, Params3d};
use macf_draw::{Command, PictureId, Rect, Sprite, Vec2};
use macf_engine::{NEVER, Ticks, ticks};
use macf_render::Renderer;

use crate::load::Store;

/// Different views in one frame. A further object shows the first view of its asset.
const MAX_VIEWS: usize = 64;
/// The views of a frame have at most this many times the pixels that one may have.
const MAX_FULL_VIEWS: f32 = 2.0;

#[derive(Default)]
pub(super) struct Views {
    /// By their ids, from `first_id`.
    views: Vec<View>,
    first_id: u32,
    /// How many of them the renderer has.
    drawn: usize,
}

struct View {
    lens: Lens,
    controls: Params3d,
    /// Seconds from the time of the controls.
    steady_for: f64,
    /// What is still to be drawn.
    shot: Option<DrawList3d>,
}

/// Which part of which asset is seen, in how many pixels.
#[derive(Clone, Copy, PartialEq)]
struct Lens {
    asset: PictureId,
    /// The width of the whole over its height.
    aspect: f32,
    /// Of the unit square.
    area: Rect,
    size: Vec2,
}

impl Views {
    /// Points the sprite of each sighting at a view of its asset, and gives how long the views stay the same.
    pub fn aim(
        &mut self,
        commands: &mut [Command],
        sightings: &[Instance3d],
        window: Rect,
        store: &mut Store,
    ) -> Ticks {
        let lens = |sighting: &Instance3d, commands: &[Command]| match &commands[sighting.command] {
            Command::Sprite(sprite) => Some(Lens::of(sprite, sighting.aspect, window, store.max_pixels)),
            _ => None,
        };
        let lenses = sightings.iter().take(MAX_VIEWS).filter_map(|sighting| lens(sighting, commands));
        let pixels: f32 = lenses.map(|lens| lens.size.element_product()).sum();
        let shrink = (store.max_pixels * MAX_FULL_VIEWS / pixels).sqrt().min(1.0);

        self.first_id = store.first_spare_id().0;
        let (mut count, mut steady_for) = (0, NEVER);
        for sighting in sightings {
            let Some(lens) = lens(sighting, commands) else { continue };
            let lens = Lens { size: (lens.size * shrink).ceil(), ..lens };
            let Some(world) = store.world(lens.asset) else { continue };
            let (controls, aimed) = (&sighting.controls, &self.views[..count]);
            let twin = aimed.iter().position(|view| view.shows(lens, controls));
            let index = match twin {
                Some(index) => index,
                None if count == MAX_VIEWS => {
                    let Some(index) = aimed.iter().position(|view| view.lens.asset == lens.asset) else { continue };
                    index
                }
                None => {
                    if !self.views.get(count).is_some_and(|view| view.shows(lens, controls)) {
                        let (mut shot, steady_for) = world.draw(controls, lens.aspect);
                        shot.projection = lens.crop() * shot.projection;
                        let view = View { lens, controls: controls.clone(), steady_for, shot: Some(shot) };
                        self.views.splice(count..self.views.len().min(count + 1), [view]);
                    }
                    count += 1;
                    count - 1
                }
            };
            let view = &self.views[index];
            if (sighting.time_runs || sighting.animation_runs) && view.steady_for.is_finite() {
                steady_for = steady_for.min(ticks(view.steady_for - view.age(controls)).max(0));
            }
            if let Command::Sprite(sprite) = &mut commands[sighting.command] {
                sprite.picture = PictureId(self.first_id + index as u32);
                sprite.transform *= view.lens.area.quad();
            }
        }
        self.views.truncate(count);
        store.set_view_bytes(self.views.iter().map(|view| view.lens.size.element_product() as usize * 4).sum());
        steady_for
    }

    /// Whether a view is not what the renderer has.
    pub fn have_changed(&self) -> bool {
        self.views.iter().any(|view| view.shot.is_some())
    }

    /// Brings the renderer's pictures up to date.
    pub fn draw(&mut self, renderer: &mut Renderer) -> Result<(), macf_render::Error> {
        let id = |index: usize| PictureId(self.first_id + index as u32);
        let before = std::mem::replace(&mut self.drawn, self.views.len());
        (self.views.len()..before).for_each(|index| renderer.remove(id(index)));
        for (index, view) in self.views.iter_mut().enumerate() {
            if let Some(shot) = view.shot.take().filter(|_| cfg!(feature = "3d")) {
                renderer.shoot(id(index), &shot, view.lens.size.as_uvec2().to_array())?;
            }
        }
        Ok(())
    }
}

impl View {
    fn age(&self, now: &Params3d) -> f64 {
        (now.time - self.controls.time).max(now.animation_time - self.controls.animation_time)
    }

    fn shows(&self, lens: Lens, now: &Params3d) -> bool {
        let Params3d { time, orbit, zoom, animation, animation_time, weights, settings } = &self.controls;
        let age = self.age(now);
        self.lens == lens
            && (orbit, zoom, animation, weights, settings) == (&now.orbit, &now.zoom, &now.animation, &now.weights, &now.settings)
            && now.time >= *time
            && now.animation_time >= *animation_time
            // The margin is for a wake-up that was rounded to whole nanoseconds.
            && (age == 0.0 || age < self.steady_for - 1e-8)
    }
}

impl Lens {
    /// A sprite that is zoomed far in gets only the part that lies in `window`.
    fn of(sprite: &Sprite, aspect: f32, window: Rect, max_pixels: f32) -> Self {
        const MAX_SIDE: f32 = 4096.0;
        let shown = Vec2::new(sprite.transform.x_axis.length(), sprite.transform.y_axis.length());
        let visible = window.grown(1.0).transformed(&sprite.transform.inverse()).intersection(Rect::UNIT);
        let fits = shown.element_product() <= max_pixels && shown.max_element() <= MAX_SIDE;
        let area = if fits || visible.is_empty() { Rect::UNIT } else { visible };
        let size = (shown * area.size()).round().clamp(Vec2::ONE, Vec2::splat(MAX_SIDE));
        Self { asset: sprite.picture, aspect, area, size }
    }

    /// From the whole picture to its area, where both run from -1 to 1 with y up.
    fn crop(self) -> Mat4 {
        let (scale, middle) = (self.area.size().recip(), (self.area.min + self.area.max - 1.0) * Vec2::new(1.0, -1.0));
        Mat4::from_translation((-middle * scale).extend(0.0)) * Mat4::from_scale(scale.extend(1.0))
    }
}
