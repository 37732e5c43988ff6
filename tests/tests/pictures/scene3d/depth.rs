//! Depth images: a real photograph with its depth map, and splats.

use glam::{Quat, Vec2, Vec3};
use image::{ImageBuffer, Luma, RgbaImage};
use macf_format::Layout;
use macf_tests::{BACKENDS, third_party};
use serde_json::json;

use super::{EYE, comic_of, draw};
use crate::support::{Mismatches, magick, start_of};

/// The TUM camera's focal length, in pixels, and the planes that hold its distances, in metres.
const FOCAL_LENGTH: f32 = 525.0;
const NEAR: f32 = 0.5;
const FAR: f32 = 10.5;
const PIVOT: Vec3 = Vec3::new(0.0, 0.0, -2.0);

struct ColourAndDepth {
    colours: RgbaImage,
    metres: ImageBuffer<Luma<f32>, Vec<f32>>,
    files: [(&'static str, Vec<u8>); 2],
}

impl ColourAndDepth {
    fn read() -> Option<Self> {
        let folder = third_party("3d/rgbd")?;
        let raw = image::open(folder.join("TUM_depth.png")).unwrap().into_luma16();
        let metres = ImageBuffer::from_fn(640, 480, |x, y| Luma([f32::from(raw[(x, y)][0]) / 5000.0]));
        let depth = |distance: f32| {
            if distance > 0.0 { 1 + ((FAR - distance) / (FAR - NEAR) * 65_534.0).round() as u16 } else { 0 }
        };
        let mut map = std::io::Cursor::new(Vec::new());
        ImageBuffer::from_fn(640, 480, |x, y| Luma([depth(metres[(x, y)][0])]))
            .write_to(&mut map, image::ImageFormat::Png)
            .unwrap();
        let files =
            [("colour.png", std::fs::read(folder.join("TUM_color.png")).unwrap()), ("depth.png", map.into_inner())];
        Some(Self { colours: magick(&folder.join("TUM_color.png"), &[]), metres, files })
    }

    fn seen_from(&self, degrees: f32) -> Vec<u8> {
        let [across, down] = [320.0, 240.0].map(|half: f32| 2.0 * (half / FOCAL_LENGTH).atan());
        let text = format!(
            r#"Viewpoint {{ position 0 0 0 fieldOfView {down} centerOfRotation 0 0 {} }}
            DepthImageV2 {{ position 0 0 0 orthographic FALSE fieldOfView {across} {down} nearPlane {NEAR} farPlane {FAR}
              diTexture SimpleTextureV2 {{ texture ImageTexture {{ url "colour.png" }} depth ImageTexture {{ url "depth.png" }} }} }}"#,
            PIVOT.z
        );
        comic_of(&text, &self.files, [640, 480], json!({"orbitY": degrees}))
    }
}

#[test]
fn a_real_depth_image_reproduces_its_photograph_from_its_own_camera() {
    let Some(pair) = ColourAndDepth::read() else { return };
    let mut mismatches = Mismatches::default();
    let expected =
        RgbaImage::from_fn(
            640,
            480,
            |x, y| if pair.metres[(x, y)][0] > 0.0 { pair.colours[(x, y)] } else { [0; 4].into() },
        );
    let (folder, mut options) = (third_party("3d/rgbd").unwrap(), macf_import::Options::default());
    options.depth = Some(folder.join("TUM_depth.png"));
    options.invert_depth = true;
    let mut imported = Vec::new();
    let comic = macf_import::import(&folder.join("TUM_color.png"), &options, &mut |_, _| {}).unwrap();
    comic.write(Layout::Stream, &mut imported, &mut |_, _| {}).unwrap();
    for backend in BACKENDS {
        mismatches.compare("the pair", &draw(&pair.seen_from(0.0), backend), &expected, (3, 0.05));
        mismatches.compare(
            "the imported pair",
            &start_of(&mut macf_tests::player(&imported), "main", backend),
            &pair.colours,
            (3, 0.05),
        );
    }
    mismatches.assert_none();
}

#[test]
fn a_real_depth_image_has_no_pinholes_from_10_degrees_aside() {
    let Some(pair) = ColourAndDepth::read() else { return };
    for (degrees, backend) in [10.0_f32, -10.0].into_iter().zip(BACKENDS) {
        let (image, mut checked) = (draw(&pair.seen_from(degrees), backend), 0);
        for (x, y) in (4..636).flat_map(|x| (4..476).map(move |y| (x, y))) {
            // A surface is continuous where, within 4 pixels, no distance differs by 2%. That much shifts a
            // point by under 2 pixels, so the surface's outline stays out of the pixel that is looked at.
            let own = pair.metres[(x, y)][0];
            if !(x - 4..=x + 4).all(|x| (y - 4..=y + 4).all(|y| (pair.metres[(x, y)][0] - own).abs() < own * 0.02)) {
                continue;
            }
            for offset in [Vec2::splat(0.5), Vec2::ZERO] {
                let point = ((Vec2::new(x as f32, y as f32) + offset - Vec2::new(320.0, 240.0)) / FOCAL_LENGTH)
                    .extend(-1.0)
                    * own;
                let rotated = Quat::from_rotation_y(-degrees.to_radians()) * (point - PIVOT) + PIVOT;
                let seen = rotated.truncate() / -rotated.z * FOCAL_LENGTH + Vec2::new(320.0, 240.0);
                let Some(pixel) =
                    image.get_pixel_checked(seen.x as u32, seen.y as u32).filter(|_| seen.min_element() >= 0.0)
                else {
                    continue;
                };
                assert_eq!(pixel[3], 255, "{x}, {y} is seen at {seen}");
                checked += 1;
            }
        }
        assert!(checked > 300_000, "{checked}");
    }
}

fn points(side: usize, fields: &str) -> String {
    let (depths, colours) =
        ("1 128 ".repeat(side * side), (0..side * side).map(|at| ["1 0 0 ", "0 0 1 "][(at + at / side) % 2]));
    let texture =
        format!("width {side} height {side} depth [ {depths} ] color [ {} ] {fields}", colours.collect::<String>());
    format!(
        "{EYE} DepthImageV2 {{ position 0 0 2 nearPlane 1 farPlane 3 fieldOfView 2 2 diTexture PointTextureV2 {{ {texture} }} }}"
    )
}

#[test]
fn a_splat_is_the_ellipse_of_its_two_vectors() {
    let comic = comic_of(&points(1, "splatU 0.5 0.5 0 splatV -0.125 0.125 0"), &[], [128, 128], json!({}));
    for backend in BACKENDS {
        for (x, y, pixel) in draw(&comic, backend).enumerate_pixels() {
            let (right, up) = (x as f32 - 63.5, 63.5 - y as f32);
            let radius = Vec2::new((right + up) / 64.0, (up - right) / 16.0).length();
            assert!(radius > 0.93 || pixel.0 == [255, 0, 0, 255], "{x}, {y} is {pixel:?}");
            assert!(radius < 1.16 || pixel[3] == 0, "{x}, {y} is {pixel:?}");
        }
    }
}

#[test]
fn splats_smaller_than_a_pixel_blend_to_their_mean() {
    let comic = comic_of(
        &points(64, &format!("normal Normal {{ vector [ {} ] }}", "0 0 1 ".repeat(64 * 64))),
        &[],
        [13, 13],
        json!({}),
    );
    for backend in BACKENDS {
        let image = draw(&comic, backend);
        assert!(
            image.pixels().all(|pixel| crate::support::distance(pixel.0, [128, 0, 128, 255]) <= 6),
            "{:?}",
            image[(6, 6)]
        );
    }
}
