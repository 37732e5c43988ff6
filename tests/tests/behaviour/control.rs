//! The host's own buttons, and saved positions.

use macf::Gesture::Tap;
use macf::{ErrorKind, Position, SoundOutput, Wake};
use serde_json::json;

use crate::support::*;

/// `a` waits at 2 s, with a loop that ticks every 3 s. `b` has a key at 1 s.
fn story() -> Comic {
    let first = json!({
        "tracks": {"event": keys(&[(2.0, "wait")])},
        "actionTracks": [on_event("wait", "stop", json!([])), on(Tap, "play", json!([]))],
        "movieClips": [{"id": "c", "objects": [{"assetId": "clock"}]}],
    });
    Comic::new([movie("a", 4.0, first), movie("b", 4.0, json!({"tracks": {"event": keys(&[(1.0, "one")])}}))])
        .asset(json!({"id": "clock", "type": "movieClip", "loop": 3, "tracks": {"event": keys(&[(2.75, "tick")])}}))
}

/// A reader whose player has been asleep at a stop since the time 1.
fn asleep() -> Reader {
    let waits =
        json!({"tracks": {"event": keys(&[(1.0, "wait")])}, "actionTracks": [on_event("wait", "stop", json!([]))]});
    let mut reader = Comic::new(["a", "b", "c"].map(|id| movie(id, 10.0, waits.clone()))).read();
    reader.player.go_to_movie("b").unwrap();
    reader.settled_frame(0.0);
    assert_eq!(reader.settled_frame(1.0).wake, Wake::OnInput);
    reader
}

#[test]
fn a_pause_holds_the_timeline_and_the_loops() {
    let mut reader = story().read();
    reader.player.pause();
    assert_eq!(reader.settled_frame(1.0).wake, Wake::OnInput);
    assert_eq!(reader.state(), stopped("a", 1.0));
    reader.player.play();
    assert_eq!(reader.settled_frame(100.0).wake, Wake::At(at(101.0)));
    assert_eq!(reader.until(102.0), ["2 marker wait", "2.75 marker tick"]);
    reader.player.play();
    reader.until(103.0);
    assert_eq!(reader.state(), stopped("a", 2.0), "the host's play doesn't end the comic's own stop");
}

#[test]
fn a_seek_sets_both_clocks_fires_nothing_and_ends_a_stop() {
    let mut reader = story().read();
    reader.until(10.0);
    reader.player.seek(2.0);
    assert_eq!(reader.until(10.0), NOTHING);
    assert_eq!(reader.until(11.0), ["10.75 marker tick"]);
    assert_eq!(reader.state(), playing("a", 3.0));
    for (time, lands) in [(-1.0, 0.0), (f64::NAN, 0.0), (f64::INFINITY, 4.0)] {
        reader.player.seek(time);
        assert_eq!(reader.until(11.0), NOTHING);
        assert_eq!(reader.state(), playing("a", lands));
    }
    assert_eq!(reader.until(11.5), ["11 movie b"]);
}

#[test]
fn time_spent_asleep_is_not_played_after_a_jump() {
    let jumps: [(fn(&mut macf::Player), _); 4] = [
        (|player| player.seek(5.0), playing("b", 5.5)),
        (|player| assert!(player.next_movie()), playing("c", 0.5)),
        (|player| assert!(player.previous_movie()), playing("a", 0.5)),
        (|player| player.restore(&Position::new("c", 3.0)).unwrap(), playing("c", 3.5)),
    ];
    for (jump, state) in jumps {
        let mut reader = asleep();
        jump(&mut reader.player);
        reader.settled_frame(500.0);
        reader.settled_frame(500.5);
        assert_eq!(reader.state(), state);
    }
}

#[test]
fn a_new_speed_counts_from_the_next_frame_and_shortens_the_wait() {
    let mut reader = story().read();
    reader.player.set_speed(4.0);
    assert_eq!(reader.settled_frame(1.0).wake, Wake::At(at(1.25)));
    assert_eq!(reader.state(), playing("a", 1.0));
    assert_eq!(lines(&reader.settled_frame(1.25).events), ["2 marker wait"]);
}

#[test]
fn next_and_previous_stop_at_the_ends_unless_the_comic_repeats() {
    let mut reader = story().read();
    assert!(!reader.player.previous_movie());
    assert!(reader.player.next_movie() && !reader.player.next_movie());
    assert_eq!(reader.player.go_to_movie("z").unwrap_err().kind(), ErrorKind::Argument);
    reader.player.set_repeat(true);
    assert_eq!([reader.until(0.0), reader.until(5.0)].concat(), ["0 movie b", "1 marker one", "4 movie a"]);
    assert!(reader.player.previous_movie());
    assert_eq!(reader.until(5.0), ["5 movie b"]);
}

#[test]
fn a_comic_of_no_length_ends_even_if_it_repeats() {
    let mut reader = Comic::new([movie("a", 0.0, json!({}))]).open(SoundOutput::Silent);
    reader.player.set_repeat(true);
    assert_eq!(reader.until(0.0), ["0 movie a", "0 ended"]);
}

fn restored(text: &str) -> Reader {
    let mut reader = story().open(SoundOutput::Silent);
    reader.player.restore(&text.parse().unwrap()).unwrap();
    reader
}

#[test]
fn a_saved_position_keeps_the_stop_and_the_phase_of_loops() {
    let mut reader = story().read();
    reader.until(5.0);
    let mut again = restored(&reader.player.position().unwrap().to_string());
    assert_eq!([again.until(0.0), again.until(1.0)].concat(), ["0 movie a", "0.75 marker tick"]);
    assert_eq!(again.state(), stopped("a", 2.0));
}

#[test]
fn a_position_of_version_1_is_read_for_ever() {
    let mut reader = restored(r#"{"version":1,"movie":"b","time":0.25,"free":7.5,"stopped":false,"ended":false}"#);
    assert_eq!([reader.until(0.0), reader.until(1.0)].concat(), ["0 movie b", "0.75 marker one"]);
}

#[test]
fn a_saved_end_is_the_end_only_if_the_comic_has_not_grown() {
    let ended_in =
        |id: &str| format!(r#"{{"version":1,"movie":"{id}","time":4,"free":4,"stopped":false,"ended":true}}"#);
    let mut reader = restored(&ended_in("b"));
    assert_eq!([reader.until(0.0), reader.until(1.0)].concat(), ["0 movie b"]);
    assert!(reader.player.status().unwrap().has_ended);
    let mut reader = restored(&ended_in("a"));
    assert_eq!([reader.until(0.0), reader.until(0.5)].concat(), ["0 movie a", "0 movie b"]);
}

#[test]
fn a_position_that_cannot_be_used_is_refused_with_its_cause() {
    assert!(r#"{"version":2}"#.parse::<Position>().unwrap_err().to_string().contains("newer player"));
    for text in ["", "[]", r#"{"version":1}"#] {
        assert_eq!(text.parse::<Position>().unwrap_err().kind(), ErrorKind::Argument);
    }
    let error = story().read().player.restore(&Position::new("gone", 1.0)).unwrap_err();
    assert!(error.to_string().contains(r#"no movie "gone""#), "{error}");
}
