//! Content that changes with time: local time goes in, and a texture and how long it stays valid come out.
//!
//! Each view of an asset is rendered at the size that it is shown at, and again only when it changes.

use macf_draw::scene3d::{DrawList3d, Mat4, Params3d};
use macf_draw::{DynamicId, DynamicInstance, Rect, Vec2};
use macf_engine::{NEVER, Ticks, ticks};
use macf_render::{Renderer, TargetId, TextureKey};

use crate::loader::ResourceCache;

/// Different views in one frame. A further object shows the first view of its asset.
const MAX_VIEWS: usize = 64;
/// The views of a frame have at most this many times the pixels that one may have.
const MAX_FULL_VIEWS: f32 = 2.0;
const MAX_SIDE: f32 = 4096.0;

#[derive(Default)]
pub(super) struct DynamicTextures {
    /// By their [`TargetId`]s.
    views: Vec<RenderedView>,
    /// How many targets the renderer has.
    rendered: usize,
}

struct RenderedView {
    key: ViewKey,
    params: Params3d,
    /// In seconds, from the time in `params`.
    valid_for: f64,
    /// What has yet to be rendered.
    pending: Option<DrawList3d>,
}

/// Which part of which asset is seen, in how many pixels.
#[derive(Clone, Copy, PartialEq)]
struct ViewKey {
    asset: DynamicId,
    /// The width of the whole over its height.
    aspect: f32,
    /// Of the unit square.
    area: Rect,
    size: Vec2,
}

impl DynamicTextures {
    /// Finds or makes a view for each instance. Returns the texture of each, and how long they all stay valid.
    pub fn update(
        &mut self,
        instances: &[DynamicInstance],
        window: Rect,
        max_pixels: f32,
        cache: &ResourceCache,
    ) -> (Vec<Option<(TargetId, Rect)>>, Ticks) {
        let keys = instances.iter().map(|instance| ViewKey::new(instance, window, max_pixels));
        let pixels: f32 = keys.clone().take(MAX_VIEWS).map(|key| key.size.element_product()).sum();
        let shrink = (max_pixels * MAX_FULL_VIEWS / pixels).sqrt().min(1.0);

        let (mut bindings, mut used, mut valid_for) = (Vec::with_capacity(instances.len()), 0, NEVER);
        for (instance, key) in instances.iter().zip(keys) {
            let key = ViewKey { size: (key.size * shrink).ceil(), ..key };
            let Some(index) = self.view_for(key, &instance.params, used, cache) else {
                bindings.push(None);
                continue;
            };
            used = used.max(index + 1);
            let view = &self.views[index];
            if (instance.time_runs || instance.animation_runs) && view.valid_for.is_finite() {
                valid_for = valid_for.min(ticks(view.valid_for - view.age(&instance.params)).max(0));
            }
            bindings.push(Some((TargetId(index as u32), view.key.area)));
        }
        self.views.truncate(used);
        (bindings, valid_for)
    }

    /// What the textures take.
    pub fn bytes(&self) -> usize {
        self.views.iter().map(|view| view.key.size.element_product() as usize * 4).sum()
    }

    /// Whether a view differs from what the renderer has.
    pub fn have_changed(&self) -> bool {
        self.views.iter().any(|view| view.pending.is_some())
    }

    /// Brings the renderer's targets up to date.
    pub fn render(&mut self, renderer: &mut Renderer) -> Result<(), macf_render::Error> {
        for index in self.views.len()..self.rendered {
            renderer.remove(TextureKey::Target(TargetId(index as u32)));
        }
        self.rendered = self.views.len();
        for (index, view) in (0..).zip(&mut self.views) {
            let Some(list) = view.pending.take() else { continue };
            // There is no list without the feature. Saying so lets the linker drop the 3D renderer.
            if cfg!(feature = "3d") {
                renderer.render_3d(TargetId(index), &list, view.key.size.as_uvec2().to_array())?;
            }
        }
        Ok(())
    }

    /// The index of a view for an instance, unless its asset isn't loaded. The first `used` views belong to earlier
    /// instances of this frame.
    fn view_for(&mut self, key: ViewKey, params: &Params3d, used: usize, cache: &ResourceCache) -> Option<usize> {
        let content = cache.dynamic(key.asset)?;
        let earlier = &self.views[..used];
        if let Some(twin) = earlier.iter().position(|view| view.shows(key, params)) {
            return Some(twin);
        }
        if used == MAX_VIEWS {
            return earlier.iter().position(|view| view.key.asset == key.asset);
        }
        if self.views.get(used).is_some_and(|view| view.shows(key, params)) {
            return Some(used);
        }
        let (mut list, valid_for) = content.frame_at(params, key.aspect);
        list.projection = key.crop() * list.projection;
        let view = RenderedView { key, params: params.clone(), valid_for, pending: Some(list) };
        match self.views.get_mut(used) {
            Some(outdated) => *outdated = view,
            None => self.views.push(view),
        }
        Some(used)
    }
}

impl RenderedView {
    fn age(&self, now: &Params3d) -> f64 {
        (now.time - self.params.time).max(now.animation_time - self.params.animation_time)
    }

    fn shows(&self, key: ViewKey, now: &Params3d) -> bool {
        let Params3d { time, orbit, zoom, animation, animation_time, weights, settings } = &self.params;
        let has_same_controls = (orbit, zoom, animation) == (&now.orbit, &now.zoom, &now.animation)
            && (weights, settings) == (&now.weights, &now.settings);
        let is_later = now.time >= *time && now.animation_time >= *animation_time;
        // The margin is for a wake-up that was rounded to whole nanoseconds.
        let is_valid = self.age(now) == 0.0 || self.age(now) < self.valid_for - 1e-8;
        self.key == key && has_same_controls && is_later && is_valid
    }
}

impl ViewKey {
    /// An instance that is zoomed far in gets only the part that lies in `window`.
    fn new(instance: &DynamicInstance, window: Rect, max_pixels: f32) -> Self {
        let transform = instance.transform;
        let shown = Vec2::new(transform.x_axis.length(), transform.y_axis.length());
        let visible = window.grown(1.0).transformed(&transform.inverse()).intersection(Rect::UNIT);
        let fits = shown.element_product() <= max_pixels && shown.max_element() <= MAX_SIDE;
        let area = if fits || visible.is_empty() { Rect::UNIT } else { visible };
        let size = (shown * area.size()).round().clamp(Vec2::ONE, Vec2::splat(MAX_SIDE));
        Self { asset: instance.asset, aspect: instance.aspect, area, size }
    }

    /// From the whole picture to its area, where both run from -1 to 1 with y up.
    fn crop(self) -> Mat4 {
        let (scale, middle) = (self.area.size().recip(), (self.area.min + self.area.max - 1.0) * Vec2::new(1.0, -1.0));
        Mat4::from_translation((-middle * scale).extend(0.0)) * Mat4::from_scale(scale.extend(1.0))
    }
}
