//! Calls that follow each other with no frame between them take effect in that order.

use macf::{Gesture, Player, Position};
use serde_json::json;

use crate::support::*;

/// Two movies with a described box from (200, 100) to (300, 200). A tap in the first links, and goes to the second.
fn two_movies() -> Comic {
    let clips = json!([{"id": "c", "objects": [{"assetId": "box", "x": 200, "y": 100, "description": "mark"}]}]);
    let tracks = [on(Gesture::Tap, "link", json!(["tapped"])), on(Gesture::Tap, "gotoMovie", json!(["b"]))];
    Comic::new([
        movie("a", 10.0, json!({"movieClips": clips, "actionTracks": tracks})),
        movie("b", 10.0, json!({"movieClips": clips})),
    ])
}

const WAYS_TO_B: [fn(&mut Player); 4] = [
    |player| player.go_to_movie("b").unwrap(),
    |player| assert!(player.next_movie()),
    |player| player.restore(&Position::new("b", 1.0)).unwrap(),
    |player| assert!(player.gesture(at(0.0), Gesture::Tap, 1.0, 1.0)),
];

#[test]
fn a_zoom_and_a_pan_after_a_jump_apply_to_the_new_movie_whether_or_not_it_is_loaded() {
    for (index, jump) in WAYS_TO_B.into_iter().enumerate() {
        for is_prefetched in [true, false] {
            let mut reader = two_movies().show(400, 300);
            if is_prefetched {
                reader.settled_frame(0.0);
            }
            jump(&mut reader.player);
            reader.player.set_zoom(2.0, 200.0, 150.0);
            assert_eq!(reader.player.pan_by(-100.0, 0.0), is_prefetched, "jump {index}");
            reader.settled_frame(0.0);
            let bounds = reader.player.descriptions()[0].bounds;
            let seen = (reader.state().0, reader.player.zoom(), bounds.x, bounds.y);
            assert_eq!(seen, ("b".to_owned(), 2.0, 100.0, 50.0), "jump {index}, prefetched: {is_prefetched}");
        }
    }
}

#[test]
fn a_jump_undoes_the_zoom_before_it_even_if_that_still_waits() {
    let mut reader = two_movies().show(400, 300);
    reader.player.go_to_movie("b").unwrap();
    reader.player.set_zoom(2.0, 0.0, 0.0);
    reader.player.go_to_movie("a").unwrap();
    reader.settled_frame(0.0);
    assert_eq!(reader.player.zoom(), 1.0);
}

#[test]
fn a_jump_does_not_drop_the_gesture_before_it() {
    let mut reader = two_movies().read();
    assert!(reader.player.gesture(at(0.0), Gesture::Tap, 1.0, 1.0));
    reader.player.seek(4.0);
    assert_eq!(reader.until(0.0), ["0 link tapped", "0 movie b"]);
    assert_eq!(reader.state(), playing("b", 4.0));
}

#[test]
fn a_seek_keeps_the_zoom_of_a_movie_that_has_not_played_yet() {
    let mut reader = Comic::new([movie("a", 10.0, json!({})), movie("b", 10.0, json!({}))]).show(400, 300);
    reader.player.go_to_movie("b").unwrap();
    reader.player.set_zoom(2.0, 0.0, 0.0);
    reader.player.seek(3.0);
    assert_eq!(reader.until(0.0), ["0 movie b"]);
    assert_eq!((reader.player.zoom(), reader.state()), (2.0, playing("b", 3.0)));
}
