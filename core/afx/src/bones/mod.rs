//! The `.bones` stream: key frames for bones and morph weights. It stands where the standards have a BBA stream,
//! and is not that bitstream. `docs/3d.md` has its layout.

mod file;
mod stream;

pub use stream::{Channel, Component, Key, MAX_CHANNELS, MAX_KEYS, Stream, Target};
