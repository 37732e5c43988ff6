//! Seeking to a time gives what playing to it does, on random scenes.

use std::time::Duration;

use macf_draw::Rect;
use macf_tests::engine::{draw, sequencer};
use macf_tests::{BACKENDS, gpu, pack, player, png, seeded};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::support::{difference, document, seek_to, snapshot};

const MILLISECOND: i64 = 1_000_000;

/// Quarters of a second, so that keys, lives and frames often fall together.
fn time() -> impl Strategy<Value = f64> {
    (0..=16).prop_map(|quarters| f64::from(quarters) / 4.0)
}

fn tracks() -> impl Strategy<Value = Value> {
    let ranges = vec![
        ("x", -8.0, 24.0),
        ("y", -8.0, 24.0),
        ("scaleX", -1.0, 3.0),
        ("scaleY", 0.2, 3.0),
        ("rotation", -400.0, 400.0),
        ("alpha", 0.2, 1.0),
        ("zOrder", -2.0, 2.0),
        ("path", 0.0, 1.0),
        ("visible", 0.0, 1.0),
    ];
    let curves =
        vec![Value::Null, json!([]), json!([0.4, -0.3, 0.2, 1.4]), json!([0.1, 0, 0.3, 1, 0.5, 0.8, 0.6, 0, 0.9, 1])];
    let track =
        (select(ranges), vec((time(), 0.0..1.0, select(curves)), 1..5)).prop_map(|((name, low, high), keys)| {
            let value =
                |share: f64| if name == "visible" { json!(share > 0.25) } else { json!(low + (high - low) * share) };
            let keys = keys
                .into_iter()
                .map(|(time, share, curve)| json!({"time": time, "value": value(share), "curve": curve}));
            (name, Value::from_iter(keys))
        });
    vec(track, 0..4).prop_map(Value::from_iter)
}

fn object(assets: &[&'static str]) -> impl Strategy<Value = Value> + use<> {
    let blend = option::weighted(0.3, select(vec!["layer", "add", "multiply", "overlay", "erase"]));
    let clocks = (option::weighted(0.3, time()), option::weighted(0.3, 0.3..2.0));
    let mask = option::weighted(0.2, vec(-10.0..30.0, 8));
    (select(assets.to_vec()), tracks(), blend, clocks, mask).prop_map(
        |(asset, tracks, blend, (start, period), mask)| {
            json!({
                "assetId": asset, "x": 6, "y": 6, "tracks": tracks, "blend": blend, "startTime": start, "loop": period,
                "mask": mask, "path": [0, 0, 20, 0, -5, 12, 9, 9],
            })
        },
    )
}

fn scene() -> impl Strategy<Value = Value> {
    let clip = (vec(object(&["raster", "vector", "inner", "outer"]), 1..4), tracks(), vec(time(), 0..4));
    let assets = (vec(object(&["raster", "vector"]), 1..3), vec(object(&["raster", "inner"]), 1..3));
    (assets, vec(clip, 1..4)).prop_map(|((inner, outer), clips)| {
        let clips = clips.into_iter().enumerate().map(|(index, (objects, tracks, mut life))| {
            life.sort_by(f64::total_cmp);
            json!({"id": format!("clip{index}"), "objects": objects, "tracks": tracks, "life": life})
        });
        let assets = json!([
            {"id": "raster", "type": "picture", "fileId": "raster.png", "width": 14, "height": 10},
            {"id": "vector", "type": "picture", "fileId": "vector.svg"},
            {"id": "inner", "type": "movieClip", "children": inner},
            {"id": "outer", "type": "movieClip", "children": outer},
        ]);
        document(
            assets,
            [json!({"id": "m", "totaltime": 4, "width": 48, "height": 48, "movieClips": Value::from_iter(clips)})],
        )
    })
}

fn comic(document: &Value) -> Vec<u8> {
    let svg = br#"<svg xmlns="http://www.w3.org/2000/svg" width="12" height="12"><circle cx="6" cy="6" r="5" fill="teal"/></svg>"#;
    let raster = png(70, 50, |x, y| [(x * 37) as u8, (y * 5) as u8, 200, 255 - x as u8]);
    pack(document, &[("raster.png", raster), ("vector.svg", svg.to_vec())])
}

/// The times of some frames in milliseconds, up to the end of the movie.
fn frames() -> impl Strategy<Value = Vec<i64>> {
    vec(prop_oneof![0..=4000_i64, time().prop_map(|time| (time * 1000.0) as i64)], 1..12).prop_map(|mut times| {
        times.sort();
        times
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn seeking_matches_the_draw_list_of_playing(document in scene(), frames in frames()) {
        let comic = comic(&document);
        let (mut played, mut sought) = (sequencer(&comic[..]), sequencer(&comic[..]));
        for time in frames.iter().map(|time| time * MILLISECOND) {
            played.advance(time).unwrap();
            let (commands, valid_for) = draw(&mut played, Rect::EVERYTHING);
            // The host sleeps for as long as the list is said to stay, so it must.
            for later in [valid_for - 1, valid_for / 2, 0] {
                sought.seek(time + later.max(0));
                sought.advance(0).unwrap();
                prop_assert_eq!(&draw(&mut sought, Rect::EVERYTHING).0, &commands, "{} ns after {}", later, time);
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 20, ..seeded(30) })]

    #[test]
    fn seeking_matches_the_pixels_of_playing(document in scene(), frames in frames()) {
        let comic = comic(&document);
        for gpu in BACKENDS.map(gpu) {
            let (mut played, mut sought) = (player(&comic), player(&comic));
            played.advance(Duration::ZERO).unwrap();
            let shots = frames.iter().map(|time| {
                played.advance(Duration::from_millis(*time as u64)).unwrap();
                snapshot(&mut played, &gpu, [48, 48])
            });
            let last = shots.collect::<Vec<_>>().pop().unwrap();
            seek_to(&mut sought, None, frames[frames.len() - 1] as f64 / 1000.0);
            let found = difference(&snapshot(&mut sought, &gpu, [48, 48]), &last);
            // Where a picture lies in the renderer's atlas may round a filter weight the other way.
            prop_assert!(found.max <= 2, "{:?}", found);
        }
    }
}
