//! Test signals, and measurements of sound.

use std::f64::consts::TAU;
use std::path::Path;
use std::process::Command;

use macf::SoundOutput;
use serde_json::{Value, json};

use crate::support::{Comic, success, with};

pub type Frame = [f32; 2];

/// A 16-bit mono WAV whose samples are a function of the time.
pub fn wav(rate: u32, seconds: f64, sample: impl Fn(f64) -> f64) -> Vec<u8> {
    let count = (seconds * f64::from(rate)).round() as u32;
    let words = |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>();
    let format = words(&[16, 1 << 16 | 1, rate, rate * 2, 16 << 16 | 2]);
    let header =
        [&b"RIFF"[..], &words(&[36 + count * 2]), b"WAVEfmt ", &format, b"data", &words(&[count * 2])].concat();
    let samples = (0..count).map(|index| (sample(f64::from(index) / f64::from(rate)) * 32_768.0).round() as i16);
    header.into_iter().chain(samples.flat_map(i16::to_le_bytes)).collect()
}

/// A steady level, in which any change of gain shows directly.
pub fn level(seconds: f64, level: f64) -> Vec<u8> {
    wav(48_000, seconds, |_| level)
}

pub fn tone(hertz: f64, amplitude: f64) -> impl Fn(f64) -> f64 + Copy {
    move |time| amplitude * (TAU * hertz * time).sin()
}

/// A tone that keeps rising, so that no stretch of it looks like another.
pub fn sweep(time: f64) -> f64 {
    0.5 * (TAU * (200.0 + 40.0 * time) * time).sin()
}

/// A comic whose one object is this file as the sound `s`.
pub fn placed(file: Vec<u8>, seconds: f64, attributes: Value) -> Comic {
    let clips = json!([{"id": "c", "objects": [with(json!({"assetId": "s"}), attributes)]}]);
    Comic::new([crate::support::movie("a", seconds, json!({"movieClips": clips}))]).sound("s", file)
}

pub fn frames(samples: Vec<f32>) -> Vec<Frame> {
    samples.as_chunks().0.to_vec()
}

/// That many seconds of a comic's mix, from a time in its first movie.
pub fn record(comic: &Comic, from: f64, seconds: f64) -> Vec<Frame> {
    let mut reader = comic.open(SoundOutput::Recording);
    if from > 0.0 {
        reader.player.seek(from);
    }
    reader.until(0.0);
    reader.until(seconds);
    frames(reader.player.take_samples())
}

/// What ffmpeg decodes from a file, at 48 kHz. A mono sound is on both sides at its full level.
pub fn decoded_by_ffmpeg(path: &Path) -> Vec<Frame> {
    let channels: usize = probe(path, "a", "channels").parse().unwrap();
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.args(["-v", "error", "-i"]).arg(path).args(["-map", "0:a", "-ar", "48000", "-f", "f32le", "-"]);
    let bytes = success(ffmpeg.output().expect("ffmpeg is installed"));
    let samples: Vec<f32> = bytes.as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes)).collect();
    samples.chunks(channels).map(|frame| [frame[0], frame[channels.min(2) - 1]]).collect()
}

/// What ffprobe says of the first video (`v`) or audio (`a`) stream, with commas between the entries.
pub fn probe(path: &Path, stream: &str, entries: &str) -> String {
    let mut ffprobe = Command::new("ffprobe");
    ffprobe.args(["-v", "error", "-of", "csv=p=0", "-select_streams", stream, "-show_entries"]);
    let output = success(ffprobe.arg(format!("stream={entries}")).arg(path).output().expect("ffprobe is installed"));
    String::from_utf8(output).unwrap().trim().trim_end_matches(',').to_owned()
}

pub fn rms(frames: &[Frame]) -> f64 {
    let sum: f64 = frames.as_flattened().iter().map(|sample| f64::from(*sample).powi(2)).sum();
    (sum / (frames.len() * 2) as f64).sqrt()
}

/// The level of the difference, as a share of the level of `expected`.
pub fn mismatch(actual: &[Frame], expected: &[Frame]) -> f64 {
    let difference: Vec<Frame> = actual.iter().zip(expected).map(|(a, b)| [a[0] - b[0], a[1] - b[1]]).collect();
    rms(&difference) / rms(&expected[..difference.len()])
}

/// The largest change from one sample to the next, which is what a click is.
pub fn largest_step(frames: &[Frame]) -> f32 {
    frames.windows(2).map(|pair| (pair[1][0] - pair[0][0]).abs()).fold(0.0, f32::max)
}
