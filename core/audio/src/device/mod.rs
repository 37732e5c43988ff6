//! The sound device of a desktop or a phone.

#[cfg_attr(all(target_os = "android", feature = "oboe"), path = "oboe.rs")]
#[cfg_attr(not(all(target_os = "android", feature = "oboe")), path = "cpal.rs")]
mod backend;
mod mixer_thread;
mod ring;
mod speaker;

pub use speaker::Speaker;
