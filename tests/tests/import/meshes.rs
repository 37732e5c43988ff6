//! Mesh streams, against Debian's libo3dgc.

use macf_s3d::{Attribute, Kind, Mesh, Precision, decode, encode};
use macf_tests::o3dgc::{Library, numbers, ring};
use macf_tests::{seeded, third_party};
use proptest::prelude::*;

fn assert_is(mesh: &Mesh, expected: &[f64], name: &str) {
    let floats =
        mesh.positions.iter().chain(&mesh.normals).flatten().chain(mesh.floats.iter().flat_map(|it| &it.values));
    let ours =
        mesh.triangles.iter().flatten().map(|index| f64::from(*index)).chain(floats.map(|value| f64::from(*value)));
    let ours: Vec<f64> =
        ours.chain(mesh.integers.iter().flat_map(|it| &it.values).map(|value| f64::from(*value))).collect();
    assert_eq!(ours.len(), expected.len(), "{name}");
    for (at, (ours, expected)) in ours.iter().zip(expected).enumerate() {
        assert!((ours - expected).abs() <= 1e-6, "{name}: number {at} is {ours}, not {expected}");
    }
}

fn real_streams() -> Vec<(String, Vec<u8>)> {
    let Some(folder) = third_party("3d/s3d") else { return Vec::new() };
    let names = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let streams: Vec<_> = names
        .filter(|name| name.ends_with(".s3d"))
        .map(|name| (name.clone(), std::fs::read(folder.join(name)).unwrap()))
        .collect();
    assert_eq!(streams.len(), 13);
    streams
}

#[test]
fn every_stream_decodes_to_its_expected_numbers() {
    for (name, stream) in real_streams() {
        let expected = name.replace("_bin", "").replace("_ascii", "").replace(".s3d", ".expected.txt");
        let expected = std::fs::read_to_string(third_party("3d/s3d").unwrap().join(expected)).unwrap();
        assert_is(&decode(&stream).unwrap(), &numbers(&expected), &name);
    }
}

#[test]
fn libo3dgc_reads_what_we_write_and_our_streams_are_at_most_5_percent_larger() {
    let (library, precision) = (Library::build("-O0"), Precision::default());
    let own = ("a ring".to_owned(), encode(&ring(40), precision).unwrap());
    for (name, stream) in real_streams().into_iter().chain([own]) {
        let ours = encode(&decode(&stream).unwrap(), precision).unwrap();
        assert_is(&decode(&ours).unwrap(), &library.run("decode", &ours, &[]), &name);
        let theirs = library.run("size", &stream, &[14, 10, 12])[0];
        assert!(ours.len() as f64 <= theirs * 1.05, "{name}: {} bytes against {theirs}", ours.len());
    }
}

#[test]
fn a_cut_or_foreign_stream_is_refused_with_a_cause() {
    let stream = encode(&ring(5), Precision::default()).unwrap();
    for length in 0..stream.len() {
        assert!(decode(&stream[..length]).is_err(), "{length}");
    }
    let error = decode(b"\x00\x00\x01\xb0 some other bitstream").unwrap_err().to_string();
    assert!(error.contains("ISO"), "{error}");
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Any triangles at all: open, doubled, or meeting three at an edge.
    #[test]
    fn a_mesh_keeps_its_triangles_and_its_values(
        positions in prop::collection::vec(prop::array::uniform3(-8.0_f32..8.0), 12),
        triangles in prop::collection::vec(prop::sample::subsequence((0..12_u32).collect::<Vec<_>>(), 3).prop_shuffle(), 0..40),
    ) {
        let triangles: Vec<[u32; 3]> = triangles.into_iter().map(|corners| corners.try_into().unwrap()).collect();
        let integers = vec![Attribute { kind: Kind::Index, dimension: 1, values: (0..12).collect() }];
        let mesh = Mesh { triangles, positions, integers, ..Mesh::default() };
        let again = decode(&encode(&mesh, Precision::default()).unwrap()).unwrap();
        let source = |vertex: u32| again.integers[0].values[vertex as usize] as u32;
        let in_order = |mut triangles: Vec<[u32; 3]>| {
            for triangle in &mut triangles {
                let [a, b, c] = *triangle;
                *triangle = [a, b, c].min([b, c, a]).min([c, a, b]);
            }
            triangles.sort();
            triangles
        };
        prop_assert_eq!(in_order(again.triangles.iter().map(|it| it.map(source)).collect()), in_order(mesh.triangles));
        for (vertex, position) in (0..).zip(&again.positions) {
            let gap = glam::Vec3::from(*position) - glam::Vec3::from(mesh.positions[source(vertex) as usize]);
            prop_assert!(gap.abs().max_element() <= 16.0 / 16_383.0 * 0.51);
        }
    }
}
