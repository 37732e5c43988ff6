//! VRML97's lighting, skinning on the GPU, and edges.

use glam::{Vec3, Vec4};
use macf_afx::bones::{Channel, Component, Key, Stream, Target};
use macf_tests::BACKENDS;
use serde_json::json;

use super::{EYE, SQUARE, assert_pixel, comic_of, draw};

#[track_caller]
fn assert_middle(others: &str, appearance: &str, expected: Vec4) {
    let square = format!("Shape {{ appearance Appearance {{ {appearance} }} geometry IndexedFaceSet {{ {SQUARE} }} }}");
    let comic =
        comic_of(&format!("{EYE} NavigationInfo {{ headlight FALSE }} {others} {square}"), &[], [9, 9], json!({}));
    for backend in BACKENDS {
        assert_pixel(&draw(&comic, backend), (4, 4), expected, others);
    }
}

#[test]
fn light_is_emissive_plus_ambient_plus_diffuse_plus_specular() {
    let material = "material Material { emissiveColor 0.1 0 0 diffuseColor 0 0.8 0 ambientIntensity 0.5 specularColor 0 0 1 shininess 0.0625 }";
    // The light is 60 degrees from the normal, so the half vector is 30.
    let lit = |share: f32| {
        Vec3::new(0.1, 0.8 * (0.4 * 0.5 + 0.5) * share, 30_f32.to_radians().cos().powi(8) * share).extend(1.0)
    };
    let aside = "ambientIntensity 0.4 location 1.7320508 0 1";
    assert_middle("DirectionalLight { ambientIntensity 0.4 direction -1.7320508 0 -1 }", material, lit(1.0));
    assert_middle(&format!("PointLight {{ {aside} attenuation 0 0.5 0.25 }}"), material, lit(0.5));
    assert_middle(&format!("PointLight {{ {aside} radius 1.9 }}"), material, lit(0.0));
    assert_middle(
        &format!("SpotLight {{ {aside} direction 0 0 -1 beamWidth 0.9471976 cutOffAngle 1.3471976 }}"),
        material,
        lit(0.75),
    );
}

#[test]
fn a_colour_texture_replaces_the_diffuse_colour_and_a_grey_one_multiplies_it() {
    let appearance = |image: &str| {
        format!(
            "material Material {{ diffuseColor 1 0.5 0 transparency 0.5 }} texture PixelTexture {{ image 1 1 {image} }}"
        )
    };
    assert_middle("DirectionalLight {}", &appearance("3 0x3366cc"), Vec4::new(0.2, 0.4, 0.8, 0.5));
    assert_middle("DirectionalLight {}", &appearance("2 0x66cc"), Vec4::new(0.4, 0.2, 0.0, 0.8));
    assert_middle("", "", Vec4::ONE);
}

#[test]
fn the_nearer_of_two_surfaces_is_in_front() {
    let red = |z: f32| {
        let appearance = "appearance Appearance { material Material { emissiveColor 1 0 0 } }";
        format!(
            "Transform {{ translation 0 0 {z} children Shape {{ {appearance} geometry IndexedFaceSet {{ {SQUARE} }} }} }}"
        )
    };
    let glass = "material Material { emissiveColor 0 0 1 transparency 0.25 }";
    assert_middle(&red(0.1), glass, Vec4::new(1.0, 0.0, 0.0, 1.0));
    assert_middle(&red(-0.1), glass, Vec4::new(0.25, 0.0, 0.75, 1.0));
}

#[test]
fn a_vertex_follows_four_bones() {
    let moves = [(0.1, [-4.0, 0.0]), (0.2, [3.0, 0.0]), (0.3, [1.0, -2.0]), (0.4, [0.0, 2.125])];
    let bone = |(id, (weight, _)): (usize, &(f32, _))| {
        format!(
            "SBBone {{ boneID {id} skinCoordIndex [ 0 1 2 3 ] skinCoordWeight [ {} ] }}",
            format!("{weight} ").repeat(4)
        )
    };
    let channel = |(id, (_, [x, y])): (u32, (f32, [f32; 2]))| Channel {
        target: Target::Bone(id, Component::Translation),
        keys: vec![Key { time: 0.0, value: Vec4::new(x, y, 0.0, 0.0) }],
    };
    let stream = Stream { seconds: 0.0, channels: (0..).zip(moves).map(channel).collect() }.write();
    let bones: String = moves.iter().enumerate().map(bone).collect();
    let model =
        format!("SBSkinnedModel {{ skeleton [ {bones} ] skin Shape {{ geometry IndexedFaceSet {{ {SQUARE} }} }} }}");
    let comic = comic_of(
        &format!(r#"{EYE} SBVCAnimationV2 {{ url "a.bones" virtualCharacters {model} }}"#),
        &[("a.bones", stream)],
        [16, 16],
        json!({}),
    );
    for backend in BACKENDS {
        // It has moved by 0.5, 0.25, which is 4 pixels to the right and 2 up.
        assert!(
            draw(&comic, backend)
                .enumerate_pixels()
                .all(|(x, y, pixel)| pixel[3] == if x >= 4 && y < 14 { 255 } else { 0 })
        );
    }
}

#[test]
fn a_slanting_edge_is_anti_aliased() {
    let triangle = "coord Coordinate { point [ -1 -1 0, 1 -1 0, 1 -0.75 0 ] } coordIndex [ 0 1 2 ]";
    let comic =
        comic_of(&format!("{EYE} Shape {{ geometry IndexedFaceSet {{ {triangle} }} }}"), &[], [32, 32], json!({}));
    for backend in BACKENDS {
        let image = draw(&comic, backend);
        for x in 0..32 {
            let covered: f32 = (0..32).map(|y| f32::from(image[(x, y)][3]) / 255.0).sum();
            assert!((covered - (x as f32 + 0.5) / 8.0).abs() < 0.16, "column {x} has {covered}");
        }
    }
}
