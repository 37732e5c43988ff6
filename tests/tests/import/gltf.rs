//! glTF files as models and scenes.

use std::path::Path;

use glam::Vec3;
use macf_afx::{Asset3d, Kind};
use macf_draw::scene3d::Params3d;
use macf_tests::{archive, root, third_party};
use serde_json::{Value, json};

use crate::gltf_formulas::Reference;
use crate::support::{TempFolder, picture, try_import};

/// Positions have 14 bits and weights 13, and a bone's error grows along its limb.
const RELATIVE_TOLERANCE: f32 = 3e-4;

/// Returns the kind of asset that it became.
fn assert_follows_the_formulas(source: &Path) -> Kind {
    let (reference, mut kinds) = (Reference::open(source), Vec::new());
    let count = reference.file.animations().len();
    for animation in 0..count.max(1) {
        let imported =
            try_import(source, |options| options.animation = (count > 0).then(|| animation.to_string())).unwrap();
        assert!(picture(&mut imported.player()).pixels.as_chunks::<4>().0.windows(2).any(|pair| pair[0] != pair[1]));
        let comic = archive(imported.bytes);
        let file = |path: &str| comic.resource(path).ok().map(|payload| payload.bytes);
        let (kind, main) = file("model.json")
            .map(|main| (Kind::Model, main))
            .or_else(|| Some((Kind::Scene, file("scene.wrl")?)))
            .unwrap();
        let asset = Asset3d::open(kind, &main, &file, u64::MAX).unwrap();
        let seconds =
            asset.animations().get(if kind == Kind::Model { animation } else { 0 }).map_or(0.0, |it| it.seconds);
        let mut camera = None;
        for time in [0.0, 0.19, 0.43, 0.71, 0.97].map(|share| share * seconds) {
            let (draw_list, _) = asset
                .draw(&Params3d { time, animation_time: time, animation: Some(animation), ..Params3d::default() }, 1.0);
            let posed = draw_list.parts.iter().flat_map(|part| {
                (0..part.vertices.positions.len())
                    .map(|at| part.to_eye.transform_point3(part.vertices.skinned(at, &part.bones)))
            });
            let (ours, theirs): (Vec<Vec3>, _) = (posed.collect(), reference.vertices(animation, time as f32));
            let corners =
                |points: &[Vec3]| [Vec3::min, Vec3::max].map(|pick| points.iter().copied().reduce(pick).unwrap());
            let ([low, high], [our_low, our_high]) = (corners(&theirs), corners(&ours));
            // The camera isn't rotated, and stays where it is.
            let camera = *camera.get_or_insert(low.midpoint(high) - our_low.midpoint(our_high));
            let ours: Vec<Vec3> = ours.into_iter().map(|point| point + camera).collect();
            let tolerance = low.distance(high) * RELATIVE_TOLERANCE;
            for (these, mut those) in [(&ours, theirs.clone()), (&theirs, ours.clone())] {
                those.sort_by(|a, b| a.y.total_cmp(&b.y));
                for point in these {
                    let near = those[those.partition_point(|other| other.y < point.y - tolerance)..].iter();
                    let has_twin = near
                        .take_while(|other| other.y <= point.y + tolerance)
                        .any(|other| other.distance(*point) <= tolerance);
                    assert!(
                        has_twin,
                        "{source:?}, animation {animation} at {time}: nothing is within {tolerance} of {point}"
                    );
                }
            }
        }
        kinds.push(kind);
    }
    kinds[0]
}

#[test]
fn skins_become_models_that_move_as_gltf_says() {
    let real = ["Fox", "CesiumMan", "RiggedFigure", "RiggedSimple", "BoxTextured"]
        .map(|name| third_party(&format!("3d/gltf/{name}.glb")));
    for source in real.into_iter().flatten().chain([root().join("tests/fuzz/scene3d/ribbon.gltf")]) {
        assert_eq!(assert_follows_the_formulas(&source), Kind::Model);
    }
}

#[test]
fn morph_targets_become_scenes_that_move_as_gltf_says() {
    let names =
        ["AnimatedMorphCube.glb", "SimpleMorph/SimpleMorph.gltf", "MorphPrimitivesTest/MorphPrimitivesTest.gltf"];
    let real = names.map(|name| third_party(&format!("3d/gltf/{name}")));
    for source in real.into_iter().flatten().chain([root().join("tests/fuzz/scene3d/ribbon-morph.gltf")]) {
        assert_eq!(assert_follows_the_formulas(&source), Kind::Scene);
    }
}

#[test]
fn an_error_in_a_gltf_is_named_with_its_place() {
    let valid: Value =
        serde_json::from_slice(&std::fs::read(root().join("tests/fuzz/scene3d/ribbon.gltf")).unwrap()).unwrap();
    for (pointer, value, cause) in [
        ("/accessors/0/count", json!(9), "accessors[0]: it has 9 elements"),
        ("/nodes/0/mesh", json!(4), "there is no meshes[4]"),
        ("/nodes/2/children", json!([1]), "in a circle"),
        ("/skins/0/joints", json!([1]), "a vertex follows joint 1 of 1"),
        ("/buffers/0/uri", json!("../secret.bin"), "outside the source"),
        ("/asset/version", json!("1.0"), "only glTF \"2.0\""),
    ] {
        let mut file = valid.clone();
        *file.pointer_mut(pointer).unwrap() = value;
        let folder = TempFolder::with(&[]);
        let error = try_import(&folder.write("a.gltf", file.to_string()), |_| {}).err().unwrap();
        assert!(error.contains(cause), "{pointer}: {error}");
    }
}
