//! Our decoding against ffmpeg's.

use std::path::Path;
use std::process::Command;

use macf_audio::Sound;
use serde_json::json;

use crate::kit::*;
use crate::waves::*;

/// By how many frames `heard` is late, within 3 either way.
fn lag(heard: &[Frame], expected: &[Frame]) -> i32 {
    let miss = |lag: &i32| mismatch(&heard[(3 + lag) as usize..], &expected[3..]);
    (-3..=3).min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap()
}

/// Three moving averages. They take out the very top, where no two resamplers agree: one of the
/// files has a tenth of its energy above 20 kHz.
fn lows(frames: &[Frame]) -> Vec<Frame> {
    let sum = |near: &[Frame]| -> Frame { [0, 1].map(|side| near.iter().map(|frame| frame[side]).sum()) };
    (0..3).fold(frames.to_vec(), |frames, _| frames.windows(4).map(sum).collect())
}

/// How our decoding of a file differs from ffmpeg's, if it does.
fn difference(path: &Path) -> Option<String> {
    let (file, expected) = (std::fs::read(path).unwrap(), decoded_by_ffmpeg(path));
    let seconds = Sound::open(file.clone()).unwrap_or_else(|error| panic!("{}: {error}", path.display())).seconds();
    // At half volume the limiter has nothing to do, even where a lossy codec overshoots.
    let mix = record(&placed(file, seconds + 1.0, json!({"play": 1, "volume": 50})), 0.0, seconds);
    let heard: Vec<Frame> = mix.iter().map(|frame| frame.map(|sample| sample * 2.0)).collect();
    // These two state their exact length. ffmpeg's decoding drops the last 128 frames of a short Ogg,
    // and keeps the padding of an M4A.
    let length = match path.extension().is_some_and(|extension| extension == "ogg" || extension == "m4a") {
        true => (probe(path, "a", "duration").parse::<f64>().unwrap() * 48_000.0).round() as usize,
        false => expected.len(),
    };
    let (longer, common) = (heard.len() as i64 - length as i64, heard.len().min(expected.len()));
    let decibels = |heard: &[Frame], expected: &[Frame]| 20.0 * (rms(heard) / rms(expected)).log10();
    let louder = decibels(&heard[..common], &expected[..common]);
    let louder_lows = decibels(&lows(&heard[..common]), &lows(&expected[..common]));
    let (late, unlike) = (lag(&heard, &expected), mismatch(&lows(&heard), &lows(&expected)));
    let report =
        format!("{}: {longer} frames longer, {louder:.3} dB louder, {late} late, {unlike:.4} unlike", path.display());
    println!("{report}");
    (longer.abs() > 2 || louder.abs() > 0.35 || louder_lows.abs() > 0.05 || late != 0 || unlike > 0.02)
        .then_some(report)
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
            let round = (seconds * 48_000.0) as usize;
            // Where ffmpeg drops the end, the source stands in.
            let (mut expected, source) = (decoded_by_ffmpeg(&path), decoded_by_ffmpeg(&folder.path().join("in.wav")));
            expected.truncate(round);
            let expected = [&expected, &source[expected.len()..]].concat().repeat(2);
            let miss = mismatch(&record(&comic, 0.0, 2.0 * seconds), &expected);
            assert!(miss < 0.01, "{name}: {miss}");
            for share in [0.125, 0.75] {
                let landed = record(&comic, seconds * (1.0 + share), seconds / 2.0);
                let miss = mismatch(&landed[240..], &expected[(round as f64 * share) as usize + 240..]);
                assert!(miss < 0.01, "{name} from {share}: {miss}");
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
fn id3_tags_are_passed_over_whatever_they_hold() {
    let (decoy, sound) = (wav(48_000, 0.001, sweep), wav(48_000, 2.0, sweep));
    let size = [0, 0, (decoy.len() >> 7) as u8, decoy.len() as u8 & 0x7f];
    let file =
        [&b"ID3\x03\0\0"[..], &size, &decoy, b"ID3\x04\0\x10", &size, &decoy, b"3DI\x04\0\x10", &size, &sound].concat();
    assert_eq!(Sound::open(file.clone()).unwrap().seconds(), 2.0);
    assert!(Sound::open(file[..20].to_vec()).is_err());
}
