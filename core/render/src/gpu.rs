//! Choosing a backend, and the one device that all players of a process share.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use wgpu::rwh::HasDisplayHandle;

use crate::{Device, Error};

/// A graphics API.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// The first that works of Metal, Vulkan, Direct3D 12 and GL.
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
    fn candidates(self) -> &'static [wgpu::Backend] {
        use wgpu::Backend::{Dx12, Gl, Metal, Vulkan};
        match self {
            Self::Auto => &[Metal, Vulkan, Dx12, Gl],
            Self::Vulkan => &[Vulkan],
            Self::Gl => &[Gl],
            Self::Metal => &[Metal],
            Self::Dx12 => &[Dx12],
        }
    }
}

/// How to open a [`Gpu`].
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

/// A graphics device on one backend. Clones share it, and it replaces itself when it is lost.
#[derive(Clone)]
pub struct Gpu(Arc<Shared>);

struct Shared {
    instance: wgpu::Instance,
    options: GpuOptions,
    device: Mutex<Arc<Device>>,
}

impl fmt::Debug for Gpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Gpu({})", self.description())
    }
}

impl Gpu {
    /// The process's device for these options. The first call opens it, and it then stays open.
    pub fn shared(options: impl Into<GpuOptions>) -> Result<Self, Error> {
        static OPEN: Mutex<Vec<Gpu>> = Mutex::new(Vec::new());
        let (options, mut open) = (options.into(), OPEN.lock().unwrap_or_else(PoisonError::into_inner));
        if let Some(gpu) = open.iter().find(|gpu| gpu.0.options == options) {
            return Ok(gpu.clone());
        }
        Self::open(options, wgpu::InstanceDescriptor::new_without_display_handle).inspect(|gpu| open.push(gpu.clone()))
    }

    /// A device of its own for the windows of one display. On a desktop, GL must know the display first.
    pub fn for_display<D>(options: impl Into<GpuOptions>, display: D) -> Result<Self, Error>
    where
        D: HasDisplayHandle + Clone + fmt::Debug + Send + Sync + 'static,
    {
        Self::open(options.into(), || wgpu::InstanceDescriptor::new_with_display_handle(Box::new(display.clone())))
    }

    /// Each try has an instance with one backend, because GL and Vulkan fight over a window.
    fn open(options: GpuOptions, descriptor: impl Fn() -> wgpu::InstanceDescriptor) -> Result<Self, Error> {
        let mut failures = Vec::new();
        for &backend in options.backend.candidates() {
            if !wgpu::Instance::enabled_backend_features().contains(backend.into()) {
                continue;
            }
            let flags = wgpu::InstanceFlags::empty().with_env();
            let instance =
                wgpu::Instance::new(wgpu::InstanceDescriptor { backends: backend.into(), flags, ..descriptor() });
            match Device::open(&instance, options) {
                Ok(device) => return Ok(Self(Arc::new(Shared { instance, options, device: Mutex::new(device) }))),
                Err(cause) => failures.push(format!("{backend}: {cause}")),
            }
        }
        Err(Error::NoGpu(match failures.is_empty() {
            true => format!("{:?} doesn't exist on this platform", options.backend),
            false => failures.join("; "),
        }))
    }

    /// The backend and the adapter, such as `vulkan, Adreno 610`.
    pub fn description(&self) -> String {
        let info = self.current().adapter.get_info();
        format!("{}, {}", info.backend, info.name)
    }

    /// Destroys the device, as a driver reset would, so that a host can test its recovery.
    pub fn simulate_loss(&self) {
        self.current().lose();
    }

    /// Makes the next piece of GPU work fail for lack of memory, so that a host can test its recovery.
    pub fn simulate_out_of_memory(&self) {
        self.current().starve();
    }

    /// Whether both are the same device.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// How many textures, buffers and bind groups exist on the device, for finding leaks.
    /// It is 0 unless wgpu is built with its `counters` feature.
    #[doc(hidden)]
    pub fn live_objects(&self) -> isize {
        let device = self.current();
        let _ = device.wait();
        let counters = device.raw.get_internal_counters().hal;
        counters.textures.read() + counters.buffers.read() + counters.bind_groups.read()
    }

    pub(crate) fn instance(&self) -> &wgpu::Instance {
        &self.0.instance
    }

    fn current(&self) -> Arc<Device> {
        self.0.device.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn device(&self) -> Result<Arc<Device>, Error> {
        let mut device = self.0.device.lock().unwrap_or_else(PoisonError::into_inner);
        if device.is_lost() {
            *device = Device::open(&self.0.instance, self.0.options).map_err(Error::NoGpu)?;
        }
        Ok(device.clone())
    }
}
