//! The samples of the mix.

use macf::Gesture::Tap;
use macf::SoundOutput;
use serde_json::json;

use crate::support::*;
use crate::waves::*;

fn sampled(from: f64, count: usize, wave: impl Fn(f64) -> f64) -> Vec<Frame> {
    (0..count).map(|index| [wave(from + index as f64 / 48_000.0) as f32; 2]).collect()
}

#[test]
fn a_sound_that_plays_three_times_has_exactly_its_samples_three_times() {
    let mix = record(&placed(level(0.1, 0.25), 2.0, json!({"tracks": {"play": keys(&[(0.5, 3)])}})), 0.0, 1.0);
    let expected = [vec![[0.0; 2]; 24_000], vec![[0.25; 2]; 14_400], vec![[0.0; 2]; 9_600]].concat();
    assert!(mix == expected);
}

#[test]
fn loops_have_no_gap_whether_the_sound_is_kept_or_streamed() {
    for (rate, seconds) in [(48_000, 0.25), (44_100, 0.1), (8_000, 0.5), (48_000, 6.0), (44_100, 6.5)] {
        let comic = placed(wav(rate, seconds, tone(100.0, 0.5)), 20.0, json!({"play": 0}));
        let mix = record(&comic, 0.0, 14.0);
        let expected = sampled(0.0, mix.len(), tone(100.0, 0.5));
        let worst = mix.iter().zip(&expected).skip(500).map(|(a, b)| (a[0] - b[0]).abs()).fold(0.0, f32::max);
        // One sample of this tone is 0.0065, and the resampler is exact to 1/128 of a sample at 8 kHz.
        assert!(worst < 0.0004, "{seconds} s at {rate} Hz: {worst}");
    }
}

#[test]
fn a_seek_lands_on_the_right_sample_of_a_short_or_long_sound_and_fades_in() {
    for (seconds, time) in [(2.0, 1.75), (2.0, 3.5), (9.0, 1.25), (9.0, 7.0), (9.0, 15.5)] {
        let comic = placed(wav(48_000, seconds, sweep), 30.0, json!({"tracks": {"play": keys(&[(0.5, 2)])}}));
        let mix = record(&comic, time, 0.5);
        let expected = sampled((time - 0.5) % seconds, mix.len(), sweep);
        assert!(mismatch(&mix[240..], &expected[240..]) < 1e-4, "{time} s into {seconds} s");
        assert_eq!(mix[0], [0.0; 2]);
    }
}

#[test]
fn volume_is_linear_and_follows_its_track_without_clicks() {
    let volume = json!([
        {"time": 0, "value": 100, "curve": []}, {"time": 1, "value": 20}, {"time": 1.5, "value": 100}, {"time": 1.7512, "value": 0},
    ]);
    let mix = record(&placed(level(0.5, 0.5), 3.0, json!({"play": 0, "tracks": {"volume": volume}})), 0.0, 2.0);
    for (time, expected) in [(0.0, 0.5), (0.5, 0.3), (1.25, 0.1), (1.52, 0.5), (1.77, 0.0)] {
        let actual = mix[(time * 48_000.0) as usize][0];
        // The gain follows its track 5 ms late, and the steepest fade here falls by 0.4 a second.
        assert!((actual - expected).abs() <= 0.4 * 0.005 + 1e-4, "{actual} at {time}");
    }
    assert!(largest_step(&mix) < 0.5 / 239.0);
    assert!(largest_step(&mix[..48_000]) < 1.1 * 0.4 / 48_000.0, "a fade is a line and not a staircase");
    assert_eq!(record(&placed(level(0.5, 0.5), 3.0, json!({"play": 1, "volume": 25})), 0.0, 0.1)[0], [0.125; 2]);
}

#[test]
fn a_sound_that_is_cut_fades_out_in_5_ms() {
    let comic = Comic::of(json!({
        "movieClips": [{"id": "c", "objects": [{"assetId": "s", "play": 0}]}],
        "actionTracks": [on(Tap, "stopSound", json!([]))],
    }));
    let mut reader = comic.sound("s", level(0.3, 0.5)).open(SoundOutput::Recording);
    reader.until(0.0);
    reader.tap(0.5);
    reader.until(1.0);
    let mix = frames(reader.player.take_samples());
    assert_eq!((mix[23_999], mix[24_240]), ([0.5; 2], [0.0; 2]));
    assert!(largest_step(&mix) < 0.5 / 239.0);
}

#[test]
fn a_mix_that_is_too_loud_is_limited_and_not_clipped() {
    let loud = json!({"id": "loud", "life": [0, 1], "objects": vec![json!({"assetId": "s", "play": 0}); 3]});
    let comic = Comic::of(json!({"movieClips": [loud, {"id": "c", "objects": [{"assetId": "s", "play": 0}]}]}));
    let mix = record(&comic.sound("s", wav(48_000, 0.1, tone(200.0, 0.8))), 0.0, 3.0);
    assert!(mix.as_flattened().iter().all(|sample| sample.abs() <= 1.0));
    assert!(mismatch(&mix[480..48_000], &sampled(0.0, 48_000, tone(200.0, 1.0))) < 1e-3, "it stays a pure tone");
    assert!(mismatch(&mix[120_000..], &sampled(0.0, 24_000, tone(200.0, 0.8))) < 1e-3, "and the level comes back");
}

#[test]
fn master_volume_and_mute_ramp_and_a_muted_sound_keeps_playing() {
    let mut reader = placed(wav(48_000, 4.0, |time| time / 8.0), 9.0, json!({"play": 1})).open(SoundOutput::Recording);
    reader.player.set_volume(0.5);
    reader.until(0.0);
    for (time, is_muted) in [(1.0, true), (2.0, false), (3.0, false)] {
        reader.until(time);
        reader.player.set_muted(is_muted);
    }
    let mix = frames(reader.player.take_samples());
    assert_eq!([24_000, 72_000, 120_000].map(|index| mix[index][0]), [0.5 / 16.0, 0.0, 2.5 / 16.0]);
    assert!(largest_step(&mix) < 0.001);
}
