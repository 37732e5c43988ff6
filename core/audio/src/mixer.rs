//! Adds up the voices.

use crate::limiter::Limiter;
use crate::ramp::GainRamp;
use crate::resample::Resampler;
use crate::sound::Playback;
use crate::{Frame, RATE, Sound};

/// A sound that is cut or joined in its middle fades for 5 ms, which is too short to hear as a fade.
const DECLICK: u32 = RATE / 200;

/// What to do from the next frame of the mix on. A voice is named by any number.
#[derive(Clone, Debug)]
pub enum MixerCommand {
    /// Begin a voice. It ends by itself after its last loop.
    Start {
        /// Its name.
        voice: u64,
        /// What it plays.
        sound: Sound,
        /// Where it starts, in seconds from the start of its first loop.
        offset: f64,
        /// How often the sound plays in all, or `None` for ever.
        loops: Option<u32>,
        /// Linear, 0 to 1.
        gain: f32,
    },
    /// Ramp a voice to a new gain.
    Gain(u64, f32),
    /// End a voice.
    Stop(u64),
    /// End every voice.
    StopAll,
    /// Ramp the whole mix to a new gain.
    Master(f32),
}

struct Voice {
    name: Option<u64>,
    playback: Playback,
    resample: Resampler,
    gain: GainRamp,
    /// Frames of the mix until it is gone.
    left: u64,
}

impl Voice {
    /// Fades it out, and frees its name.
    fn stop(&mut self) {
        self.gain.ramp_to(0.0, DECLICK);
        self.name = None;
        self.left = self.left.min(DECLICK.into());
    }
}

/// Mixes voices at [`RATE`].
pub struct Mixer {
    voices: Vec<Voice>,
    master: GainRamp,
    limiter: Limiter,
    ramp_frames: u32,
    scratch: Vec<Frame>,
}

impl Mixer {
    /// A silent mixer. A change of gain takes `ramp_frames` frames: a fade is smooth if its steps come that often.
    pub fn new(ramp_frames: u32) -> Self {
        let ramp_frames = ramp_frames.max(DECLICK);
        Self {
            voices: Vec::new(),
            master: GainRamp::at(1.0),
            limiter: Limiter::default(),
            ramp_frames,
            scratch: Vec::new(),
        }
    }

    /// Carries out a command.
    pub fn execute(&mut self, command: MixerCommand) {
        let named = |name: u64| move |voice: &&mut Voice| voice.name == Some(name);
        match command {
            MixerCommand::Start { voice, sound, offset, loops, gain: target } => {
                let resample = Resampler::new(f64::from(RATE) / f64::from(sound.rate()));
                let playback = Playback::new(sound, offset, loops);
                let mut gain = GainRamp::at(if offset > 0.0 { 0.0 } else { target });
                gain.ramp_to(target, DECLICK);
                let left = (playback.remaining() * f64::from(RATE)).round() as u64;
                self.voices.push(Voice { name: Some(voice), playback, resample, gain, left });
            }
            MixerCommand::Gain(name, gain) => {
                for voice in self.voices.iter_mut().filter(named(name)) {
                    voice.gain.ramp_to(gain, self.ramp_frames);
                }
            }
            MixerCommand::Stop(name) => self.voices.iter_mut().filter(named(name)).for_each(Voice::stop),
            MixerCommand::StopAll => self.voices.iter_mut().for_each(Voice::stop),
            MixerCommand::Master(gain) if self.voices.is_empty() => self.master = GainRamp::at(gain),
            MixerCommand::Master(gain) => self.master.ramp_to(gain, self.ramp_frames),
        }
    }

    /// Whether any voice is playing.
    pub fn is_playing(&self) -> bool {
        !self.voices.is_empty()
    }

    /// Whether the master gain has come to rest at 0.
    pub fn is_muted(&self) -> bool {
        self.master.value() == 0.0 && self.master.target() == 0.0
    }

    /// Makes the next frames of the mix.
    pub fn fill(&mut self, out: &mut [Frame]) {
        out.fill([0.0; 2]);
        for voice in &mut self.voices {
            self.scratch.resize(voice.left.min(out.len() as u64) as usize, [0.0; 2]);
            voice.resample.fill(&mut self.scratch, |input| voice.playback.fill(input));
            for (sum, frame) in out.iter_mut().zip(&self.scratch) {
                let [left, right] = voice.gain.apply(*frame);
                *sum = [sum[0] + left, sum[1] + right];
            }
            voice.left -= self.scratch.len() as u64;
        }
        self.voices.retain(|voice| voice.left > 0);
        for frame in out {
            *frame = self.master.apply(self.limiter.apply(*frame));
        }
    }
}
