//! Raw touches: what they become, and whether the host may pass them on.

use macf::TouchPhase::{Cancel, Down, Move, Up};
use macf::TouchUse::{Undecided, Unused, Used};
use macf::{Fit, Touch, TouchPhase, TouchUse, Wake};
use serde_json::json;

use crate::support::*;

impl Reader {
    fn finger(&mut self, pointer: u64, seconds: f64, phase: TouchPhase, [x, y]: [f32; 2]) -> TouchUse {
        self.player.touch(at(seconds), Touch { pointer, phase, x, y })
    }

    /// One finger from one point to another, and what it was to the player as it landed, moved and lifted.
    fn stroke(&mut self, [start, end]: [f64; 2], from: [f32; 2], to: [f32; 2]) -> [TouchUse; 3] {
        [self.finger(0, start, Down, from), self.finger(0, end, Move, to), self.finger(0, end, Up, to)]
    }

    fn touch_at(&mut self, seconds: f64, point: [f32; 2]) -> Vec<String> {
        self.stroke([seconds; 2], point, point);
        self.until(seconds)
    }
}

/// A movie that links to the name of each of these gestures.
fn listening(gestures: &[u8]) -> Comic {
    let names = ["left", "right", "down", "up", "long", "tap"];
    let tracks: Vec<_> = gestures.iter().map(|n| link("gesture", json!([n]), names[usize::from(n - 1)])).collect();
    Comic::of(json!({"actionTracks": tracks}))
}

#[test]
fn strokes_become_gestures_in_density_independent_pixels() {
    let cases = [
        ([0.0, 0.0], 0.25, "tap"),
        ([9.0, 0.0], 0.25, "tap"),
        ([11.0, 0.0], 0.25, ""),
        ([47.0, 0.0], 0.25, ""),
        ([-48.0, 20.0], 0.25, "left"),
        ([48.0, -20.0], 0.25, "right"),
        ([20.0, 48.0], 0.25, "down"),
        ([-20.0, -48.0], 0.25, "up"),
        ([25.0, 0.0], 0.0625, "right"),
        ([23.0, 0.0], 0.0625, ""),
    ];
    let comic = listening(&[1, 2, 3, 4, 5, 6]);
    for density in [1.0, 2.5, 4.0] {
        for ([x, y], seconds, name) in cases {
            let mut reader = comic.read();
            reader.player.set_density(density);
            reader.stroke([0.0, seconds], [200.0, 150.0], [200.0 + x * density, 150.0 + y * density]);
            let expected = Vec::from_iter((!name.is_empty()).then(|| format!("{seconds} link {name}")));
            assert_eq!(reader.until(1.0), expected, "{x}, {y} at density {density}");
        }
    }
}

#[test]
fn a_pause_between_landing_and_lift_cancels_the_gesture() {
    for (end, seconds) in [([50.0, 50.0], 0.1), ([150.0, 50.0], 0.1), ([50.0, 50.0], 0.9)] {
        for (pauses, plays_again) in [(false, false), (true, false), (true, true)] {
            let mut reader = listening(&[2, 5, 6]).read();
            reader.finger(0, 0.0, Down, [50.0; 2]);
            if pauses {
                reader.player.pause();
            }
            if plays_again {
                reader.player.play();
            }
            reader.finger(0, seconds, Move, end);
            reader.finger(0, seconds, Up, end);
            assert_eq!(reader.until(1.0).len(), usize::from(!pauses), "to {end:?} in {seconds} s");
        }
    }
}

#[test]
fn buffering_that_begins_after_the_landing_does_not_cancel_the_gesture() {
    let late_picture = json!([{"id": "c", "life": [1, 10], "objects": [{"assetId": "box"}]}]);
    let tracks = [on(macf::Gesture::Tap, "link", json!(["tap"]))];
    let mut reader = Comic::of(json!({"movieClips": late_picture, "actionTracks": tracks})).show(400, 300);
    reader.finger(0, 0.9, Down, [50.0; 2]);
    reader.player.frame(at(1.0));
    assert!(reader.player.status().unwrap().is_buffering);
    reader.finger(0, 1.0, Up, [50.0; 2]);
    assert_eq!(reader.until(1.0), ["1 link tap"]);
}

#[test]
fn a_long_press_fires_at_its_exact_time_however_late_the_frame_and_is_no_tap() {
    let mut reader = listening(&[5, 6]).read();
    reader.finger(0, 1.0, Down, [50.0; 2]);
    assert_eq!(reader.settled_frame(1.0).wake, Wake::At(at(1.5)));
    assert_eq!(reader.finger(0, 1.25, Move, [55.0; 2]), Undecided);
    assert_eq!(lines(&reader.player.frame(at(3.0)).events), ["1.5 link long"]);
    assert_eq!(reader.finger(0, 4.0, Up, [55.0; 2]), Used);
    assert_eq!(reader.until(5.0), NOTHING);
}

#[test]
fn a_finger_that_rested_where_nothing_takes_a_long_press_can_swipe_but_not_tap() {
    let mut reader = listening(&[1, 6]).read();
    assert_eq!(reader.stroke([0.0, 1.0], [200.0; 2], [100.0, 200.0]), [Undecided, Used, Used]);
    assert_eq!(reader.stroke([2.0, 3.0], [200.0; 2], [198.0, 200.0]), [Undecided, Undecided, Unused]);
    assert_eq!(reader.until(4.0), ["1 link left"]);
}

#[test]
fn a_pager_gets_the_touches_that_the_comic_has_no_use_for() {
    let mut reader = listening(&[1, 6]).show(400, 300);
    assert_eq!(reader.stroke([0.0, 0.1], [200.0; 2], [100.0, 200.0]), [Undecided, Used, Used]);
    assert_eq!(reader.stroke([1.0, 1.1], [200.0; 2], [300.0, 200.0]), [Undecided, Unused, Unused]);
    assert_eq!(reader.stroke([2.0, 2.1], [200.0; 2], [200.0; 2]), [Undecided, Undecided, Used]);

    let mut deaf = listening(&[]).show(400, 300);
    deaf.player.set_zoom_gestures(false);
    assert_eq!(deaf.stroke([0.0, 0.1], [200.0; 2], [100.0, 200.0]), [Unused; 3]);
}

#[test]
fn a_cancelled_touch_and_one_with_a_second_finger_make_no_gesture() {
    let mut reader = listening(&[1, 2, 3, 4, 5, 6]).read();
    reader.finger(0, 0.0, Down, [50.0; 2]);
    assert_eq!(reader.finger(0, 0.1, Cancel, [50.0; 2]), Unused);
    reader.finger(0, 1.0, Up, [50.0; 2]);
    for (pointer, phase, x) in [(0, Down, 50.0), (1, Down, 90.0), (1, Up, 90.0), (0, Move, 250.0), (0, Up, 250.0)] {
        reader.finger(pointer, 2.0, phase, [x, 50.0]);
    }
    assert_eq!(reader.touch_at(4.0, [50.0; 2]), ["4 link tap"]);
}

#[test]
fn a_finger_whose_lift_was_lost_begins_afresh() {
    let mut reader = Comic::of_objects(json!([button("old", 0.0, 0.0), button("new", 200.0, 0.0)])).read();
    reader.finger(0, 0.0, Down, [50.0; 2]);
    assert_eq!(reader.touch_at(0.25, [250.0, 50.0]), ["0.25 link new"]);
}

#[test]
fn a_gesture_goes_to_the_object_that_it_started_on() {
    let runner = with(button("runner", 0.0, 0.0), json!({"tracks": {"x": ramp(&[(0.0, 0.0), (0.25, 300.0)])}}));
    let mut reader = Comic::of_objects(json!([runner])).read();
    reader.stroke([0.0, 0.25], [50.0; 2], [50.0; 2]);
    assert_eq!(reader.until(1.0), ["0.25 link runner"]);
}

#[test]
fn a_paused_comic_takes_no_gesture() {
    let mut reader = listening(&[6]).read();
    reader.player.pause();
    assert_eq!(reader.touch_at(0.0, [50.0; 2]), NOTHING);
}

#[test]
fn a_touch_goes_through_fit_and_zoom() {
    // Where the button, at 100 to 200 on the stage, lies on a surface of 800 x 1200.
    let cases = [
        (Fit::Contain, 1.0, [200.0, 500.0, 400.0, 700.0]),
        (Fit::Cover, 1.0, [0.0, 400.0, 400.0, 800.0]),
        (Fit::Fill, 1.0, [200.0, 400.0, 400.0, 800.0]),
        (Fit::None, 1.0, [300.0, 550.0, 400.0, 650.0]),
        (Fit::Fill, 1.5, [300.0, 600.0, 600.0, 1200.0]),
    ];
    for (fit, zoom, [left, top, right, bottom]) in cases {
        let mut reader = Comic::of_objects(json!([button("x", 100.0, 100.0)])).show(800, 1200);
        reader.player.set_zoom_gestures(false);
        reader.player.set_fit(fit);
        reader.player.set_zoom(zoom, 0.0, 0.0);
        let bounds = reader.player.armed_tracks()[0].bounds;
        assert_eq!([bounds.x, bounds.y, bounds.x + bounds.width, bounds.y + bounds.height], [left, top, right, bottom]);
        for (x, y, step) in [(left, top, 1.0), (right, bottom, -1.0)] {
            let hits =
                [[x + step, y + step], [x - step, y + step], [x + step, y - step]].map(|p| reader.touch_at(0.0, p));
            assert_eq!(hits.map(|events| events.len()), [1, 0, 0], "{fit:?} at {zoom}");
        }
    }
}

#[test]
fn a_pinch_zooms_about_the_fingers_and_a_drag_pans_until_the_edge() {
    let left = link("gesture", json!([1]), "left");
    let clips = json!([{"id": "c", "objects": [button("x", 150.0, 100.0)]}]);
    let mut reader = Comic::of(json!({"movieClips": clips, "actionTracks": [left]})).show(400, 300);
    reader.finger(0, 0.0, Down, [150.0, 150.0]);
    assert_eq!(reader.finger(1, 0.0, Down, [250.0, 150.0]), Used);
    for (pointer, phase, x) in [(0, Move, 100.0), (1, Move, 300.0), (0, Up, 100.0), (1, Up, 300.0)] {
        assert_eq!(reader.finger(pointer, 0.1, phase, [x, 150.0]), Used);
    }
    let corner = |reader: &Reader| {
        let bounds = reader.player.armed_tracks()[1].bounds;
        [bounds.x, bounds.y].map(f32::round)
    };
    assert!((reader.player.zoom() - 2.0).abs() < 1e-5);
    assert_eq!(corner(&reader), [100.0, 50.0]);

    assert_eq!(reader.stroke([1.0, 1.1], [300.0, 150.0], [240.0, 150.0]), [Undecided, Used, Used]);
    assert_eq!(corner(&reader), [40.0, 50.0]);
    reader.stroke([2.0, 2.1], [300.0, 150.0], [0.0, 150.0]);
    assert_eq!(reader.until(3.0), NOTHING, "a pan is no swipe");
    reader.stroke([3.0, 3.25], [300.0, 150.0], [200.0, 150.0]);
    assert_eq!(reader.until(4.0), ["3.25 link left"], "at the edge it is one again");
}

#[test]
fn a_double_tap_zooms_in_and_out_unless_the_comic_takes_taps() {
    let zoom_after = |reader: &mut Reader, taps: [(f64, f32); 2]| {
        let events: usize = taps.iter().map(|&(time, x)| reader.touch_at(time, [x, 150.0]).len()).sum();
        (reader.player.zoom(), events)
    };
    let mut reader = listening(&[]).show(400, 300);
    assert_eq!(zoom_after(&mut reader, [(0.0, 200.0), (0.31, 200.0)]), (1.0, 0));
    assert_eq!(zoom_after(&mut reader, [(1.0, 200.0), (1.1, 241.0)]), (1.0, 0));
    assert_eq!(zoom_after(&mut reader, [(2.0, 200.0), (2.29, 239.0)]), (2.5, 0));
    assert_eq!(zoom_after(&mut reader, [(3.0, 200.0), (3.1, 200.0)]), (1.0, 0));
    assert_eq!(zoom_after(&mut listening(&[6]).show(400, 300), [(0.0, 200.0), (0.1, 200.0)]), (1.0, 2));
}
