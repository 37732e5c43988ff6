//! From sprites to quads.

use std::sync::Arc;

use macf_draw::{Affine2, Blend, Command, Content, Rect, Sprite, Vec2};

use super::analysis::{Commands, choose_level, min_squared_size};
use super::batching::{Clip, Plan, QuadTextures};
use super::occlusion::{LargeQuad, is_large_quad};
use super::planner::Planner;
use crate::blend::BlendMethod;
use crate::pictures::Pictures;
use crate::quad::Quad;
use crate::texture::Texture;
use crate::{Bindings, TextureKey};

/// What all sprites of one small picture share.
struct QuadTemplate {
    content: Content,
    quad: Quad,
    /// A sprite that is no larger than this needs a smaller mipmap level.
    min_squared_size: Vec2,
}

impl QuadTemplate {
    /// There is one only for a whole picture that is packed into `texture`.
    #[inline]
    fn new(
        content: Content,
        pictures: &Pictures,
        bindings: &Bindings,
        texture: &Arc<Texture>,
        clip: Rect,
    ) -> Option<Self> {
        let (key @ TextureKey::Picture(_), _) = bindings.resolve(content)? else { return None };
        let level = pictures.levels(key).first()?;
        let [tile] = &level.tiles[..] else { return None };
        if level.opacity.is_some() || !Arc::ptr_eq(&tile.region.texture, texture) {
            return None;
        }
        let mut quad = Quad::new(&Affine2::IDENTITY, 1.0, clip);
        quad.show(&tile.source);
        Some(Self { content, quad, min_squared_size: min_squared_size(level) })
    }
}

impl Planner<'_> {
    #[inline]
    pub fn sprite(&mut self, sprite: &Sprite, clip: &Clip) {
        let Some((key, area)) = self.bindings.resolve(sprite.content) else { return };
        let transform = if area == Rect::UNIT { sprite.transform } else { sprite.transform * area.quad() };
        let transform = self.shifted(&transform);
        let unclipped = Rect::of_quad(&transform).grown(1.0);
        let bounds = unclipped.intersection(clip.rect);
        if bounds.is_empty() || !transform.matrix2.determinant().is_normal() {
            return;
        }
        let Some((level, smaller)) = choose_level(self.textures.pictures.levels(key), &transform) else { return };
        let method = self.method(sprite.blend, bounds);
        let opacity = smaller.map_or(level.opacity, |(smaller, _)| Some(level.opacity?.mixed_with(smaller.opacity?)));
        let opacity = opacity.filter(|_| is_large_quad(&transform, sprite.blend, bounds));
        let occludes = sprite.alpha == 1.0 && clip.mask.is_none();
        for tile in &level.tiles {
            let area = tile.source.area;
            let mut quad = Quad::new(&(transform * area.quad()), sprite.alpha, clip.rect);
            quad.show(&tile.source);
            let smaller = smaller.map(|(level, share)| (level.tile_for(area), share));
            if let Some((smaller, share)) = smaller {
                quad.mix_in(&smaller.source, area, share);
            }
            self.seams.weld(&mut self.plan.quads, &mut quad);
            let textures = QuadTextures {
                picture: &tile.region.texture,
                smaller_picture: smaller.map(|(tile, _)| &tile.region.texture),
                from_layer: false,
                bounds: unclipped,
                large_quad: opacity.map(|opacity| LargeQuad::new(opacity, area, &transform, clip.rect, occludes)),
            };
            self.plan.add_quad(quad, method, &textures, clip);
        }
    }

    /// The fast path of [`Self::sprite`]. It takes sprites for as long as they are small, need no mipmap, and fit the
    /// last batch.
    pub fn extend_batch(&mut self, commands: &mut Commands<'_>, clip: &Clip) {
        let Plan { quads, batches, passes, fast_path_sprites, .. } = self.plan;
        let Some(pass) = passes.last() else { return };
        let Some(batch) = batches[pass.batches.clone()].last_mut() else { return };
        let is_unclipped = pass.area == clip.rect && clip.mask.is_none();
        if !is_unclipped || batch.method != BlendMethod::of(Blend::Normal, false) || batch.from_layer {
            return;
        }
        let first = quads.len();
        let mut template: Option<QuadTemplate> = None;
        while let Some(Command::Sprite(sprite @ Sprite { blend: Blend::Normal, .. })) = commands.as_slice().first() {
            if template.as_ref().is_none_or(|template| template.content != sprite.content) {
                template =
                    QuadTemplate::new(sprite.content, self.textures.pictures, self.bindings, &batch.picture, clip.rect);
            }
            let Some(template) = &template else { break };
            let axes = sprite.transform.matrix2;
            let squared_size = Vec2::new(axes.x_axis.length_squared(), axes.y_axis.length_squared());
            if !squared_size.cmpgt(template.min_squared_size).all() || !axes.determinant().is_normal() {
                break;
            }
            let transform = Affine2 { translation: sprite.transform.translation + self.shift, matrix2: axes };
            let mut quad = template.quad.placed(&transform, sprite.alpha);
            self.seams.weld(quads, &mut quad);
            quads.push(quad);
            commands.next();
        }
        let added = (quads.len() - first) as u32;
        batch.quads.end += added;
        *fast_path_sprites += added;
    }
}
