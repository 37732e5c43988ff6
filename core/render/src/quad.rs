//! The data of one instance, as `quad.wgsl` reads it.

use bytemuck::{Pod, Zeroable};
use macf_draw::{Affine2, Rect, Vec2, Vec4};

/// The texels that a quad shows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TexelSource {
    /// Left, top, right and bottom in the texture.
    pub texels: [u16; 4],
    pub texture_size: [u32; 2],
    /// Whether nothing else lies in the texture.
    pub fills_texture: bool,
    /// The part of the picture's unit square that they cover.
    pub area: Rect,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Quad {
    axes: [f32; 4],
    corner: [f32; 2],
    alpha: f32,
    mix: f32,
    clip: [f32; 4],
    texels: [u16; 4],
    /// Not whole numbers, where a tile ends inside a texel of the smaller level.
    smaller_texels: [f32; 4],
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
            0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Uint16x4, 4 => Float32x4, 5 => Uint16x4, 6 => Sint16x4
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

    /// The same, somewhere else.
    #[inline]
    pub fn placed(&self, transform: &Affine2, alpha: f32) -> Self {
        Self { axes: transform.matrix2.to_cols_array(), corner: transform.translation.to_array(), alpha, ..*self }
    }

    #[inline]
    pub fn show(&mut self, source: &TexelSource) {
        self.texels = source.texels;
        self.texture_sizes[0] = short(source.texture_size);
        let Rect { min, max } = source.area;
        let flags = [
            (source.fills_texture, OWN_TEXTURE),
            (min.x > 0.0, HARD_LEFT),
            (min.y > 0.0, HARD_TOP),
            (max.x < 1.0, HARD_RIGHT),
            (max.y < 1.0, HARD_BOTTOM),
        ];
        self.flags |= flags.into_iter().map(|(is_set, flag)| i16::from(is_set) * flag).sum::<i16>();
    }

    /// Mixes in what lies under `area` of the picture's unit square in a tile of the next level.
    #[inline]
    pub fn mix_in(&mut self, smaller: &TexelSource, area: Rect, share: f32) {
        let [left, top, right, bottom] = smaller.texels.map(f32::from);
        let scale = Vec2::new(right - left, bottom - top) / smaller.area.size();
        let [min, max] = [area.min, area.max].map(|corner| Vec2::new(left, top) + (corner - smaller.area.min) * scale);
        self.smaller_texels = [min.x, min.y, max.x, max.y];
        self.texture_sizes[1] = short(smaller.texture_size);
        self.mix = share;
    }

    /// Shows a layer of that size whose first pixel lies at `corner` in the frame.
    pub fn show_layer(&mut self, corner: Vec2, size: [u32; 2]) {
        self.texels = [corner.x as u16, corner.y as u16, 0, 0];
        self.texture_sizes[0] = short(size);
    }

    /// An upright quad, cut to a rectangle of whole pixels.
    pub fn within(self, piece: Rect) -> Self {
        let [left, top, right, bottom] = self.clip;
        Self {
            clip: [left.max(piece.min.x), top.max(piece.min.y), right.min(piece.max.x), bottom.min(piece.max.y)],
            ..self
        }
    }

    /// `offset` leads from a pixel of the frame to its texel in the mask's texture.
    pub fn mask(&mut self, offset: Vec2) {
        self.mask_offset = [offset.x as i16, offset.y as i16];
        self.flags |= HAS_MASK;
    }

    /// If `next` shares a whole edge with this quad, makes that edge hard in both, and returns `true`.
    #[inline]
    pub fn weld(&mut self, next: &mut Self) -> bool {
        // Nearly always, neither begins at a corner of the other.
        let step = Vec2::from(next.corner) - Vec2::from(self.corner);
        let step = Vec4::from((step, step));
        let gaps = (step - Vec4::from(self.axes)).abs().min((step + Vec4::from(next.axes)).abs());
        let near = gaps.cmple(Vec4::splat(1.0 / 64.0)).bitmask();
        if (near & near >> 1) & 0b101 == 0 {
            return false;
        }
        self.weld_near(next)
    }

    #[cold]
    fn weld_near(&mut self, next: &mut Self) -> bool {
        let axes = |quad: &Self| [Vec2::from_slice(&quad.axes[..2]), Vec2::from_slice(&quad.axes[2..])];
        let same = |a: Vec2, b: Vec2| a.abs_diff_eq(b, 1.0 / 128.0);
        let (own, other, corner) = (axes(self), axes(next), Vec2::from(self.corner));
        for (along, beside, end, start) in [(0, 1, HARD_RIGHT, HARD_LEFT), (1, 0, HARD_BOTTOM, HARD_TOP)] {
            for (place, own_edge, other_edge) in
                [(corner + own[along], end, start), (corner - other[along], start, end)]
            {
                if same(place, next.corner.into())
                    && same(own[beside], other[beside])
                    && own[along].dot(other[along]) > 0.0
                    && own[along].length().min(other[along].length()) >= 2.0
                {
                    next.corner = place.into();
                    self.flags |= own_edge;
                    next.flags |= other_edge;
                    return true;
                }
            }
        }
        false
    }
}
