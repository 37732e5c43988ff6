//! What each action does, and when.

use macf::Gesture::{self, LongPress, SwipeLeft, Tap};
use macf::{ErrorKind, EventKind, Sensor, SoundOutput};
use serde_json::{Value, json};

use crate::support::*;

fn with_events(events: Value, tracks: &[Value]) -> Comic {
    Comic::of(json!({"tracks": {"event": events}, "actionTracks": tracks}))
}

#[test]
fn event_keys_fire_at_0_as_play_crosses_them_and_at_the_very_end() {
    let first =
        movie("a", 2.0, json!({"tracks": {"event": keys(&[(0.0, 1), (0.5, 2), (0.5, 3), (2.0, 4), (2.5, 5)])}}));
    let mut reader = Comic::new([first, movie("b", 1.0, json!({}))]).open(SoundOutput::Silent);
    assert_eq!(reader.until(0.0), ["0 movie a", "0 marker 1"]);
    assert_eq!(reader.until(9.0), ["0.5 marker 2", "0.5 marker 3", "2 marker 4", "2 movie b", "3 ended"]);
    assert_eq!(reader.state(), stopped("b", 1.0));
}

#[test]
fn stop_and_play_take_effect_at_the_exact_time_of_their_cause() {
    let tracks = [on_event("wait", "stop", json!([])), on(Tap, "play", json!([]))];
    let mut reader = with_events(keys(&[(1.25, "wait"), (2.0, "on")]), &tracks).read();
    assert_eq!(reader.until(5.0), ["1.25 marker wait"]);
    assert_eq!(reader.state(), stopped("a", 1.25));
    assert_eq!(reader.tap(6.0), NOTHING, "the key that it stands on doesn't fire again");
    assert_eq!(reader.until(7.0), ["6.75 marker on"]);
    assert_eq!(reader.state(), playing("a", 2.25));
}

#[test]
fn a_jump_goes_to_a_time_or_label_and_fires_no_event_not_even_where_it_lands() {
    let events = keys(&[(2.0, "passed"), (4.0, "here"), (4.5, "after"), (8.0, "here")]);
    for (action, to) in [("gotoAndPlay", json!(4)), ("gotoAndPlay", json!("4.0")), ("GOTOANDPLAY", json!("here"))] {
        let mut reader = with_events(events.clone(), &[on(Tap, action, json!([to]))]).read();
        assert_eq!([reader.tap(1.0), reader.until(2.0)].concat(), ["1.5 marker after"]);
        assert_eq!(reader.state(), playing("a", 5.0));
    }
    let mut reader = with_events(events, &[on(Tap, "gotoAndStop", json!(["here"]))]).read();
    assert_eq!([reader.tap(1.0), reader.until(20.0)].concat(), NOTHING);
    assert_eq!(reader.state(), stopped("a", 4.0));
    let labels: Vec<_> = reader.player.labels().into_iter().map(|label| (label.name, label.time)).collect();
    assert_eq!(labels, [("passed".into(), 2.0), ("here".into(), 4.0), ("after".into(), 4.5)]);
}

#[test]
fn a_jump_is_clamped_to_its_movie() {
    let jumps = [(Tap, "gotoAndStop", -5), (LongPress, "gotoAndStop", 99), (SwipeLeft, "gotoAndPlay", 99)];
    let tracks = jumps.map(|(gesture, action, to)| on(gesture, action, json!([to])));
    let mut reader = Comic::new([movie("a", 10.0, json!({"actionTracks": tracks})), movie("b", 5.0, json!({}))]).read();
    reader.tap(1.0);
    assert_eq!(reader.state(), stopped("a", 0.0));
    assert_eq!([reader.gesture(2.0, LongPress, 0.0, 0.0), reader.until(3.0)].concat(), NOTHING);
    assert_eq!(reader.state(), stopped("a", 10.0));
    assert_eq!(reader.gesture(4.0, SwipeLeft, 0.0, 0.0), ["4 movie b"]);
}

#[test]
fn the_rest_of_a_step_goes_on_from_where_an_action_leads() {
    let mut reader = with_events(keys(&[(3.0, "again")]), &[on_event("again", "gotoAndPlay", json!([1]))]).read();
    assert_eq!(reader.until(7.5), ["3 marker again", "5 marker again", "7 marker again"]);
    assert_eq!(reader.state(), playing("a", 1.5));
}

#[test]
fn goto_movie_plays_from_0_even_after_a_stop_or_the_end() {
    let tracks = [on(Tap, "stop", json!([])), on(Tap, "gotoMovie", json!(["c"]))];
    let last =
        json!({"tracks": {"event": keys(&[(0.0, "hello")])}, "actionTracks": [on(Tap, "gotoMovie", json!(["c"]))]});
    let movies = [movie("a", 5.0, json!({"actionTracks": tracks})), movie("b", 5.0, json!({})), movie("c", 2.0, last)];
    let mut reader = Comic::new(movies).read();
    assert_eq!(reader.tap(1.0), ["1 movie c", "1 marker hello"]);
    assert_eq!(reader.tap(5.0), ["3 ended", "5 movie c", "5 marker hello"]);
    assert_eq!(reader.state(), playing("c", 0.0));
}

#[test]
fn events_in_a_loop_go_on_during_a_stop_and_end_with_their_clip() {
    let clock = json!({"id": "clock", "type": "movieClip", "loop": 2, "tracks": {"event": keys(&[(0.5, "tick")])}});
    let clips = json!([{"id": "c", "life": [0, 3], "objects": [{"assetId": "clock"}]}]);
    let tracks = [on(Tap, "stop", json!([])), on(LongPress, "play", json!([]))];
    let mut reader = Comic::of(json!({"movieClips": clips, "actionTracks": tracks})).asset(clock).read();
    assert_eq!(reader.tap(1.0), ["0.5 marker tick"]);
    assert_eq!(reader.gesture(5.0, LongPress, 0.0, 0.0), ["2.5 marker tick", "4.5 marker tick"]);
    assert_eq!(reader.until(13.0), ["6.5 marker tick"]);
}

#[test]
fn an_endless_chain_stops_at_the_limit_with_one_error() {
    let by_event = with_events(keys(&[(0.0, "go")]), &[on_event("go", "gotoMovie", json!(["a"]))]);
    let by_sensor = Comic::of(json!({"actionTracks": [track("temperature", json!([0]), "gotoMovie", json!(["a"]))]}));
    for comic in [by_event, by_sensor] {
        let mut player = comic.open(SoundOutput::Silent).player;
        player.advance(at(0.0)).unwrap();
        player.set_reading(at(0.0), Sensor::Temperature, &[20.0]).unwrap();
        player.advance(at(5.0)).unwrap();
        let events = player.take_events();
        assert_eq!(events.iter().filter(|event| matches!(event.kind, EventKind::Movie { .. })).count(), 1 + 1000);
        let errors =
            events.iter().filter_map(|e| if let EventKind::Error(error) = &e.kind { Some(error) } else { None });
        let [error] = errors.collect::<Vec<_>>()[..] else { panic!("one error is due") };
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.to_string().contains("chain of actions"), "{error}");
        assert_eq!(Reader { player }.state(), stopped("a", 0.0));
    }
}

#[test]
fn many_actions_over_time_are_no_chain() {
    let mut reader = with_events(keys(&[(0.01, "go")]), &[on_event("go", "gotoAndPlay", json!([0]))]).read();
    assert_eq!(reader.until(30.0).len(), 3000);
    assert_eq!(reader.state(), playing("a", 0.0));
}

#[test]
fn a_link_tells_whether_the_reader_asked_for_it() {
    let tracks = [
        link("gesture", json!([6]), "tap"),
        link("event", json!([7]), "event"),
        link("temperature", json!([0]), "sensor"),
        on(Gesture::SwipeUp, "gotoMovie", json!(["a"])),
    ];
    let mut player = with_events(keys(&[(0.0, 7)]), &tracks).read().player;
    player.gesture(at(1.0), Tap, 0.0, 0.0);
    player.gesture(at(1.0), Gesture::SwipeUp, 0.0, 0.0);
    player.set_reading(at(2.0), Sensor::Temperature, &[5.0]).unwrap();
    assert!(player.fire(at(3.0), player.armed_tracks()[1].id));
    player.advance(at(3.0)).unwrap();
    let links = player.take_events().into_iter().filter_map(|event| match event.kind {
        EventKind::Link { url, by_gesture } => Some(format!("{url} {by_gesture}")),
        _ => None,
    });
    assert_eq!(links.collect::<Vec<_>>(), ["tap true", "event false", "sensor false", "sensor true"]);
}

#[test]
fn a_vibration_is_pulses_or_one_length_within_the_limits() {
    let cases = [
        ([3, 0], "3 0"),
        ([3, 2], "3 0"),
        ([99, 0], "20 0"),
        ([0, 10], "0 10"),
        ([0, 250], "0 0.25"),
        ([0, 60_000], "0 10"),
    ];
    for (params, expected) in cases {
        let mut reader = Comic::of(json!({"actionTracks": [on(Tap, "vibrate", json!(params))]})).read();
        assert_eq!(reader.tap(1.0), [format!("1 vibrate {expected}")]);
    }
}

#[test]
fn a_comic_cannot_buzz_without_end() {
    let in_a_minute = |params: Value| {
        let tracks = [on_event("go", "vibrate", params), on_event("go", "gotoAndPlay", json!([0]))];
        let events = with_events(keys(&[(0.0625, "go")]), &tracks).read().until(60.0);
        events.iter().filter(|line| line.contains("vibrate")).count()
    };
    // A burst of 4, and then two a second.
    assert_eq!(in_a_minute(json!([1, 0])), 4 + 119);
    // 20 seconds at once, and then half of the time.
    assert_eq!(in_a_minute(json!([0, 10])), 2 + 2);
}

#[test]
fn a_finger_that_rests_while_a_sound_loads_costs_no_time() {
    use std::time::Duration;
    for tracks in [json!([]), json!([link("gesture", json!([5]), "https://example.com/")])] {
        let clip = json!({"id": "c", "life": [0.25], "objects": [{"assetId": "s", "play": 1}]});
        let movie = json!({"id": "m", "totaltime": 9, "actionTracks": tracks, "movieClips": [clip]});
        let document = json!({"assets": [{"id": "s", "type": "sound", "fileId": "s.wav"}], "movies": [movie]});
        let mut player = macf_tests::player(&macf_tests::pack(&document, &[("s.wav", crate::waves::level(0.25, 0.1))]));
        player.advance(Duration::ZERO).unwrap();
        player.touch(Duration::ZERO, macf::Touch { pointer: 0, phase: macf::TouchPhase::Down, x: 0.0, y: 0.0 });
        player.advance(Duration::from_secs(1)).unwrap();
        assert_eq!(player.status().unwrap().time, 1.0);
    }
}
