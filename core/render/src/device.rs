//! One wgpu device, whose failures are errors and never panics.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use wgpu::ErrorFilter;

use crate::pipeline::Pipelines;
use crate::{Error, GpuOptions, scene3d};

pub(crate) struct Device {
    pub adapter: wgpu::Adapter,
    pub raw: wgpu::Device,
    pub queue: wgpu::Queue,
    pub pipelines: Pipelines,
    /// The longest side of a texture.
    pub max_texture_side: u32,
    space_pipelines: OnceLock<scene3d::Pipelines>,
    is_lost: Arc<AtomicBool>,
    is_starved: AtomicBool,
}

impl Device {
    pub fn open(instance: &wgpu::Instance, options: GpuOptions) -> Result<Arc<Self>, String> {
        let wanted =
            wgpu::RequestAdapterOptions { power_preference: wgpu::PowerPreference::LowPower, ..Default::default() };
        let adapter = pollster::block_on(instance.request_adapter(&wanted)).map_err(|_| "no driver was found")?;
        let limits = wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits());
        // Instances hold texel positions in 16 bits.
        let largest = limits.max_texture_dimension_2d.min(16_384);
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("macf"),
            required_limits: limits,
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (raw, queue) = pollster::block_on(adapter.request_device(&descriptor)).map_err(|e| e.to_string())?;

        let is_lost = Arc::new(AtomicBool::new(false));
        let flag = is_lost.clone();
        raw.set_device_lost_callback(move |_, _| flag.store(true, Ordering::Relaxed));
        // wgpu's own handler panics. All our work runs in `guard`, so nothing of ours is lost here.
        raw.on_uncaptured_error(Arc::new(|_| {}));
        let max_texture_side = options.max_texture_side.map_or(largest, |lower| lower.clamp(64, largest));
        Ok(Arc::new(Self {
            pipelines: Pipelines::new(&raw),
            adapter,
            raw,
            queue,
            max_texture_side,
            space_pipelines: OnceLock::new(),
            is_lost,
            is_starved: false.into(),
        }))
    }

    /// Only a comic with 3D in it pays for them.
    pub fn space_pipelines(&self) -> &scene3d::Pipelines {
        self.space_pipelines.get_or_init(|| scene3d::Pipelines::new(self))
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

    pub fn lose(&self) {
        self.raw.destroy();
        self.is_lost.store(true, Ordering::Relaxed);
    }

    pub fn starve(&self) {
        self.is_starved.store(true, Ordering::Relaxed);
    }

    /// Runs GPU work, and gives what went wrong in it. Scopes belong to a thread, so players don't
    /// get each other's errors.
    pub fn guard<T>(&self, work: impl FnOnce() -> T) -> Result<T, Error> {
        if self.is_lost() {
            return Err(Error::DeviceLost);
        }
        if self.is_starved.swap(false, Ordering::Relaxed) {
            return Err(Error::OutOfMemory);
        }
        let scopes = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory];
        let scopes = scopes.map(|filter| self.raw.push_error_scope(filter));
        let result = work();
        let mut first = None;
        for scope in scopes.into_iter().rev() {
            first = first.or(pollster::block_on(scope.pop()));
        }
        match first {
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

    /// Sends off pending uploads, and frees what finished work no longer holds.
    pub fn collect(&self) {
        // A failure here shows again in the next frame, which can report it.
        let _ = self.guard(|| {
            self.queue.submit([]);
            self.raw.poll(wgpu::PollType::Poll)
        });
    }
}
