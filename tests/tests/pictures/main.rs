//! From a comic to pixels, on every backend: offscreen, in a window and in the files of `macf render`.

mod batching;
mod blends;
mod films;
mod masks;
mod real;
mod scene3d;
mod scenes;
mod seeking;
mod sheets;
mod sizes;
mod support;
mod svg;
mod tiling;
#[cfg(target_os = "linux")]
mod window;
#[cfg(target_os = "linux")]
mod xvfb;
