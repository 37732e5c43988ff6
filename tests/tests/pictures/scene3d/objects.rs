//! A 3D asset as an ordinary object: placed, controlled by tracks, hit, streamed and counted.

use std::sync::Arc;

use glam::Vec4;
use macf::{Download, Gesture, SoundOutput, Wake};
use macf_format::Source;
use macf_tests::host::{Feed, Host, Order};
use macf_tests::{BACKENDS, gpu, options, player, png, root};
use serde_json::{Value, json};

use super::{EYE, SQUARE, assert_pixel, comic_of, draw};
use crate::support::{document, movie, seek_to, snapshot, snapshot_and_failures};

fn square() -> String {
    format!("{EYE} Shape {{ geometry IndexedFaceSet {{ {SQUARE} }} }}")
}

#[test]
fn a_3d_object_is_masked_faded_and_sharp_at_any_scale() {
    let object = json!({"scaleX": 16, "scaleY": 16, "x": -250, "y": -240, "zoom": 0.03125, "alpha": 0.5, "mask": [0, 0, 32, 0, 32, 16, 0, 16]});
    for backend in BACKENDS {
        // The square is 1 of the asset's 32 pixels wide, and so 16 on the stage.
        for (x, y, pixel) in draw(&comic_of(&square(), &[], [32, 32], object.clone()), backend).enumerate_pixels() {
            let expected = if x < 14 && (8..16).contains(&y) { 128 } else { 0 };
            assert!(pixel[3].abs_diff(expected) <= 1, "{x}, {y} is {pixel:?}");
        }
    }
}

#[test]
fn tracks_control_a_morph_and_a_movie_texture() {
    let shape = |colour: &str| {
        format!(
            "Shape {{ appearance Appearance {{ material Material {{ diffuseColor {colour} }} }} geometry IndexedFaceSet {{ {SQUARE} }} }}"
        )
    };
    let morph =
        format!("{EYE} MorphShape {{ morphID 3 baseShape {} targetShapes {} }}", shape("1 0 0"), shape("0 0 1"));
    let rising = json!({"tracks": {"morph.3.0": [{"time": 0, "value": 0, "curve": []}, {"time": 1, "value": 1}]}});
    let animated = square().replace(
        "geometry",
        r#"appearance Appearance { texture DEF blink MovieTexture { url "a.gif" startTime 9 } } geometry"#,
    );
    let starting = json!({"tracks": {"set.blink.startTime": [{"time": 0.2, "value": 0.2}]}});
    let files = [("a.gif", std::fs::read(root().join("tests/fuzz/scene3d/blink.gif")).unwrap())];
    for (text, object, blues) in [(morph, rising, [0.6, 0.8]), (animated, starting, [0.0, 1.0])] {
        let mut player = player(&comic_of(&text, &files, [8, 8], object));
        for (time, blue) in [0.6, 0.8].into_iter().zip(blues) {
            seek_to(&mut player, None, time);
            assert_pixel(
                &snapshot(&mut player, &gpu(BACKENDS[1]), [8, 8]),
                (4, 4),
                Vec4::new(1.0 - blue, 0.0, blue, 1.0),
                &text,
            );
        }
    }
}

/// A movie that stops at once on a scene with a large texture, until that is tapped.
fn two_movies() -> Vec<u8> {
    let text = square()
        .replace("geometry", r#"appearance Appearance { texture ImageTexture { url "../skin.png" } } geometry"#);
    let asset =
        json!({"id": "3d", "type": "scene", "fileId": "in/a.wrl", "width": 16, "height": 16, "pivotX": 0, "pivotY": 0});
    let on = |condition: &str, value: Value, action: &str, params: Value| json!([{"condition": condition, "value": [value], "action": action, "params": params}]);
    let mut first = movie(
        "m",
        [32, 16],
        json!([{"assetId": "3d", "actionTracks": on("gesture", json!(6), "gotoMovie", json!(["next"]))}]),
    );
    first["tracks"] = json!({"event": [{"time": 0, "value": "wait"}]});
    first["actionTracks"] = on("event", json!("wait"), "stop", json!([]));
    let files = [("in/a.wrl", text.into_bytes()), ("skin.png", png(512, 512, |_, _| [0, 255, 0, 255]))];
    macf_tests::pack(&document([asset], [first, movie("next", [32, 16], json!([]))]), &files)
}

#[test]
fn a_3d_object_streams_counts_as_memory_sleeps_and_is_hit_within_its_box() {
    let (source, download): (Arc<dyn Source>, _) = (Arc::new(two_movies()), Download::temporary().unwrap());
    let mut host = Host::streaming(Feed::new(&download, source, "a", Order::Ranges, 200), options(SoundOutput::Silent));
    host.player.attach_offscreen(&gpu(BACKENDS[0]), 32, 16);
    host.show();
    host.play(0.5);
    assert_eq!(host.settle().wake, Wake::OnInput);
    assert!(!host.play(0.5).drew);
    assert!(host.player.stats().memory >= 512 * 512 * 4, "{:?}", host.player.stats());
    assert_eq!(snapshot(&mut host.player, &gpu(BACKENDS[0]), [32, 16])[(8, 8)].0, [0, 255, 0, 255]);
    for (x, movie) in [(24.0, "m"), (8.0, "next")] {
        host.player.gesture(host.now, Gesture::Tap, x, 8.0);
        host.play(0.1);
        assert_eq!(host.player.status().unwrap().movie, movie);
    }
}

#[test]
fn a_broken_3d_asset_is_reported_and_the_comic_plays_on() {
    let comic = comic_of(&square(), &[], [8, 8], json!({}));
    let archive = macf_tests::archive(comic);
    let (document, mut broken) = (archive.read_all().unwrap().document, Vec::new());
    macf_format::write(&document, &mut vec![b"Group {".to_vec()], macf_format::Layout::Stream, &mut broken).unwrap();
    let mut player = player(&broken);
    seek_to(&mut player, None, 0.0);
    assert_eq!(snapshot_and_failures(&mut player, &gpu(BACKENDS[0]), [8, 8]).1, ["3d"]);
}
