//! `DepthImageV2`: equations AMD1-2 and AMD1-3, splats, and the four animated forms.

use std::io::Cursor;

use glam::Vec3;
use image::codecs::gif::GifEncoder;
use image::{Delay, Frame, Rgba, RgbaImage};
use macf_afx::Asset3d;
use macf_draw::scene3d::Texturing;

use crate::{assert_near, draw_at, points, scene};

fn image(fields: &str, texture: &str, files: &[(&str, Vec<u8>)]) -> Asset3d {
    scene(
        &format!(
            "DepthImageV2 {{ position 0 0 0 nearPlane 2 farPlane 4 fieldOfView 1 1 {fields} diTexture {texture} }}"
        ),
        files,
    )
}

/// The corners of the box around its points.
fn extent(asset: &Asset3d, time: f64) -> [Vec3; 2] {
    let points = points(&draw_at(asset, time).parts[0]);
    [Vec3::min, Vec3::max].map(|pick| points.iter().copied().reduce(pick).unwrap())
}

#[test]
fn depth_from_a_map_or_from_alpha_follows_amd1_2() {
    for (depth, distance) in [(255, 2.0), (128, 3.0), (1, 4.0)] {
        let mapped = format!("texture PixelTexture {{ image 1 1 3 0 }} depth PixelTexture {{ image 1 1 1 {depth} }}");
        for maps in [mapped, format!("texture PixelTexture {{ image 1 1 4 {depth} }}")] {
            let texture = format!("SimpleTextureV2 {{ {maps} }}");
            assert_near(extent(&image("", &texture, &[]), 0.0)[1], [0.5, 0.5, -distance]);
            let half = 0.5_f32.tan() * distance;
            assert_near(extent(&image("orthographic FALSE", &texture, &[]), 0.0)[1], [half, half, -distance]);
        }
    }
}

#[test]
fn a_depth_of_0_is_no_point_and_its_camera_places_the_rest() {
    let texture = "SimpleTextureV2 { texture PixelTexture { image 2 2 2 0 0 0 255 } }";
    let [low, high] = extent(&image("position 10 0 0 orientation 0 1 0 1.5707963", texture, &[]), 0.0);
    assert_near(low, [8.0, 0.0, -0.5]);
    assert_near(high, [8.0, 0.5, 0.0]);
}

#[test]
fn a_point_texture_has_layers_with_the_depths_of_amd1_3() {
    let texture = "PointTextureV2 { width 2 height 1 depthNbBits 3 depth [ 2 15 8, 1 1 ] color [ 1 0 0, 0 1 0, 0 0 1 ]
        splatU [ 0.1 0 0, 0.2 0 0, 0.3 0 0 ] splatV [ 0 0.4 0, 0 0.5 0, 0 0 0.6 ] }";
    let splats = draw_at(&image("", texture, &[]), 0.0).clouds[0].splats.clone();
    let expected =
        [([-0.25, 0.0, -2.0], [255, 0, 0]), ([-0.25, 0.0, -3.0], [0, 255, 0]), ([0.25, 0.0, -4.0], [0, 0, 255])];
    assert_eq!(splats.len(), 3);
    for (splat, (position, colour)) in splats.iter().zip(expected) {
        assert_near(splat.position, position);
        assert_eq!(splat.colour, colour);
    }
    assert_near(splats[2].u + splats[2].v, [0.3, 0.0, 0.6]);
}

#[test]
fn a_grey_splat_u_is_a_radius_within_splat_min_max_across_the_normal() {
    let maps = "texture PixelTexture { image 1 1 4 255 } normal PixelTexture { image 1 1 3 0xff8080 } splatU PixelTexture { image 1 1 1 51 }";
    let splat =
        draw_at(&image("splatMinMax 0.1 0.6", &format!("SimpleTextureV2 {{ {maps} }}"), &[]), 0.0).clouds[0].splats[0];
    assert_near([splat.u.length(), splat.v.length(), splat.u.dot(splat.v)], [0.2, 0.2, 0.0]);
    assert_near([splat.u.x, splat.v.x, 0.0], Vec3::ZERO);
}

/// Frames of one pixel and half a second.
fn gif(frames: [[u8; 4]; 2]) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let frame = |colour: [u8; 4]| {
        Frame::from_parts(RgbaImage::from_pixel(1, 1, Rgba(colour)), 0, 0, Delay::from_numer_denom_ms(500, 1))
    };
    GifEncoder::new(&mut file).encode_frames(frames.map(frame)).unwrap();
    file.into_inner()
}

#[test]
fn the_four_animated_forms_play() {
    let files = [
        ("colour", gif([[255, 0, 0, 255], [0, 0, 255, 255]])),
        ("depth", gif([[255; 4], [128, 128, 128, 255]])),
        ("fading", gif([[255, 0, 0, 255], [0; 4]])),
    ];
    let asset = |maps: String| image("", &format!("SimpleTextureV2 {{ {maps} }}"), &files);
    let (still, movie) = ("ImageTexture", "MovieTexture");
    for (colour, depth, red, distance) in [(movie, still, 0, 2.0), (still, movie, 255, 3.0), (movie, movie, 0, 3.0)] {
        let asset = asset(format!(r#"texture {colour} {{ url "colour" }} depth {depth} {{ url "depth" }}"#));
        for (time, red, distance) in [(0.25, 255, 2.0), (0.75, red, distance)] {
            let Texturing::Single(layer) = &draw_at(&asset, time).parts[0].texturing else { panic!() };
            assert_eq!(layer.image.levels[0].pixels[0], red);
            assert_near(extent(&asset, time)[1], [0.5, 0.5, -distance]);
        }
    }
    let asset = asset(r#"texture MovieTexture { url "fading" loop TRUE }"#.to_owned());
    assert_eq!([0.25, 0.75, 1.25].map(|time| draw_at(&asset, time).parts[0].triangles.len()), [2, 0, 2]);
}
