//! When sounds start and stop.

use base64::Engine;
use macf::Gesture::{LongPress, SwipeLeft, Tap};
use macf::SoundOutput;
use serde_json::{Value, json};

use crate::support::*;
use crate::waves::level;

/// A reader of a comic with the sounds `s` and `t`, of one second each.
fn open(comic: Comic) -> Reader {
    comic.sound("s", level(1.0, 0.1)).sound("t", level(1.0, 0.1)).open(SoundOutput::Silent)
}

fn placing(life: Value, sound: Value, tracks: &[Value]) -> Reader {
    let clips = json!([{"id": "c", "life": life, "objects": [with(json!({"assetId": "s"}), sound)]}]);
    let mut reader = open(Comic::of(json!({"movieClips": clips, "actionTracks": tracks})));
    reader.player.advance(at(0.0)).unwrap();
    reader
}

fn plays(found: &[(f64, i32)]) -> Value {
    json!({"tracks": {"play": keys(found)}})
}

#[test]
fn a_key_plays_n_times_for_ever_or_stops() {
    let mut reader = placing(json!([0]), plays(&[(1.0, 2), (4.0, 0), (6.5, -1), (7.0, 1), (7.5, 1)]), &[]);
    let expected =
        ["1 start s", "3 stop s", "4 start s", "6.5 stop s", "7 start s", "7.5 stop s", "7.5 start s", "8.5 stop s"];
    assert_eq!(reader.until(9.0)[1..], expected);
}

#[test]
fn a_plain_play_starts_at_each_appearance_and_ends_with_the_life_or_the_movie() {
    let mut reader = placing(json!([1, 1.5, 8]), json!({"play": 0}), &[]);
    assert_eq!(reader.until(20.0)[1..], ["1 start s", "1.5 stop s", "8 start s", "10 stop s", "10 ended"]);
    assert_eq!(placing(json!([0]), json!({}), &[]).until(9.0), ["0 movie a"], "without `play` it is silent");
}

#[test]
fn every_sound_ends_with_its_movie() {
    let first = movie("a", 2.0, json!({"actionTracks": [on(Tap, "playSound", json!(["s"]))]}));
    let mut reader = open(Comic::new([first, movie("b", 5.0, json!({}))]));
    reader.until(0.0);
    assert_eq!([reader.tap(1.5), reader.until(4.0)].concat(), ["1.5 start s", "2 stop s", "2 movie b"]);
}

#[test]
fn a_sound_plays_on_during_a_stop_and_waits_during_a_pause() {
    let mut reader = placing(json!([0]), plays(&[(0.0, 3)]), &[on(Tap, "stop", json!([]))]);
    assert_eq!(reader.tap(0.0), ["0 movie a", "0 start s"]);
    reader.player.pause();
    assert_eq!([reader.until(1.0), reader.until(50.0)].concat(), NOTHING);
    reader.player.play();
    assert_eq!([reader.until(50.0), reader.until(51.9)].concat(), NOTHING);
    assert_eq!(reader.until(52.0), ["3 stop s"]);
}

#[test]
fn after_a_jump_a_sound_is_where_it_would_have_been() {
    let jumps = [(Tap, 5.25), (LongPress, 8.0), (SwipeLeft, 4.0)].map(|(by, to)| on(by, "gotoAndPlay", json!([to])));
    let mut reader = placing(json!([0]), plays(&[(4.0, 2)]), &jumps);
    assert_eq!([reader.tap(1.0), reader.until(2.0)].concat()[1..], ["1 start s", "1.75 stop s"]);
    assert_eq!(reader.gesture(2.0, SwipeLeft, 0.0, 0.0), ["2 start s"]);
    assert_eq!(reader.tap(2.5), ["2.5 stop s", "2.5 start s"]);
    assert_eq!(reader.gesture(3.0, LongPress, 0.0, 0.0), ["3 stop s"]);
}

#[test]
fn an_endless_sound_carries_on_over_a_jump_while_the_same_key_governs_it() {
    let mut reader = placing(json!([0]), plays(&[(1.0, 0), (6.0, 0)]), &[on(Tap, "gotoAndPlay", json!([1]))]);
    assert_eq!(reader.tap(3.0)[1..], ["1 start s"]);
    for (time, expected) in [(5.0, &[][..]), (7.0, &["3 stop s", "3 start s"]), (0.5, &["3 stop s"])] {
        reader.player.seek(time);
        assert_eq!(reader.until(3.0), expected);
    }
}

/// A clip that lives from 4.25 s on, in which a loop of 2 s plays `s` from 0 s.
fn in_a_loop() -> Reader {
    let children = [with(json!({"assetId": "s"}), plays(&[(0.0, 1)]))];
    let clips = json!([{"id": "c", "life": [4.25], "objects": [{"assetId": "loop"}]}]);
    let comic = Comic::of(json!({"movieClips": clips, "actionTracks": [on(Tap, "gotoAndPlay", json!([5]))]}));
    let mut reader = open(comic.asset(json!({"id": "loop", "type": "movieClip", "loop": 2, "children": children})));
    reader.until(0.0);
    reader
}

#[test]
fn a_sound_in_a_loop_follows_the_free_clock_over_jumps() {
    let mut reader = in_a_loop();
    assert_eq!(reader.tap(0.25), ["0.25 start s"]);
    assert_eq!(reader.tap(0.5), NOTHING);
    assert_eq!(reader.until(2.5), ["1 stop s", "2 start s"]);
}

#[test]
fn a_seek_starts_no_sound_whose_key_came_before_its_clip() {
    assert_eq!(in_a_loop().until(6.5), ["6 start s"]);
    let mut reader = in_a_loop();
    reader.player.seek(4.5);
    assert_eq!([reader.until(0.0), reader.until(2.0)].concat(), ["1.5 start s"]);
}

#[test]
fn play_sound_starts_afresh_and_stop_sound_stops_one_or_all() {
    let tracks = [
        on(Tap, "playSound", json!(["s"])),
        on(Tap, "playSound", json!(["thrice"])),
        on(LongPress, "stopSound", json!(["s"])),
        on(SwipeLeft, "stopSound", json!([])),
    ];
    let mut reader =
        open(Comic::of(json!({"actionTracks": tracks})).sound_with("thrice", level(1.0, 0.1), json!({"play": 3})));
    reader.until(0.0);
    assert_eq!(reader.tap(0.0), ["0 start s", "0 start thrice"]);
    assert_eq!(reader.tap(0.5), ["0.5 stop s", "0.5 start s", "0.5 stop thrice", "0.5 start thrice"]);
    assert_eq!(reader.gesture(1.0, LongPress, 0.0, 0.0), ["1 stop s"]);
    assert_eq!(reader.tap(4.0)[0], "3.5 stop thrice");
    assert_eq!(reader.gesture(4.5, SwipeLeft, 0.0, 0.0), ["4.5 stop s", "4.5 stop thrice"]);
}

#[test]
fn sounds_that_the_reader_starts_after_the_end_play_out() {
    let mut reader =
        placing(json!([0]), json!({}), &[on(Tap, "playSound", json!(["t"])), on(LongPress, "playSound", json!(["s"]))]);
    reader.tap(11.0);
    reader.gesture(11.5, LongPress, 0.0, 0.0);
    assert_eq!(reader.until(20.0), ["12 stop t", "12.5 stop s"]);
}

#[test]
fn at_most_64_sounds_play_at_once() {
    let mut reader = open(Comic::of_objects(json!(vec![json!({"assetId": "s", "play": 1}); 100])));
    assert_eq!(reader.until(0.0).iter().filter(|line| *line == "0 start s").count(), 64);
}

#[test]
fn a_broken_sound_is_reported_once_and_the_rest_plays() {
    let good = level(1.0, 0.1);
    for broken in [&b"no sound at all"[..], &good[..30], &good[..44]] {
        let files = [("bad", broken), ("good", &good)]
            .map(|(id, bytes)| json!({"id": id, "path": id, "data": base64::prelude::BASE64_STANDARD.encode(bytes)}));
        let assets = json!([
            {"id": "lost", "type": "sound", "fileId": ["bad"]},
            {"id": "saved", "type": "sound", "fileId": ["bad", "good"]},
        ]);
        let objects = ["lost", "saved"].map(|id| with(json!({"assetId": id}), plays(&[(1.0, 1), (3.0, 1)])));
        let index = json!([{"movieId": "a", "totaltime": 10}]);
        let document = with(
            Comic::of_objects(json!(objects)).document,
            json!({"files": files, "assets": assets, "movieIndex": index}),
        );
        let mut reader = Reader { player: macf_tests::player(document.to_string().as_bytes()) };
        let expected = ["0 movie a", "1 failed lost", "1 start saved", "2 stop saved", "3 start saved"];
        assert_eq!([reader.until(0.0), reader.until(3.0)].concat(), expected);
    }
}
