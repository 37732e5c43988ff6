//! `DirectionalLight`, `PointLight` and `SpotLight`.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4};

use glam::{Affine3A, Vec3};
use macf_draw::scene3d::Light;

use super::text::Node;
use crate::Error;

pub(super) const KINDS: [&str; 3] = ["DirectionalLight", "PointLight", "SpotLight"];

/// The light in its own coordinates, and whether it reaches beyond its group. `None` if it is off.
pub(super) fn read(node: &Node) -> Result<Option<(Light, bool)>, Error> {
    let has_position = node.kind != "DirectionalLight";
    let angle = |field: &str, default: f32| node.float(field, default).map(|angle| angle.clamp(0.0, FRAC_PI_2));
    let light = Light {
        colour: node.colour("color", Vec3::ONE)?,
        intensity: node.float("intensity", 1.0)?.max(0.0),
        ambient: node.fraction("ambientIntensity", 0.0)?,
        direction: node.vec3("direction", Vec3::NEG_Z)?,
        position: has_position.then_some(node.vec3("location", Vec3::ZERO)?),
        attenuation: node.vec3("attenuation", Vec3::X)?.max(Vec3::ZERO),
        radius: node.float("radius", 100.0)?,
        cone: (node.kind == "SpotLight").then_some([angle("beamWidth", FRAC_PI_2)?, angle("cutOffAngle", FRAC_PI_4)?]),
    };
    Ok(node.flag("on", true)?.then_some((light, node.flag("global", has_position)?)))
}

/// Its distances grow with the transform's scale.
pub(super) fn moved(light: Light, transform: Affine3A) -> Light {
    let scale = transform.matrix3.determinant().abs().cbrt().max(1e-12);
    Light {
        direction: transform.transform_vector3(light.direction).normalize_or(Vec3::NEG_Z),
        position: light.position.map(|position| transform.transform_point3(position)),
        attenuation: light.attenuation / Vec3::new(1.0, scale, scale * scale),
        radius: light.radius * scale,
        ..light
    }
}
