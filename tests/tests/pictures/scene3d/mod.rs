//! 3D assets, from a comic to pixels.

mod depth;
mod lighting;
mod multi_texture;
mod objects;

use glam::Vec4;
use image::RgbaImage;
use macf::Backend;
use serde_json::{Value, json};

use crate::support::{document, movie, start_of};

/// From here the square from -1, -1 to 1, 1 fills the shorter side of the picture.
const EYE: &str = "Viewpoint { position 0 0 1 fieldOfView 1.5707963 }";
const SQUARE: &str = "coord Coordinate { point [ -1 -1 0, 1 -1 0, 1 1 0, -1 1 0 ] } coordIndex [ 0 1 2 3 ]";

/// A comic with one object that shows a scene, and has those attributes too.
fn comic_of(text: &str, files: &[(&str, Vec<u8>)], size: [u32; 2], mut object: Value) -> Vec<u8> {
    let asset = json!({"id": "3d", "type": "scene", "fileId": "a.wrl", "width": size[0], "height": size[1], "pivotX": 0, "pivotY": 0});
    object["assetId"] = "3d".into();
    macf_tests::pack(
        &document([asset], [movie("m", size, json!([object]))]),
        &[files, &[("a.wrl", text.into())]].concat(),
    )
}

fn draw(comic: &[u8], backend: Backend) -> RgbaImage {
    start_of(&mut macf_tests::player(comic), "m", backend)
}

/// `expected` is not premultiplied.
#[track_caller]
fn assert_pixel(image: &RgbaImage, place: (u32, u32), expected: Vec4, what: &str) {
    let premultiplied = (expected * Vec4::splat(expected.w).with_w(1.0) * 255.0).round().as_u8vec4().to_array();
    assert!(
        crate::support::distance(image[place].0, premultiplied) <= 2,
        "{what}: {:?} is not {premultiplied:?}",
        image[place].0
    );
}
