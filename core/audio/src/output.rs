//! The seam between a player and a platform's sound.

use std::time::Duration;

use crate::MixerCommand;

/// An open stream keeps headphones and the amplifier awake, so a device is closed after this much silence.
pub const DEVICE_LINGER: Duration = Duration::from_secs(3);

/// Plays a mix as real time passes. A frame calls it, so no method may block.
pub trait AudioOutput: Send {
    /// Carries out a command as soon as it can.
    fn send(&mut self, command: MixerCommand);

    /// Sets how fast the mix runs, which also shifts its pitch. At 0 it is paused.
    fn set_speed(&mut self, speed: f64);

    /// Whether an error may still follow from the latest commands.
    fn is_opening(&self) -> bool;

    /// Why nothing can be heard. It is returned once.
    fn take_error(&mut self) -> Option<String>;
}

/// The output of a platform whose sound device macf can't open, which is so in a browser. It says so at the first sound.
#[derive(Debug, Default)]
pub struct NoDevice {
    has_been_asked: bool,
    has_reported: bool,
}

impl AudioOutput for NoDevice {
    fn send(&mut self, command: MixerCommand) {
        self.has_been_asked |= matches!(command, MixerCommand::Start { .. });
    }

    fn set_speed(&mut self, _: f64) {}

    fn is_opening(&self) -> bool {
        self.has_been_asked && !self.has_reported
    }

    fn take_error(&mut self) -> Option<String> {
        if !self.is_opening() {
            return None;
        }
        self.has_reported = true;
        Some("this platform has no sound output".to_owned())
    }
}
