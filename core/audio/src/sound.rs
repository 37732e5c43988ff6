//! A sound that is ready to play: a short one decoded, a long one still compressed.

use std::sync::Arc;

use crate::decoder::Decoder;
use crate::{Error, Frame, edit_list};

/// A sound with more frames than this, about 5 s, is decoded as it plays.
const MAX_DECODED_FRAMES: usize = 1 << 18;
const RATES: std::ops::RangeInclusive<u32> = 1_000..=768_000;

/// A sound. Clones share its data.
#[derive(Clone)]
pub struct Sound {
    data: Data,
    rate: u32,
    frames: u64,
}

#[derive(Clone)]
enum Data {
    Decoded(Arc<[Frame]>),
    /// The file, and how many frames of priming it starts with.
    Compressed(Arc<[u8]>, u64),
}

impl std::fmt::Debug for Sound {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Sound({} frames at {} Hz)", self.frames, self.rate)
    }
}

impl Sound {
    /// Opens a WAV, MP3, Ogg Vorbis, FLAC or AAC file. Its content decides the codec.
    pub fn open(bytes: Vec<u8>) -> Result<Self, Error> {
        let bytes: Arc<[u8]> = bytes.into();
        let mut decoder = Decoder::open(bytes.clone())?;
        let mut start = Vec::new();
        while start.len() <= MAX_DECODED_FRAMES {
            let Some(()) = decoder.decode(&mut start, false) else { break };
        }
        let rate = decoder.rate;
        if start.is_empty() {
            return Err(Error::Broken("it has no samples".into()));
        }
        if !RATES.contains(&rate) {
            return Err(Error::Broken(format!("its sample rate is {rate} Hz")));
        }
        let total = std::iter::from_fn(|| decoder.skip()).fold(start.len() as u64, u64::saturating_add);

        let in_frames = |seconds: f64| (seconds * f64::from(rate)).round() as u64;
        let (priming, length) = edit_list::audible_part(&bytes).unwrap_or((0.0, None));
        let priming = in_frames(priming).max(faac_priming(&bytes)).min(total - 1);
        let frames = length.map_or(u64::MAX, in_frames).clamp(1, total - priming);
        let data = if start.len() <= MAX_DECODED_FRAMES {
            Data::Decoded(start.iter().skip(priming as usize).take(frames as usize).copied().collect())
        } else {
            Data::Compressed(bytes, priming)
        };
        Ok(Self { data, rate, frames })
    }

    /// Its length in seconds.
    pub fn seconds(&self) -> f64 {
        self.frames as f64 / f64::from(self.rate)
    }

    /// How much memory it holds.
    pub fn bytes(&self) -> usize {
        match &self.data {
            Data::Decoded(frames) => size_of_val(&**frames),
            Data::Compressed(bytes, _) => bytes.len(),
        }
    }

    pub(crate) fn rate(&self) -> u32 {
        self.rate
    }
}

/// ADTS can't state how much silence its encoder put first. FAAC signs the first packet, which is that silence.
fn faac_priming(file: &[u8]) -> u64 {
    let is_adts = matches!(file, [0xff, second, ..] if second & 0xf6 == 0xf0);
    if is_adts && file.windows(7).take(16).any(|text| text == b"libfaac") { 1024 } else { 0 }
}

/// Reads a sound loop after loop with no gap, and then silence.
pub(crate) struct Playback {
    sound: Sound,
    /// Frames from the start of the first loop.
    position: u64,
    end: u64,
    stream: Option<Stream>,
}

impl Playback {
    /// Starts `offset` seconds into that many loops, or into an endless run of them.
    pub fn new(sound: Sound, offset: f64, loops: Option<u32>) -> Self {
        let end = loops.map_or(u64::MAX, |loops| sound.frames.saturating_mul(loops.into()));
        Self { position: ((offset * f64::from(sound.rate)).round() as u64).min(end), end, sound, stream: None }
    }

    /// How many seconds are left.
    pub fn remaining(&self) -> f64 {
        (self.end - self.position) as f64 / f64::from(self.sound.rate)
    }

    pub fn fill(&mut self, mut out: &mut [Frame]) {
        out.fill([0.0; 2]);
        while !out.is_empty() && self.position < self.end {
            let in_loop = self.position % self.sound.frames;
            let count = (self.sound.frames - in_loop).min(out.len() as u64) as usize;
            let (part, rest) = out.split_at_mut(count);
            match &self.sound.data {
                Data::Decoded(frames) => {
                    for (out, frame) in part.iter_mut().zip(frames.iter().skip(in_loop as usize)) {
                        *out = *frame;
                    }
                }
                Data::Compressed(bytes, priming) => {
                    if in_loop == 0 || self.stream.is_none() {
                        self.stream = Stream::at(bytes, self.sound.rate, priming + in_loop);
                    }
                    if let Some(stream) = &mut self.stream {
                        stream.fill(part);
                    }
                }
            }
            self.position += count as u64;
            out = rest;
        }
    }
}

/// A long sound, decoded a packet at a time.
struct Stream {
    decoder: Decoder,
    ready: Vec<Frame>,
    /// Frames to drop before any is used.
    unwanted: u64,
    has_skipped: bool,
}

impl Stream {
    fn at(bytes: &Arc<[u8]>, rate: u32, frame: u64) -> Option<Self> {
        // A packet depends on those before it, and is itself at most half of this.
        const PRE_ROLL: u64 = 1 << 17;
        let mut decoder = Decoder::open(bytes.clone()).ok()?;
        decoder.rate = rate;
        let mut unwanted = frame;
        while unwanted > PRE_ROLL {
            unwanted = decoder.skip().map_or(0, |frames| unwanted.saturating_sub(frames));
        }
        Some(Self { decoder, ready: Vec::new(), unwanted, has_skipped: unwanted < frame })
    }

    fn fill(&mut self, out: &mut [Frame]) {
        while self.ready.len() < out.len() {
            let Some(()) = self.decoder.decode(&mut self.ready, self.has_skipped) else { break };
            let dropped = self.unwanted.min(self.ready.len() as u64);
            self.ready.drain(..dropped as usize);
            self.unwanted -= dropped;
        }
        let count = out.len().min(self.ready.len());
        out[..count].copy_from_slice(&self.ready[..count]);
        self.ready.drain(..count);
    }
}
