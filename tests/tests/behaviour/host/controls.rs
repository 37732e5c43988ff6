//! The names of tracks, the identity of accessibility nodes, and the sensor fallbacks.

use macf_host::*;
use serde_json::{Value, json};

use super::shell::*;
use crate::support::{Comic, keys, link, on, track};

fn described(text: &str, x: f64, tracks: Value) -> Value {
    json!({"assetId": "box", "x": x, "description": text, "actionTracks": tracks})
}

fn dark(action: &str, params: Value) -> Value {
    track("light_intensity", json!([null, 5]), action, params)
}

fn name(trigger: TrackTrigger, text: &str, number: Option<i32>) -> TrackName {
    TrackName { trigger, text: Some(text.to_owned()), number }
}

#[test]
fn tracks_that_fire_together_are_offered_once_under_the_action_that_moves_the_story() {
    let tracks = [dark("vibrate", json!([2, 0])), dark("gotoAndPlay", json!([5])), on(Gesture::Tap, "stop", json!([]))];
    let mut shell = Shell::playing(&Comic::of(json!({"actionTracks": tracks})));
    let armed = shell.controls().armed_tracks.clone();
    let offered: Vec<_> = armed.iter().map(|track| (track.sensor, track.action.as_str(), track.moves_story)).collect();
    assert_eq!(offered, [(Some(Sensor::Light), "gotoAndPlay", true), (None, "stop", false)]);

    shell.send([Command::Fire { track: armed[0].id }]);
    shell.frame();
    let pulses = vec![Pulse { start: 0.0, seconds: 0.1 }, Pulse { start: 0.2, seconds: 0.1 }];
    assert!(shell.events.contains(&Event::Vibrate { pulses }));
    assert_eq!(shell.status().time, 5.0);
}

#[test]
fn a_track_is_named_after_its_last_gesture_and_numbered_among_those_of_the_same_name() {
    let shell = Shell::playing(&Comic::of_objects(json!([
        described("A door", 0.0, json!([link("gesture", json!([1, 6]), "first")])),
        described("A gate", 100.0, json!([link("gesture", json!([6]), "second")])),
        described("A door", 200.0, json!([link("gesture", json!([6]), "third"), link("gesture", json!([4]), "up")])),
    ])));
    let button = |node: &AccessibilityNode| match &node.role {
        AccessibilityRole::Button { name, .. } => Some(name.clone()),
        AccessibilityRole::Text { .. } => None,
    };
    let names: Vec<TrackName> = shell.controls().accessibility_nodes.iter().filter_map(button).collect();
    let [tap, up] = [Gesture::Tap, Gesture::SwipeUp].map(|gesture| TrackTrigger::ByGesture { gesture });
    let door = |trigger: TrackTrigger, number: Option<i32>| name(trigger, "A door", number);
    assert_eq!(names, [door(tap, Some(1)), name(tap, "A gate", None), door(tap, Some(2)), door(up, None)]);
}

#[test]
fn only_a_sensor_track_that_moves_the_story_is_a_fallback_and_is_numbered_among_those() {
    let shell = Shell::playing(&Comic::of_objects(json!([
        described("A lamp", 0.0, json!([dark("vibrate", json!([1, 0])), on(Gesture::Tap, "gotoAndPlay", json!([1]))])),
        described("A lamp", 100.0, json!([dark("gotoAndStop", json!([2]))])),
    ])));
    let [fallback] = &shell.controls().sensor_fallbacks[..] else { panic!("{:?}", shell.controls()) };
    assert_eq!((fallback.sensor, fallback.track.action.as_str()), (Sensor::Light, "gotoAndStop"));
    assert_eq!(fallback.name, name(TrackTrigger::BySensor { sensor: Sensor::Light }, "A lamp", None));
}

#[test]
fn a_node_keeps_its_id_while_it_moves_and_its_neighbours_come_and_go() {
    let mut first = described("A moth", 0.0, json!([link("gesture", json!([6]), "first")]));
    first["tracks"] = json!({"x": keys(&[(0.0, 0.0), (1.0, 50.0)])});
    let mut second = described("A bat", 100.0, json!([link("gesture", json!([6]), "second")]));
    second["tracks"] = json!({"visible": keys(&[(0.0, 1.0), (1.0, 0.0), (2.0, 1.0)])});
    let twin = described("A moth", 200.0, json!([]));
    let mut shell = Shell::playing(&Comic::of_objects(json!([second, first, twin.clone(), twin])));
    let mut ids_at = |seconds: f64| -> Vec<i32> {
        shell.send([Command::Seek { seconds }]);
        shell.settle();
        shell.controls().accessibility_nodes.iter().map(|node| node.id).collect()
    };
    // The texts come first, and then the buttons.
    assert_eq!(ids_at(0.5), [1, 2, 3, 4, 5, 6]);
    assert_eq!(ids_at(1.5), [2, 3, 4, 6]);
    assert_eq!(ids_at(2.5), [7, 2, 3, 4, 8, 6]);
}

#[test]
fn a_node_that_has_no_place_covers_the_surface() {
    let outside = described("Far away", 900.0, json!([link("gesture", json!([6]), "far")]));
    let shell = Shell::playing(&Comic::of_objects(json!([outside])));
    let bounds: Vec<Bounds> = shell.controls().accessibility_nodes.iter().map(|node| node.bounds).collect();
    assert_eq!(bounds, [Bounds { x: 0.0, y: 0.0, width: 400.0, height: 300.0 }]);
}
