//! The first view of an asset that has no viewpoint of its own.

use glam::{Vec2, Vec3};
use macf_afx::Asset3d;
use macf_draw::scene3d::Params3d;
use serde_json::Value;

use super::movie::{STAGE, seconds};

/// How many moments of the animation are looked at, and about how many vertices of each.
const SAMPLES: u32 = 16;
const MAX_VERTICES: usize = 50_000;
/// How much of the way to the picture's edge the content may reach.
const FILL: f32 = 0.9;

/// Makes an object play that animation, seen from where its shape shows, as large as stays in the picture.
pub(super) fn choose(asset: &Asset3d, animation: usize, object: &mut Value) {
    let (from_the_front, _) = sample_points(asset, animation, Vec2::ZERO);
    let [low, high] =
        [Vec3::min, Vec3::max].map(|pick| from_the_front.iter().copied().reduce(pick).unwrap_or_default());
    let size = high - low;
    // A sign is read from the front, a floor from above, and an animal or a car from the side.
    let orbit = if size.z <= size.x.min(size.y) / 20.0 {
        Vec2::ZERO
    } else if size.y < size.x.min(size.z) / 3.0 {
        Vec2::new(35.0, 25.0)
    } else if size.z > size.x.max(size.y) * 1.5 {
        Vec2::new(12.0, 60.0)
    } else {
        Vec2::new(12.0, 25.0)
    };
    let (_, extent) = sample_points(asset, animation, orbit);
    let zoom = if extent > 0.0 { (f64::from(FILL / extent).clamp(0.5, 4.0) * 100.0).floor() / 100.0 } else { 1.0 };
    object["orbitX"] = orbit.x.into();
    object["orbitY"] = orbit.y.into();
    object["zoom"] = zoom.into();
    if animation > 0 {
        object["animation"] = animation.into();
    }
}

/// Corners of triangles over the whole animation, in the eye's coordinates, and how far they reach in the picture.
fn sample_points(asset: &Asset3d, animation: usize, orbit: Vec2) -> (Vec<Vec3>, f32) {
    let (length, mut points, mut extent) = (seconds(asset, animation), Vec::new(), 0.0_f32);
    for sample in 0..if length > 0.0 { SAMPLES } else { 1 } {
        let time = length * f64::from(sample) / f64::from(SAMPLES);
        let params = Params3d { time, orbit, animation: Some(animation), animation_time: time, ..Params3d::default() };
        let (list, _) = asset.draw(&params, STAGE[0] as f32 / STAGE[1] as f32);
        let corners: usize = list.parts.iter().map(|part| part.triangles.len() * 3).sum();
        for part in &list.parts {
            for corner in part.triangles.as_flattened().iter().step_by(corners / MAX_VERTICES + 1) {
                let point = part.to_eye.transform_point3(part.vertices.skinned(*corner as usize, &part.bones));
                extent = extent.max(list.projection.project_point3(point).truncate().abs().max_element());
                points.push(point);
            }
        }
    }
    (points, extent)
}
