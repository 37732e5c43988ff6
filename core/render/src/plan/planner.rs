use std::sync::Arc;

use macf_draw::{Affine2, Blend, Command, Group, PictureId, Polygon, Rect, Sprite, Vec2};

use super::look::{Commands, choose_level, least_squares, reach, reads_backdrop};
use super::seams::Seams;
use super::sheets::{Sheet, is_sheet};
use super::{Batch, Pass, Plan, Quad, Shading};
use crate::atlas::Region;
use crate::blend::{Method, keeps_opacity};
use crate::masks::Mask;
use crate::pictures::Patch;
use crate::texture::COLOUR;
use crate::{Device, Frame, Layers, Masks, Pictures, Renderer, Texture};

/// What limits the drawing of a run of commands.
#[derive(Clone)]
struct Clip {
    rect: Rect,
    mask: Option<Arc<Mask>>,
}

/// What is being drawn to.
#[derive(Clone)]
struct Target {
    layer: Option<Arc<Texture>>,
    corner: Vec2,
    /// The whole pixels that may be drawn on. The GPU's scissor keeps to them, so no shader need.
    area: Rect,
    is_opaque: bool,
}

/// The textures of a quad.
struct Sources<'a> {
    picture: &'a Arc<Texture>,
    smaller_picture: Option<&'a Arc<Texture>>,
    from_layer: bool,
    /// The pixels that it may reach, before its clip.
    reach: Rect,
    sheet: Option<Sheet>,
}

struct Planner<'a> {
    device: &'a Device,
    pictures: &'a Pictures,
    masks: &'a mut Masks,
    layers: &'a mut Layers,
    plan: &'a mut Plan,
    /// From the commands' pixels to the frame's.
    shift: Vec2,
    target: Target,
    seams: Seams,
}

impl Renderer {
    /// Plans the part of a frame that lies in `window`. A window surface can't be copied from,
    /// so a frame that reads its backdrop is then drawn on a layer first.
    pub(crate) fn plan(&mut self, frame: &Frame<'_>, window: Rect, target_can_be_copied: bool) {
        self.plan.quads.clear();
        self.plan.batches.clear();
        self.plan.passes.clear();
        let Self { device, pictures, masks, layers, plan, .. } = self;
        let target =
            Target { layer: None, corner: Vec2::ZERO, area: Rect::new(Vec2::ZERO, window.size()), is_opaque: false };
        let mut planner =
            Planner { device, pictures, masks, layers, plan, shift: -window.min, target, seams: Seams::default() };
        let whole = Clip { rect: Rect::new(Vec2::ZERO, window.size()), mask: None };
        if target_can_be_copied || !reads_backdrop(frame) {
            planner.stage(frame, whole.rect);
        } else {
            let group = Group { alpha: 1.0, blend: Blend::Normal, area: None };
            let layer = planner.on_layer(whole.rect, |planner| planner.stage(frame, whole.rect));
            planner.begin_pass(Some(wgpu::Color::TRANSPARENT), None);
            planner.put_down(layer, whole.rect, &group, &whole);
        }
        self.plan.cut_sheets();
    }
}

impl Planner<'_> {
    fn shifted(&self, transform: &Affine2) -> Affine2 {
        Affine2 { translation: transform.translation + self.shift, ..*transform }
    }

    fn begin_pass(&mut self, clear: Option<wgpu::Color>, backdrop: Option<Rect>) {
        // A pass that has neither cleared nor drawn would only cost a tiled GPU a load and a store.
        self.plan.passes.pop_if(|pass| pass.clear.is_none() && pass.batches.is_empty());
        let (layer, next) = (self.target.layer.clone(), self.plan.batches.len());
        self.plan.passes.push(Pass {
            layer,
            corner: self.target.corner,
            area: self.target.area,
            clear,
            backdrop,
            batches: next..next,
        });
    }

    fn stage(&mut self, frame: &Frame<'_>, whole: Rect) {
        let stage = Rect { min: frame.stage.min + self.shift, max: frame.stage.max + self.shift };
        let clip = Clip { rect: stage.intersection(whole), mask: None };
        let fill = frame.background.filter(|_| stage.encloses(whole)).map(|colour| {
            let [r, g, b] = colour.map(|channel| f64::from(channel) / 255.0);
            wgpu::Color { r, g, b, a: 1.0 }
        });
        self.target.area = clip.rect.rounded_out();
        self.begin_pass(Some(fill.unwrap_or(wgpu::Color::TRANSPARENT)), None);
        if clip.rect.is_empty() {
            return;
        }
        if let Some(colour) = frame.background.filter(|_| fill.is_none()) {
            self.background(colour, &clip);
        }
        self.target.is_opaque = frame.background.is_some();
        self.run(&mut frame.commands.iter(), &clip);
    }

    fn background(&mut self, colour: [u8; 3], clip: &Clip) {
        let (_, patch) = self.plan.background.take().filter(|(known, _)| *known == colour).unwrap_or_else(|| {
            let region = Region::alone(self.device, [1, 1], COLOUR);
            region.write(self.device, [1, 1], &[colour[0], colour[1], colour[2], 255], 4);
            (colour, Patch { region, texels: [0, 0, 1, 1], area: Rect::UNIT })
        });
        let mut quad = Quad::new(&clip.rect.quad(), 1.0, clip.rect);
        quad.show(&patch);
        let sources = Sources {
            picture: &patch.region.texture,
            smaller_picture: None,
            from_layer: false,
            reach: clip.rect,
            sheet: None,
        };
        self.add(quad, Method::of(Blend::Normal, false), &sources, clip);
        self.plan.background = Some((colour, patch));
    }

    /// Plans commands up to the `Pop` that ends them.
    fn run(&mut self, commands: &mut Commands<'_>, clip: &Clip) {
        loop {
            match commands.next() {
                Some(Command::Sprite(sprite)) => {
                    self.sprite(sprite, clip);
                    self.more_sprites(commands, clip);
                }
                Some(Command::PushMask { polygon, transform }) => {
                    match self.mask(polygon, self.shifted(transform), clip) {
                        Some(clip) => self.run(commands, &clip),
                        None => _ = reach(commands),
                    }
                }
                Some(Command::PushGroup(group)) => self.group(group, commands, clip),
                Some(Command::PopMask | Command::PopGroup) | None => return,
            }
        }
    }

    /// The clip inside a mask, unless nothing shows through it.
    fn mask(&mut self, polygon: &Arc<Polygon>, transform: Affine2, outer: &Clip) -> Option<Clip> {
        let bounds = Some(polygon.bounds().transformed(&transform)).filter(|_| transform.is_finite())?;
        let axes = transform.matrix2;
        let keeps_axes =
            (axes.x_axis.y == 0.0 && axes.y_axis.x == 0.0) || (axes.x_axis.x == 0.0 && axes.y_axis.y == 0.0);
        let is_rectangle = keeps_axes && polygon.is_upright_rectangle();
        let rect = outer.rect.intersection(if is_rectangle { bounds } else { bounds.rounded_out() });
        (!rect.is_empty()).then(|| match is_rectangle {
            true => Clip { rect, mask: outer.mask.clone() },
            false => {
                let mask = self.masks.get(self.device, (polygon, transform), rect.rounded_out(), outer.mask.as_ref());
                Clip { rect, mask: Some(mask) }
            }
        })
    }

    #[inline]
    fn sprite(&mut self, sprite: &Sprite, clip: &Clip) {
        let transform = self.shifted(&sprite.transform);
        let reach = Rect::of_quad(&transform).grown(1.0);
        let bounds = reach.intersection(clip.rect);
        if bounds.is_empty() || !transform.matrix2.determinant().is_normal() {
            return;
        }
        let Some((level, smaller)) = choose_level(self.pictures.levels(sprite.picture), &transform) else { return };
        let method = self.method(sprite.blend, bounds);
        let ink = smaller.map_or(level.ink, |(smaller, _)| Some(level.ink?.with(smaller.ink?)));
        let ink = ink.filter(|_| is_sheet(sprite, bounds));
        let hides = sprite.alpha == 1.0 && clip.mask.is_none();
        for patch in &level.patches {
            let mut quad = Quad::new(&(transform * patch.area.quad()), sprite.alpha, clip.rect);
            quad.show(patch);
            let smaller = smaller.map(|(level, share)| (level.patch_for(patch.area), share));
            if let Some((smaller, share)) = smaller {
                quad.mix_in(smaller, patch.area, share);
            }
            self.seams.weld(&mut self.plan.quads, &mut quad);
            let smaller_picture = smaller.map(|(patch, _)| &patch.region.texture);
            let sheet = ink.map(|ink| Sheet::new(ink, patch.area, &transform, clip.rect, hides));
            let sources = Sources { picture: &patch.region.texture, smaller_picture, from_layer: false, reach, sheet };
            self.add(quad, method, &sources, clip);
        }
    }

    /// A short cut through [`Self::sprite`], for as long as sprites are small, unshrunk, and fit the last batch.
    fn more_sprites(&mut self, commands: &mut Commands<'_>, clip: &Clip) {
        let Plan { quads, batches, passes, .. } = self.plan;
        let is_plain = |batch: &&mut Batch| batch.method == Method::of(Blend::Normal, false) && !batch.from_layer;
        let pass = passes.last().filter(|pass| pass.area == clip.rect && clip.mask.is_none());
        let Some(batch) = pass.and_then(|pass| batches[pass.batches.clone()].last_mut()).filter(is_plain) else {
            return;
        };
        let mut known: Option<(PictureId, Quad, Vec2)> = None;
        while let Some(Command::Sprite(sprite @ Sprite { blend: Blend::Normal, .. })) = commands.as_slice().first() {
            if known.as_ref().is_none_or(|(id, ..)| *id != sprite.picture) {
                let Some(level) = self.pictures.levels(sprite.picture).first() else { break };
                let [patch] = &level.patches[..] else { break };
                if level.ink.is_some() || !Arc::ptr_eq(&patch.region.texture, &batch.picture) {
                    break;
                }
                let mut blank = Quad::new(&Affine2::IDENTITY, 1.0, clip.rect);
                blank.show(patch);
                known = Some((sprite.picture, blank, least_squares(level)));
            }
            let (Some((_, blank, least)), axes) = (&known, sprite.transform.matrix2) else { break };
            if !(Vec2::new(axes.x_axis.length_squared(), axes.y_axis.length_squared()).cmpgt(*least).all()
                && axes.determinant().is_normal())
            {
                break;
            }
            let mut quad = blank.placed(
                &Affine2 { translation: sprite.transform.translation + self.shift, matrix2: axes },
                sprite.alpha,
            );
            self.seams.weld(quads, &mut quad);
            quads.push(quad);
            batch.quads.end += 1;
            commands.next();
        }
    }

    fn group(&mut self, group: &Group, commands: &mut Commands<'_>, clip: &Clip) {
        let mut after = commands.clone();
        let content = reach(&mut after);
        let extent = group.area.map_or(content, |area| Rect::of_quad(&area).grown(1.0));
        let bounds = Rect { min: extent.min + self.shift, max: extent.max + self.shift }.intersection(clip.rect);
        if !bounds.is_empty() {
            let bounds = bounds.rounded_out();
            let layer = self.on_layer(bounds, |planner| {
                planner.begin_pass(Some(wgpu::Color::TRANSPARENT), None);
                planner.run(commands, &Clip { rect: bounds, mask: None });
            });
            self.begin_pass(None, None);
            self.put_down(layer, bounds, group, clip);
        }
        *commands = after;
    }

    fn on_layer(&mut self, bounds: Rect, draw: impl FnOnce(&mut Self)) -> Arc<Texture> {
        let layer = self.layers.take(self.device, bounds.size().as_uvec2().to_array());
        let inner = Target { layer: Some(layer.clone()), corner: bounds.min, area: bounds, is_opaque: false };
        let outer = std::mem::replace(&mut self.target, inner);
        draw(self);
        self.target = outer;
        layer
    }

    fn put_down(&mut self, layer: Arc<Texture>, bounds: Rect, group: &Group, clip: &Clip) {
        let transform = group.area.map_or(bounds.quad(), |area| self.shifted(&area));
        if transform.matrix2.determinant().is_normal() {
            let mut quad = Quad::new(&transform, group.alpha, clip.rect.intersection(bounds));
            quad.show_layer(bounds.min, layer.size);
            let method = self.method(group.blend, bounds);
            self.add(
                quad,
                method,
                &Sources {
                    picture: &layer,
                    smaller_picture: None,
                    from_layer: true,
                    reach: Rect::EVERYTHING,
                    sheet: None,
                },
                clip,
            );
        }
        self.layers.give_back(layer);
    }

    /// How to blend within `bounds`. If that takes the backdrop, a pass begins with a copy of it.
    #[inline]
    fn method(&mut self, blend: Blend, bounds: Rect) -> Method {
        let method = Method::of(blend, self.target.is_opaque);
        self.target.is_opaque &= keeps_opacity(blend);
        if method.reads_backdrop() {
            self.begin_pass(None, Some(bounds.rounded_out()));
        }
        method
    }

    /// Adds a quad, to the last batch if their textures and blend agree.
    #[inline]
    fn add(&mut self, mut quad: Quad, method: Method, sources: &Sources<'_>, clip: &Clip) {
        let Plan { quads, batches, passes, .. } = self.plan;
        let Some(pass) = passes.last_mut() else { return };
        let mask = clip.mask.as_ref().map(|mask| {
            quad.mask(Vec2::from(mask.region.corner.map(|side| side as f32)) - mask.bounds.min);
            &mask.region.texture
        });
        let agree = |bound: &Option<Arc<Texture>>, wanted: Option<&Arc<Texture>>| {
            bound.as_ref().zip(wanted).is_none_or(|(bound, wanted)| Arc::ptr_eq(bound, wanted))
        };
        let crosses_clip = !clip.rect.encloses(sources.reach) && (clip.rect != pass.area || sources.from_layer);
        let (index, shading) = (quads.len() as u32, if crosses_clip { Shading::Clipped } else { Shading::Edges });
        quads.push(quad);
        if let Some(batch) = batches[pass.batches.clone()].last_mut()
            && Arc::ptr_eq(&batch.picture, sources.picture)
            && batch.method == method
            && batch.sheet.is_none()
            && sources.sheet.is_none()
            && agree(&batch.smaller_picture, sources.smaller_picture)
            && agree(&batch.mask, mask)
        {
            (batch.quads.end, batch.shading) = (index + 1, batch.shading.max(shading));
            for (bound, wanted) in [(&mut batch.smaller_picture, sources.smaller_picture), (&mut batch.mask, mask)] {
                if bound.is_none() {
                    *bound = wanted.cloned();
                }
            }
            return;
        }
        pass.batches.end += 1;
        batches.push(Batch {
            quads: index..index + 1,
            method,
            picture: sources.picture.clone(),
            smaller_picture: sources.smaller_picture.cloned(),
            mask: mask.cloned(),
            from_layer: sources.from_layer,
            shading,
            sheet: sources.sheet,
        });
    }
}
