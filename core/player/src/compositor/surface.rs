//! Where frames are shown: a window, or a texture that nobody sees.

use macf_draw::Vec2;
use macf_render::{Frame, Presented, Renderer, WindowTarget};

use crate::Gpu;

pub(super) struct Surface {
    /// A window belongs to the GPU that it was attached with.
    pub gpu: Gpu,
    /// `None` draws offscreen.
    window: Option<WindowTarget>,
    /// In pixels. It may be 0.
    pub size: [u32; 2],
    pub has_shown_a_frame: bool,
    /// Whether the window had no buffer for the last frame.
    pub was_skipped: bool,
}

/// The size of something that is drawn to.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct TargetSize {
    /// What the viewport and touches go by.
    pub logical: Vec2,
    /// The pixels that are drawn. They are fewer than that only for a window that is larger than any texture.
    pub pixels: [u32; 2],
}

impl TargetSize {
    pub fn exact(pixels: [u32; 2]) -> Self {
        Self { logical: to_vector(pixels), pixels }
    }

    pub fn pixel_size(&self) -> Vec2 {
        to_vector(self.pixels)
    }
}

fn to_vector(size: [u32; 2]) -> Vec2 {
    Vec2::from(size.map(|side| side as f32))
}

impl Surface {
    pub fn new(gpu: &Gpu, window: Option<WindowTarget>, size: [u32; 2]) -> Self {
        Self { gpu: gpu.clone(), window, size, has_shown_a_frame: false, was_skipped: false }
    }

    pub fn has_window(&self) -> bool {
        self.window.is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.size.contains(&0)
    }

    pub fn logical_size(&self) -> Vec2 {
        to_vector(self.size)
    }

    pub fn target_size(&self) -> TargetSize {
        let pixels = self.window.as_ref().map_or(self.size, |window| window.buffer_size(self.size));
        TargetSize { logical: self.logical_size(), pixels }
    }

    pub fn present(
        &mut self,
        renderer: &mut Renderer,
        frame: &Frame<'_>,
        pixels: [u32; 2],
    ) -> Result<Presented, macf_render::Error> {
        let presented = match &mut self.window {
            Some(window) => renderer.present(frame, window, pixels)?,
            None => {
                renderer.draw_offscreen(frame, pixels)?;
                Presented::Shown
            }
        };
        self.was_skipped = presented == Presented::Skipped;
        Ok(presented)
    }
}
