//! A change of sample rate by windowed sinc, with its delay taken out.

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Async, FixedAsync, Resampler as _, SincInterpolationParameters, WindowFunction};

use crate::Frame;

const CHUNK: usize = 128;
const TAPS: usize = 128;

pub(crate) struct Resampler {
    /// `None` when the rates are equal, so that samples pass unchanged.
    filter: Option<Async<f32>>,
    input: Vec<Frame>,
    /// Frames of silence that are still to go in before the source.
    lead_in: usize,
    output: [Frame; CHUNK],
    /// How many frames of output have been used or are to be dropped. It may pass `CHUNK`.
    used: usize,
}

impl Resampler {
    /// Makes `ratio` frames for each that it takes.
    pub fn new(ratio: f64) -> Self {
        let parameters = SincInterpolationParameters::new(TAPS, WindowFunction::BlackmanHarris);
        let make = || Async::new_sinc(ratio, 1.0, &parameters, CHUNK, 2, FixedAsync::Output).ok();
        let filter = (ratio != 1.0).then(make).flatten();
        // Output frame n is the input at (n + 1) / ratio - TAPS / 2.
        let delay = |lead_in: usize| (TAPS / 2 + lead_in) as f64 * ratio - 1.0;
        // Only whole frames can be dropped, so a little silence makes the delay whole. 44.1 kHz meets
        // 48 kHz every 147 frames.
        let error = |lead_in: &usize| ((delay(*lead_in) - delay(*lead_in).round()).abs() * 1000.0).round() as u32;
        let lead_in = (0..147).min_by_key(error).unwrap_or(0);
        let used = CHUNK + delay(lead_in).round().max(0.0) as usize;
        Self { filter, input: Vec::new(), lead_in, output: [[0.0; 2]; CHUNK], used }
    }

    /// Fills `out`, and calls `source` to fill a buffer whenever it needs more.
    pub fn fill(&mut self, out: &mut [Frame], mut source: impl FnMut(&mut [Frame])) {
        let Some(filter) = &mut self.filter else { return source(out) };
        for frame in out {
            while self.used >= CHUNK {
                self.used -= CHUNK;
                self.input.resize(filter.input_frames_next(), [0.0; 2]);
                let silent = self.lead_in.min(self.input.len());
                self.lead_in -= silent;
                self.input[..silent].fill([0.0; 2]);
                source(&mut self.input[silent..]);
                let input = InterleavedSlice::new(self.input.as_flattened(), 2, self.input.len());
                let output = InterleavedSlice::new_mut(self.output.as_flattened_mut(), 2, CHUNK);
                // The sizes are the ones that the filter asked for, so nothing here fails.
                if let (Ok(input), Ok(mut output)) = (input, output) {
                    let _ = filter.process_into_buffer(&input, &mut output, None);
                }
            }
            *frame = self.output[self.used];
            self.used += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    /// 4,800 frames at 48 kHz of a tone that was sampled at `rate`.
    fn resampled(tone: f64, rate: f64) -> Vec<Frame> {
        let (mut out, mut index) = (vec![[0.0; 2]; 4800], 0.0);
        Resampler::new(48_000.0 / rate).fill(&mut out, |input| {
            for frame in input {
                *frame = [(TAU * tone * index / rate).sin() as f32; 2];
                index += 1.0;
            }
        });
        out
    }

    #[test]
    fn a_tone_keeps_its_level_and_is_on_time() {
        for rate in [8_000.0, 22_050.0, 44_100.0, 96_000.0] {
            let (out, step) = (resampled(1000.0, rate), TAU * 1000.0 / 48_000.0);
            let along =
                |wave: fn(f64) -> f64| (2400..4800).map(|n| f64::from(out[n][0]) * wave(step * n as f64)).sum::<f64>();
            let (sine, cosine) = (along(f64::sin) / 1200.0, along(f64::cos) / 1200.0);
            let (level, lead) = (sine.hypot(cosine), cosine.atan2(sine));
            assert!((level - 1.0).abs() < 1e-3, "{rate}: level {level}");
            // The filter's table has 128 steps for each frame that it takes.
            assert!((lead / step).abs() <= 48_000.0 / rate / 128.0 + 0.005, "{rate}: {} frames early", lead / step);
            let noise = (2400..4800).map(|n| (f64::from(out[n][0]) - level * (step * n as f64 + lead).sin()).abs());
            assert!(noise.fold(0.0, f64::max) < 1e-4, "{rate}");
        }
    }

    #[test]
    fn a_tone_above_the_new_limit_is_removed_not_folded_back() {
        assert!(resampled(30_000.0, 96_000.0)[400..].iter().all(|frame| frame[0].abs() < 1e-4));
    }
}
