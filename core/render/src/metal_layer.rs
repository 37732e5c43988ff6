//! A `CAMetalLayer` to draw to. wgpu takes a UIView only on the main thread, and a layer on any.

#![expect(unsafe_code, reason = "an object of Core Animation")]

use std::ffi::c_void;

use objc2::rc::Retained;
use objc2::runtime::AnyObject;

/// A counted reference to a `CAMetalLayer`.
#[derive(Clone)]
pub struct MetalLayer(Retained<AnyObject>);

// SAFETY: a layer may be retained, released and asked for drawables on any thread.
unsafe impl Send for MetalLayer {}
// SAFETY: as above. A shared reference only reads the address.
unsafe impl Sync for MetalLayer {}

impl MetalLayer {
    /// Retains the layer at that address, or returns `None` for a null pointer.
    ///
    /// # Safety
    /// Any other must point to a live `CAMetalLayer`.
    pub unsafe fn retain(layer: *mut c_void) -> Option<Self> {
        // SAFETY: the caller says that it is an object.
        unsafe { Retained::retain(layer.cast()) }.map(Self)
    }

    pub(crate) fn surface(
        &self,
        instance: &wgpu::Instance,
    ) -> Result<wgpu::Surface<'static>, wgpu::CreateSurfaceError> {
        let target = wgpu::SurfaceTargetUnsafe::CoreAnimationLayer(Retained::as_ptr(&self.0).cast_mut().cast());
        // SAFETY: it is a live layer, and the surface retains it.
        unsafe { instance.create_surface_unsafe(target) }
    }
}
