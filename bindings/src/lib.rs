//! The player as Kotlin and Swift see it, through UniFFI.
//!
//! A shell keeps one [`NativePlayer`], [sends](NativePlayer::send) it whatever has come up, and asks it for a
//! [frame](NativePlayer::frame). Nothing calls back and nothing throws: each failure is an event of the next frame.
//! Numbers are signed, since unsigned ones are awkward in Java.

#[cfg(target_os = "android")]
mod android;
#[cfg(target_vendor = "apple")]
mod apple;
mod command;
mod controls;
mod convert;
mod fetch;
mod host;
mod logs;
mod news;
mod player;
mod settings;
mod snapshots;
mod source;
mod values;
mod window;

pub use command::{Command, Reading, TouchPhase};
pub use controls::Controls;
pub use fetch::{BodyEncoding, FetchErrorKind, FetchStep, NativeFetch, NativeRedirects, RedirectStep};
pub use logs::{LogLevel, set_log_level};
pub use news::{Event, Frame, Pulse, TouchUse, Wake};
pub use player::NativePlayer;
pub use settings::{Backend, DisplayRotation, Settings, Setup};
pub use source::Source;
pub use values::{
    ArmedTrack, Bounds, Description, ErrorKind, Failure, Fit, Gesture, Info, Label, Movie, ReadingDirection, Sensor,
    Stage, Status, TrackId,
};

uniffi::setup_scaffolding!("macf");
