//! Masks and the edges of pictures, against a point-in-polygon test of 16 x 16 points in each pixel.

use image::{Rgba, RgbaImage};
use macf_tests::{BACKENDS, player};
use serde_json::{Value, json};

use crate::support::{Mismatches, comic, distance, movie, solid, start_of};

type Point = [f64; 2];

const SIDE: u32 = 64;
const COMB: &[Point] =
    &[[3.3, 4.1], [60.2, 7.5], [57., 58.6], [44.4, 20.], [33., 61.], [21.7, 19.2], [6., 55.5], [14., 30.]];
const STAR: &[Point] = &[[32., 2.], [50.3, 59.], [2.4, 23.6], [61.6, 23.6], [13.7, 59.]];
const BOW_TIE: &[Point] = &[[4., 6.], [60., 55.], [58., 9.], [7., 61.]];
const RECTANGLE: &[Point] = &[[10.25, 12.5], [50.75, 12.5], [50.75, 47.1], [10.25, 47.1]];
const FAR_OUT: &[Point] = &[[-9000., -2970.], [9000., 3030.], [0., 50000.]];
const ALL: &[Point] = &[[-200., -200.], [200., -200.], [200., 200.], [-200., 200.]];

fn is_inside(polygon: &[Point], [x, y]: Point) -> bool {
    let edges = (0..polygon.len()).map(|index| (polygon[index], polygon[(index + 1) % polygon.len()]));
    let is_above =
        |(a, b): &(Point, Point)| (a[0] <= x) != (b[0] <= x) && a[1] + (x - a[0]) * (b[1] - a[1]) / (b[0] - a[0]) < y;
    edges.filter(is_above).count() % 2 == 1
}

/// A polygon that is scaled across, and then rotated, about the middle of the stage.
fn placed(polygon: &[Point], degrees: f64, scale_x: f64) -> Vec<Point> {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let place = |[x, y]: &Point| {
        let (x, y) = ((x - 32.0) * scale_x, y - 32.0);
        [32.0 + x * cos - y * sin, 32.0 + x * sin + y * cos]
    };
    polygon.iter().map(place).collect()
}

fn coverage(polygons: &[Vec<Point>]) -> RgbaImage {
    RgbaImage::from_fn(SIDE, SIDE, |x, y| {
        let at = |pixel: u32, step: u32| f64::from(pixel) + (f64::from(step) + 0.5) / 16.0;
        let points = (0..256).map(|index| [at(x, index % 16), at(y, index / 16)]);
        let inside = points.filter(|point| polygons.iter().all(|polygon| is_inside(polygon, *point))).count();
        Rgba([((inside * 255 + 128) / 256) as u8; 4])
    })
}

/// The grid of points is itself off by up to 1/32 of a pixel along an edge. Coverage is only
/// estimated where two edges meet in one pixel, so up to `max_crossings` pixels may differ by more.
fn check(name: &str, movie: Value, polygons: &[Vec<Point>], max_crossings: usize, mismatches: &mut Mismatches) {
    let (comic, expected) = (comic(&[("white.png", solid([255; 4]))], [movie]), coverage(polygons));
    assert!(expected.pixels().any(|pixel| pixel[3] == 255) && expected.pixels().any(|pixel| pixel[3] == 0));
    for backend in BACKENDS {
        let actual = start_of(&mut player(&comic), "movie", backend);
        let off = actual.pixels().zip(expected.pixels()).filter(|(a, b)| distance(a.0, b.0) > 14).count();
        let max = if off > max_crossings { 14 } else { 255 };
        mismatches.compare(&format!("{name} {backend:?}, {off} off"), &actual, &expected, (max, 0.4));
    }
}

/// A clip with a mask, around a picture that covers the stage however it is rotated.
fn masked(polygon: &[Point], degrees: f64, scale_x: f64) -> Value {
    let cover = json!([{"assetId": "white.png", "x": -200, "y": -200, "width": 400, "height": 400}]);
    let mut movie = movie("movie", [SIDE; 2], cover.clone());
    movie["movieClips"] = json!([{
        "id": "clip", "objects": cover, "mask": polygon.as_flattened(),
        "x": 32, "y": 32, "pivotX": 32, "pivotY": 32, "rotation": degrees, "scaleX": scale_x,
    }]);
    movie
}

#[test]
fn a_mask_covers_the_area_of_its_polygon() {
    let mut mismatches = Mismatches::default();
    let shapes = [
        ("comb", COMB, 0),
        ("star", STAR, 5),
        ("bow tie", BOW_TIE, 1),
        ("rectangle", RECTANGLE, 0),
        ("far", FAR_OUT, 0),
    ];
    for (name, polygon, crossings) in shapes {
        for (degrees, scale_x) in [(0.0, 1.0), (90.0, 1.0), (27.0, 0.8), (-140.0, -1.3)] {
            let (movie, polygons) = (masked(polygon, degrees, scale_x), [placed(polygon, degrees, scale_x)]);
            check(&format!("{name} {degrees}"), movie, &polygons, crossings * 2, &mut mismatches);
        }
    }
    mismatches.assert_none();
}

#[test]
fn nested_masks_intersect() {
    let mut mismatches = Mismatches::default();
    let orders = [[COMB, STAR, ALL], [RECTANGLE, COMB, FAR_OUT], [BOW_TIE, RECTANGLE, COMB], [STAR, ALL, RECTANGLE]];
    for (index, [outer, middle, inner]) in orders.into_iter().enumerate() {
        for (blend, degrees) in [("normal", 0.0), ("normal", 33.0), ("layer", 33.0)] {
            let mut movie = masked(middle, degrees, 1.0);
            movie["mask"] = json!(outer.as_flattened());
            movie["movieClips"][0]["blend"] = json!(blend);
            movie["movieClips"][0]["objects"][0]["mask"] =
                inner.as_flattened().iter().map(|side| side + 200.0).collect();
            let polygons = [outer.to_vec(), placed(middle, degrees, 1.0), placed(inner, degrees, 1.0)];
            check(&format!("nested {index} {blend} {degrees}"), movie, &polygons, 30, &mut mismatches);
        }
    }
    mismatches.assert_none();
}

#[test]
fn the_edge_of_a_rotated_picture_covers_its_area() {
    let mut mismatches = Mismatches::default();
    for degrees in [0.0, 3.0, 30.0, 45.0, 200.0] {
        let mut movie = masked(ALL, degrees, 1.0);
        movie["movieClips"][0]["objects"] =
            json!([{"assetId": "white.png", "x": 10.25, "y": 12.5, "width": 40.5, "height": 34.6}]);
        movie["movieClips"][0]["mask"] = Value::Null;
        check(&format!("edge {degrees}"), movie, &[placed(RECTANGLE, degrees, 1.0)], 4, &mut mismatches);
    }
    mismatches.assert_none();
}
