//! The formats of the textures that are drawn to.

use wgpu::TextureFormat;

/// The format of pictures, layers and offscreen targets.
pub(crate) const COLOUR: TextureFormat = TextureFormat::Rgba8Unorm;
pub(crate) const DEPTH: TextureFormat = TextureFormat::Depth24Plus;
/// Samples for each pixel of a 3D asset. Every GLES 3.0 device has as many.
pub(crate) const SAMPLES: u32 = 4;
