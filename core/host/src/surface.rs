//! What a platform supplies to draw with, and to draw on.

use macf::{Backend, Gpu, Player};

/// Supplies the GPU. A native platform passes `Gpu::shared`, and a browser one that it has opened beforehand.
pub trait GpuProvider: Send {
    /// The GPU for a backend. It is called for each surface and each snapshot, so it must keep what it opens.
    fn get(&self, backend: Backend) -> Result<Gpu, macf::Error>;
}

impl<F: Fn(Backend) -> Result<Gpu, macf::Error> + Send> GpuProvider for F {
    fn get(&self, backend: Backend) -> Result<Gpu, macf::Error> {
        self(backend)
    }
}

/// A platform's window or layer.
pub trait Surface: Send {
    /// Makes the player draw to it, at a size in pixels.
    fn attach(&self, player: &mut Player, gpu: &Gpu, size: [u32; 2]) -> Result<(), macf::Error>;
}

/// A texture that nobody sees, for tests on a platform that has no window.
pub struct Offscreen;

impl Surface for Offscreen {
    fn attach(&self, player: &mut Player, gpu: &Gpu, [width, height]: [u32; 2]) -> Result<(), macf::Error> {
        player.attach_offscreen(gpu, width, height);
        Ok(())
    }
}
