//! The timeline of a comic: time and input go in, a draw list, sound commands and events come out.
//!
//! It has no clock, threads, I/O or GPU, so the same inputs always give the same result. This crate
//! is a part of `macf`, which has the stable API.

mod input;
mod library;
mod play;
mod scene;
mod time;
mod view;

pub use input::{DisplayRotation, Motion, RawReading, Reading, Recogniser, SensorFilter, Touch, TouchPhase};
pub use library::{Library, MovieInfo, PictureSource};
pub use play::{Engine, Event, Need, Playhead, SoundCommand, Timed, VoiceId};
pub use scene::{ArmedTrack, Description, DrawScratch, Marker, Scene, Stop, TrackId, Use};
pub use time::{NEVER, Ticks, seconds, ticks};
pub use view::{Fit, View};
