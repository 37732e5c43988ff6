//! The shell's surface, which outlasts a comic.

use macf::{Backend, Gpu, Player};

use crate::{ErrorKind, Failure};

pub(crate) struct Window {
    /// `None` draws to a texture that nobody sees.
    native: Option<Native>,
    pub size: [u32; 2],
}

#[cfg(target_os = "android")]
use crate::android::Window as Native;
#[cfg(target_vendor = "apple")]
use crate::apple::Window as Native;

/// Other platforms have no window that a shell could pass.
#[cfg(not(any(target_os = "android", target_vendor = "apple")))]
enum Native {}

#[cfg(not(any(target_os = "android", target_vendor = "apple")))]
impl Native {
    fn take(_: i64) -> Option<Self> {
        None
    }

    fn attach(&self, _: &mut Player, _: &Gpu, _: [u32; 2]) -> Result<(), macf::Error> {
        match *self {}
    }
}

impl Window {
    pub fn new(handle: i64, size: [u32; 2]) -> Result<Self, Failure> {
        let unknown = || Failure::new(ErrorKind::Argument, format!("{handle} is not the handle of a window"));
        Ok(Self { native: (handle != 0).then(|| Native::take(handle).ok_or_else(unknown)).transpose()?, size })
    }

    pub fn attach(&self, player: &mut Player, backend: Backend) -> Result<(), Failure> {
        let gpu = Gpu::shared(backend)?;
        log::info!("drawing with {}", gpu.description());
        match &self.native {
            Some(native) => native.attach(player, &gpu, self.size)?,
            None => player.attach_offscreen(&gpu, self.size[0], self.size[1]),
        }
        Ok(())
    }
}
