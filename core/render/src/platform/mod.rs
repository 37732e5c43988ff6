//! The places where native code waits for the GPU, and what a browser, which can't wait, does instead.

#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod native;

#[cfg(target_family = "wasm")]
pub(crate) use browser::{ErrorCatcher, finish_now, wait_for_callback};
#[cfg(not(target_family = "wasm"))]
pub(crate) use native::{ErrorCatcher, finish_now, wait_for_callback};
