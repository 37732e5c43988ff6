//! Pictures and frames that are larger than a texture.

use image::{Rgba, RgbaImage};
use macf::unstable::gpu_with_max_texture_side;
use macf_tests::{BACKENDS, gpu, player, png};
use serde_json::{Value, json};

use crate::support::{Mismatches, comic, movie, seek_to, snapshot, stage, start_of};

/// Differs from each pixel to the next, so that a row drawn twice or never would show.
fn busy(x: u32, y: u32) -> [u8; 4] {
    [(x * 37 + y * 11) as u8, (y * 29) as u8, (x / 3 + y / 5) as u8, 255]
}

/// Compares a movie on textures of at most 128 pixels a side with the same on ordinary ones.
fn compare_with_untiled(name: &str, movie: Value, tolerance: (u8, f64), mismatches: &mut Mismatches) {
    let comic = comic(&[("page.png", png(600, 505, busy))], [movie]);
    for backend in BACKENDS {
        let mut tiled = player(&comic);
        seek_to(&mut tiled, None, 0.0);
        let size = stage(&tiled);
        let actual = snapshot(&mut tiled, &gpu_with_max_texture_side(backend, 128).unwrap(), size);
        let expected = start_of(&mut player(&comic), "movie", backend);
        assert!(expected.pixels().any(|pixel| pixel[3] > 100));
        mismatches.compare(&format!("{name} {backend:?}"), &actual, &expected, tolerance);
    }
}

#[test]
fn a_tiled_picture_equals_a_whole_one() {
    let mut mismatches = Mismatches::default();
    for (scale, degrees) in
        [(1.0, 0), (1.0, 90), (1.0, 31), (3.3, 0), (2.7, -17), (0.8, 0), (0.5, 0), (0.4, 45), (0.3, 0), (0.15, 10)]
    {
        // Translucent, so that a pixel which two tiles draw would show as well.
        let page = json!([{
            "assetId": "page.png", "x": 60.3, "y": 61.6, "pivotX": 252, "pivotY": 378,
            "scaleX": scale, "scaleY": scale, "rotation": degrees, "alpha": 0.7,
        }]);
        // Filter weights have 8 bits, and neighbouring pixels differ by up to 255.
        compare_with_untiled(
            &format!("tiled {scale} {degrees}"),
            movie("movie", [120, 120], page),
            (5, 0.5),
            &mut mismatches,
        );
    }
    mismatches.assert_none();
}

#[test]
fn a_frame_larger_than_a_texture_keeps_its_masks_and_groups() {
    let page = json!({"assetId": "page.png", "x": 20.5, "y": -30, "rotation": 12});
    let mut movie = movie("movie", [300, 290], json!([]));
    movie["background"] = json!("#406080");
    movie["movieClips"] = json!([
        {"id": "masked", "objects": [page], "mask": [10, 20, 290, 140, 30, 280, 200, 5]},
        {"id": "group", "objects": [page], "blend": "overlay", "alpha": 0.8, "x": 100, "y": 110},
        {"id": "hole", "objects": [{"assetId": "page.png", "width": 90, "height": 76}], "blend": "erase", "x": 200, "y": 90},
    ]);
    let mut mismatches = Mismatches::default();
    compare_with_untiled("large frame", movie, (6, 0.5), &mut mismatches);
    mismatches.assert_none();
}

#[test]
fn a_strip_of_690_by_31200_pixels_is_drawn_pixel_for_pixel() {
    let comic = comic(
        &[("strip.png", png(690, 31_200, busy))],
        [movie("movie", [690, 31_200], json!([{"assetId": "strip.png"}]))],
    );
    let (expected, mut mismatches) = (RgbaImage::from_fn(690, 31_200, |x, y| Rgba(busy(x, y))), Mismatches::default());
    for backend in BACKENDS {
        let mut player = player(&comic);
        seek_to(&mut player, None, 0.0);
        let actual = snapshot(&mut player, &gpu(backend), [690, 31_200]);
        mismatches.compare(&format!("strip {backend:?}"), &actual, &expected, (1, 0.01));
    }
    mismatches.assert_none();
}
