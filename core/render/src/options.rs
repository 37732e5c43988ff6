//! Which GPU to open, and how.

/// A graphics API.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// The first that works of Metal, Vulkan, Direct3D 12 and GL. In a browser, WebGPU comes first.
    #[default]
    Auto,
    /// Vulkan.
    Vulkan,
    /// OpenGL or OpenGL ES.
    Gl,
    /// Metal.
    Metal,
    /// Direct3D 12.
    Dx12,
}

impl Backend {
    pub(crate) fn candidates(self) -> &'static [wgpu::Backend] {
        use wgpu::Backend::{BrowserWebGpu, Dx12, Gl, Metal, Vulkan};
        match self {
            Self::Auto => &[BrowserWebGpu, Metal, Vulkan, Dx12, Gl],
            Self::Vulkan => &[Vulkan],
            Self::Gl => &[Gl],
            Self::Metal => &[Metal],
            Self::Dx12 => &[Dx12],
        }
    }
}

/// How to open a [`Gpu`](crate::Gpu).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct GpuOptions {
    /// The graphics API.
    pub backend: Backend,
    /// A lower limit on the side of a texture than the device's own. Larger pictures are tiled.
    pub max_texture_side: Option<u32>,
}

impl From<Backend> for GpuOptions {
    fn from(backend: Backend) -> Self {
        Self { backend, ..Self::default() }
    }
}
