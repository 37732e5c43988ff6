//! Takes the engine's sound commands to a speaker or a recording.

use std::collections::VecDeque;

use macf_audio::{Frame, Mixer, Order, RATE, Sound, Speaker};
use macf_engine::{SoundCommand, Ticks, Timed, seconds};

use crate::SoundOutput;

/// A recording looks at the volume tracks this often, on a grid that no frame rate shifts.
pub(crate) const RECORDING_STEP: Ticks = 5_000_000;
/// A frame is always a little late. Only more than this is worth losing the start of a sound.
const LATE: Ticks = 50_000_000;

pub(crate) enum Sink {
    Speaker(Speaker),
    Recording(Recording),
    Nowhere,
}

impl Sink {
    pub fn new(output: SoundOutput) -> Self {
        match output {
            SoundOutput::Device => Self::Speaker(Speaker::default()),
            SoundOutput::Recording => Self::Recording(Recording::new()),
            SoundOutput::Silent | SoundOutput::Off => Self::Nowhere,
        }
    }

    /// Passes on a command when play has reached `now`. `sound` gives an asset's sound.
    pub fn command(&mut self, command: Timed<SoundCommand>, now: Ticks, sound: impl Fn(usize) -> Option<Sound>) {
        self.record_until(command.at);
        let is_late = matches!(self, Self::Speaker(_)) && now - command.at > LATE;
        match command.what {
            SoundCommand::Start { voice, asset, offset, rounds, gain } => {
                let offset = seconds(offset + if is_late { now - command.at } else { 0 });
                if let Some(sound) = sound(asset) {
                    self.order(Order::Start { voice: voice.0, sound, offset, rounds, gain });
                }
            }
            SoundCommand::Gain(voice, gain) => match self {
                Self::Recording(recording) => {
                    let at = command.at + (-command.at).rem_euclid(RECORDING_STEP);
                    recording.gains.push_back(Timed { at, what: Order::Gain(voice.0, gain) });
                }
                _ => self.order(Order::Gain(voice.0, gain)),
            },
            SoundCommand::Stop(voice) => self.order(Order::Stop(voice.0)),
        }
    }

    pub fn order(&mut self, order: Order) {
        match self {
            Self::Speaker(speaker) => speaker.order(order),
            Self::Recording(recording) => recording.mixer.order(order),
            Self::Nowhere => {}
        }
    }

    pub fn record_until(&mut self, time: Ticks) {
        if let Self::Recording(recording) = self {
            recording.record_until(time);
        }
    }
}

/// The mix, made exactly as far as play has come.
pub(crate) struct Recording {
    mixer: Mixer,
    frames: Vec<Frame>,
    made: u64,
    /// Changes of gain that wait for their point on the grid. The engine also looks at the volume
    /// tracks wherever a frame ends, and that must not be heard.
    gains: VecDeque<Timed<Order>>,
}

impl Recording {
    fn new() -> Self {
        Self { mixer: Mixer::new(RATE / 200), frames: Vec::new(), made: 0, gains: VecDeque::new() }
    }

    /// The frames since the last call.
    pub fn take(&mut self) -> Vec<Frame> {
        std::mem::take(&mut self.frames)
    }

    fn record_until(&mut self, time: Ticks) {
        while let Some(gain) = self.gains.front().filter(|gain| gain.at <= time).cloned() {
            self.gains.pop_front();
            self.mix_until(gain.at);
            self.mixer.order(gain.what);
        }
        self.mix_until(time);
    }

    fn mix_until(&mut self, time: Ticks) {
        let (due, first) = (((seconds(time) * f64::from(RATE)).round() as u64).max(self.made), self.frames.len());
        self.frames.resize(first + (due - std::mem::replace(&mut self.made, due)) as usize, [0.0; 2]);
        self.mixer.fill(&mut self.frames[first..]);
    }
}
