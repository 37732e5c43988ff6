//! The host crate as Kotlin and Swift see it, through UniFFI.
//!
//! A shell keeps one [`NativePlayer`], [sends](NativePlayer::send) it commands, and asks it for a
//! [frame](NativePlayer::frame). This crate adds what is a phone's own: windows, files, the log, and catching panics.

#[cfg(target_os = "android")]
mod android;
#[cfg(target_vendor = "apple")]
mod apple;
mod fetch;
mod logs;
mod panics;
mod player;
mod source;
mod types;
mod window;

pub use fetch::{BodyEncoding, FetchErrorKind, FetchStep, NativeFetch, NativeRedirects, RedirectStep};
pub use logs::set_log_level;
pub use player::{NativePlayer, defaults};
pub use source::Source;

uniffi::setup_scaffolding!("macf");
