//! Our decoding against ffmpeg's.

use std::f64::consts::PI;
use std::path::Path;
use std::process::Command;

use macf_audio::Sound;
use serde_json::json;

use crate::support::*;
use crate::waves::*;

/// The tolerances that docs/sound.md states.
const MAX_LENGTH_ERROR_FRAMES: i64 = 2;
const MAX_LEVEL_ERROR_DB: f64 = 0.01;
const MAX_WAVEFORM_ERROR: f64 = 0.02;
/// Resamplers start to roll off around here, each in its own way.
const PASSBAND_HZ: f64 = 19_000.0;
/// The one file with so much energy above the passband that its level can be compared only within it.
const TREBLE_HEAVY: &str = "scroll_001.wav";

/// By how many frames `actual` is late, within 3 either way.
fn lag(actual: &[Frame], expected: &[Frame]) -> i32 {
    let error = |lag: &i32| mismatch(&actual[(3 + lag) as usize..], &expected[3..]);
    (-3..=3).min_by(|a, b| error(a).total_cmp(&error(b))).unwrap()
}

/// A Blackman-windowed sinc filter that halves the amplitude at [`PASSBAND_HZ`], and removes all above 20 kHz.
fn low_pass(frames: &[Frame]) -> Vec<Frame> {
    const HALF_LENGTH: i32 = 80;
    let cutoff = PASSBAND_HZ / 48_000.0;
    let tap = |offset: i32| {
        let (n, phase) = (f64::from(offset), PI * f64::from(offset) / f64::from(HALF_LENGTH));
        let sinc = if offset == 0 { 2.0 * cutoff } else { (2.0 * PI * cutoff * n).sin() / (PI * n) };
        (sinc * (0.42 + 0.5 * phase.cos() + 0.08 * (2.0 * phase).cos())) as f32
    };
    let taps: Vec<f32> = (-HALF_LENGTH..=HALF_LENGTH).map(tap).collect();
    let silence = vec![[0.0; 2]; HALF_LENGTH as usize];
    let filtered = |near: &[Frame]| [0, 1].map(|side| near.iter().zip(&taps).map(|(it, tap)| it[side] * tap).sum());
    [&silence, frames, &silence].concat().windows(taps.len()).map(filtered).collect()
}

fn decibels(actual: &[Frame], expected: &[Frame]) -> f64 {
    20.0 * (rms(actual) / rms(expected)).log10()
}

/// How our decoding of a file differs from ffmpeg's, if that is by more than the tolerances.
fn difference(path: &Path) -> Option<String> {
    let (file, expected) = (std::fs::read(path).unwrap(), decoded_by_ffmpeg(path));
    let seconds = Sound::open(file.clone()).unwrap_or_else(|error| panic!("{}: {error}", path.display())).seconds();
    // At half volume the limiter has nothing to do, even where a lossy codec overshoots.
    let mix = record(&placed(file, seconds + 1.0, json!({"play": 1, "volume": 50})), 0.0, seconds);
    let actual: Vec<Frame> = mix.iter().map(|frame| frame.map(|sample| sample * 2.0)).collect();
    // These two state their exact length. ffmpeg's decoding drops the last 128 frames of a short Ogg,
    // and keeps the padding of an M4A.
    let length = if path.extension().is_some_and(|extension| extension == "ogg" || extension == "m4a") {
        (probe(path, "a", "duration").parse::<f64>().unwrap() * 48_000.0).round() as usize
    } else {
        expected.len()
    };
    let longer = actual.len() as i64 - length as i64;
    let common = actual.len().min(expected.len());
    let (actual, expected) = (&actual[..common], &expected[..common]);
    let (actual_passband, expected_passband) = (low_pass(actual), low_pass(expected));
    let louder = decibels(actual, expected);
    let louder_in_passband = decibels(&actual_passband, &expected_passband);
    let late = lag(actual, expected);
    let waveform_error = mismatch(&actual_passband, &expected_passband);
    let treble_share = 1.0 - (rms(&expected_passband) / rms(expected)).powi(2);
    let report = format!(
        "{}: {longer} frames longer, {louder:.4} dB louder ({louder_in_passband:.4} in the passband, which lacks \
         {treble_share:.3} of the energy), {late} frames late, waveform off by {waveform_error:.4}",
        path.display()
    );
    println!("{report}");
    let is_level_right = if path.ends_with(TREBLE_HEAVY) {
        assert!(treble_share > 0.05, "it needs no exception: {report}");
        (-0.35..=0.0).contains(&louder)
    } else {
        louder.abs() <= MAX_LEVEL_ERROR_DB
    };
    let is_right = longer.abs() <= MAX_LENGTH_ERROR_FRAMES
        && is_level_right
        && louder_in_passband.abs() <= MAX_LEVEL_ERROR_DB
        && late == 0
        && waveform_error <= MAX_WAVEFORM_ERROR;
    if is_right { None } else { Some(report) }
}

#[test]
fn every_third_party_sound_matches_ffmpeg_in_length_level_and_timing() {
    let Some(folder) = macf_tests::third_party("audio") else { return };
    let entries = |folder: &Path| std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = entries(&folder).filter(|path| path.is_dir()).flat_map(|folder| entries(&folder));
    let sounds: Vec<_> = files.filter(|path| path.extension().is_some_and(|extension| extension != "txt")).collect();
    assert!(sounds.len() >= 26, "{sounds:?}");
    assert_eq!(sounds.iter().filter_map(|path| difference(path)).collect::<Vec<_>>(), NOTHING);
}

#[test]
fn a_chord_in_every_codec_matches_ffmpeg_in_length_level_and_timing() {
    let folder = tempfile::tempdir().unwrap();
    let chord = |time: f64| [233.0, 1_907.0, 6_151.0].map(|hertz| tone(hertz, 0.2)(time)).iter().sum();
    std::fs::write(folder.path().join("pcm.wav"), wav(44_100, 1.0, chord)).unwrap();
    let outputs = "a.mp3 a.ogg a.flac a.m4a a.aac -c:a pcm_f32le float.wav -c:a adpcm_ms adpcm.wav";
    let mut ffmpeg = Command::new("ffmpeg");
    success(
        ffmpeg.current_dir(&folder).args(["-v", "error", "-i", "pcm.wav"]).args(outputs.split(' ')).output().unwrap(),
    );
    let sounds: Vec<_> = folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(sounds.len(), 8);
    assert_eq!(sounds.iter().filter_map(|path| difference(path)).collect::<Vec<_>>(), NOTHING);
}

#[test]
fn every_codec_keeps_its_exact_length_loops_without_a_gap_and_seeks_to_the_sample() {
    let folder = tempfile::tempdir().unwrap();
    for seconds in [1.0, 8.0] {
        std::fs::write(folder.path().join("in.wav"), wav(48_000, seconds, sweep)).unwrap();
        let names = ["out.mp3", "out.ogg", "out.flac", "out.m4a"];
        let mut ffmpeg = Command::new("ffmpeg");
        success(ffmpeg.current_dir(&folder).args(["-v", "error", "-y", "-i", "in.wav"]).args(names).output().unwrap());
        for path in names.map(|name| folder.path().join(name)) {
            let (file, name) = (std::fs::read(&path).unwrap(), format!("{seconds} s of {}", path.display()));
            assert_eq!(Sound::open(file.clone()).unwrap().seconds(), seconds, "{name}");
            let comic = placed(file, 30.0, json!({"play": 0}));
            let loop_frames = (seconds * 48_000.0) as usize;
            // Where ffmpeg drops the end, the source stands in.
            let (mut expected, source) = (decoded_by_ffmpeg(&path), decoded_by_ffmpeg(&folder.path().join("in.wav")));
            expected.truncate(loop_frames);
            let expected = [&expected, &source[expected.len()..]].concat().repeat(2);
            let error = mismatch(&record(&comic, 0.0, 2.0 * seconds), &expected);
            assert!(error < 0.01, "{name}: {error}");
            for share in [0.125, 0.75] {
                let after_seek = record(&comic, seconds * (1.0 + share), seconds / 2.0);
                let error = mismatch(&after_seek[240..], &expected[(loop_frames as f64 * share) as usize + 240..]);
                assert!(error < 0.01, "{name} from {share}: {error}");
            }
        }
    }
}

#[test]
fn a_long_sound_is_held_as_its_file_and_not_decoded() {
    let file = wav(48_000, 20.0, sweep);
    assert_eq!(Sound::open(file.clone()).unwrap().bytes(), file.len());
}

#[test]
fn a_file_that_is_cut_short_plays_as_far_as_it_goes() {
    let file = wav(48_000, 2.0, sweep);
    let seconds = Sound::open(file[..file.len() / 2].to_vec()).unwrap().seconds();
    assert!((0.95..=1.0).contains(&seconds), "{seconds}");
}

#[test]
fn id3_tags_are_skipped_whatever_they_hold() {
    let (decoy, sound) = (wav(48_000, 0.001, sweep), wav(48_000, 2.0, sweep));
    let size = [0, 0, (decoy.len() >> 7) as u8, decoy.len() as u8 & 0x7f];
    let file =
        [&b"ID3\x03\0\0"[..], &size, &decoy, b"ID3\x04\0\x10", &size, &decoy, b"3DI\x04\0\x10", &size, &sound].concat();
    assert_eq!(Sound::open(file.clone()).unwrap().seconds(), 2.0);
    assert!(Sound::open(file[..20].to_vec()).is_err());
}
