//! Adds up the voices.

use crate::limiter::Limiter;
use crate::resample::Resample;
use crate::sound::Playback;
use crate::{Frame, RATE, Sound};

/// A sound that is cut or joined in its middle fades for 5 ms, which is too short to hear as a fade.
const DECLICK: u32 = RATE / 200;

/// What to do from the next frame of the mix on. A voice is named by any number.
#[derive(Clone, Debug)]
pub enum Order {
    /// Begin a voice. It ends by itself after its last round.
    Start {
        /// Its name.
        voice: u64,
        /// What it plays.
        sound: Sound,
        /// How many seconds into its rounds it starts.
        offset: f64,
        /// How many rounds it has in all, or `None` for ever.
        rounds: Option<u32>,
        /// Linear, 0 to 1.
        gain: f32,
    },
    /// Glide a voice to a new gain.
    Gain(u64, f32),
    /// End a voice.
    Stop(u64),
    /// Glide the whole mix to a new gain.
    Master(f32),
}

/// A gain that moves in a straight line, so that a change makes no click.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Glide {
    target: f32,
    step: f32,
    left: u32,
}

impl Glide {
    pub fn at(gain: f32) -> Self {
        Self { target: gain, step: 0.0, left: 0 }
    }

    pub fn value(&self) -> f32 {
        self.target - self.step * self.left as f32
    }

    pub fn to(&mut self, target: f32, frames: u32) {
        *self = Self { target, step: (target - self.value()) / frames as f32, left: frames };
    }

    pub fn apply(&mut self, frame: Frame) -> Frame {
        let gain = self.value();
        self.left = self.left.saturating_sub(1);
        frame.map(|sample| sample * gain)
    }
}

struct Voice {
    name: Option<u64>,
    playback: Playback,
    resample: Resample,
    gain: Glide,
    /// Frames of the mix until it is gone.
    left: u64,
}

/// Mixes voices at [`RATE`].
pub struct Mixer {
    voices: Vec<Voice>,
    master: Glide,
    limiter: Limiter,
    glide: u32,
    scratch: Vec<Frame>,
}

impl Mixer {
    /// A silent mixer. A change of gain takes `glide` frames: a fade is smooth if its steps come that often.
    pub fn new(glide: u32) -> Self {
        let glide = glide.max(DECLICK);
        Self { voices: Vec::new(), master: Glide::at(1.0), limiter: Limiter::default(), glide, scratch: Vec::new() }
    }

    /// Carries out an order.
    pub fn order(&mut self, order: Order) {
        let named = |name: u64| move |voice: &&mut Voice| voice.name == Some(name);
        match order {
            Order::Start { voice, sound, offset, rounds, gain: target } => {
                let resample = Resample::new(f64::from(RATE) / f64::from(sound.rate()));
                let playback = Playback::new(sound, offset, rounds);
                let mut gain = Glide::at(if offset > 0.0 { 0.0 } else { target });
                gain.to(target, DECLICK);
                let left = (playback.remaining() * f64::from(RATE)).round() as u64;
                self.voices.push(Voice { name: Some(voice), playback, resample, gain, left });
            }
            Order::Gain(name, gain) => {
                self.voices.iter_mut().filter(named(name)).for_each(|v| v.gain.to(gain, self.glide))
            }
            Order::Stop(name) => {
                for voice in self.voices.iter_mut().filter(named(name)) {
                    voice.gain.to(0.0, DECLICK);
                    (voice.name, voice.left) = (None, voice.left.min(DECLICK.into()));
                }
            }
            Order::Master(gain) if self.voices.is_empty() => self.master = Glide::at(gain),
            Order::Master(gain) => self.master.to(gain, self.glide),
        }
    }

    /// Whether any voice is playing.
    pub fn is_playing(&self) -> bool {
        !self.voices.is_empty()
    }

    /// Whether the master gain has come to rest at 0.
    pub fn is_muted(&self) -> bool {
        self.master.value() == 0.0 && self.master.target == 0.0
    }

    /// Makes the next frames of the mix.
    pub fn fill(&mut self, out: &mut [Frame]) {
        out.fill([0.0; 2]);
        self.voices.retain_mut(|voice| {
            self.scratch.resize(voice.left.min(out.len() as u64) as usize, [0.0; 2]);
            voice.resample.fill(&mut self.scratch, |input| voice.playback.fill(input));
            for (sum, frame) in out.iter_mut().zip(&self.scratch) {
                let [left, right] = voice.gain.apply(*frame);
                *sum = [sum[0] + left, sum[1] + right];
            }
            voice.left -= self.scratch.len() as u64;
            voice.left > 0
        });
        for frame in out {
            *frame = self.master.apply(self.limiter.apply(*frame));
        }
    }
}
