//! Opening a GPU, and the one device that all players of a process share.

use std::fmt;
use std::sync::Arc;

use parking_lot::Mutex;
use wgpu::rwh::HasDisplayHandle;

use crate::device::Device;
use crate::platform::finish_now;
use crate::{Error, GpuOptions};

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
    /// Opens a device of its own without blocking, as a browser must.
    pub async fn open(options: impl Into<GpuOptions>) -> Result<Self, Error> {
        Self::open_with(options.into(), wgpu::InstanceDescriptor::new_without_display_handle).await
    }

    /// The process's device for these options. The first call waits while it opens, and it then stays open.
    pub fn shared(options: impl Into<GpuOptions>) -> Result<Self, Error> {
        static OPEN: Mutex<Vec<Gpu>> = Mutex::new(Vec::new());
        let (options, mut open) = (options.into(), OPEN.lock());
        if let Some(gpu) = open.iter().find(|gpu| gpu.0.options == options) {
            return Ok(gpu.clone());
        }
        let gpu = finish_now(Self::open(options))?;
        open.push(gpu.clone());
        Ok(gpu)
    }

    /// A device of its own for the windows of one display. On a desktop, GL must know the display first.
    pub fn for_display<D>(options: impl Into<GpuOptions>, display: D) -> Result<Self, Error>
    where
        D: HasDisplayHandle + Clone + fmt::Debug + Send + Sync + 'static,
    {
        let descriptor = || wgpu::InstanceDescriptor::new_with_display_handle(Box::new(display.clone()));
        finish_now(Self::open_with(options.into(), descriptor))
    }

    /// Each try has an instance with one backend, because GL and Vulkan fight over a window.
    async fn open_with(options: GpuOptions, descriptor: impl Fn() -> wgpu::InstanceDescriptor) -> Result<Self, Error> {
        let mut failures = Vec::new();
        for &backend in options.backend.candidates() {
            if !wgpu::Instance::enabled_backend_features().contains(backend.into()) {
                continue;
            }
            let flags = wgpu::InstanceFlags::empty().with_env();
            let instance =
                wgpu::Instance::new(wgpu::InstanceDescriptor { backends: backend.into(), flags, ..descriptor() });
            match Device::open(&instance, options).await {
                Ok(device) => return Ok(Self(Arc::new(Shared { instance, options, device: Mutex::new(device) }))),
                Err(cause) => failures.push(format!("{backend}: {cause}")),
            }
        }
        if failures.is_empty() {
            return Err(Error::NoGpu(format!("{:?} doesn't exist on this platform", options.backend)));
        }
        Err(Error::NoGpu(failures.join("; ")))
    }

    /// The backend and the adapter, such as `vulkan, Adreno 610`.
    pub fn description(&self) -> String {
        let info = self.current().adapter.get_info();
        format!("{}, {}", info.backend, info.name)
    }

    /// Destroys the device, as a driver reset would, so that a host can test its recovery.
    pub fn simulate_loss(&self) {
        self.current().simulate_loss();
    }

    /// Makes the next piece of GPU work fail for lack of memory, so that a host can test its recovery.
    pub fn simulate_out_of_memory(&self) {
        self.current().simulate_out_of_memory();
    }

    /// Whether both are the same device.
    pub fn is_same(&self, other: &Self) -> bool {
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

    pub(crate) fn max_texture_side(&self) -> u32 {
        self.current().max_texture_side
    }

    fn current(&self) -> Arc<Device> {
        self.0.device.lock().clone()
    }

    /// The device, which is opened again if it was lost.
    pub(crate) fn device(&self) -> Result<Arc<Device>, Error> {
        let mut device = self.0.device.lock();
        if device.is_lost() {
            *device = finish_now(async { Device::open(&self.0.instance, self.0.options).await.map_err(Error::NoGpu) })?;
        }
        Ok(device.clone())
    }
}
