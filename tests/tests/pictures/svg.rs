//! An SVG stays sharp at any scale: it looks as rsvg-convert draws it at that scale.

use image::RgbaImage;
use macf_tests::{BACKENDS, pack, player};
use serde_json::json;

use crate::support::{Mismatches, document, librsvg, movie, picture, start_of};

/// Edges of every slope meet near (50, 50), so that there is something to see at each scale.
const ART: &str = r##"<rect width="100" height="100" fill="#fff"/><circle cx="30" cy="50" r="20.1" fill="#c00"/>
<path d="M50 50L95 10L90 45Z M50 50L85 95L60 98Z" fill="#004"/>
<path d="M0 20L100 80.3" stroke="#080" stroke-width="0.1"/><circle cx="49.8" cy="49.8" r="0.12" fill="#fd0"/>"##;

fn svg(side: f64, view: [f64; 3], content: &str) -> Vec<u8> {
    let [x, y, span] = view;
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{side}" height="{side}" viewBox="{x} {y} {span} {span}">{content}</svg>"#).into()
}

/// The 200 x 200 pixels around the middle of the art at that scale.
fn by_rsvg(scale: f64) -> RgbaImage {
    let (file, span) = (tempfile::NamedTempFile::new().unwrap(), 200.0 / scale);
    std::fs::write(&file, svg(200.0, [50.0 - span / 2.0, 50.0 - span / 2.0, span], ART)).unwrap();
    librsvg(file.path(), [200, 200])
}

#[test]
fn an_svg_is_sharp_at_every_scale() {
    let rotated = format!(r#"<g transform="translate(120 10) rotate(90)">{ART}</g>"#);
    let files =
        [("art.svg", svg(100.0, [0.0, 0.0, 100.0], ART)), ("atlas.svg", svg(130.0, [0.0, 0.0, 130.0], &rotated))];
    let part = json!({"name": "art", "X": 20, "Y": 10, "width": 100, "height": 100, "rotated": true});
    let assets =
        [picture("art.svg"), json!({"id": "atlas", "type": "texture", "fileId": "atlas.svg", "subTexture": [part]})];
    let mut mismatches = Mismatches::default();
    for scale in [1.0, 8.0, 200.0] {
        let movies = ["art.svg", "atlas"].map(|asset| {
            let object = json!({
                "assetId": asset, "name": "art", "x": 100, "y": 100, "pivotX": 50, "pivotY": 50, "scaleX": scale, "scaleY": scale,
            });
            movie(asset, [200, 200], json!([object]))
        });
        let (comic, expected) = (pack(&document(assets.clone(), movies), &files), by_rsvg(scale));
        for (backend, movie) in BACKENDS.into_iter().flat_map(|backend| [(backend, "art.svg"), (backend, "atlas")]) {
            // Two rasterisers differ along edges. A raster of half the scale would be off by over 100 there.
            let actual = start_of(&mut player(&comic), movie, backend);
            mismatches.compare(&format!("{movie} at {scale} {backend:?}"), &actual, &expected, (72, 0.4));
        }
    }
    mismatches.assert_none();
}
