//! A mix that is made exactly as far as play has come, and is the same at any frame rate.

use std::collections::VecDeque;

use macf_audio::{Frame, Mixer, MixerCommand, RATE};
use macf_engine::{Ticks, Timed, seconds};

/// A recording samples the volume tracks this often, on a grid that no frame rate shifts.
pub(super) const GAIN_STEP: Ticks = 5_000_000;

pub(super) struct Recording {
    mixer: Mixer,
    frames: Vec<Frame>,
    /// How far it has been recorded, in time and in frames of sound.
    now: Ticks,
    frames_mixed: u64,
    /// Changes of gain that wait for their point on the grid. The sequencer also samples the volume tracks wherever a
    /// frame ends, and that must not be heard.
    pending_gains: VecDeque<Timed<MixerCommand>>,
}

impl Recording {
    pub fn new() -> Self {
        let mixer = Mixer::new(RATE / 200);
        Self { mixer, frames: Vec::new(), now: 0, frames_mixed: 0, pending_gains: VecDeque::new() }
    }

    /// The frames since the last call.
    pub fn take(&mut self) -> Vec<Frame> {
        std::mem::take(&mut self.frames)
    }

    /// Carries out a command at the end of what has been recorded.
    pub fn send(&mut self, command: MixerCommand) {
        if matches!(command, MixerCommand::Gain(..)) {
            let at = self.now + (-self.now).rem_euclid(GAIN_STEP);
            self.pending_gains.push_back(Timed { at, value: command });
        } else {
            self.mixer.execute(command);
        }
    }

    pub fn record_until(&mut self, time: Ticks) {
        while self.pending_gains.front().is_some_and(|gain| gain.at <= time) {
            let Some(gain) = self.pending_gains.pop_front() else { break };
            self.mix_until(gain.at);
            self.mixer.execute(gain.value);
        }
        self.mix_until(time);
        self.now = time;
    }

    fn mix_until(&mut self, time: Ticks) {
        let due = (seconds(time) * f64::from(RATE)).round() as u64;
        let count = due.saturating_sub(self.frames_mixed);
        let first = self.frames.len();
        self.frames.resize(first + count as usize, [0.0; 2]);
        self.mixer.fill(&mut self.frames[first..]);
        self.frames_mixed += count;
    }
}
