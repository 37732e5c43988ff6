//! Drawing to a window, which may be resized, hidden or lost at any time.

use std::sync::{Arc, Weak};

use macf_draw::{Rect, Vec2};
use wgpu::rwh::{HasDisplayHandle, HasWindowHandle};
use wgpu::{CompositeAlphaMode, CurrentSurfaceTexture, TextureFormat};

use crate::device::Device;
use crate::{Error, Frame, Gpu, Renderer, Stats};

/// Anything with the handles of a native window.
pub trait Window: HasWindowHandle + HasDisplayHandle + Send + Sync + 'static {}

impl<T: HasWindowHandle + HasDisplayHandle + Send + Sync + 'static> Window for T {}

/// The surface of a window.
pub struct WindowTarget {
    surface: Option<wgpu::Surface<'static>>,
    /// The device and size that the surface is set up for.
    configured: Option<(Weak<Device>, [u32; 2])>,
    native: Native,
    gpu: Gpu,
    /// Kept here, since asking the GPU waits while another player reopens a lost device.
    max_side: u32,
}

enum Native {
    Window(Arc<dyn Window>),
    #[cfg(target_vendor = "apple")]
    Layer(crate::MetalLayer),
}

/// What became of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presented {
    /// It is on its way to the screen.
    Shown,
    /// The surface had no buffer for it. Try again soon.
    Skipped,
}

impl WindowTarget {
    /// Makes a surface for the window.
    pub fn new(gpu: &Gpu, window: impl Window) -> Result<Self, Error> {
        Self::of(gpu, Native::Window(Arc::new(window)))
    }

    /// Makes a surface for the layer.
    #[cfg(target_vendor = "apple")]
    pub fn of_layer(gpu: &Gpu, layer: crate::MetalLayer) -> Result<Self, Error> {
        Self::of(gpu, Native::Layer(layer))
    }

    fn of(gpu: &Gpu, native: Native) -> Result<Self, Error> {
        let max_side = gpu.max_texture_side();
        let mut target = Self { surface: None, configured: None, native, gpu: gpu.clone(), max_side };
        target.surface = Some(target.create_surface()?);
        Ok(target)
    }

    /// The size of the buffers for a window of that size. No buffer is larger than a texture, so the system has to
    /// stretch the buffers of a window that is.
    pub fn buffer_size(&self, window_size: [u32; 2]) -> [u32; 2] {
        window_size.map(|side| side.min(self.max_side))
    }

    /// Makes the next frame start with a new surface.
    fn reset(&mut self) {
        self.surface = None;
        self.configured = None;
    }

    fn create_surface(&self) -> Result<wgpu::Surface<'static>, Error> {
        let surface = match &self.native {
            Native::Window(window) => self.gpu.instance().create_surface(window.clone()),
            #[cfg(target_vendor = "apple")]
            Native::Layer(layer) => layer.surface(self.gpu.instance()),
        };
        surface.map_err(|error| Error::Surface(error.to_string()))
    }

    fn acquire(&mut self, device: &Arc<Device>, size: [u32; 2]) -> Result<CurrentSurfaceTexture, Error> {
        // A swapchain belongs to its device, so a new device starts with a new surface.
        if self.configured.as_ref().is_some_and(|(owner, _)| owner.as_ptr() != Arc::as_ptr(device)) {
            self.reset();
        }
        let surface = match self.surface.take() {
            Some(surface) => surface,
            None => self.create_surface()?,
        };
        let surface = self.surface.insert(surface);
        if self.configured.as_ref().is_none_or(|(_, configured)| *configured != size) {
            configure(surface, device, size)?;
            self.configured = Some((Arc::downgrade(device), size));
        }
        device.guard(|| surface.get_current_texture())
    }
}

fn configure(surface: &wgpu::Surface<'_>, device: &Device, [width, height]: [u32; 2]) -> Result<(), Error> {
    let unsupported = |what: &str| Error::Surface(what.to_owned());
    let capabilities = surface.get_capabilities(&device.adapter);
    let mut config = (surface.get_default_config(&device.adapter, width, height))
        .ok_or_else(|| unsupported("this GPU backend can't present to it"))?;
    // Not an sRGB format: colours are blended as they are encoded.
    let plain = [TextureFormat::Rgba8Unorm, TextureFormat::Bgra8Unorm, TextureFormat::Rgb10a2Unorm];
    config.format = (plain.into_iter().find(|format| capabilities.formats.contains(format)))
        .ok_or_else(|| unsupported("it has no plain RGBA format"))?;
    let transparent = [CompositeAlphaMode::PreMultiplied, CompositeAlphaMode::Inherit];
    config.alpha_mode =
        transparent.into_iter().find(|mode| capabilities.alpha_modes.contains(mode)).unwrap_or_default();
    config.present_mode = wgpu::PresentMode::Fifo;
    device.guard(|| surface.configure(&device.raw, &config)).map_err(|error| match error {
        Error::Refused(cause) => Error::Surface(cause),
        other => other,
    })
}

impl Renderer {
    /// Draws a frame to a window. `size` is its [`buffer_size`](WindowTarget::buffer_size), and must not be 0.
    pub fn present(
        &mut self,
        frame: &Frame<'_>,
        target: &mut WindowTarget,
        size: [u32; 2],
    ) -> Result<Presented, Error> {
        self.stats = Stats::default();
        for _ in 0..2 {
            match target.acquire(&self.device, size)? {
                // Android calls every rotated surface suboptimal, so that is no reason to start over.
                CurrentSurfaceTexture::Success(buffer) | CurrentSurfaceTexture::Suboptimal(buffer) => {
                    let window = Rect::new(Vec2::ZERO, Vec2::from(size.map(|side| side as f32)));
                    self.draw(frame, window, &buffer.texture)?;
                    return self.device.guard(|| self.device.queue.present(buffer)).map(|()| Presented::Shown);
                }
                CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => break,
                CurrentSurfaceTexture::Outdated => target.configured = None,
                CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => target.reset(),
            }
        }
        Ok(Presented::Skipped)
    }
}
