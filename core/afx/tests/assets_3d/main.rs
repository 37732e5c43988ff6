//! From the files of a 3D asset to its draw lists. Expected values come from the two standards' formulas.

mod depth;
mod model;
mod morph;
mod text;
mod timing;

use glam::{Vec3, Vec4};
use macf_afx::bones::{Channel, Key, Stream, Target};
use macf_afx::{Asset3d, Kind};
use macf_draw::scene3d::{DrawList3d, Params3d, Part};

fn open(kind: Kind, main: &str, files: &[(&str, Vec<u8>)]) -> Result<Asset3d, String> {
    let file = |url: &str| files.iter().find(|(name, _)| *name == url).map(|(_, bytes)| bytes.clone());
    Asset3d::open(kind, main.as_bytes(), &file, 1_000_000).map_err(|error| error.to_string())
}

/// A scene whose eye is at the origin, so that the eye's coordinates are the world's.
fn scene(text: &str, files: &[(&str, Vec<u8>)]) -> Asset3d {
    open(Kind::Scene, &format!("Viewpoint {{ position 0 0 0 }} {text}"), files).unwrap()
}

fn draw_at(asset: &Asset3d, time: f64) -> DrawList3d {
    asset.draw(&Params3d { time, animation_time: time, ..Params3d::default() }, 1.0).0
}

fn points(part: &Part) -> Vec<Vec3> {
    (0..part.vertices.positions.len())
        .map(|at| part.to_eye.transform_point3(part.vertices.skinned(at, &part.bones)))
        .collect()
}

#[track_caller]
fn assert_near(actual: impl Into<Vec3>, expected: impl Into<Vec3>) {
    let (actual, expected) = (actual.into(), expected.into());
    assert!(actual.distance(expected) < 2e-3, "{actual} is not {expected}");
}

/// A stream in which each target goes from one value to another.
fn stream(seconds: f64, moves: &[(Target, [f32; 4], [f32; 4])]) -> Vec<u8> {
    let channel = |&(target, from, to): &(Target, [f32; 4], [f32; 4])| Channel {
        target,
        keys: vec![Key { time: 0.0, value: Vec4::from(from) }, Key { time: seconds, value: Vec4::from(to) }],
    };
    Stream { seconds, channels: moves.iter().map(channel).collect() }.write()
}

const TRIANGLE: &str = "coord Coordinate { point [ 0 0 0, 1 0 0, 0 1 0 ] } coordIndex [ 0 1 2 ]";
