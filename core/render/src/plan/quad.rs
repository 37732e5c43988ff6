//! The data of one instance, as `quad.wgsl` reads it.

use bytemuck::{Pod, Zeroable};
use macf_draw::{Affine2, Rect, Vec2};

use crate::pictures::Patch;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Quad {
    axes: [f32; 4],
    corner: [f32; 2],
    alpha: f32,
    mix: f32,
    clip: [f32; 4],
    texels: [u16; 4],
    smaller_texels: [u16; 4],
    texture_sizes: [[u16; 2]; 2],
    mask_offset: [i16; 2],
    flags: i16,
    padding: i16,
}

/// An edge that isn't anti-aliased, because another quad goes on from it.
const HARD_LEFT: i16 = 1;
const HARD_TOP: i16 = 2;
const HARD_RIGHT: i16 = 4;
const HARD_BOTTOM: i16 = 8;
const OWN_TEXTURE: i16 = 16;
const HAS_MASK: i16 = 32;

fn short(size: [u32; 2]) -> [u16; 2] {
    size.map(|side| side as u16)
}

impl Quad {
    pub const LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: size_of::<Self>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![
            0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Uint16x4, 4 => Uint16x4, 5 => Uint16x4, 6 => Sint16x4
        ],
    };

    #[inline]
    pub fn new(transform: &Affine2, alpha: f32, clip: Rect) -> Self {
        Self {
            axes: transform.matrix2.to_cols_array(),
            corner: transform.translation.to_array(),
            alpha,
            clip: [clip.min.x, clip.min.y, clip.max.x, clip.max.y],
            texture_sizes: [[1; 2]; 2],
            ..Self::zeroed()
        }
    }

    #[inline]
    pub fn show(&mut self, patch: &Patch) {
        (self.texels, self.texture_sizes[0]) = (patch.texels, short(patch.region.texture.size));
        let Rect { min, max } = patch.area;
        let flags = [
            (patch.region.is_alone(), OWN_TEXTURE),
            (min.x > 0.0, HARD_LEFT),
            (min.y > 0.0, HARD_TOP),
            (max.x < 1.0, HARD_RIGHT),
            (max.y < 1.0, HARD_BOTTOM),
        ];
        self.flags |= flags.into_iter().map(|(is_set, flag)| i16::from(is_set) * flag).sum::<i16>();
    }

    #[inline]
    pub fn mix_in(&mut self, smaller: &Patch, share: f32) {
        (self.smaller_texels, self.texture_sizes[1]) = (smaller.texels, short(smaller.region.texture.size));
        self.mix = share;
    }

    /// Shows a layer of that size whose first pixel lies at `corner` in the frame.
    pub fn show_layer(&mut self, corner: Vec2, size: [u32; 2]) {
        (self.texels, self.texture_sizes[0]) = ([corner.x as u16, corner.y as u16, 0, 0], short(size));
    }

    /// `offset` leads from a pixel of the frame to its texel in the mask's texture.
    pub fn mask(&mut self, offset: Vec2) {
        self.mask_offset = [offset.x as i16, offset.y as i16];
        self.flags |= HAS_MASK;
    }

    /// If `next` goes on exactly where this upright quad ends, as the slices of a strip do, makes
    /// that edge hard in both. Two soft edges would let a hairline of the backdrop through.
    #[inline]
    pub fn weld(&mut self, next: &mut Self) {
        let is_upright = |quad: &Self| quad.axes[1] == 0.0 && quad.axes[2] == 0.0;
        if !is_upright(self) || !is_upright(next) {
            return;
        }
        let same = |a: f32, b: f32| (a - b).abs() < 1.0 / 128.0;
        let (size, next_size) = ([self.axes[0], self.axes[3]], [next.axes[0], next.axes[3]]);
        for (along, beside, end, start) in [(0, 1, HARD_RIGHT, HARD_LEFT), (1, 0, HARD_BOTTOM, HARD_TOP)] {
            let reach = self.corner[along] + size[along];
            if same(reach, next.corner[along])
                && same(self.corner[beside], next.corner[beside])
                && same(size[beside], next_size[beside])
                && size[along].min(next_size[along]) >= 2.0
            {
                next.corner[along] = reach;
                self.flags |= end;
                next.flags |= start;
            }
        }
    }
}
