//! Decodes sounds, mixes them at 48 kHz, and plays the mix.
//!
//! A [`Mixer`] is a pure function of its commands, so it serves files as well as an [`AudioOutput`].
//! This crate is a part of `macf`, which has the stable API.

mod decoder;
#[cfg(not(target_family = "wasm"))]
mod device;
mod edit_list;
mod limiter;
mod mixer;
mod output;
mod ramp;
mod resample;
mod sound;

#[cfg(not(target_family = "wasm"))]
pub use device::Speaker;
pub use mixer::{Mixer, MixerCommand};
pub use output::{AudioOutput, DEVICE_LINGER, NoDevice};
pub use sound::Sound;

/// Frames in a second of the mix.
pub const RATE: u32 = 48_000;

/// A left and a right sample, each within -1 and 1.
pub type Frame = [f32; 2];

/// Why a sound can't be played.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The bytes are no sound that we know.
    #[error("it is not a WAV, MP3, Ogg Vorbis, FLAC or AAC sound")]
    UnknownFormat,
    /// The decoder found an error.
    #[error("it is a broken or unsupported sound: {0}")]
    Broken(String),
}
