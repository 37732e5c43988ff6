//! The targets for 3D assets. Their seeds are in `scene3d`.

use macf_afx::anm::Anm;
use macf_afx::bones::Stream;
use macf_afx::{Asset3d, Kind};
use macf_draw::scene3d::{Field, MAX_BONES, MAX_LIGHTS, Params3d, Setting, Weight};

const MODEL: &[u8] = include_bytes!("../scene3d/model.json");
const SCENE: &[u8] = include_bytes!("../scene3d/every-node.wrl");
const LINKED: [(&str, &[u8]); 4] = [
    (".s3d", include_bytes!("../scene3d/mesh-0.s3d")),
    (".anm", include_bytes!("../scene3d/skeleton-1.anm")),
    (".bones", include_bytes!("../scene3d/animation-0.bones")),
    ("blink.gif", include_bytes!("../scene3d/blink.gif")),
];

/// A mesh that decodes can be encoded again, and shown.
pub fn mesh(bytes: &[u8]) {
    let Ok(mesh) = macf_s3d::decode(bytes) else { return };
    if let Ok(written) = macf_s3d::encode(&mesh, macf_s3d::Precision::default()) {
        let again = macf_s3d::decode(&written).expect("what we write can be read");
        assert_eq!((again.positions.len(), again.triangles.len()), (mesh.positions.len(), mesh.triangles.len()));
    }
    show(Kind::Model, MODEL, Some((".s3d", bytes)));
}

pub fn skeleton(bytes: &[u8]) {
    let Ok(anm) = Anm::read(bytes) else { return };
    assert_eq!(Anm::read(&anm.write()).expect("what we write can be read").bones.len(), anm.bones.len());
    show(Kind::Model, MODEL, Some((".anm", bytes)));
}

pub fn bones(bytes: &[u8]) {
    let Ok(stream) = Stream::read(bytes) else { return };
    assert_eq!(Stream::read(&stream.write()).expect("what we write can be read").seconds, stream.seconds);
    show(Kind::Model, MODEL, Some((".bones", bytes)));
    show(Kind::Scene, SCENE, Some((".bones", bytes)));
}

pub fn model(bytes: &[u8]) {
    show(Kind::Model, bytes, None);
}

pub fn scene(bytes: &[u8]) {
    show(Kind::Scene, bytes, None);
}

pub fn gltf(bytes: &[u8]) {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let source = folder.path().join("source.gltf");
    std::fs::write(&source, bytes).expect("it can be written to");
    _ = macf_import::import(&source, &macf_import::Options::default(), &mut |_, _| {});
}

/// Whatever opens must return draw lists that the renderer can trust.
fn show(kind: Kind, main: &[u8], own: Option<(&str, &[u8])>) {
    let files =
        |url: &str| own.iter().chain(&LINKED).find(|(end, _)| url.ends_with(end)).map(|(_, bytes)| bytes.to_vec());
    let Ok(asset) = Asset3d::open(kind, main, &files, 10_000) else { return };
    let fields = [Field::ActiveUrlIndex(vec![1, 7]), Field::Loop(false), Field::StopTime(1.0), Field::StartTime(2.0)];
    let setting = |(at, field): (u8, Field)| Setting { time: f64::from(at) * 0.6, node: "dance".into(), field };
    let settings = Some((1..).zip(fields).map(setting).collect());
    let mut params =
        Params3d { settings, weights: vec![Weight { morph: 1, target: 0, value: 2.0 }], ..Params3d::default() };
    for time in [0.0, 0.7, 3.1] {
        params.time = time;
        params.animation_time = time;
        let (list, valid_for) = asset.draw(&params, 1.5);
        assert!(valid_for >= 0.0);
        for part in &list.parts {
            let (vertices, count) = (&part.vertices, part.vertices.positions.len());
            assert!(part.triangles.as_flattened().iter().all(|index| (*index as usize) < count));
            let lists = [vertices.normals.len(), vertices.colours.len(), vertices.joints.len(), vertices.weights.len()];
            assert!(
                lists
                    .into_iter()
                    .chain(vertices.texture_coordinates.iter().map(Vec::len))
                    .all(|it| it == 0 || it == count)
            );
            assert!(part.bones.len() <= MAX_BONES && part.lights.len() <= MAX_LIGHTS);
        }
    }
}
