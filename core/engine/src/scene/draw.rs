//! From a scene and a moment to a draw list.

use std::collections::HashMap;

use macf_draw::scene3d::{Instance3d, Weight};
use macf_draw::{Affine2, Blend, Command, Group, Rect, Sprite, Vec2};

use super::flock::Flight;
use super::{Content, Instance, Moment, Scene, Slot};
use crate::{NEVER, Ticks};

/// The buffers of a frame. They are reused, so a steady frame allocates nothing.
#[derive(Debug, Default)]
pub(crate) struct Canvas {
    pub commands: Vec<Command>,
    pub sightings: Vec<Instance3d>,
    spare_weights: Vec<Vec<Weight>>,
    order: Vec<(f32, u32, u32)>,
    /// By the number of each flock's first sprite in the scene with this serial.
    flights: HashMap<u32, Flight>,
    scene: u64,
    steady_for: Ticks,
}

/// What a node inherits.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub transform: Affine2,
    pub alpha: f32,
    /// Nothing outside this can be seen.
    pub window: Rect,
}

impl Scene {
    /// Lists what can be seen in `window`, and gives how long the picture stays the same.
    pub(crate) fn draw(&self, moment: Moment, transform: Affine2, window: Rect, canvas: &mut Canvas) -> Ticks {
        canvas.clear();
        if std::mem::replace(&mut canvas.scene, self.serial) != self.serial {
            canvas.flights.clear();
        }
        canvas.draw(&self.root(moment), &Context { transform, alpha: 1.0, window });
        canvas.steady_for
    }

    /// The far corner of what is drawn in the first frame that has anything on the stage.
    pub(super) fn natural_stage(&self) -> Vec2 {
        const FRAME: Ticks = 1_000_000_000 / 60;
        const MAX_NODES: u32 = 20_000_000;
        let mut canvas = Canvas::default();
        let mut moment = Moment { time_runs: true, free_runs: true, ..Moment::default() };
        let window = Rect { min: Vec2::ZERO, max: Vec2::INFINITY };
        let tries = Ticks::from((MAX_NODES / self.root.bulk).clamp(2, 10_000));
        for _ in 0..=tries {
            let steady_for = self.draw(moment, Affine2::IDENTITY, window, &mut canvas);
            let drawn = drawn_bounds(&canvas.commands, window);
            if !drawn.is_empty() {
                // The small step back keeps rounding from adding a pixel.
                return (drawn.max - 1e-3).ceil().max(Vec2::ONE);
            }
            moment.time += if steady_for == 0 { FRAME.max(self.length / tries) } else { steady_for };
            moment.free = moment.time;
            if moment.time > self.length {
                break;
            }
        }
        Vec2::ONE
    }
}

fn drawn_bounds(commands: &[Command], window: Rect) -> Rect {
    let (mut windows, mut drawn) = (vec![window], Rect::EMPTY);
    for command in commands {
        let window = windows[windows.len() - 1];
        match command {
            Command::Sprite(sprite) => drawn = drawn.union(Rect::of_quad(&sprite.transform).intersection(window)),
            Command::PushMask { polygon, transform } => {
                let corners = polygon.points().iter().map(|point| transform.transform_point2(*point));
                windows.push(window.intersection(Rect::around(corners)));
            }
            Command::PopMask => _ = windows.pop(),
            Command::PushGroup(_) | Command::PopGroup => {}
        }
    }
    drawn
}

impl Canvas {
    pub fn clear(&mut self) {
        self.commands.clear();
        for Instance3d { mut controls, .. } in self.sightings.drain(..).rev() {
            controls.weights.clear();
            self.spare_weights.push(controls.weights);
        }
        self.steady_for = NEVER;
    }

    #[inline]
    fn changes_in(&mut self, wait: Ticks) {
        self.steady_for = self.steady_for.min(wait);
    }

    fn draw(&mut self, instance: &Instance<'_>, parent: &Context) {
        let node = instance.node;
        let (is_alive, life_holds) = instance.life();
        self.changes_in(life_holds);
        if !is_alive || matches!(node.content, Content::Sound { .. } | Content::Nothing) {
            return;
        }
        let pose = instance.pose();
        let alpha = parent.alpha * pose.get(Slot::Alpha).clamp(0.0, 1.0);
        // What is hidden may move as it likes without costing a frame.
        if pose.get(Slot::Visible) == 0.0 {
            return self.changes_in(instance.steady_for(Slot::Visible));
        }
        if alpha == 0.0 && node.blend != Blend::Alpha {
            return self.changes_in(instance.steady_for(Slot::Alpha));
        }
        if node.moves {
            self.changes_in(instance.until_wrap());
        }
        self.changes_in(pose.steady_for);

        let transform = parent.transform * instance.transform(&pose);
        let Some(polygon) = instance.mask() else {
            return self.blend(instance, &Context { transform, alpha, ..*parent });
        };
        let window = parent.window.intersection(polygon.bounds().transformed(&transform));
        if !window.is_empty() {
            let mask = Command::PushMask { polygon: polygon.clone(), transform };
            self.enclose(mask, Command::PopMask, |canvas| {
                canvas.blend(instance, &Context { transform, alpha, window })
            });
        }
    }

    /// Puts what `fill` draws between two commands, unless it draws nothing.
    fn enclose(&mut self, push: Command, pop: Command, fill: impl FnOnce(&mut Self)) {
        let acts_when_empty = matches!(push, Command::PushGroup(Group { area: Some(_), .. }));
        self.commands.push(push);
        let before = self.commands.len();
        fill(self);
        if self.commands.len() > before || acts_when_empty {
            self.commands.push(pop);
        } else {
            self.commands.pop();
        }
    }

    #[inline]
    fn blend(&mut self, instance: &Instance<'_>, context: &Context) {
        let blend = instance.node.blend;
        let is_clip = matches!(instance.node.content, Content::Clip { .. });
        if blend == Blend::Normal || !(is_clip || blend == Blend::Alpha) {
            return self.content(instance, context, blend);
        }
        let own_box = (blend == Blend::Alpha).then(|| instance.own_box()).filter(|own| !own.is_empty());
        let group = Group { alpha: context.alpha, blend, area: own_box.map(|own| context.transform * own.quad()) };
        self.enclose(Command::PushGroup(group), Command::PopGroup, |canvas| {
            canvas.content(instance, &Context { alpha: 1.0, ..*context }, Blend::Normal);
        });
    }

    fn children(&mut self, clip: &Instance<'_>, context: &Context) {
        // A flock takes for granted that its sprites stay finite.
        let is_modest = context.transform.to_cols_array().iter().all(|number| number.abs() < 1e9);
        let mut nodes = clip.child_nodes();
        while let Some(node) = nodes.first() {
            let child = clip.child(node);
            let Some(flock) = node.flock.filter(|_| is_modest && !clip.inner.still) else {
                self.draw(&child, context);
                nodes = &nodes[1..];
                continue;
            };
            let (flock, flight) = (&clip.scene.flocks[flock as usize], self.flights.entry(child.id).or_default());
            let steady_for = flock.draw(flight, clip.inner.time, context, &mut self.commands);
            self.changes_in(clip.inner.wait(steady_for));
            nodes = &nodes[flock.count..];
        }
    }

    #[inline]
    fn content(&mut self, instance: &Instance<'_>, context: &Context, blend: Blend) {
        match instance.node.content {
            Content::Picture { id, pixels, size } => {
                let transform = context.transform * pixels.quad();
                let bounds = Rect::of_quad(&transform);
                if !bounds.intersection(context.window).is_empty() && bounds.size().is_finite() && transform.is_finite()
                {
                    if let Some(tracks_3d) = instance.rare().and_then(|rare| rare.tracks_3d.as_ref()) {
                        let weights = self.spare_weights.pop().unwrap_or_default();
                        let (sighting, steady_for) =
                            instance.sighting(tracks_3d, self.commands.len(), size.x / size.y, weights);
                        self.sightings.push(sighting);
                        self.changes_in(steady_for);
                    }
                    self.commands.push(Command::Sprite(Sprite { picture: id, transform, alpha: context.alpha, blend }));
                }
            }
            Content::Clip { reorders: false, .. } => self.children(instance, context),
            Content::Clip { reorders: true, .. } => {
                let first = self.order.len();
                let order_holds = instance.sort_children(&mut self.order);
                self.changes_in(order_holds);
                for place in first..self.order.len() {
                    self.draw(&instance.child(&instance.child_nodes()[self.order[place].2 as usize]), context);
                }
                self.order.truncate(first);
            }
            Content::Sound { .. } | Content::Nothing => {}
        }
    }
}
