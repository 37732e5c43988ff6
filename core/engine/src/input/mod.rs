//! From what a phone measures to what action tracks ask for. It lives here so that all phones agree.

mod sensors;
mod touch;

pub use sensors::{DisplayRotation, RawReading, Reading, SensorFilter};
pub use touch::{Motion, Recogniser, Touch, TouchPhase};
