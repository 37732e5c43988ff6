//! The player on a real X11 window.
#![cfg(target_os = "linux")]

mod display;
mod soak;
mod surfaces;
