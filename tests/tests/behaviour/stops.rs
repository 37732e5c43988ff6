//! What `validate` says of stops that a reader can't leave.

use macf::Gesture::Tap;
use macf_format::Limits;
use serde_json::{Value, json};

use crate::support::*;

fn warnings(comic: &Comic) -> Vec<String> {
    let problems = macf_project::validate(&macf_tests::archive(comic.bytes()), &Limits::default(), &mut |_, _| {});
    problems.unwrap().into_iter().filter(|p| p.table == "15" && !p.is_error()).map(|p| p.message).collect()
}

/// A movie that stops at 2 s, with one clip.
fn waiting(clip: Value) -> Comic {
    Comic::of(json!({
        "tracks": {"event": keys(&[(2.0, "wait"), (3.0, "later")])},
        "actionTracks": [on_event("wait", "stop", json!([]))],
        "movieClips": [with(json!({"id": "c", "objects": [{"assetId": "box"}]}), clip)],
    }))
}

const DEAD_END: [&str; 1] = [r#"nothing can leave the stop at 2 s in the movie "a": it is a dead end"#];

#[test]
fn a_stop_without_a_way_on_is_a_dead_end() {
    for clip in [
        json!({}),
        json!({"actionTracks": [on(Tap, "link", json!(["x"]))]}),
        json!({"actionTracks": [on(Tap, "gotoAndStop", json!(["wait"]))]}),
        json!({"actionTracks": [on_event("later", "play", json!([]))]}),
        json!({"life": [0, 2], "actionTracks": [on(Tap, "play", json!([]))]}),
        json!({"visible": 0, "actionTracks": [on(Tap, "play", json!([]))]}),
    ] {
        assert_eq!(warnings(&waiting(clip.clone())), DEAD_END, "{clip}");
    }
}

#[test]
fn a_gesture_a_common_sensor_or_a_timer_in_a_loop_is_a_way_on() {
    for exit in [
        on(Tap, "play", json!([])),
        on(Tap, "gotoMovie", json!(["a"])),
        track("accelerator", json!([9]), "gotoAndPlay", json!(["later"])),
    ] {
        assert_eq!(warnings(&waiting(json!({"life": [2], "actionTracks": [exit]}))), NOTHING);
    }
    let timer = json!({"id": "timer", "type": "movieClip", "loop": 5, "tracks": {"event": keys(&[(4.0, "ring")])}});
    let clip = json!({"objects": [{"assetId": "timer"}], "actionTracks": [on_event("ring", "play", json!([]))]});
    assert_eq!(warnings(&waiting(clip).asset(timer)), NOTHING);
}

#[test]
fn a_stop_that_only_a_rare_sensor_can_leave_is_named_with_it() {
    let exits = ["temperature", "air_pressure"].map(|sensor| track(sensor, json!([1]), "play", json!([])));
    let expected =
        r#"only a sensor that many phones lack (air_pressure, temperature) can leave the stop at 2 s in the movie "a""#;
    assert_eq!(warnings(&waiting(json!({"actionTracks": exits}))), [expected]);
}

#[test]
fn where_a_jump_stops_is_checked_too_unless_it_is_the_end_of_the_comic() {
    let jumping = |to: f64| Comic::of(json!({"actionTracks": [on(Tap, "gotoAndStop", json!([to]))]}));
    assert_eq!(warnings(&jumping(2.0)), DEAD_END);
    assert_eq!(warnings(&jumping(10.0)), NOTHING);
}
