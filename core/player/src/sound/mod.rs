//! Takes the sequencer's sound commands to the sound device or to a recording.

mod recording;

use macf_audio::{AudioOutput, MixerCommand, Sound};
use macf_engine::{NEVER, SoundCommand, SoundId, Ticks, Timed, seconds};
use recording::Recording;

use crate::SoundOutput;

/// A frame is always a little late. Only more than this is worth losing the start of a sound.
const MAX_LATENESS: Ticks = 50_000_000;

pub(crate) struct SoundRouter {
    destination: Destination,
    volume: f32,
    is_muted: bool,
}

enum Destination {
    Device(Box<dyn AudioOutput>),
    Recording(Recording),
    Nowhere,
}

impl SoundRouter {
    pub fn new(output: SoundOutput, device: Box<dyn AudioOutput>) -> Self {
        let destination = match output {
            SoundOutput::Device => Destination::Device(device),
            SoundOutput::Recording => Destination::Recording(Recording::new()),
            SoundOutput::Silent | SoundOutput::Off => Destination::Nowhere,
        };
        Self { destination, volume: 1.0, is_muted: false }
    }

    pub fn set_volume(&mut self, volume: f32) {
        self.volume = if volume.is_nan() { 1.0 } else { volume.clamp(0.0, 1.0) };
        self.send_master_gain();
    }

    pub fn set_muted(&mut self, is_muted: bool) {
        self.is_muted = is_muted;
        self.send_master_gain();
    }

    /// Sets how fast the device plays. At 0 it is paused.
    pub fn set_rate(&mut self, rate: f64) {
        if let Destination::Device(device) = &mut self.destination {
            device.set_speed(rate);
        }
    }

    /// How often the volume tracks must be sampled, apart from frames and cues.
    pub fn sampling_step(&self) -> Ticks {
        match self.destination {
            Destination::Recording(_) => recording::GAIN_STEP,
            Destination::Device(_) | Destination::Nowhere => NEVER,
        }
    }

    /// Passes on the commands of the time that was just played, which ends at `now`.
    pub fn play<'a>(
        &mut self,
        commands: impl Iterator<Item = Timed<SoundCommand>>,
        now: Ticks,
        sound_of: impl Fn(SoundId) -> Option<&'a Sound>,
    ) {
        for Timed { at, value } in commands {
            let is_late = matches!(self.destination, Destination::Device(_)) && now - at > MAX_LATENESS;
            let command = match value {
                SoundCommand::Start { voice, sound, offset, loops, gain } => {
                    let Some(sound) = sound_of(sound).cloned() else { continue };
                    let offset = seconds(if is_late { offset + now - at } else { offset });
                    MixerCommand::Start { voice: voice.0, sound, offset, loops, gain }
                }
                SoundCommand::Gain(voice, gain) => MixerCommand::Gain(voice.0, gain),
                SoundCommand::Stop(voice) => MixerCommand::Stop(voice.0),
            };
            self.record_until(at);
            self.send(command);
        }
        self.record_until(now);
    }

    /// Stops every sound, because the sequencer that started them is gone. The device stays open, since closing it waits.
    pub fn reset(&mut self) {
        match &mut self.destination {
            Destination::Device(device) => device.send(MixerCommand::StopAll),
            Destination::Recording(recording) => *recording = Recording::new(),
            Destination::Nowhere => {}
        }
        self.send_master_gain();
    }

    /// Whether the device may yet fail to open.
    pub fn is_opening(&self) -> bool {
        matches!(&self.destination, Destination::Device(device) if device.is_opening())
    }

    /// Why the device can't be opened. It is returned once.
    pub fn take_error(&mut self) -> Option<String> {
        match &mut self.destination {
            Destination::Device(device) => device.take_error(),
            Destination::Recording(_) | Destination::Nowhere => None,
        }
    }

    /// What has been recorded since the last call, as left and right samples in turn.
    pub fn take_samples(&mut self) -> Vec<f32> {
        match &mut self.destination {
            Destination::Recording(recording) => recording.take().into_flattened(),
            Destination::Device(_) | Destination::Nowhere => Vec::new(),
        }
    }

    fn send_master_gain(&mut self) {
        self.send(MixerCommand::Master(if self.is_muted { 0.0 } else { self.volume }));
    }

    fn send(&mut self, command: MixerCommand) {
        match &mut self.destination {
            Destination::Device(device) => device.send(command),
            Destination::Recording(recording) => recording.send(command),
            Destination::Nowhere => {}
        }
    }

    fn record_until(&mut self, time: Ticks) {
        if let Destination::Recording(recording) = &mut self.destination {
            recording.record_until(time);
        }
    }
}
