//! The reader's place on a stage that is zoomed or panned, when the surface changes.

use macf::{Backend, Fit};
use serde_json::json;

use crate::support::*;

/// A stage of 400 x 300, with a described box from (200, 100) to (300, 200).
fn marked() -> Comic {
    Comic::of_objects(json!([{"assetId": "box", "x": 200, "y": 100, "description": "mark"}]))
}

/// Where the box lies on the surface.
fn mark(reader: &Reader) -> [f32; 4] {
    let bounds = reader.player.descriptions()[0].bounds;
    [bounds.x, bounds.y, bounds.width, bounds.height]
}

/// A reader at zoom 2 who has the middle of the box in the middle of the surface.
fn zoomed_to_the_mark() -> Reader {
    let mut reader = marked().show(400, 300);
    reader.player.set_zoom(2.0, 200.0, 150.0);
    assert!(reader.player.pan_by(-100.0, 0.0));
    assert_eq!(mark(&reader), [100.0, 50.0, 200.0, 200.0]);
    reader
}

#[test]
fn a_resize_keeps_what_is_in_the_middle() {
    let mut reader = zoomed_to_the_mark();
    reader.player.resize(800, 600);
    assert_eq!(mark(&reader), [200.0, 100.0, 400.0, 400.0]);
    // Rotated, the stage is fitted at 0.75 and so shown at 1.5.
    reader.player.resize(300, 400);
    assert_eq!(mark(&reader), [75.0, 125.0, 150.0, 150.0]);
    reader.player.resize(0, 0);
    reader.player.resize(400, 300);
    assert_eq!(mark(&reader), [100.0, 50.0, 200.0, 200.0]);
}

#[test]
fn a_page_that_is_aligned_to_the_top_keeps_its_top_line() {
    let mut reader = marked().show(400, 100);
    reader.player.set_fit(Fit::Width);
    reader.player.set_alignment(0.5, 0.0);
    reader.player.pan_by(0.0, -90.0);
    assert_eq!(mark(&reader), [200.0, 10.0, 100.0, 90.0]);
    reader.player.resize(800, 100);
    assert_eq!(mark(&reader), [400.0, 20.0, 200.0, 80.0]);
}

#[test]
fn a_snapshot_at_another_size_shows_the_same_part() {
    let mut reader = zoomed_to_the_mark();
    let image = reader.player.snapshot(&macf_tests::gpu(Backend::Vulkan), 80, 60).unwrap();
    for (index, pixel) in image.pixels.chunks(4).enumerate() {
        let is_in_box = (20..60).contains(&(index % 80)) && (10..50).contains(&(index / 80));
        assert_eq!(pixel, if is_in_box { [255, 0, 0, 255] } else { [0; 4] }, "pixel {index}");
    }
}
