//! A picture that was first decoded small.

use macf_tests::{BACKENDS, gpu, pack, player, png};
use serde_json::json;

#[test]
fn a_picture_one_pixel_wide_becomes_sharp_when_it_grows() {
    let stripes = png(1, 16, |_, y| if y % 2 == 0 { [0, 0, 0, 255] } else { [255; 4] });
    let object = json!({"assetId": "p", "pivotX": 0, "pivotY": 0});
    let movie = json!({"id": "m", "width": 1, "height": 16, "movieClips": [{"id": "c", "objects": [object]}]});
    let document = json!({"assets": [{"id": "p", "type": "picture", "fileId": "p.png"}], "movies": [movie]});
    let mut player = player(&pack(&document, &[("p.png", stripes)]));
    player.snapshot(&gpu(BACKENDS[0]), 1, 2).unwrap();
    let pixels = player.snapshot(&gpu(BACKENDS[0]), 1, 16).unwrap().pixels;
    assert_eq!(pixels, [0, 0, 0, 255, 255, 255, 255, 255].repeat(8));
}
