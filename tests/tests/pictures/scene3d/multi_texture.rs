//! Tables AMD1-1 to AMD1-3, the amendment's example, and another viewer's pictures.

use glam::{Vec3, Vec4};
use image::RgbaImage;
use macf_tests::{BACKENDS, third_party};
use serde_json::json;

use super::{EYE, SQUARE, assert_pixel, comic_of, draw};
use crate::support::{difference, magick, solid};

/// The first stage replaces the diffuse colour with `PREVIOUS`, and the second has the texture `ARG1`.
const PREVIOUS: Vec4 = Vec4::new(0.6, 0.2, 0.4, 0.8);
const ARG1: Vec4 = Vec4::new(0.8, 0.4, 0.2, 0.6);
const DIFFUSE: Vec4 = Vec4::new(0.1, 0.9, 0.5, 0.7);
const SPECULAR: Vec4 = Vec4::new(0.3, 0.1, 0.7, 1.0);
const FACTOR: Vec4 = Vec4::new(0.9, 0.7, 0.1, 0.25);

fn table_of_modes(a: Vec4, b: Vec4) -> [(&'static str, Vec4); 20] {
    let blend = |alpha: f32| a * alpha + b * (1.0 - alpha);
    // Where the table defines only a colour, the alphas are multiplied.
    let colour = |rgb: Vec4| rgb.with_w(a.w * b.w);
    let signed = |value: Vec4| value.truncate() * 2.0 - 1.0;
    [
        ("MODULATE", a * b),
        ("REPLACE", a),
        ("MODULATE2X", a * b * 2.0),
        ("MODULATE4X", a * b * 4.0),
        ("ADD", a + b),
        ("ADDSIGNED", a + b - 0.5),
        ("ADDSIGNED2X", (a + b - 0.5) * 2.0),
        ("SUBTRACT", a - b),
        ("ADDSMOOTH", a + (1.0 - a) * b),
        ("BLENDDIFFUSEALPHA", blend(DIFFUSE.w)),
        ("BLENDTEXTUREALPHA", blend(a.w)),
        ("BLENDFACTORALPHA", blend(FACTOR.w)),
        ("BLENDCURRENTALPHA", blend(PREVIOUS.w)),
        ("MODULATEALPHA_ADDCOLOR", colour(a + a.w * b)),
        ("MODULATEINVALPHA_ADDCOLOR", colour((1.0 - a.w) * b + a)),
        ("MODULATEINVCOLOR_ADDALPHA", colour((1.0 - a) * b + a.w)),
        ("OFF", PREVIOUS),
        ("SELECTARG1", a),
        ("SELECTARG2", b),
        ("DOTPRODUCT3", Vec4::splat(signed(a).dot(signed(b)))),
    ]
    .map(|(name, result)| (name, result.clamp(Vec4::ZERO, Vec4::ONE)))
}

/// Draws a row of squares, each with those fields and that specular colour, and compares the middle of each.
fn assert_stages(cases: &[(String, Vec4, Vec4)]) {
    let rgb = |colour: Vec4| format!("{} {} {}", colour.x, colour.y, colour.z);
    let texture = |colour: Vec4| {
        format!("PixelTexture {{ image 1 1 4 {:#x} }}", u32::from_be_bytes((colour * 255.0).round().as_u8vec4().into()))
    };
    let square = |(at, (fields, specular, _)): (usize, &(String, Vec4, Vec4))| {
        // With a shininess of 0, a highlight is the same all over.
        let material = format!(
            "diffuseColor {} transparency {} specularColor {} shininess 0",
            rgb(DIFFUSE),
            1.0 - DIFFUSE.w,
            rgb(*specular)
        );
        let stages = format!(
            "texture [ {} {} ] color {} alpha {} {fields}",
            texture(PREVIOUS),
            texture(ARG1),
            rgb(FACTOR),
            FACTOR.w
        );
        let appearance =
            format!("Appearance {{ material Material {{ {material} }} texture MultiTexture {{ {stages} }} }}");
        let x = at as f32 * 2.0 + 1.0 - cases.len() as f32;
        format!(
            "Transform {{ translation {x} 0 0 children Shape {{ appearance {appearance} geometry IndexedFaceSet {{ {SQUARE} }} }} }}\n"
        )
    };
    let comic = comic_of(
        &(cases.iter().enumerate().map(square).collect::<String>() + EYE),
        &[],
        [cases.len() as u32 * 8, 8],
        json!({}),
    );
    for backend in BACKENDS {
        let image = draw(&comic, backend);
        for (at, (fields, _, expected)) in (0..).zip(cases) {
            assert_pixel(&image, (at * 8 + 4, 4), *expected, fields);
        }
    }
}

#[test]
fn each_mode_with_each_source_follows_its_formula() {
    let mut cases = Vec::new();
    for (source, (source_name, arg2)) in
        [("", PREVIOUS), ("DIFFUSE", DIFFUSE), ("SPECULAR", SPECULAR), ("FACTOR", FACTOR)].into_iter().enumerate()
    {
        let specular = if source == 2 { SPECULAR } else { Vec4::ZERO };
        for (mode, (name, expected)) in table_of_modes(ARG1, arg2).into_iter().enumerate() {
            cases.push((format!("mode [ 1 {mode} ] source [ 0 {source} ]"), specular, expected));
            // The alpha of SUBTRACT hides its colour, so each mode is seen with an alpha mode of its own too.
            let expected = if mode == 19 { expected } else { expected.with_w(ARG1.w) };
            cases.push((
                format!(r#"mode [ "REPLACE" "{name},REPLACE" ] source [ "" "{source_name}" ]"#),
                specular,
                expected,
            ));
        }
    }
    assert_stages(&cases);
}

#[test]
fn each_function_follows_the_mode_and_the_default_is_modulate() {
    let product = ARG1 * PREVIOUS;
    let functions =
        [("", product), ("COMPLEMENT", (1.0 - product).with_w(product.w)), ("ALPHAREPLICATE", Vec4::splat(product.w))];
    let mut cases = vec![(String::new(), Vec4::ZERO, product * DIFFUSE)];
    for (value, (name, expected)) in functions.into_iter().enumerate() {
        cases.push((format!("mode 1 function [ 0 {value} ]"), Vec4::ZERO, expected));
        cases.push((format!(r#"mode "REPLACE" function [ "" "{name}" ]"#), Vec4::ZERO, expected));
    }
    assert_stages(&cases);
}

#[test]
fn the_amendments_example_plays_and_weighs_its_views() {
    let places = "TextureCoordinate { point [ 0 0, 1 0, 1 1, 0 1 ] } ".repeat(4);
    let example = format!(
        r#"Shape {{
          appearance Appearance {{ texture MultiTexture {{
            mode [ 0 0 0 0 ] source [ 3 3 3 3 ]
            texture [ ImageTexture {{ url "np00.jpg" }} ImageTexture {{ url "np01.jpg" }} ImageTexture {{ url "np02.jpg" }} ImageTexture {{ url "np03.jpg" }} ]
            cameraVector [ 0 0 -1, -1 0 0, 0 0 1, 1 0 0 ]
          }} }}
          geometry IndexedFaceSet {{ {SQUARE} solid FALSE texCoord MultiTextureCoord {{ texCoord [ {places} ] }} }}
        }}"#
    );
    let colours = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255; 4]];
    let files: Vec<_> = ["np00.jpg", "np01.jpg", "np02.jpg", "np03.jpg"].into_iter().zip(colours.map(solid)).collect();
    let weight = |degrees: f32| degrees.to_radians().cos() / (1.0 - degrees.to_radians().cos());
    let uneven = Vec3::new(weight(30.0), weight(60.0), 0.0) / (weight(30.0) + weight(60.0));
    for (degrees, expected) in
        [(0, Vec3::X), (30, uneven), (45, Vec3::new(0.5, 0.5, 0.0)), (180, Vec3::Z), (-135, Vec3::new(0.5, 0.5, 1.0))]
    {
        let comic = comic_of(&example, &files, [32, 32], json!({"orbitY": degrees}));
        for backend in BACKENDS {
            assert_pixel(&draw(&comic, backend), (16, 16), expected.extend(1.0), &degrees.to_string());
        }
    }
}

#[test]
fn the_x3d_scenes_look_like_another_viewers_pictures() {
    let Some(folder) = third_party("3d/x3d_multitexture") else { return };
    let pictures =
        ["bricks.jpg", "pattern.png", "squirrel.png", "squirrel_alpha.png"].map(|name| format!("data/{name}"));
    let files: Vec<_> =
        pictures.iter().map(|name| (name.as_str(), std::fs::read(folder.join(name)).unwrap())).collect();
    // Each has the rectangles, in a picture of 768 x 432, that are known to differ. macf draws no captions, which
    // are prototypes with `Text` nodes.
    let scenes: [(&str, &[[u32; 4]]); 6] = [
        // The last box has an alpha of 0.5, and the viewer draws it opaque.
        ("functions", &[[540, 0, 768, 432]]),
        ("modes_and_sources", &[[0, 0, 768, 148], [0, 0, 184, 432]]),
        // The first square mixes two textures equally, as the amendment says. The screenshot shows only one.
        ("modes_blend", &[[226, 0, 768, 432], [0, 0, 768, 131]]),
        // In the first two boxes a colour texture replaces the material, as in VRML97. The viewer multiplies them.
        ("modes_modulate_add_order", &[[0, 0, 384, 432]]),
        ("primitives", &[]),
        ("transform_and_coordinates_faces", &[]),
    ];
    for (name, explained) in scenes {
        let theirs = magick(&folder.join(format!("{name}_screen.png")), &["-scale", "50%"]);
        let text = std::fs::read_to_string(folder.join(format!("{name}.x3dv"))).unwrap();
        for backend in BACKENDS {
            let ours = draw(&comic_of(&text, &files, [1536, 864], json!({})), backend);
            let ours = image::imageops::thumbnail(&ours, 768, 432);
            let (background, mut covered) = (theirs[(0, 0)], 0);
            let over_background = RgbaImage::from_fn(768, 432, |x, y| {
                if explained
                    .iter()
                    .any(|[left, top, right, bottom]| (*left..*right).contains(&x) && (*top..*bottom).contains(&y))
                {
                    return theirs[(x, y)];
                }
                covered += u32::from(theirs[(x, y)] != background);
                let own = ours[(x, y)].0;
                image::Rgba(std::array::from_fn(|at| {
                    own[at].saturating_add((u32::from(background[at]) * u32::from(255 - own[3]) / 255) as u8)
                }))
            });
            let levels =
                difference(&over_background, &theirs).mean * 4.0 / 3.0 * f64::from(768 * 432) / f64::from(covered);
            assert!(covered > 5000 && levels < 8.0, "{name}: its {covered} pixels differ by {levels:.1} levels");
        }
    }
}
