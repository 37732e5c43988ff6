//! Which object gets a gesture.

use macf::Gesture;
use serde_json::json;

use crate::support::*;

/// The links that a tap there sets off, joined by spaces.
fn hit(reader: &mut Reader, x: f32, y: f32) -> String {
    reader.gesture(0.0, Gesture::Tap, x, y).join(" ").replace("0 link ", "")
}

#[test]
fn only_the_topmost_object_that_listens_gets_it() {
    let deaf =
        json!({"assetId": "box", "x": 50, "zOrder": 9, "actionTracks": [link("gesture", json!([1, 2]), "swipe")]});
    let objects = json!([
        with(button("high", 0.0, 0.0), json!({"zOrder": 1})),
        button("first", 50.0, 0.0),
        button("second", 120.0, 0.0),
        deaf
    ]);
    let mut reader = Comic::of_objects(objects).read();
    assert_eq!([75.0, 110.0, 130.0, 230.0].map(|x| hit(&mut reader, x, 50.0)), ["high", "first", "second", ""]);
    assert_eq!(reader.gesture(0.0, Gesture::SwipeRight, 75.0, 50.0), ["0 link swipe"]);
    assert!(!reader.player.gesture(at(0.0), Gesture::SwipeUp, 75.0, 50.0));
}

#[test]
fn a_z_order_track_changes_who_is_on_top() {
    let rising = with(button("rising", 0.0, 0.0), json!({"tracks": {"zOrder": keys(&[(0.0, -1), (2.0, 1)])}}));
    let mut reader = Comic::of_objects(json!([rising, button("still", 0.0, 0.0)])).read();
    assert_eq!([reader.tap(1.0), reader.tap(2.0)].concat(), ["1 link still", "2 link rising"]);
}

#[test]
fn children_come_before_parents_and_a_movie_is_hit_anywhere() {
    let objects = json!([button("child", 0.0, 0.0), {"assetId": "box", "x": 200}]);
    let clip = json!({"id": "c", "objects": objects, "actionTracks": [link("gesture", json!([6]), "clip")]});
    let comic = Comic::of(json!({"movieClips": [clip], "actionTracks": [link("gesture", json!([6]), "movie")]}));
    let mut reader = comic.read();
    assert_eq!([50.0, 250.0, 150.0, -20.0].map(|x| hit(&mut reader, x, 50.0)), ["child", "clip", "movie", "movie"]);
}

#[test]
fn all_matching_tracks_of_object_and_asset_fire_in_order() {
    let own =
        [link("gesture", json!([6]), "one"), link("gesture", json!([5]), "no"), link("gesture", json!([5, 6]), "two")];
    let asset = json!({"id": "b", "type": "picture", "fileId": "box.png", "actionTracks": [link("gesture", json!([6]), "three")]});
    let mut reader = Comic::of_objects(json!([{"assetId": "b", "actionTracks": own}])).asset(asset).read();
    assert_eq!(hit(&mut reader, 10.0, 10.0), "one two three");
}

#[test]
fn a_turned_object_is_hit_in_its_own_box_and_not_in_its_bounds() {
    let diamond = with(button("x", 200.0, 150.0), json!({"rotation": 45, "pivotX": 50, "pivotY": 50}));
    let mut reader = Comic::of_objects(json!([diamond])).read();
    // Its corners are 70.7 from the middle.
    assert_eq!([(270.0, 150.0), (272.0, 150.0), (245.0, 195.0)].map(|(x, y)| hit(&mut reader, x, y)), ["x", "", ""]);
}

#[test]
fn the_camera_and_every_clip_on_the_way_move_the_target() {
    let clip = json!({"id": "c", "x": 100, "scaleX": -0.5, "objects": [button("x", 0.0, 0.0)]});
    let mut reader = Comic::of(json!({"x": 100, "movieClips": [clip]})).read();
    assert_eq!([149.0, 151.0, 199.0, 201.0].map(|x| hit(&mut reader, x, 50.0)), ["", "x", "x", ""]);
}

#[test]
fn masks_cut_the_target_and_nested_ones_intersect() {
    let triangle = with(button("top", 0.0, 0.0), json!({"mask": [0, 0, 100, 0, 0, 100]}));
    let masked = json!({"id": "m", "mask": [20, 0, 400, 0, 400, 300, 20, 300], "objects": [triangle]});
    let mut reader =
        Comic::of(json!({"movieClips": [{"id": "c", "objects": [button("under", 0.0, 0.0)]}, masked]})).read();
    let hits = [(30.0, 30.0), (60.0, 60.0), (10.0, 30.0)].map(|(x, y)| hit(&mut reader, x, y));
    assert_eq!(hits, ["top", "under", "under"]);
}

#[test]
fn a_hole_in_a_mask_is_not_hit() {
    let ring = [0, 0, 100, 0, 100, 100, 0, 100, 0, 0, 30, 30, 70, 30, 70, 70, 30, 70, 30, 30];
    let mut reader = Comic::of_objects(json!([with(button("ring", 0.0, 0.0), json!({"mask": ring}))])).read();
    assert_eq!([20.0, 50.0, 80.0].map(|x| hit(&mut reader, x, 50.0)), ["ring", "", "ring"]);
}

#[test]
fn alpha_0_is_a_hot_spot_but_what_is_hidden_flat_or_off_the_stage_is_not() {
    let cases = [("alpha", 0.0), ("visible", 100.0), ("scaleX", 200.0)];
    let objects = cases.map(|(name, x)| with(button(name, x, 0.0), json!({name: 0})));
    let mut reader = Comic::of_objects(json!([&objects[..], &[button("edge", 350.0, 0.0)]].concat())).read();
    assert_eq!([50.0, 150.0, 200.0, 390.0, 410.0].map(|x| hit(&mut reader, x, 50.0)), ["alpha", "", "", "edge", ""]);
}

#[test]
fn a_clip_is_hit_from_the_start_of_its_life_until_just_before_its_end() {
    let clip = json!({"id": "c", "life": [1, 2], "objects": [button("x", 0.0, 0.0)]});
    let mut reader = Comic::of(json!({"movieClips": [clip]})).read();
    assert_eq!([0.999, 1.0, 1.999, 2.0].map(|time| reader.tap(time)).concat(), ["1 link x", "1.999 link x"]);
}
