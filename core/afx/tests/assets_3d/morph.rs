//! Equation ADM1-1.

use macf_afx::bones::Target;
use macf_draw::scene3d::{Params3d, Weight};

use crate::{assert_near, draw_at, points, scene, stream};

/// A triangle in which every component has this value.
fn shape(value: f32) -> String {
    let three = format!("{value} {value} {value}");
    format!(
        "Shape {{ appearance Appearance {{ material Material {{ diffuseColor {three} shininess {value} }} texture PixelTexture {{ image 1 1 1 255 }} }}
           geometry IndexedFaceSet {{ coordIndex [ 0 1 2 ] coord Coordinate {{ point [ {three}, 1 0 0, 0 1 0 ] }}
             normal Normal {{ vector {three} }} normalPerVertex FALSE color Color {{ color {three} }} colorIndex [ 0 0 0 ]
             texCoord TextureCoordinate {{ point {value} {value} }} texCoordIndex [ 0 0 0 ] }} }}"
    )
}

fn morph() -> String {
    format!(
        "MorphShape {{ morphID 7 weights [ 0.5 -0.25 ] baseShape {} targetShapes [ {} {} ] }}",
        shape(0.2),
        shape(1.0),
        shape(0.6)
    )
}

#[test]
fn every_component_is_the_base_plus_the_weighted_differences() {
    let (part, expected) = (&draw_at(&scene(&morph(), &[]), 0.0).parts[0], [0.2 + 0.8 * 0.5 - 0.4 * 0.25; 3]);
    let (vertices, material) = (&part.vertices, part.material.unwrap());
    assert_near(points(part)[0], expected);
    assert_near(vertices.normals[0], expected);
    assert_near(<[f32; 3]>::try_from(&vertices.colours[0][..3]).unwrap(), expected);
    assert_near(vertices.texture_coordinates[0][0].extend(material.shininess), expected);
    assert_near(material.diffuse, expected);
}

#[test]
fn a_stream_sets_a_weight_and_a_track_overrides_it() {
    let rising = stream(2.0, &[(Target::Morph { id: 7, shape: 1 }, [0.0; 4], [1.0; 4])]);
    let asset = scene(&(morph() + r#"SBVCAnimationV2 { url "a" }"#), &[("a", rising)]);
    assert_near(points(&draw_at(&asset, 1.0).parts[0])[0], [0.2 + 0.8 * 0.5 + 0.4 * 0.5; 3]);
    let weights = vec![Weight { morph: 7, target: 1, value: 0.0 }, Weight { morph: 8, target: 0, value: 1.0 }];
    assert_near(
        points(&asset.draw(&Params3d { time: 1.0, weights, ..Params3d::default() }, 1.0).0.parts[0])[0],
        [0.6; 3],
    );
}

#[test]
fn a_primitive_morphs_too() {
    let text = "MorphShape { weights 0.5 baseShape Shape { geometry Sphere {} } targetShapes Shape { geometry Sphere { radius 3 } } }";
    assert!(points(&draw_at(&scene(text, &[]), 0.0).parts[0]).iter().all(|point| (point.length() - 2.0).abs() < 1e-5));
}
