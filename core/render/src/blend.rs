//! How each blend is done. The blend unit does all that it can do exactly. The rest needs a copy of
//! the backdrop, which splits the render pass.

use macf_draw::Blend;
use wgpu::BlendFactor::{Dst, One, OneMinusDst, OneMinusSrc, OneMinusSrcAlpha, Zero};
use wgpu::{BlendComponent, BlendFactor, BlendOperation, BlendState};

/// What the shader passes to the blend unit. The numbers are those of `quad.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Output {
    Colour = 0,
    /// Alpha in all four channels.
    Coverage = 1,
    /// One minus alpha, within the quad.
    Gaps = 2,
    Invert = 3,
    Multiply = 4,
    Overlay = 5,
    Darken = 6,
    Lighten = 7,
    Difference = 8,
    HardLight = 9,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BlendMethod {
    pub output: Output,
    pub state: BlendState,
}

const fn sum(src_factor: BlendFactor, dst_factor: BlendFactor) -> BlendComponent {
    BlendComponent { src_factor, dst_factor, operation: BlendOperation::Add }
}

const OVER: BlendComponent = sum(One, OneMinusSrcAlpha);
const KEEP: BlendComponent = sum(Zero, One);
const ERASE: BlendComponent = sum(Zero, OneMinusSrcAlpha);

impl BlendMethod {
    /// The normal blend of an opaque colour, which needs no blend unit.
    pub const REPLACE: Self = Self { output: Output::Colour, state: BlendState::REPLACE };

    pub fn of(blend: Blend, backdrop_is_opaque: bool) -> Self {
        let (output, color, alpha) = match blend {
            Blend::Normal | Blend::Layer => (Output::Colour, OVER, OVER),
            Blend::Add => (Output::Colour, sum(One, One), sum(One, One)),
            // Taking alpha away too would cut a hole.
            Blend::Subtract => {
                (Output::Colour, BlendComponent { operation: BlendOperation::ReverseSubtract, ..sum(One, One) }, KEEP)
            }
            // s + d - s d is exact for premultiplied colours, whatever the alphas.
            Blend::Screen => (Output::Colour, sum(One, OneMinusSrc), OVER),
            Blend::Erase => (Output::Colour, ERASE, ERASE),
            // Keeping what the source covers is erasing what it doesn't, and so a soft edge fades the effect.
            Blend::Alpha => (Output::Gaps, ERASE, ERASE),
            // These two have a term in the backdrop's transparency, which is 0 on an opaque one.
            Blend::Multiply if backdrop_is_opaque => (Output::Colour, sum(Dst, OneMinusSrcAlpha), OVER),
            Blend::Invert if backdrop_is_opaque => (Output::Coverage, sum(OneMinusDst, OneMinusSrcAlpha), KEEP),
            Blend::Multiply => (Output::Multiply, OVER, OVER),
            Blend::Invert => (Output::Invert, OVER, KEEP),
            // Not linear in the backdrop. Min and Max would do for two of them, but not at soft edges.
            Blend::Overlay => (Output::Overlay, OVER, OVER),
            Blend::Darken => (Output::Darken, OVER, OVER),
            Blend::Lighten => (Output::Lighten, OVER, OVER),
            Blend::Difference => (Output::Difference, OVER, OVER),
            Blend::HardLight => (Output::HardLight, OVER, OVER),
        };
        Self { output, state: BlendState { color, alpha } }
    }

    pub fn reads_backdrop(self) -> bool {
        self.output as u8 >= Output::Invert as u8
    }
}

/// Whether an opaque backdrop is still opaque after this blend.
pub(crate) fn keeps_opacity(blend: Blend) -> bool {
    !matches!(blend, Blend::Erase | Blend::Alpha)
}
