//! The first view of an asset that has no viewpoint of its own.

use glam::{Vec2, Vec3};
use macf_afx::Asset3d;
use macf_draw::scene3d::Params3d;
use serde_json::Value;

use super::{STAGE, seconds};

/// How many moments of the animation are looked at, and about how many vertices of each.
const MOMENTS: u32 = 16;
const MAX_VERTICES: usize = 50_000;
/// How much of the way to the picture's edge the content may reach.
const FILL: f32 = 0.9;

/// Makes an object play that animation, seen from where its shape shows, as large as stays in the picture.
pub(super) fn choose(world: &Asset3d, animation: usize, object: &mut Value) {
    let (from_the_front, _) = seen(world, animation, Vec2::ZERO);
    let [low, high] =
        [Vec3::min, Vec3::max].map(|pick| from_the_front.iter().copied().reduce(pick).unwrap_or_default());
    let size = high - low;
    let orbit = match () {
        // A sign is read from the front, a floor from above, and an animal or a car from the side.
        () if size.z <= size.x.min(size.y) / 20.0 => Vec2::ZERO,
        () if size.y < size.x.min(size.z) / 3.0 => Vec2::new(35.0, 25.0),
        () if size.z > size.x.max(size.y) * 1.5 => Vec2::new(12.0, 60.0),
        () => Vec2::new(12.0, 25.0),
    };
    let (_, reach) = seen(world, animation, orbit);
    let zoom = if reach > 0.0 { (f64::from(FILL / reach).clamp(0.5, 4.0) * 100.0).floor() / 100.0 } else { 1.0 };
    (object["orbitX"], object["orbitY"], object["zoom"]) = (orbit.x.into(), orbit.y.into(), zoom.into());
    if animation > 0 {
        object["animation"] = animation.into();
    }
}

/// Corners of triangles over the whole animation, in the eye's coordinates, and how far they reach in the picture.
fn seen(world: &Asset3d, animation: usize, orbit: Vec2) -> (Vec<Vec3>, f32) {
    let (length, mut points, mut reach) = (seconds(world, animation), Vec::new(), 0.0_f32);
    for moment in 0..if length > 0.0 { MOMENTS } else { 1 } {
        let time = length * f64::from(moment) / f64::from(MOMENTS);
        let controls =
            Params3d { time, orbit, animation: Some(animation), animation_time: time, ..Params3d::default() };
        let (shot, _) = world.draw(&controls, STAGE[0] as f32 / STAGE[1] as f32);
        let corners: usize = shot.parts.iter().map(|part| part.triangles.len() * 3).sum();
        for part in &shot.parts {
            for corner in part.triangles.as_flattened().iter().step_by(corners / MAX_VERTICES + 1) {
                let point = part.to_eye.transform_point3(part.vertices.skinned(*corner as usize, &part.bones));
                reach = reach.max(shot.projection.project_point3(point).truncate().abs().max_element());
                points.push(point);
            }
        }
    }
    (points, reach)
}
