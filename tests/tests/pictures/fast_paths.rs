//! The renderer's fast paths must run, and must change no pixel.

use macf::unstable::render_stats;
use macf_tests::{BACKENDS, gpu, player, png};
use serde_json::{Value, json};

use crate::support::{Mismatches, comic, movie, seek_to, snapshot, solid};

#[test]
fn a_large_picture_that_is_cut_into_its_visible_pieces_equals_a_whole_one() {
    let noise = |x: u32, y: u32, alpha: u32| [(x * 7) as u8, (y * 5) as u8, (x * y / 64) as u8, alpha.min(255) as u8];
    let files = [
        ("sky.png", png(600, 600, |x, y| noise(x, y, 255))),
        ("hill.png", png(600, 600, |x, y| noise(y, x, y.saturating_sub(200 + x / 9) * 40))),
        (
            "card.png",
            png(600, 600, |x, y| noise(x, x + y, u32::from((50..500).contains(&x) && (70..420).contains(&y)) * 255)),
        ),
        ("dot.png", solid([255, 0, 0, 255])),
    ];
    let dot = |x: u32| json!({"assetId": "dot.png", "x": x, "y": x, "width": 90, "height": 90, "rotation": 20});
    let placings = [
        json!([{}, {"y": -40}, {}]),
        json!([{"x": -20.3, "y": 10.6}, {"x": 3.25, "y": -30.5, "scaleX": 1.3}, {"x": 60.7, "y": 0.4, "scaleX": 0.83, "scaleY": 0.77}]),
        json!([{"alpha": 0.5}, {"x": 500.5, "scaleX": -1}, {"scaleX": 0.6, "scaleY": 0.61, "y": 9.5}]),
        json!([{"scaleX": 2, "scaleY": 2}, {"mask": [20.5, 0, 400.25, 0, 400.25, 450.5, 20.5, 450.5]}, {"mask": [0, 0, 600, 100, 200, 500]}]),
    ];
    // A picture with the blend `layer` looks as a normal one does, and is never cut.
    let of = |placing: &Value, blend: &str| {
        let layer = |at: usize| {
            let mut object = placing[at].clone();
            (object["assetId"], object["blend"]) = (files[at].0.into(), blend.into());
            object
        };
        comic(&files, [movie("m", [480, 500], json!([dot(30), layer(0), dot(150), layer(1), layer(2), dot(300)]))])
    };
    let mut mismatches = Mismatches::default();
    for (index, placing) in placings.iter().enumerate() {
        for (backend, size) in BACKENDS.into_iter().zip([[480, 500], [560, 500]]) {
            let [cut, whole] = ["normal", "layer"].map(|blend| {
                let mut player = player(&of(placing, blend));
                seek_to(&mut player, None, 0.0);
                let picture = snapshot(&mut player, &gpu(backend), size);
                assert_eq!(
                    render_stats(&player).culled_quads,
                    if blend == "normal" { 3 } else { 0 },
                    "placing {index}"
                );
                picture
            });
            mismatches.compare(&format!("placing {index} on {backend:?}"), &cut, &whole, (2, 0.02));
        }
    }
    mismatches.assert_none();
}

#[test]
fn small_sprites_that_extend_a_batch_equal_those_planned_one_by_one() {
    const SPRITES: u32 = 60;
    let files = [("a.png", png(9, 7, |x, y| [x as u8 * 25, y as u8 * 30, 0, 200])), ("b.png", solid([0, 0, 255, 255]))];
    let sprite = |index: u32, blend: &str| {
        json!({
            "assetId": files[index as usize / 4 % 2].0, "x": f64::from(index * 13 % 64) + 0.3, "y": index * 7 % 64,
            "width": 12, "height": 10, "rotation": index * 11, "alpha": 0.9, "blend": blend,
        })
    };
    let mut mismatches = Mismatches::default();
    for backend in BACKENDS {
        // The first sprite begins the batch. The blend `layer` looks like a normal one, and never takes the fast path.
        let [fast, general] = [("normal", SPRITES - 1), ("layer", 0)].map(|(blend, on_fast_path)| {
            let objects = (0..SPRITES).map(|index| sprite(index, blend)).collect();
            let mut player = player(&comic(&files, [movie("m", [64, 64], objects)]));
            seek_to(&mut player, None, 0.0);
            let picture = snapshot(&mut player, &gpu(backend), [64, 64]);
            assert_eq!(render_stats(&player).fast_path_sprites, on_fast_path);
            picture
        });
        mismatches.compare(&format!("{backend:?}"), &fast, &general, (0, 0.0));
    }
    mismatches.assert_none();
}
