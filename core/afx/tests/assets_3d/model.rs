//! Web3DCoding: Table 1, ANM skeletons and `.bones` streams.

use std::f32::consts::FRAC_PI_2;

use glam::{Quat, Vec3};
use macf_afx::anm::Anm;
use macf_afx::bones::{Component, Stream, Target};
use macf_afx::{Asset3d, Bone, Kind, Placement};
use macf_s3d::{Attribute, Mesh, Precision};

use crate::{assert_near, draw_at, open, points, stream};

/// Two triangles, whose vertices have these other attributes.
fn mesh(others: [&[f32]; 2]) -> Vec<u8> {
    let values = [others[0].repeat(3), others[1].repeat(3)].concat();
    let mesh = Mesh {
        triangles: vec![[0, 1, 2], [3, 4, 5]],
        positions: [0.0, 2.0].into_iter().flat_map(|y| [[0.0, y, 0.0], [1.0, y, 0.0], [0.0, y + 1.0, 0.0]]).collect(),
        floats: (0..others[0].len())
            .map(|at| Attribute {
                dimension: 1,
                values: values[at..].iter().step_by(others[0].len()).copied().collect(),
                ..Attribute::default()
            })
            .collect(),
        ..Mesh::default()
    };
    macf_s3d::encode(&mesh, Precision::default()).unwrap()
}

/// A root at y = 1, and bone 5 at y = 2.
fn skeleton(is_local: bool) -> Anm {
    let at = |y: f32| Placement { translation: Vec3::Y * y, ..Placement::default() };
    let tip = Bone { id: 5, parent: Some(0), placement: at(if is_local { 1.0 } else { 2.0 }) };
    Anm { is_local, bones: vec![tip, Bone { id: 0, parent: None, placement: at(1.0) }] }
}

fn model(mesh: Vec<u8>, skeleton: Vec<u8>) -> Result<Asset3d, String> {
    let json = r#"{"object": {"shapes": [{"filename": "m", "materials": [{"diffuse": [1, 0, 0]}, {"diffuse": [0, 1, 0]}],
        "transform": [2,0,0,0, 0,2,0,0, 0,0,2,0, 0,0,0,1],
        "animation": {"anm_filename": "s", "bba_streams": [{"name": "bend", "fileName": "b"}]}}]}}"#;
    let rotation =
        (Target::Bone(5, Component::Rotation), Quat::IDENTITY.into(), Quat::from_rotation_z(FRAC_PI_2).into());
    open(Kind::Model, json, &[("m", mesh), ("s", skeleton), ("b", stream(1.0, &[rotation]))])
}

#[test]
fn table_1_gives_sub_meshes_and_bones() {
    let (root, tip) = ([0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0], [5.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]);
    for (range, parts, is_skinned) in [(0..0, 1, false), (8..9, 2, false), (0..8, 1, true), (0..9, 2, true)] {
        let list = draw_at(&model(mesh([&root[range.clone()], &tip[range]]), skeleton(true).write()).unwrap(), 0.0);
        assert_eq!((list.parts.len(), !list.parts[0].vertices.joints.is_empty()), (parts, is_skinned));
        assert_near(list.parts[parts - 1].material.unwrap().diffuse, [Vec3::X, Vec3::Y][parts - 1]);
    }
    let error = model(mesh([&[0.0; 3], &[1.0; 3]]), skeleton(true).write()).err().unwrap();
    assert!(error.contains("Table 1 allows 0, 1, 8 or 9"), "{error}");
}

#[test]
fn local_and_global_skeletons_bend_a_skin_alike() {
    let (root, half) = ([0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0], [5.0, 0.0, 0.0, 0.0, 0.5, 0.5, 0.0, 0.0]);
    for is_local in [true, false] {
        let part = &draw_at(&model(mesh([&root, &half]), skeleton(is_local).write()).unwrap(), 1.0).parts[0];
        let at = |place: [f32; 3]| {
            points(part)[part.vertices.positions.iter().position(|it| it.distance(place.into()) < 0.01).unwrap()]
        };
        // Half of it stays at 0, 3 and half goes to -1, 2. The transform doubles that.
        assert_near(at([0.0, 3.0, 0.0]) - at([0.0; 3]), [-1.0, 5.0, 0.0]);
    }
}

#[test]
fn a_bone_scales_along_its_orientation_and_rotates_about_its_center() {
    let placement = Placement {
        translation: Vec3::Z,
        rotation: Quat::from_rotation_z(FRAC_PI_2),
        scale: Vec3::new(3.0, 1.0, 1.0),
        scale_orientation: Quat::from_rotation_z(FRAC_PI_2),
        center: Vec3::X,
    };
    // 1, 1 from the center is stretched to 1, 3 and rotated to -3, 1.
    assert_near(placement.matrix().transform_point3(Vec3::new(2.0, 1.0, 0.0)), [-2.0, 1.0, 1.0]);
}

#[test]
fn an_anm_is_read_with_any_tags_in_either_byte_order() {
    for order in [u32::to_le_bytes, u32::to_be_bytes] {
        let atom = |data: Vec<u8>| [&b"xyz"[..], &order(9), &order(data.len() as u32 + 11), &data].concat();
        let numbers = [0.0_f32, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0];
        let transform = atom(numbers.iter().flat_map(|number| order(number.to_bits())).collect());
        let skeleton = atom([&order(1)[..], &order(4), &order(u32::MAX), &transform].concat());
        let file = atom([&order(1)[..], &[1], &skeleton].concat());
        let placement = Placement {
            rotation: Quat::from_xyzw(0.0, 0.0, 1.0, 0.0),
            center: Vec3::new(1.0, 2.0, 3.0),
            translation: Vec3::new(4.0, 5.0, 6.0),
            scale: Vec3::new(7.0, 8.0, 9.0),
            ..Placement::default()
        };
        let anm = Anm::read(&file).unwrap();
        assert_eq!(anm, Anm { is_local: true, bones: vec![Bone { id: 4, parent: None, placement }] });
        assert_eq!(Anm::read(&anm.write()).unwrap(), anm);
        for length in 0..file.len() {
            assert!(Anm::read(&file[..length]).is_err());
        }
    }
}

#[test]
fn a_bones_stream_has_the_bytes_that_the_manual_gives() {
    let bounds = [0.0_f32.to_le_bytes(), 2.0_f32.to_le_bytes()].concat();
    let keys = [0, 0, 0, 0, 0x80, 0xf7, 0x02, 0xfe, 0xff, 0x07];
    let file = [&b"MACFBONE\x01"[..], &[0x80, 0xf7, 0x02, 1, 2], &[5, 7, 3], &bounds, &keys].concat();
    assert_eq!(stream(1.0, &[(Target::Morph { id: 7, shape: 3 }, [0.0; 4], [2.0; 4])]), file);
    let keys: Vec<_> =
        Stream::read(&file).unwrap().channels[0].keys.iter().map(|key| (key.time, key.value.x)).collect();
    assert_eq!(keys, [(0.0, 0.0), (1.0, 2.0)]);
    for length in 0..file.len() {
        assert!(Stream::read(&file[..length]).is_err());
    }
}

#[test]
fn a_skeleton_that_cannot_be_posed_is_refused() {
    type Change = fn(&mut Anm);
    let changes: [(Change, &str); 4] = [
        (|anm| anm.bones[1].parent = Some(5), "lead in a circle"),
        (|anm| anm.bones[0].parent = Some(9), "the parent 9, which is no bone"),
        (|anm| anm.bones[0].id = 6, "follows bone 5, which the skeleton lacks"),
        (|anm| anm.bones = vec![Bone::default(); 257], "257 bones are over the limit of 256"),
    ];
    for (change, cause) in changes {
        let (mut anm, tip) = (skeleton(true), [5.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0]);
        change(&mut anm);
        let error = model(mesh([&tip, &tip]), anm.write()).err().unwrap();
        assert!(error.starts_with("$.object.shapes[0]: ") && error.contains(cause), "{error}");
    }
}
