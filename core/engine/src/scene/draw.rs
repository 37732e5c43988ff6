//! From a scene and a moment to a draw list.

use std::collections::HashMap;

use macf_draw::scene3d::Params3d;
use macf_draw::{Affine2, Blend, Command, Content, DrawList, DynamicId, DynamicInstance, Group, Rect, Sprite};

use super::Scene;
use super::instance::{Instance, Moment};
use super::node::{NodeKind, SpriteSource};
use super::simd_batch::BatchCursor;
use super::slot::Slot;
use crate::{NEVER, Ticks};

/// The buffers that drawing reuses, so that a steady frame allocates nothing.
#[derive(Debug, Default)]
pub(crate) struct DrawScratch {
    /// The children of the clips being drawn, sorted by depth.
    order: Vec<(f32, u32, u32)>,
    /// By the instance number of each batch's first sprite.
    cursors: HashMap<u32, BatchCursor>,
    /// The serial of the scene that the cursors belong to.
    scene: u64,
    batched_sprites: usize,
}

impl DrawScratch {
    pub fn batched_sprites(&self) -> usize {
        self.batched_sprites
    }
}

/// What a node inherits.
#[derive(Clone, Copy)]
struct Context {
    transform: Affine2,
    alpha: f32,
    /// Nothing outside this can be seen.
    window: Rect,
}

struct DrawListBuilder<'a> {
    list: &'a mut DrawList,
    scratch: &'a mut DrawScratch,
    valid_for: Ticks,
}

impl Scene {
    /// Appends what can be seen in `window` to `list`, and returns how long the picture stays the same.
    pub(crate) fn draw(
        &self,
        moment: Moment,
        transform: Affine2,
        window: Rect,
        scratch: &mut DrawScratch,
        list: &mut DrawList,
    ) -> Ticks {
        if scratch.scene != self.serial {
            scratch.scene = self.serial;
            scratch.cursors.clear();
        }
        scratch.batched_sprites = 0;
        let mut builder = DrawListBuilder { list, scratch, valid_for: NEVER };
        builder.node(&self.root(moment), &Context { transform, alpha: 1.0, window });
        builder.valid_for
    }
}

impl DrawListBuilder<'_> {
    #[inline]
    fn changes_in(&mut self, wait: Ticks) {
        self.valid_for = self.valid_for.min(wait);
    }

    fn node(&mut self, instance: &Instance<'_>, parent: &Context) {
        let node = instance.node;
        let (is_alive, life_valid_for) = instance.life();
        self.changes_in(life_valid_for);
        if !is_alive || matches!(node.kind, NodeKind::Sound { .. } | NodeKind::Empty) {
            return;
        }
        let pose = instance.pose();
        let alpha = parent.alpha * pose.get(Slot::Alpha).clamp(0.0, 1.0);
        // What is hidden may move as it likes without costing a frame.
        if pose.get(Slot::Visible) == 0.0 {
            return self.changes_in(instance.valid_for(Slot::Visible));
        }
        if alpha == 0.0 && node.blend != Blend::Alpha {
            return self.changes_in(instance.valid_for(Slot::Alpha));
        }
        if node.is_animated {
            self.changes_in(instance.until_wrap());
        }
        self.changes_in(pose.valid_for);

        let transform = parent.transform * instance.transform(&pose);
        let Some(polygon) = instance.mask() else {
            return self.blend(instance, &Context { transform, alpha, ..*parent });
        };
        let window = parent.window.intersection(polygon.bounds().transformed(&transform));
        if !window.is_empty() {
            let mask = Command::PushMask { polygon: polygon.clone(), transform };
            self.enclose(mask, Command::PopMask, |builder| {
                builder.blend(instance, &Context { transform, alpha, window });
            });
        }
    }

    /// Puts what `fill` draws between two commands, unless it draws nothing.
    fn enclose(&mut self, push: Command, pop: Command, fill: impl FnOnce(&mut Self)) {
        let acts_when_empty = matches!(push, Command::PushGroup(Group { area: Some(_), .. }));
        self.list.commands.push(push);
        let before = self.list.commands.len();
        fill(self);
        if self.list.commands.len() > before || acts_when_empty {
            self.list.commands.push(pop);
        } else {
            self.list.commands.pop();
        }
    }

    #[inline]
    fn blend(&mut self, instance: &Instance<'_>, context: &Context) {
        let blend = instance.node.blend;
        let is_clip = matches!(instance.node.kind, NodeKind::Clip { .. });
        if blend == Blend::Normal || !(is_clip || blend == Blend::Alpha) {
            return self.content(instance, context, blend);
        }
        let own_box = (blend == Blend::Alpha).then(|| instance.own_box()).filter(|own| !own.is_empty());
        let group = Group { alpha: context.alpha, blend, area: own_box.map(|own| context.transform * own.quad()) };
        self.enclose(Command::PushGroup(group), Command::PopGroup, |builder| {
            builder.content(instance, &Context { alpha: 1.0, ..*context }, Blend::Normal);
        });
    }

    #[inline]
    fn content(&mut self, instance: &Instance<'_>, context: &Context, blend: Blend) {
        match instance.node.kind {
            NodeKind::Sprite { source, pixels, size } => {
                let transform = context.transform * pixels.quad();
                let bounds = Rect::of_quad(&transform);
                let is_finite = bounds.size().is_finite() && transform.is_finite();
                if bounds.intersection(context.window).is_empty() || !is_finite {
                    return;
                }
                let content = match source {
                    SpriteSource::Picture(id) => Content::Picture(id),
                    SpriteSource::Dynamic(id) => self.dynamic(instance, id, transform, size.x / size.y),
                };
                self.list.commands.push(Command::Sprite(Sprite { content, transform, alpha: context.alpha, blend }));
            }
            NodeKind::Clip { reorders: false, .. } => self.children(instance, context),
            NodeKind::Clip { reorders: true, .. } => self.sorted_children(instance, context),
            NodeKind::Sound { .. } | NodeKind::Empty => {}
        }
    }

    fn dynamic(&mut self, instance: &Instance<'_>, asset: DynamicId, transform: Affine2, aspect: f32) -> Content {
        let params = Params3d { weights: self.list.weights_buffer(), ..Params3d::default() };
        let mut dynamic = DynamicInstance { asset, transform, aspect, params, time_runs: false, animation_runs: false };
        let valid_for = instance.sample_dynamic(&mut dynamic);
        self.changes_in(valid_for);
        Content::Dynamic(self.list.add_instance(dynamic))
    }

    fn children(&mut self, clip: &Instance<'_>, context: &Context) {
        // A batch assumes that its sprites stay finite.
        let is_in_range = context.transform.to_cols_array().iter().all(|number| number.abs() < 1e9);
        let uses_batches = is_in_range && !clip.inner.reduced_motion;
        let mut nodes = clip.child_nodes();
        while let Some(node) = nodes.first() {
            let child = clip.child(node);
            let count = match node.batch {
                Some(batch) if uses_batches => self.batch(clip, batch, child.id, context),
                _ => {
                    self.node(&child, context);
                    1
                }
            };
            nodes = &nodes[count..];
        }
    }

    /// Draws the batch whose first sprite is the instance `first`, and returns how many nodes that covers.
    fn batch(&mut self, clip: &Instance<'_>, batch: u32, first: u32, context: &Context) -> usize {
        let batch = &clip.scene.batches[batch as usize];
        let cursor = self.scratch.cursors.entry(first).or_default();
        let Context { transform, alpha, window } = *context;
        let valid_for = batch.draw(cursor, clip.inner.time, transform, alpha, window, &mut self.list.commands);
        self.changes_in(clip.inner.wait(valid_for));
        self.scratch.batched_sprites += batch.count;
        batch.count
    }

    fn sorted_children(&mut self, clip: &Instance<'_>, context: &Context) {
        let first = self.scratch.order.len();
        let order_valid_for = clip.sort_children(&mut self.scratch.order);
        self.changes_in(order_valid_for);
        for position in first..self.scratch.order.len() {
            let (_, _, index) = self.scratch.order[position];
            self.node(&clip.child(&clip.child_nodes()[index as usize]), context);
        }
        self.scratch.order.truncate(first);
    }
}
