//! From sprites to quads, in as few batches as their textures and blends allow.

use std::sync::Arc;

use macf_draw::{Affine2, Blend, Command, PictureId, Rect, Sprite, Vec2};

use super::look::{Commands, choose_level, least_squares};
use super::planner::{Clip, Planner};
use super::sheets::{Sheet, is_sheet};
use super::{Batch, Plan, Quad, Shading};
use crate::Texture;
use crate::blend::Method;

/// What a quad shows, and what is known of its pixels.
pub(super) struct Sources<'a> {
    pub picture: &'a Arc<Texture>,
    pub smaller_picture: Option<&'a Arc<Texture>>,
    pub from_layer: bool,
    /// The pixels that it may reach, before its clip.
    pub reach: Rect,
    pub sheet: Option<Sheet>,
}

impl Planner<'_> {
    #[inline]
    pub fn sprite(&mut self, sprite: &Sprite, clip: &Clip) {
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
    pub fn more_sprites(&mut self, commands: &mut Commands<'_>, clip: &Clip) {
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

    /// Adds a quad, to the last batch if their textures and blend agree.
    #[inline]
    pub fn add(&mut self, mut quad: Quad, method: Method, sources: &Sources<'_>, clip: &Clip) {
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
