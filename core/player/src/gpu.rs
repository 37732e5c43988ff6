//! The graphics device.

use std::fmt;

use macf_render::rwh::HasDisplayHandle;

use crate::{Backend, Error};

/// A graphics device on one backend. Clones share it, and it replaces itself when it is lost.
#[derive(Clone, Debug)]
pub struct Gpu(pub(crate) macf_render::Gpu);

impl Gpu {
    /// The process's device for a backend. The first call waits while it opens, and it then stays open.
    pub fn shared(backend: Backend) -> Result<Self, Error> {
        macf_render::Gpu::shared(backend).map(Self).map_err(Error::of_gpu)
    }

    /// Opens a device without blocking, as a page must. If a WebGPU device is lost, open another and attach again.
    #[cfg(target_family = "wasm")]
    pub async fn open(backend: Backend) -> Result<Self, Error> {
        macf_render::Gpu::open(backend).await.map(Self).map_err(Error::of_gpu)
    }

    /// A device of its own for the windows of one display. On a desktop, GL must know the display first.
    pub fn for_display<D>(backend: Backend, display: D) -> Result<Self, Error>
    where
        D: HasDisplayHandle + Clone + fmt::Debug + Send + Sync + 'static,
    {
        macf_render::Gpu::for_display(backend, display).map(Self).map_err(Error::of_gpu)
    }

    /// The backend and the adapter, such as `vulkan, Adreno 610`.
    pub fn description(&self) -> String {
        self.0.description()
    }
}
