//! One instant, laid out for a target and bound to textures.

use macf_draw::{Affine2, Command, DrawList, PictureId, Rect, Vec2};
use macf_engine::{Sizes, Ticks, Timeline, Viewport};
use macf_render::{Bindings, Frame};

use super::dynamic_textures::DynamicTextures;
use super::resolver::{Quality, ResolveParams, Resolver, picture_sprites};
use super::surface::TargetSize;
use crate::loader::sizing::Resolution;
use crate::loader::{Needs, Resources};

/// All that decides the pixels of a frame, beside its commands and the content of its textures.
#[derive(PartialEq)]
pub(super) struct Layout {
    pub pixels: [u32; 2],
    stage: Rect,
    background: Option<[u8; 3]>,
    bindings: Bindings,
}

pub(super) struct Composed {
    /// What is missing, or has the wrong size.
    pub needs: Needs,
    /// `None` if something is missing altogether.
    pub layout: Option<Layout>,
    /// How long the picture stays the same.
    pub valid_for: Ticks,
}

/// Turns a timeline into a frame. Its buffers are reused.
#[derive(Default)]
pub(super) struct Composer {
    list: DrawList,
    resolver: Resolver,
}

impl Composer {
    /// Returns `None` while the timeline has no scene.
    pub fn compose(
        &mut self,
        timeline: &mut Timeline,
        viewport: &Viewport,
        (target, quality): (TargetSize, Quality),
        resources: &mut Resources,
        dynamic_textures: &mut DynamicTextures,
    ) -> Option<Composed> {
        let scene = timeline.scene()?.clone();
        let sizes = Sizes { stage: scene.stage(), surface: target.logical };
        let to_pixels = target.pixel_size() / target.logical;
        let transform = Affine2::from_scale(to_pixels) * viewport.transform(sizes);
        // Whole pixels give the stage a crisp edge.
        let stage = Rect { min: transform.translation.round(), max: transform.transform_point2(sizes.stage).round() };
        let window = stage.intersection(Rect::new(Vec2::ZERO, target.pixel_size()));
        self.list.clear();
        let list_valid_for = timeline.draw(transform, window, &mut self.list);

        let resolution = Resolution::new(viewport.fitted_scale(sizes) * to_pixels, target.pixel_size());
        let resolved =
            self.resolver.resolve(&self.list, &scene, ResolveParams { window, resolution, quality }, resources);
        let (instances, textures_valid_for) =
            dynamic_textures.update(self.list.instances(), window, resolution.max_pixels, resources.cache());
        resources.cache_mut().set_render_target_bytes(dynamic_textures.bytes());

        let bindings = Bindings { details: resolved.details, instances };
        let layout = Layout { pixels: target.pixels, stage, background: scene.background(), bindings };
        Some(Composed {
            needs: resolved.needs,
            layout: resolved.is_complete.then_some(layout),
            valid_for: list_valid_for.min(textures_valid_for),
        })
    }

    pub fn commands(&self) -> &[Command] {
        &self.list.commands
    }

    /// What was last composed, for the renderer.
    pub fn frame<'a>(&'a self, layout: &'a Layout) -> Frame<'a> {
        let Layout { stage, background, ref bindings, .. } = *layout;
        Frame { commands: self.commands(), bindings, stage, background }
    }
}

/// What the surface shows. A frame that would show the same isn't drawn.
#[derive(Default)]
pub(super) struct LastFrame {
    /// `None` if the surface has to be drawn whatever the next frame is.
    layout: Option<Layout>,
    commands: Vec<Command>,
}

impl LastFrame {
    pub fn equals(&self, layout: &Layout, commands: &[Command]) -> bool {
        self.layout.as_ref() == Some(layout) && self.commands == commands
    }

    pub fn set(&mut self, layout: Layout, commands: &[Command]) {
        self.layout = Some(layout);
        commands.clone_into(&mut self.commands);
    }

    pub fn invalidate(&mut self) {
        self.layout = None;
    }

    pub fn shows(&self, picture: PictureId) -> bool {
        picture_sprites(&self.commands).any(|(id, _)| id == picture)
    }
}
