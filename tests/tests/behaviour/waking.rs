//! When the player asks for its next frame.

use macf::Gesture::Tap;
use macf::Wake;
use serde_json::{Value, json};

use crate::support::*;
use crate::waves::level;

/// A panel that stops at 1 s, in the middle of a move, until it is tapped.
fn panel(more: Value) -> Comic {
    let mover = json!({"assetId": "box", "tracks": {"x": ramp(&[(0.0, 0.0), (2.0, 200.0)])}});
    Comic::of(json!({
        "tracks": {"event": keys(&[(1.0, "wait")])},
        "actionTracks": [on_event("wait", "stop", json!([])), on(Tap, "play", json!([]))],
        "movieClips": [{"id": "c", "objects": [mover, more]}],
    }))
}

fn rain() -> Value {
    let drop = json!({"assetId": "box", "tracks": {"y": ramp(&[(0.0, 0.0), (1.0, 200.0)])}});
    json!({"id": "rain", "type": "movieClip", "loop": 1, "children": [drop]})
}

#[test]
fn a_panel_that_waits_with_nothing_moving_asks_for_no_frames() {
    let with_music = panel(json!({"assetId": "s", "play": 0})).sound("s", level(0.25, 0.1));
    let with_hidden_rain = panel(json!({"assetId": "rain", "visible": 0})).asset(rain());
    for comic in [panel(button("x", 300.0, 200.0)), with_music, with_hidden_rain] {
        let mut reader = comic.show(40, 30);
        assert_eq!(reader.settled_frame(0.0).wake, Wake::Now);
        let update = reader.settled_frame(1.5);
        assert_eq!((update.wake, update.drew), (Wake::OnInput, true));
        let update = reader.settled_frame(60.0);
        assert_eq!((update.wake, update.drew), (Wake::OnInput, false));
        reader.player.gesture(at(70.0), Tap, 5.0, 250.0);
        assert_eq!(reader.settled_frame(70.0).wake, Wake::Now);
        assert_eq!(reader.state(), playing("a", 1.0));
    }
}

#[test]
fn a_hold_asks_for_a_frame_at_the_next_change() {
    let jumper = json!({"assetId": "box", "tracks": {"x": keys(&[(0.0, 0), (2.0, 100)])}});
    let clips = json!([{"id": "c", "life": [0, 7], "objects": [jumper]}]);
    let mut reader = Comic::of(json!({"movieClips": clips, "tracks": {"event": keys(&[(3.0, 1)])}})).show(40, 30);
    for (now, drew, next) in
        [(0.0, true, 2.0), (1.0, false, 2.0), (2.0, true, 3.0), (3.0, false, 7.0), (7.0, true, 10.0)]
    {
        let update = reader.settled_frame(now);
        assert_eq!((update.drew, update.wake), (drew, Wake::At(at(next))), "at {now}");
    }
    assert_eq!(reader.settled_frame(10.0).wake, Wake::OnInput);
}

#[test]
fn rain_keeps_falling_while_the_panel_waits_and_freezes_after_the_end() {
    let mut reader = panel(json!({"assetId": "rain", "description": "rain"})).asset(rain()).show(400, 300);
    reader.settled_frame(0.0);
    for (now, height) in [(1.25, 50.0), (1.5, 100.0), (30.75, 150.0)] {
        let update = reader.settled_frame(now);
        assert_eq!((update.wake, update.drew), (Wake::Now, true));
        assert_eq!((reader.player.descriptions()[0].bounds.y, reader.state()), (height, stopped("a", 1.0)));
    }
    reader.tap(31.0);
    assert_eq!(reader.settled_frame(50.0).wake, Wake::OnInput);
}

#[test]
fn a_limit_on_the_frame_rate_spaces_the_frames() {
    let mut reader = panel(button("x", 0.0, 0.0)).show(40, 30);
    reader.player.set_frame_rate_limit(Some(20));
    assert_eq!(reader.settled_frame(0.0).wake, Wake::At(at(0.05)));
}
