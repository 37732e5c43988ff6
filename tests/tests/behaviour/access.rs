//! Fallbacks for a reader who lacks a sensor, uses a screen reader, or wants less motion.

use macf::Gesture::Tap;
use macf::{Backend, Bounds, Sensor, Trigger, Wake};
use serde_json::json;

use crate::support::*;

fn bounds(x: f32, y: f32, width: f32, height: f32) -> Bounds {
    Bounds { x, y, width, height }
}

#[test]
fn armed_tracks_have_their_description_and_their_bounds_on_the_surface() {
    let door = with(button("door", 350.0, 20.0), json!({"description": "Open the door"}));
    let lamp = with(button("lamp", 0.0, 0.0), json!({"mask": [10, 10, 50, 10, 50, 40]}));
    let hidden = with(button("hidden", 0.0, 0.0), json!({"visible": 0}));
    let clips = json!([
        {"id": "room", "description": "A room", "objects": [door, lamp, hidden]},
        {"id": "later", "life": [5], "objects": [button("later", 0.0, 0.0)]},
    ]);
    let tracks = [track("accelerator", json!([12]), "play", json!([])), on_event("x", "stop", json!([]))];
    let reader = Comic::of(json!({"movieClips": clips, "actionTracks": tracks})).show(800, 600);
    let armed = reader.player.armed_tracks();
    let seen: Vec<_> =
        armed.iter().map(|t| (t.trigger.clone(), t.action, t.description.as_deref(), t.bounds)).collect();
    let expected = [
        (Trigger::Sensor(Sensor::Acceleration), "play", None, bounds(0.0, 0.0, 800.0, 600.0)),
        (Trigger::Gesture(vec![Tap]), "link", Some("Open the door"), bounds(700.0, 40.0, 100.0, 200.0)),
        (Trigger::Gesture(vec![Tap]), "link", Some("A room"), bounds(20.0, 20.0, 80.0, 60.0)),
    ];
    assert_eq!(seen, expected);
}

#[test]
fn firing_a_track_does_what_its_input_would_but_only_while_it_is_armed() {
    let dark = |url: &str| link("light_intensity", json!([null, 10]), url);
    let tracks = [dark("one"), link("light_intensity", json!([90]), "bright"), dark("two")];
    let first = json!({"movieClips": [{"id": "c", "life": [0, 2], "actionTracks": tracks}]});
    let mut reader = Comic::new([movie("a", 3.0, first.clone()), movie("b", 3.0, first)]).read();
    let id = reader.player.armed_tracks()[0].id;
    assert!(reader.player.fire(at(1.0), id));
    assert_eq!(reader.until(1.0), ["1 link one", "1 link two"]);
    assert!(!reader.player.fire(at(2.0), id));
    assert_eq!(reader.until(3.5), ["3 movie b"]);
    assert!(!reader.player.fire(at(3.5), id), "it names a track of the movie before");
}

#[test]
fn descriptions_come_in_the_order_of_the_file_and_only_of_what_is_on_stage() {
    let said = |text: &str, more| with(json!({"assetId": "box", "description": text}), more);
    let objects = [
        said("first", json!({"zOrder": 5, "x": 10})),
        said("second", json!({"zOrder": -5})),
        said("hidden", json!({"visible": 0})),
        said("arriving", json!({"tracks": {"x": keys(&[(0.0, 500), (1.0, 0)])}})),
    ];
    let clips = json!([{"id": "c", "description": "panel", "objects": objects}, {"id": "d", "life": [1], "description": "later"}]);
    let mut reader = Comic::of(json!({"description": "page", "movieClips": clips})).read();
    let texts = |reader: &Reader| Vec::from_iter(reader.player.descriptions().into_iter().map(|found| found.text));
    assert_eq!(texts(&reader), ["page", "panel", "first", "second"]);
    assert_eq!(reader.player.descriptions()[2].bounds, bounds(10.0, 0.0, 100.0, 100.0));
    reader.until(1.0);
    assert_eq!(texts(&reader), ["page", "panel", "first", "second", "arriving", "later"]);
}

/// A button slides in over 4 seconds, and then the panel waits for it under falling rain.
fn sliding() -> Comic {
    let slide = json!({"assetId": "box", "tracks": {"x": ramp(&[(0.0, 0.0), (4.0, 300.0)])}, "actionTracks": [on(Tap, "play", json!([]))]});
    let drop = json!({"assetId": "box", "x": 150, "tracks": {"y": ramp(&[(0.0, 150.0), (1.0, 300.0)])}});
    Comic::of(json!({
        "movieClips": [{"id": "c", "objects": [slide, {"assetId": "rain"}]}],
        "tracks": {"event": keys(&[(5.0, "wait")])},
        "actionTracks": [on_event("wait", "stop", json!([]))],
    }))
    .asset(json!({"id": "rain", "type": "movieClip", "loop": 1, "children": [drop]}))
}

#[test]
fn reduced_motion_cuts_from_one_resting_state_to_the_next() {
    let gpu = macf_tests::gpu(Backend::Vulkan);
    let picture = |time: f64, is_reduced: bool| {
        let mut reader = sliding().read();
        reader.player.set_reduced_motion(is_reduced);
        reader.until(time);
        reader.player.snapshot(&gpu, 40, 30).unwrap()
    };
    let (before, after) = (picture(0.0, false), picture(4.0, false));
    assert!(before != after && picture(1.9, false) != before);
    assert_eq!(picture(1.9, true), before);
    assert_eq!(picture(2.1, true), after);
}

#[test]
fn with_reduced_motion_few_frames_are_asked_for_and_the_story_can_be_finished() {
    let mut reader = sliding().show(40, 30);
    reader.player.set_reduced_motion(true);
    let mut times = vec![0.0];
    loop {
        match reader.settled_frame(times[times.len() - 1]).wake {
            Wake::At(time) if times.len() < 10 => times.push(time.as_secs_f64()),
            wake => break assert_eq!(wake, Wake::OnInput),
        }
    }
    assert_eq!(times, [0.0, 2.0, 4.0, 5.0]);
    reader.gesture(6.0, Tap, 350.0, 50.0);
    assert_eq!(reader.until(20.0), ["11 ended"]);
}

#[test]
fn reduced_motion_does_not_lock_away_a_button_that_blinks() {
    let blinking = with(button("on", 0.0, 0.0), json!({"tracks": {"visible": keys(&[(0.0, 0), (0.5, 1)])}}));
    let asset = json!({"id": "blink", "type": "movieClip", "loop": 1, "children": [blinking]});
    let mut reader = Comic::of_objects(json!([{"assetId": "blink"}])).asset(asset).read();
    reader.player.set_reduced_motion(true);
    assert_eq!(reader.tap(0.75), ["0.75 link on"]);
    assert!(reader.player.fire(at(0.75), reader.player.armed_tracks()[0].id));
    assert_eq!(reader.until(0.75), ["0.75 link on"]);
}
