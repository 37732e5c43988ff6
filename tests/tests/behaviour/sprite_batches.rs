//! Long runs of plain sprites are computed in SIMD batches. The result must be that of the general path.

use macf_draw::{Command, Rect, Sprite, Vec2};
use macf_engine::{NEVER, Sequencer, Ticks, ticks};
use macf_tests::engine::{draw, sequencer};
use macf_tests::{pack, png, seeded};
use proptest::prelude::*;
use serde_json::{Value, json};

struct Sprites {
    sequencer: Sequencer,
    /// How many of them must be drawn in batches.
    batched: usize,
}

/// The sprites in a clip that is placed twice. A description keeps a sprite out of a batch.
fn placed_twice(sprites: &[Value], is_batched: bool) -> Sprites {
    let mut sprites = sprites.to_vec();
    if !is_batched {
        for sprite in &mut sprites {
            sprite["description"] = "alone".into();
        }
    }
    let placings =
        json!([{"assetId": "all"}, {"assetId": "all", "startTime": 0.7, "rotation": 30, "scaleX": -0.5, "alpha": 0.5}]);
    let document = json!({
        "head": {"name": "Batch"},
        "assets": [{"id": "dot", "type": "picture", "fileId": "dot.png"}, {"id": "all", "type": "movieClip", "children": sprites}],
        "movies": [{"id": "m", "totaltime": 5000, "width": 500, "height": 500, "movieClips": [{"id": "c", "objects": placings}]}],
    });
    Sprites {
        sequencer: sequencer(pack(&document, &[("dot.png", png(8, 4, |_, _| [255; 4]))])),
        batched: if is_batched { 2 * sprites.len() } else { 0 },
    }
}

/// Also checks that the path which was meant has drawn them.
fn draw_at(sprites: &mut Sprites, time: f64, window: Rect) -> (Vec<Sprite>, Ticks) {
    sprites.sequencer.seek(ticks(time));
    let (commands, valid_for) = draw(&mut sprites.sequencer, window);
    assert_eq!(sprites.sequencer.timeline().batched_sprites(), sprites.batched);
    let sprite = |command: &Command| if let Command::Sprite(sprite) = command { *sprite } else { panic!() };
    (commands.iter().map(sprite).collect(), valid_for)
}

fn track(low: f64, high: f64, start: f64) -> impl Strategy<Value = Value> {
    // The extremes make curves that stand still at their start, middle or end.
    let across = || prop_oneof![Just(0.0), Just(1.0), 0.0..1.0];
    let eased = (across(), -0.5..1.5, across(), -0.5..1.5).prop_map(|curve| json!(curve));
    let key = (0..40_u8, low..high, prop_oneof![Just(Value::Null), Just(json!([])), eased]);
    let written = move |(tenths, value, curve): (u8, f64, Value)| json!({"time": start + f64::from(tenths) / 10.0, "value": value, "curve": curve});
    prop::collection::vec(key.prop_map(written), 1..5).prop_map(Value::from)
}

fn sprite(start: f64) -> impl Strategy<Value = Value> {
    let tracks =
        [("x", 0.0, 500.0), ("y", 0.0, 500.0), ("rotation", -400.0, 400.0), ("scaleY", 1.0, 2.0), ("alpha", 0.4, 0.8)];
    let tracks =
        tracks.map(|(name, low, high)| prop::option::of(track(low, high, start).prop_map(move |keys| (name, keys))));
    (tracks, 0.0..500.0).prop_map(|(tracks, x)| json!({"assetId": "dot", "x": x, "pivotX": 1, "tracks": Value::from_iter(tracks.into_iter().flatten())}))
}

proptest! {
    #![proptest_config(seeded(40))]

    /// The late start lies where a lane's microseconds wrap round.
    #[test]
    fn a_batch_moves_as_its_sprites_would_alone_however_play_gets_there(
        (start, sprites) in prop_oneof![Just(0.0), Just(2145.0)].prop_flat_map(|start| (Just(start), prop::collection::vec(sprite(start), 16..30))),
        times in prop::collection::vec(0.0..5.0, 12),
    ) {
        let (mut batch, mut alone) = (placed_twice(&sprites, true), placed_twice(&sprites, false));
        for time in times.into_iter().map(|time: f64| start + (time * 1e3).round() / 1e3 + 0.0005) {
            let ((ours, valid_for), (expected, expected_valid_for)) = (draw_at(&mut batch, time, Rect::EVERYTHING), draw_at(&mut alone, time, Rect::EVERYTHING));
            prop_assert_eq!((ours.len(), valid_for), (expected.len(), expected_valid_for));
            for (ours, expected) in ours.iter().zip(&expected) {
                prop_assert!(ours.transform.abs_diff_eq(expected.transform, 0.02) && (ours.alpha - expected.alpha).abs() < 1e-4, "{ours:?} is not {expected:?}");
            }
            draw_at(&mut batch, 0.0, Rect::EVERYTHING);
            prop_assert_eq!(draw_at(&mut batch, time, Rect::EVERYTHING).0, ours);
        }
    }
}

#[test]
fn a_batch_keeps_right_angles_exact_leaves_out_what_is_unseen_and_sleeps() {
    let moving = json!({"x": [{"time": 0, "value": 0, "curve": []}, {"time": 9, "value": 90}]});
    let mut sprites: Vec<Value> =
        (-8..9).map(|turns| json!({"assetId": "dot", "x": 100, "y": 100, "rotation": turns * 90})).collect();
    sprites.extend([json!({"assetId": "dot", "x": 900}), json!({"assetId": "dot", "alpha": 0, "tracks": moving})]);
    let window = Rect::new(Vec2::ZERO, Vec2::splat(500.0));
    let (mut batch, mut alone) = (placed_twice(&sprites, true), placed_twice(&sprites, false));
    let (ours, valid_for) = draw_at(&mut batch, 1.0, window);
    assert_eq!((ours, valid_for), (draw_at(&mut alone, 1.0, window).0, ticks(8.0)));
    assert!(draw_at(&mut batch, 10.0, window).1 > NEVER / 2);
}
