//! The scene's syntax, its VRML97 nodes, and what is refused.

use glam::{Vec2, Vec3};
use macf_afx::Kind;
use macf_draw::scene3d::{Part, Texturing};

use crate::{TRIANGLE, assert_near, draw_at, open, points, scene};

fn parts(text: &str) -> Vec<Part> {
    draw_at(&scene(text, &[]), 0.0).parts
}

/// Each triangle's area, along its normal.
fn areas(part: &Part) -> Vec<Vec3> {
    let points = points(part);
    let corners = part.triangles.iter().map(|triangle| triangle.map(|at| points[at as usize]));
    corners.map(|[a, b, c]| (b - a).cross(c - a) / 2.0).collect()
}

#[test]
fn use_shows_a_node_again_under_other_transforms() {
    let parts = parts(&format!(
        "DEF a Shape {{ geometry IndexedFaceSet {{ {TRIANGLE} }} }} # a comment }}\r
         Transform {{ translation 0,0,-5e0 scale 2 2 2 children Transform {{ rotation 0 0 1 1.5707963 children[USE a] }} }}"
    ));
    assert_near(points(&parts[0])[1], Vec3::X);
    assert_near(points(&parts[1])[1], [0.0, 2.0, -5.0]);
}

#[test]
fn what_is_not_read_is_skipped_with_a_warning() {
    let asset = scene(
        r#"PROFILE Full META "a" "}" PROTO P [ field SFFloat x 1 ] { Group {} } EXTERNPROTO Q [] [ "q" ] P { x 2 }
           DEF s Script { eventIn SFTime t field SFNode n DEF box Shape { geometry Box {} } url "a \" b" }
           ROUTE s.a TO s.b WorldInfo { title "t" } Transform { tranlation 1 2 3 children USE box }"#,
        &[],
    );
    let skipped = [
        "prototypes are",
        "\"P\" nodes are",
        "\"Script\" nodes are",
        "ROUTEs are",
        "the field \"tranlation\" of Transform is",
    ];
    assert_eq!(asset.warnings(), skipped.map(|what| format!("{what} skipped")));
    assert_eq!(draw_at(&asset, 0.0).parts.len(), 1);
}

#[test]
fn the_primitives_are_closed_and_face_outwards() {
    let pi = std::f32::consts::PI;
    for (node, volume) in [
        ("Box { size 1 2 3 }", 6.0),
        ("Sphere { radius 2 }", pi * 32.0 / 3.0),
        ("Cone { height 3 }", pi),
        ("Cylinder {}", pi * 2.0),
    ] {
        let part = &parts(&format!("Shape {{ geometry {node} }}"))[0];
        let (areas, points) = (areas(part), points(part));
        let inside: f32 =
            areas.iter().zip(part.triangles.iter()).map(|(area, [a, ..])| area.dot(points[*a as usize]) / 3.0).sum();
        assert!((inside / volume - 1.0).abs() < 0.005, "{node}: {inside}");
        assert_near(areas.iter().sum::<Vec3>(), Vec3::ZERO);
        assert!(
            areas
                .iter()
                .zip(part.triangles.iter())
                .all(|(area, [a, ..])| area.dot(part.vertices.normals[*a as usize]) >= -1e-6)
        );
    }
}

#[test]
fn a_concave_or_clockwise_face_keeps_its_area_and_its_side() {
    let face = "coord Coordinate { point [ 2 0 0, 1 1 0, 2 2 0, 0 2 0, 0 0 0 ] } coordIndex [ 0 1 2 3 4 ] convex FALSE";
    for (ccw, side) in [("TRUE", 1.0), ("FALSE", -1.0)] {
        let areas = areas(&parts(&format!("Shape {{ geometry IndexedFaceSet {{ {face} ccw {ccw} }} }}"))[0]);
        assert!(areas.iter().all(|area| area.z * side >= 0.0));
        assert_near(areas.iter().sum::<Vec3>(), Vec3::Z * 3.0 * side);
    }
}

#[test]
fn faces_within_the_crease_angle_share_their_normals() {
    let fold = "coord Coordinate { point [ 0 0 0, 0 1 0, -1 0 0, 0 0 -1 ] } coordIndex [ 0 1 2 -1 0 3 1 -1 ]";
    for (angle, normal) in [(1.5, Vec3::Z), (1.6, Vec3::new(1.0, 0.0, 1.0).normalize())] {
        assert_near(
            parts(&format!("Shape {{ geometry IndexedFaceSet {{ {fold} creaseAngle {angle} }} }}"))[0].vertices.normals
                [0],
            normal,
        );
    }
}

#[test]
fn default_texture_coordinates_span_the_longest_side_and_go_through_the_transform() {
    let appearance = "texture PixelTexture { image 1 1 1 0 } textureTransform TextureTransform { translation 1 0 scale 2 3 center 0 1 }";
    let face = "coord Coordinate { point [ 0 0 0, 1 0 0, 0 4 0 ] } coordIndex [ 0 1 2 ]";
    let part =
        &parts(&format!("Shape {{ appearance Appearance {{ {appearance} }} geometry IndexedFaceSet {{ {face} }} }}"))
            [0];
    assert_eq!(part.vertices.texture_coordinates[0], [Vec2::ZERO, Vec2::new(0.0, 0.25), Vec2::X]);
    let Texturing::Single(layer) = &part.texturing else { panic!() };
    assert_eq!(layer.transform.transform_point2(Vec2::ZERO), Vec2::new(2.0, 2.0));
}

#[test]
fn a_directional_light_shines_in_its_group_and_a_point_light_everywhere() {
    let group = "Transform { translation 0 3 0 children [ DEF a Shape { geometry Box {} } DirectionalLight {} PointLight {} SpotLight { on FALSE } ] }";
    let parts = parts(&format!("NavigationInfo {{ headlight FALSE }} {group} USE a"));
    let places = |part: &Part| part.lights.iter().map(|light| light.position).collect::<Vec<_>>();
    assert_eq!(
        parts.iter().map(places).collect::<Vec<_>>(),
        [vec![None, Some(Vec3::Y * 3.0)], vec![Some(Vec3::Y * 3.0)]]
    );
}

#[test]
fn an_error_is_named_with_its_line() {
    let faces = |fields: &str| format!("Shape {{ geometry IndexedFaceSet {{ {TRIANGLE} {fields} }} }}");
    let appearance =
        |texture: &str| format!("Shape {{ geometry Box {{}} appearance Appearance {{ texture {texture} }} }}");
    let doubled: String =
        (1..40).map(|at| format!("DEF g{at} Group {{ children [ USE g{0} USE g{0} ] }} ", at - 1)).collect();
    for (text, cause) in [
        ("Group {\n\n children [".to_owned(), "line 3: a value or `]` should come here, not the end of the file"),
        ("\r\rGroup { children USE me }".to_owned(), "line 3: no node before this one has the name \"me\""),
        ("\r\nTransform { scale 1 2 }".to_owned(), "line 2, Transform: `scale` takes 3 numbers, not 2"),
        ("Transform { scale 1 2 1e999 }".to_owned(), "\"1e999\" is no number"),
        ("Shape { geometry Material {} }".to_owned(), "`geometry` takes IndexedFaceSet or"),
        ("<X3D>".to_owned(), "it is XML"),
        (faces("coordIndex [ 0 1 3 ]"), "`coordIndex` has 3, and there are 3 points"),
        (faces("color Color { color 1 1 1 }"), "face 0 needs value 1 of `color`, which has 1"),
        (faces("normal Normal { vector 1 1 1 } normalIndex [ 0 0 ]"), "`normalIndex` ends before face 0 does"),
        (appearance("PixelTexture { image 2 2 1 0 }"), "`image` is 2 x 2, and has 1 pixels"),
        (appearance("MultiTexture { mode 20 }"), "`mode` has the reserved value 20"),
        (appearance("MultiTexture { texture MultiTexture {} }"), "not MultiTexture"),
        (
            appearance(&format!("MultiTexture {{ texture [ {} ] }}", "PixelTexture {} ".repeat(9))),
            "9 textures are over the limit of 8",
        ),
        (
            format!(
                "MorphShape {{ baseShape {} targetShapes {} }}",
                faces(""),
                faces("coord Coordinate { point 0 0 0 }")
            ),
            "`coord` has 1 values, and the base shape 3",
        ),
        ("DepthImageV2 { diTexture PointTextureV2 { width 1 height 1 depth [ 3 1 ] } }".to_owned(), "`depth` ends"),
        ("Group { children ".repeat(10_000), "nodes within one another are over the limit"),
        (format!("DEF g0 Group {{}} {doubled}"), "uses of nodes are over the limit"),
    ] {
        let error = open(Kind::Scene, &text, &[]).err().unwrap();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_deepest_scene_fits_the_stack_of_a_thread() {
    assert_eq!(parts(&("Group { children ".repeat(317) + "Shape { geometry Box {} }" + &"}".repeat(317))).len(), 1);
}
