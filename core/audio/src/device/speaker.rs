//! A player's end of the mixer thread.
//!
//! That thread decodes and mixes a little ahead into a ring buffer. The device's callback only copies from the ring,
//! so it never locks or allocates.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;

use super::backend::open_device;
use super::mixer_thread::{DeviceStatus, Message, MixerThread};
use super::ring::RingProducer;
use crate::{AudioOutput, MixerCommand};

/// The sound output of one player. Its thread starts with the first sound, and opens the device then. Dropping it
/// waits for that thread to close the device.
pub struct Speaker {
    thread: Option<(Sender<Message>, JoinHandle<()>)>,
    /// The latest master gain and speed, which a new thread is told first.
    master_gain: f32,
    speed: f64,
    sent: u64,
    status: Arc<DeviceStatus>,
    has_reported_error: bool,
}

impl Default for Speaker {
    fn default() -> Self {
        Self { thread: None, master_gain: 1.0, speed: 1.0, sent: 0, status: Arc::default(), has_reported_error: false }
    }
}

impl AudioOutput for Speaker {
    fn send(&mut self, command: MixerCommand) {
        match command {
            MixerCommand::Start { .. } if self.thread.is_none() => self.start_thread(open_device),
            MixerCommand::Master(gain) => self.master_gain = gain,
            _ => {}
        }
        self.post(Message::Command(command));
    }

    fn set_speed(&mut self, speed: f64) {
        if speed != self.speed {
            self.speed = speed;
            self.post(Message::Speed(speed));
        }
    }

    fn is_opening(&self) -> bool {
        let is_running = self.thread.as_ref().is_some_and(|(_, handle)| !handle.is_finished());
        // The count is read first, since an error is set before it.
        let is_trying = is_running && self.status.handled.load(Ordering::Acquire) < self.sent;
        !self.has_reported_error && (is_trying || self.status.error.get().is_some())
    }

    fn take_error(&mut self) -> Option<String> {
        if self.has_reported_error {
            return None;
        }
        let error = self.status.error.get().cloned();
        self.has_reported_error = error.is_some();
        error
    }
}

impl Speaker {
    fn post(&mut self, message: Message) {
        let Some((sender, _)) = &self.thread else { return };
        // The thread ends only with us, or by a panic in a decoder, after which the comic is silent.
        let _ = sender.send(message);
        self.sent += 1;
    }

    fn start_thread(&mut self, open: impl FnMut() -> Result<RingProducer, String> + Send + 'static) {
        let ((sender, messages), status) = (channel(), self.status.clone());
        let thread = std::thread::Builder::new().name("macf-sound".into());
        match thread.spawn(move || MixerThread::new(open, status).run(&messages)) {
            Ok(handle) => self.thread = Some((sender, handle)),
            Err(error) => {
                self.status.error.get_or_init(|| error.to_string());
            }
        }
        self.post(Message::Command(MixerCommand::Master(self.master_gain)));
        self.post(Message::Speed(self.speed));
    }
}

impl Drop for Speaker {
    fn drop(&mut self) {
        if let Some((sender, handle)) = self.thread.take() {
            drop(sender);
            let _ = handle.join();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NoDevice;
    use crate::device::mixer_thread::tests::hum;

    /// The errors that a host gets if it sleeps once nothing is opening.
    fn errors_before_sleep(output: &mut impl AudioOutput) -> Vec<String> {
        let mut errors = Vec::new();
        while output.is_opening() {
            errors.extend(output.take_error());
            std::thread::yield_now();
        }
        errors.extend(output.take_error());
        errors
    }

    fn assert_fails_once_at_the_first_sound(mut output: impl AudioOutput, cause: &str) {
        let start = MixerCommand::Start { voice: 1, sound: hum(), offset: 0.0, loops: None, gain: 1.0 };
        assert!(errors_before_sleep(&mut output).is_empty());
        output.send(start.clone());
        assert!(output.is_opening());
        assert_eq!(errors_before_sleep(&mut output), [cause]);
        output.send(start);
        assert!(errors_before_sleep(&mut output).is_empty());
    }

    #[test]
    fn a_host_learns_once_that_the_device_failed_before_it_sleeps() {
        let mut speaker = Speaker::default();
        speaker.start_thread(|| Err("unplugged".to_owned()));
        assert_fails_once_at_the_first_sound(speaker, "unplugged");
    }

    #[test]
    fn so_does_one_on_a_platform_without_sound() {
        assert_fails_once_at_the_first_sound(NoDevice::default(), "this platform has no sound output");
    }
}
