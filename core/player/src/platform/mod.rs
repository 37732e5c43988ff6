//! What a player needs from its platform, in a native form and a browser form.
//!
//! The other seams are the byte store in `macf-source`, and opening the GPU in `macf-render`. The clock for
//! statistics is `web_time::Instant`.

mod executor;
#[cfg(any(test, target_family = "wasm"))]
mod frame_queue;
#[cfg(not(target_family = "wasm"))]
mod thread_pool;

use std::sync::Arc;

#[cfg(test)]
pub(crate) use executor::Job;
pub(crate) use executor::{Executor, Priority};
#[cfg(any(test, target_family = "wasm"))]
pub(crate) use frame_queue::FrameQueue;
use macf_audio::AudioOutput;

/// The services of one player.
pub(crate) struct Platform {
    pub executor: Arc<dyn Executor>,
    /// It opens no device before the first sound.
    pub audio: Box<dyn AudioOutput>,
}

impl Platform {
    #[cfg(not(target_family = "wasm"))]
    pub fn current() -> Self {
        Self { executor: Arc::new(thread_pool::ThreadPool), audio: Box::<macf_audio::Speaker>::default() }
    }

    #[cfg(target_family = "wasm")]
    pub fn current() -> Self {
        Self { executor: Arc::<FrameQueue>::default(), audio: Box::<macf_audio::NoDevice>::default() }
    }
}
