//! How many draw calls a frame takes, as `macf bench` counts them.

use std::process::Command;

use macf_tests::png;
use serde_json::{Value, json};

use crate::support::{MACF, comic, movie, run};

fn draw_calls(comic: &[u8]) -> [u64; 2] {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, comic).unwrap();
    ["vulkan", "gl"].map(|backend| {
        let report = run(Command::new(MACF).arg("bench").arg(file.path()).args(["--json", "--backend", backend]));
        serde_json::from_slice::<Value>(&report).unwrap()["draw_calls"].as_u64().unwrap()
    })
}

#[test]
fn ten_thousand_moving_sprites_take_one_draw_call() {
    let sprite = |index: u32| {
        let keys = json!([{"time": 0, "value": index * 7 % 24, "curve": []}, {"time": 1, "value": index * 13 % 24}]);
        json!({"assetId": "sprite.png", "y": index % 24, "pivotX": 24, "pivotY": 24, "tracks": {"x": keys}})
    };
    // Every sprite covers the stage, so none is culled. It is small because a software GPU pays for each pixel.
    let mut movie = movie("movie", [8, 8], (0..10_000).map(sprite).collect());
    movie["background"] = json!("#102030");
    let calls = draw_calls(&comic(&[("sprite.png", png(32, 32, |x, y| [x as u8 * 8, y as u8 * 8, 0, 200]))], [movie]));
    assert_eq!(calls, [1, 1]);
}

#[test]
fn small_pictures_share_a_draw_call_however_they_are_mixed_scaled_and_masked() {
    let names: Vec<String> = (0..40).map(|index| format!("{index}.png")).collect();
    let file = |index: u32| png(8 + index * 3, 120 - index * 2, |x, y| [x as u8, y as u8, index as u8, 255]);
    let files: Vec<(&str, Vec<u8>)> = (0..).zip(&names).map(|(index, name)| (&**name, file(index))).collect();
    let sprite = |index: usize| {
        let (scale, mask) = (0.1 + (index % 9) as f64 * 0.1, index.is_multiple_of(7).then_some([0, 0, 30, 5, 4, 40]));
        json!({
            "assetId": names[index * 11 % 40], "x": index % 100, "y": index * 3 % 100,
            "scaleX": scale, "scaleY": scale, "rotation": index, "mask": mask,
        })
    };
    assert_eq!(draw_calls(&comic(&files, [movie("movie", [128, 128], (0..200).map(sprite).collect())])), [1, 1]);
}
