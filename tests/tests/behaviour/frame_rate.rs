//! The same inputs give the same story and the same sound, however time is cut into frames.

use std::time::Duration;

use macf::{Gesture, Player, Position, Sensor, SoundOutput};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use crate::support::*;
use crate::waves::{tone, wav};

/// Half of the times are round, so that causes coincide with each other and with frames.
fn time() -> impl Strategy<Value = f64> {
    prop_oneof![(0..=8).prop_map(|n| f64::from(n) / 4.0), (0..2000).prop_map(|n| f64::from(n) / 997.0)]
}

fn event_keys() -> impl Strategy<Value = Value> {
    vec((time(), select(&["p", "q", "r"][..])), 1..4).prop_map(|found| keys(&found))
}

fn action_track() -> impl Strategy<Value = Value> {
    let condition = prop_oneof![
        select(&[1, 6][..]).prop_map(|gesture| ("gesture", json!([gesture]))),
        select(&["p", "q", "r"][..]).prop_map(|value| ("event", json!([value]))),
        Just(("light_intensity", json!([50]))),
    ];
    let action = prop_oneof![
        2 => (select(&["gotoAndPlay", "gotoAndStop"][..]), time()).prop_map(|(name, to)| (name, json!([to]))),
        2 => select(&["play", "stop", "stopSound"][..]).prop_map(|name| (name, json!([]))),
        1 => select(&["a", "b"][..]).prop_map(|id| ("gotoMovie", json!([id]))),
        2 => select(vec![("playSound", json!(["s"])), ("vibrate", json!([2, 0])), ("link", json!(["x"]))]),
    ];
    (condition, action).prop_map(|((condition, value), (action, params))| track(condition, value, action, params))
}

fn any_movie(id: &'static str) -> impl Strategy<Value = Value> {
    let sound = (vec((time(), -1..3), 1..3), vec((time(), 0.0..100.0), 1..4));
    let parts = (event_keys(), vec(action_track(), 0..4), vec(action_track(), 0..3), vec(time(), 0..4), sound, time());
    parts.prop_map(move |(events, tracks, own, mut life, (plays, volumes), delay)| {
        life.sort_by(f64::total_cmp);
        let objects = json!([
            {"assetId": "box", "actionTracks": own, "tracks": {"x": ramp(&[(0.0, 0.0), (2.0, 80.0)])}},
            {"assetId": "s", "tracks": {"play": keys(&plays), "volume": ramp(&volumes)}},
            {"assetId": "loop", "startTime": delay},
        ]);
        let clips = json!([{"id": "c", "life": life, "objects": objects}]);
        movie(id, 2.0, json!({"tracks": {"event": events}, "actionTracks": tracks, "movieClips": clips}))
    })
}

fn any_comic() -> impl Strategy<Value = (Value, Value, Value)> {
    let looping = (event_keys(), 0.3..2.0, time()).prop_map(|(events, period, start)| {
        let children = json!([{"assetId": "t", "tracks": {"play": keys(&[(start, 1)])}}]);
        json!({"id": "loop", "type": "movieClip", "loop": period, "tracks": {"event": events}, "children": children})
    });
    (any_movie("a"), any_movie("b"), looping)
}

/// An input's time, and a number that chooses it.
type Script = Vec<(f64, u8)>;

fn play(comic: &[u8], script: &Script, fps: u32) -> (Vec<String>, Option<Position>, Vec<f32>) {
    let mut player = Player::from_bytes(comic.to_vec(), macf_tests::options(SoundOutput::Recording)).unwrap();
    let mut inputs = script.iter().peekable();
    for now in (0..=5 * fps).map(|frame| Duration::from_secs(frame.into()) / fps) {
        while let Some(&(time, choice)) = inputs.next_if(|(time, _)| at(*time) <= now) {
            player.advance(at(time)).unwrap();
            match choice {
                0 | 1 => _ = player.gesture(at(time), Gesture::Tap, 50.0, 50.0),
                2 => _ = player.gesture(at(time), Gesture::SwipeLeft, 50.0, 50.0),
                _ => player.set_reading(at(time), Sensor::Light, &[f64::from(choice - 3) * 80.0]).unwrap(),
            }
        }
        player.advance(now).unwrap();
    }
    (lines(&player.take_events()), player.position(), player.take_samples())
}

#[test]
fn events_state_and_sound_are_the_same_at_10_60_and_144_frames_a_second() {
    const CASES: u32 = 96;
    let (long, short) = (wav(48_000, 0.7, tone(300.0, 0.4)), wav(44_100, 0.05, tone(900.0, 0.4)));
    let script = vec((time().prop_map(|time| time * 2.0), 0..5_u8), 0..8);
    let (events, audible) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    let outcome =
        TestRunner::new(macf_tests::seeded(CASES)).run(&(any_comic(), script), |((a, b, looping), mut script)| {
            script.sort_by(|a, b| a.0.total_cmp(&b.0));
            let comic = Comic::new([a, b]).asset(looping).sound("s", long.clone()).sound("t", short.clone()).bytes();
            let slow = play(&comic, &script, 10);
            for fps in [60, 144] {
                let fast = play(&comic, &script, fps);
                prop_assert_eq!((&fast.0, &fast.1, fast.2.len()), (&slow.0, &slow.1, 5 * 48_000 * 2));
                prop_assert_eq!(fast.2.iter().zip(&slow.2).position(|(a, b)| (a - b).abs() > 1e-6), None);
            }
            events.set(events.get() + slow.0.len().min(30) as u32);
            audible.set(audible.get() + u32::from(slow.2.iter().any(|sample| *sample != 0.0)));
            Ok(())
        });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(events.get() > CASES * 8 && audible.get() > CASES / 2, "the cases are too dull: {events:?}, {audible:?}");
}
