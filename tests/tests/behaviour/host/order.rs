//! Calls take effect in order, also while a comic opens or a movie loads.

use macf::Position;
use macf_host::*;
use serde_json::json;

use super::shell::*;
use crate::support::{Comic, link, movie, on};

const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];

/// A tap in the red movie `a` leads to the green `b`, whose tracks report links. `c` has a picture at 200, 100.
fn comic() -> Comic {
    let tracks = [link("gesture", json!([6]), "tap"), link("temperature", json!([10]), "warm")];
    let picture = json!({"assetId": "box", "x": 200, "y": 100, "description": "A box"});
    Comic::new([
        movie(
            "a",
            10.0,
            json!({"background": "#ff0000", "actionTracks": [on(Gesture::Tap, "gotoMovie", json!(["b"]))]}),
        ),
        movie("b", 10.0, json!({"background": "#00ff00", "actionTracks": tracks})),
        movie("c", 10.0, json!({"movieClips": [{"id": "clip", "objects": [picture]}]})),
    ])
}

/// One shell whose comic is not open, and one whose comic is open but has loaded no movie.
fn loading_shells() -> [Shell; 2] {
    let mut open = Shell::loading(&comic());
    open.until(|shell| shell.last.status.is_some());
    [Shell::loading(&comic()), open]
}

fn restore(serial: i64, movie: &str, seconds: f64) -> Command {
    Command::Restore { serial, position: Position::new(movie, seconds).to_string() }
}

fn zoom() -> Command {
    Command::Zoom { factor: 2.0, x: 200.0, y: 100.0 }
}

fn snapshot(id: i64) -> Command {
    Command::Snapshot { id, width: 4, height: 6 }
}

/// The id of each snapshot, with the pixel in the middle of its third row or its error.
fn snapshots(shell: &Shell) -> Vec<(i64, Result<[u8; 4], ErrorKind>)> {
    shell.pick(|event| match event {
        Event::Snapshot { id, pixels, .. } => Some((*id, Ok(pixels[2 * 16 + 8..][..4].try_into().unwrap()))),
        Event::SnapshotFailed { id, failure } => Some((*id, Err(failure.kind))),
        _ => None,
    })
}

#[test]
fn the_last_of_a_jump_and_a_restore_decides_where_the_comic_opens() {
    let orders = [([go_to("b"), restore(1, "c", 3.0)], ("c", 3.0)), ([restore(1, "c", 3.0), go_to("b")], ("b", 0.0))];
    for (commands, expected) in orders {
        let mut shell = Shell::loading(&comic());
        shell.send(commands);
        shell.settle();
        assert_eq!((shell.status().movie.as_str(), shell.status().time), expected);
    }
}

#[test]
fn a_position_in_a_movie_that_is_gone_is_only_a_warning_also_behind_a_jump() {
    let mut shell = Shell::loading(&comic());
    shell.send([go_to("b"), restore(1, "gone", 3.0)]);
    shell.settle();
    assert_eq!((shell.status().movie.as_str(), shell.errors()), ("b", vec![]));
    assert!(shell.events.iter().any(|event| matches!(event, Event::Log { text, .. } if text.contains("\"gone\""))));
}

#[test]
fn a_zoom_and_a_pan_wait_for_the_movie_that_they_follow() {
    for mut shell in loading_shells() {
        shell.send([go_to("c"), zoom(), Command::Pan { x: -30.0, y: -10.0 }]);
        shell.settle();
        // The zoom keeps the picture's corner in place, and the pan then moves it.
        assert_eq!(shell.controls().descriptions[0].bounds, Bounds { x: 170.0, y: 90.0, width: 200.0, height: 200.0 });
    }
}

#[test]
fn a_later_jump_or_fit_ends_a_zoom_that_waits() {
    for later in [go_to("b"), configure(Settings { fit: Fit::Cover, ..visible() })] {
        let mut shell = Shell::loading(&comic());
        shell.send([go_to("c"), zoom(), later]);
        shell.settle();
        assert_eq!(shell.status().zoom, 1.0);
    }
}

#[test]
fn each_gesture_and_reading_waits_for_the_movie_that_the_last_one_led_to() {
    for mut shell in loading_shells() {
        shell.send([tap(), temperature(20.0), tap(), temperature(0.0), temperature(20.0)]);
        shell.settle();
        assert_eq!(shell.links(), ["warm", "tap", "warm"]);
    }
}

#[test]
fn a_fired_track_waits_for_its_movie() {
    for mut shell in loading_shells() {
        shell.send([go_to("b"), Command::Fire { track: TrackId { movie: 1, node: 0, track: 1 } }, go_to("c")]);
        shell.settle();
        assert_eq!((shell.links(), shell.status().movie.as_str()), (vec!["warm"], "c"));
    }
}

#[test]
fn each_snapshot_shows_the_calls_before_it_and_none_after_it() {
    for mut shell in loading_shells() {
        // The stage fills 3 of a snapshot's 6 rows, so at the bottom it leaves the third row transparent.
        let at_the_bottom = configure(Settings { alignment_y: 1.0, ..visible() });
        shell.send([snapshot(1), tap(), snapshot(2), at_the_bottom, snapshot(3), go_to("c")]);
        shell.settle();
        assert_eq!(snapshots(&shell), [(1, Ok(RED)), (2, Ok(GREEN)), (3, Ok([0; 4]))]);
    }
}

#[test]
fn a_pause_holds_back_only_the_gestures_after_it() {
    let mut shell = Shell::loading(&comic());
    shell.send([go_to("b"), tap(), configure(Settings { is_paused: true, ..visible() }), tap()]);
    shell.settle();
    assert_eq!(shell.links(), ["tap"]);
    shell.now += SECOND;
    shell.frame();
    assert_eq!((shell.status().time, shell.status().is_playing), (0.0, false));
}

#[test]
fn a_hidden_view_holds_up_no_call_and_gets_its_zoom_when_it_shows() {
    let mut shell = Shell::loading(&comic());
    shell.send([configure(Settings::default()), zoom(), tap(), tap(), zoom(), Command::Seek { seconds: 4.0 }]);
    shell.settle();
    assert_eq!((shell.links(), shell.status().time, shell.status().zoom), (vec!["tap"], 4.0, 1.0));
    shell.send([configure(visible())]);
    shell.frame();
    assert_eq!(shell.status().zoom, 2.0);
}

#[test]
fn a_zoom_of_a_hidden_view_ends_with_its_movie() {
    for leave in [go_to("a"), tap()] {
        let mut shell = Shell::loading(&comic());
        shell.send([configure(Settings::default()), zoom(), leave]);
        shell.settle();
        shell.send([configure(visible())]);
        shell.settle();
        assert_eq!(shell.status().zoom, 1.0);
    }
}

#[test]
fn a_file_that_is_no_comic_fails_the_snapshots_behind_other_calls() {
    let mut shell = Shell::empty();
    shell.host.load(b"<!DOCTYPE html>".to_vec(), &options());
    shell.send([tap(), snapshot(1)]);
    shell.settle();
    shell.send([snapshot(2)]);
    shell.settle();
    assert_eq!(snapshots(&shell), [(1, Err(ErrorKind::NotMacf)), (2, Err(ErrorKind::NotMacf))]);
}

#[test]
fn a_failed_download_fails_the_snapshots_and_keeps_the_other_calls_for_a_retry() {
    let (mut shell, download) = Shell::streaming();
    shell.send([go_to("b"), snapshot(1), tap()]);
    download.close("the server is down");
    shell.settle();
    assert_eq!(snapshots(&shell), [(1, Err(ErrorKind::Network))]);

    download.reopen();
    shell.send([snapshot(2)]);
    shell.settle();
    let bytes = comic().bytes();
    download.begin(Some(bytes.len() as u64), None).unwrap().write(0, &bytes).unwrap();
    shell.settle();
    assert_eq!((shell.links(), &snapshots(&shell)[1..]), (vec!["tap"], &[(2, Ok(GREEN))][..]));
}

#[test]
fn a_movie_that_cannot_be_fetched_holds_up_no_later_call() {
    let (mut shell, download) = Shell::streaming();
    let bytes = comic().bytes();
    let in_last_movie = bytes.windows(5).position(|text| text == b"A box").unwrap();
    download.begin(Some(bytes.len() as u64), None).unwrap().write(0, &bytes[..in_last_movie]).unwrap();
    shell.send([go_to("c"), zoom(), tap(), snapshot(1), go_to("b"), tap()]);
    shell.settle();
    assert_eq!((shell.status().movie.as_str(), shell.status().is_buffering), ("c", true));
    download.close("the server is down");
    shell.settle();
    assert_eq!((shell.links(), snapshots(&shell)), (vec!["tap"], vec![(1, Err(ErrorKind::Network))]));
    assert_eq!(shell.status().zoom, 1.0);
}

/// A comic that is being read, with the offset in its last movie from which the bytes haven't arrived.
fn reading_on_a_slow_network() -> (Shell, macf_source::Response, usize) {
    let (mut shell, download) = Shell::streaming();
    let bytes = comic().bytes();
    let in_last_movie = bytes.windows(5).position(|text| text == b"A box").unwrap();
    let response = download.begin(Some(bytes.len() as u64), None).unwrap();
    response.write(0, &bytes[..in_last_movie]).unwrap();
    shell.settle();
    assert!(!shell.status().is_buffering);
    (shell, response, in_last_movie)
}

#[test]
fn once_the_comic_shows_a_slow_network_holds_up_no_jump() {
    let (mut shell, _response, _) = reading_on_a_slow_network();
    shell.send([go_to("c"), snapshot(1), zoom(), tap(), tap(), snapshot(2), go_to("b")]);
    shell.settle();
    assert_eq!((shell.status().movie.as_str(), shell.status().zoom), ("b", 1.0));
    assert_eq!((shell.links(), snapshots(&shell)), (vec![], vec![(1, Ok(GREEN)), (2, Ok(GREEN))]));
}

#[test]
fn a_zoom_and_a_snapshot_still_wait_for_a_movie_on_a_slow_network() {
    let (mut shell, response, offset) = reading_on_a_slow_network();
    shell.send([go_to("c"), zoom(), snapshot(1)]);
    shell.settle();
    assert_eq!(snapshots(&shell), []);
    response.write(offset as u64, &comic().bytes()[offset..]).unwrap();
    shell.settle();
    assert_eq!((shell.status().zoom, snapshots(&shell).len()), (2.0, 1));
}

#[test]
fn the_stage_is_reported_before_the_first_frame_of_a_restored_position() {
    let mut shell = Shell::loading(&comic());
    shell.send([restore(1, "c", 3.0)]);
    shell.settle();
    let order = shell.pick(|event| match event {
        Event::StageChanged { .. } => Some("stage"),
        Event::FirstFrame => Some("first frame"),
        _ => None,
    });
    assert_eq!(order, ["stage", "first frame"]);
}

#[test]
fn at_most_1024_calls_wait() {
    let mut shell = Shell::loading(&comic());
    shell.send((1..=1025).map(|step| Command::Seek { seconds: f64::from(step) / 128.0 }));
    shell.send([snapshot(1)]);
    shell.settle();
    assert_eq!((shell.status().time, shell.errors()), (8.0, vec![ErrorKind::Limit]));
    assert_eq!(snapshots(&shell), [(1, Err(ErrorKind::Limit))]);
}

#[test]
fn a_flood_of_readings_leaves_room_for_other_calls() {
    let mut shell = Shell::loading(&comic());
    shell.send(std::iter::repeat_n(temperature(0.0), 5000));
    shell.send([temperature(20.0), go_to("b")]);
    shell.settle();
    assert_eq!((shell.links(), shell.errors()), (vec!["warm"], vec![]));
}

#[test]
fn the_position_is_the_last_restored_one_until_that_has_taken_effect() {
    let saved = |shell: &Shell| (shell.last.restore_serial, shell.last.position.clone());
    let expected = |serial: i64, movie: &str| (serial, Some(Position::new(movie, 3.0).to_string()));
    let (mut shell, download) = Shell::streaming();
    shell.frame();
    assert_eq!(saved(&shell), (0, None));
    shell.send([restore(1, "b", 3.0)]);
    shell.frame();
    assert_eq!(saved(&shell), expected(1, "b"));
    shell.send([tap(), restore(2, "c", 3.0), Command::Restore { serial: 3, position: "page 3".into() }]);
    shell.frame();
    assert_eq!(saved(&shell), expected(3, "c"));

    // The comic opens in `b`, where the restore waits behind the tap.
    let bytes = comic().bytes();
    download.begin(Some(bytes.len() as u64), None).unwrap().write(0, &bytes).unwrap();
    shell.until(|shell| {
        assert_eq!(saved(shell), expected(3, "c"));
        shell.links() == ["tap"]
    });
}
