//! One wgpu device, whose failures are errors and never panics.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use crate::pipelines::{Pipelines3d, QuadPipelines};
use crate::platform::ErrorCatcher;
use crate::{Error, GpuOptions};

pub(crate) struct Device {
    pub adapter: wgpu::Adapter,
    pub raw: wgpu::Device,
    pub queue: wgpu::Queue,
    pub pipelines: QuadPipelines,
    /// The longest side of a texture.
    pub max_texture_side: u32,
    pipelines_3d: OnceLock<Pipelines3d>,
    errors: ErrorCatcher,
    is_lost: Arc<AtomicBool>,
    fails_next_allocation: AtomicBool,
}

impl Device {
    pub async fn open(instance: &wgpu::Instance, options: GpuOptions) -> Result<Arc<Self>, String> {
        let wanted =
            wgpu::RequestAdapterOptions { power_preference: wgpu::PowerPreference::LowPower, ..Default::default() };
        let adapter = instance.request_adapter(&wanted).await.map_err(|_| "no driver was found")?;
        let limits = wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits());
        // Instances hold texel positions in 16 bits.
        let max_side = limits.max_texture_dimension_2d.min(16_384);
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("macf"),
            required_limits: limits,
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (raw, queue) = adapter.request_device(&descriptor).await.map_err(|error| error.to_string())?;

        let is_lost = Arc::new(AtomicBool::new(false));
        let flag = is_lost.clone();
        raw.set_device_lost_callback(move |_, _| flag.store(true, Ordering::Relaxed));
        let max_texture_side = options.max_texture_side.map_or(max_side, |lower| lower.clamp(64, max_side));
        Ok(Arc::new(Self {
            errors: ErrorCatcher::new(&raw),
            pipelines: QuadPipelines::new(&raw),
            adapter,
            raw,
            queue,
            max_texture_side,
            pipelines_3d: OnceLock::new(),
            is_lost,
            fails_next_allocation: false.into(),
        }))
    }

    /// Only a comic with 3D in it pays for them.
    pub fn pipelines_3d(&self) -> &Pipelines3d {
        self.pipelines_3d.get_or_init(|| Pipelines3d::new(&self.raw, &self.adapter, &self.pipelines.texture_layout))
    }

    /// A bind group whose bindings are numbered from 0.
    pub fn bind<'a>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
    ) -> wgpu::BindGroup {
        let entries: Vec<_> =
            (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        self.raw.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }

    pub fn is_lost(&self) -> bool {
        self.is_lost.load(Ordering::Relaxed)
    }

    pub fn simulate_loss(&self) {
        self.raw.destroy();
        self.is_lost.store(true, Ordering::Relaxed);
    }

    pub fn simulate_out_of_memory(&self) {
        self.fails_next_allocation.store(true, Ordering::Relaxed);
    }

    /// Runs GPU work, and returns what went wrong in it.
    pub fn guard<T>(&self, work: impl FnOnce() -> T) -> Result<T, Error> {
        if self.is_lost() {
            return Err(Error::DeviceLost);
        }
        let simulates_failure = self.fails_next_allocation.swap(false, Ordering::Relaxed);
        if simulates_failure {
            return Err(Error::OutOfMemory);
        }
        let (result, error) = self.errors.catch(work);
        match error {
            _ if self.is_lost() => Err(Error::DeviceLost),
            Some(wgpu::Error::OutOfMemory { .. }) => Err(Error::OutOfMemory),
            Some(error) => Err(Error::Refused(error.to_string())),
            None => Ok(result),
        }
    }

    /// Waits until all work that was submitted is done.
    pub fn wait(&self) -> Result<(), Error> {
        let done = self.guard(|| self.raw.poll(wgpu::PollType::Wait { submission_index: None, timeout: None }))?;
        done.map(drop).map_err(|error| Error::Refused(error.to_string()))
    }

    /// Submits pending uploads, and frees what finished work no longer holds.
    pub fn flush(&self) {
        // A failure here shows again in the next frame, which can report it.
        let _ = self.guard(|| {
            self.queue.submit([]);
            self.raw.poll(wgpu::PollType::Poll)
        });
    }
}
