//! From the number that a shell passes to its platform's window.

use macf_host::{ErrorKind, Failure, Offscreen, Surface};

#[cfg(target_os = "android")]
use crate::android::Window;
#[cfg(target_vendor = "apple")]
use crate::apple::Window;

/// The handle 0 draws to a texture that nobody sees. Other platforms than the phones have no other handle.
pub(crate) fn surface_from_handle(handle: i64) -> Result<Box<dyn Surface>, Failure> {
    if handle == 0 {
        return Ok(Box::new(Offscreen));
    }
    #[cfg(any(target_os = "android", target_vendor = "apple"))]
    if let Some(window) = Window::from_handle(handle) {
        return Ok(Box::new(window));
    }
    Err(Failure::new(ErrorKind::Argument, format!("{handle} is not the handle of a window")))
}
