//! How often the host walks a movie for its controls.
//!
//! In each test the described picture is elsewhere in every frame. So every walk gives an event, and those are counted.

use macf_host::*;
use serde_json::json;

use super::shell::*;
use crate::support::{Comic, on, ramp};

fn moving_comic() -> Comic {
    let tracks = json!({"x": ramp(&[(0.0, 0.0), (10.0, 100.0)])});
    let stop = on(Gesture::Tap, "gotoAndStop", json!([5]));
    let picture = json!({"assetId": "box", "description": "A box", "tracks": tracks, "actionTracks": [stop]});
    Comic::of_objects(json!([picture]))
}

fn touch(shell: &mut Shell, phase: TouchPhase, x: f32) {
    shell.send([Command::Touch { serial: 0, at: shell.now, pointer: 0, phase, x, y: 150.0 }]);
}

fn until_shown(shell: &mut Shell) {
    shell.until(|shell| shell.events.contains(&Event::FirstFrame));
}

/// The walks in 50 frames, 20 ms apart. One in each 200 ms makes 5.
fn walks_in_a_second(shell: &mut Shell, mut before_frame: impl FnMut(&mut Shell, u8)) -> usize {
    shell.events.clear();
    for frame in 0..50 {
        shell.now += 20 * MILLISECOND;
        before_frame(shell, frame);
        shell.frame();
    }
    shell.all_controls().len()
}

#[test]
fn a_frame_rate_limit_adds_no_walks() {
    for frame_rate_limit in [0, 50] {
        let mut shell = Shell::loading(&moving_comic());
        shell.send([configure(Settings { frame_rate_limit, ..visible() })]);
        until_shown(&mut shell);
        assert_eq!(walks_in_a_second(&mut shell, |_, _| {}), 5, "with the limit {frame_rate_limit}");
    }
}

#[test]
fn touches_add_no_walks() {
    let mut shell = Shell::loading(&moving_comic());
    touch(&mut shell, TouchPhase::Down, 300.0);
    until_shown(&mut shell);
    assert_eq!(walks_in_a_second(&mut shell, |shell, frame| touch(shell, TouchPhase::Move, f32::from(frame))), 5);
}

#[test]
fn the_progress_of_a_download_adds_no_walks() {
    let (mut shell, download) = Shell::streaming();
    let mut bytes = moving_comic().bytes();
    let end = bytes.len() as u64;
    bytes.extend([b' '; 50]);
    let response = download.begin(Some(end + 50), None).unwrap();
    response.write(0, &bytes[..end as usize]).unwrap();
    until_shown(&mut shell);
    let walks = walks_in_a_second(&mut shell, |_, frame| {
        response.write(end + u64::from(frame), b" ").unwrap();
    });
    assert_eq!((walks, shell.events.iter().filter(|event| matches!(event, Event::Progress { .. })).count()), (5, 50));
}

#[test]
fn a_drag_across_a_still_page_adds_no_walks_and_its_last_move_is_reported() {
    let mut shell =
        Shell::playing(&Comic::of_objects(json!([{"assetId": "box", "x": 150, "y": 100, "description": "A box"}])));
    shell.send([Command::Zoom { factor: 2.0, x: 200.0, y: 150.0 }]);
    touch(&mut shell, TouchPhase::Down, 100.0);
    touch(&mut shell, TouchPhase::Move, 130.0);
    shell.frame();
    assert_eq!(
        walks_in_a_second(&mut shell, |shell, frame| touch(shell, TouchPhase::Move, 131.0 + f32::from(frame))),
        5
    );

    let left = |shell: &Shell| shell.controls().descriptions[0].bounds.x;
    let (before, due) = (left(&shell), shell.now + 200 * MILLISECOND);
    shell.now += 20 * MILLISECOND;
    touch(&mut shell, TouchPhase::Move, 187.0);
    shell.frame();
    assert_eq!((left(&shell), shell.last.wake), (before, Wake::At { nanoseconds: due }));
    shell.now = due;
    shell.frame();
    assert_eq!(left(&shell), before + 7.0);
    assert_eq!(shell.last.wake, Wake::At { nanoseconds: 10 * SECOND });
}

#[test]
fn a_stop_is_reported_at_once() {
    let mut shell = Shell::loading(&moving_comic());
    until_shown(&mut shell);
    shell.now += 20 * MILLISECOND;
    shell.send([Command::Perform { gesture: Gesture::Tap, x: 50.0, y: 50.0 }]);
    shell.frame();
    assert_eq!(shell.controls().descriptions[0].bounds.x, 50.0);
}
