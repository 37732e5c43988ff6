//! The JSON structure of Web3DCoding.

use glam::Vec3;
use macf_draw::scene3d;
use serde::Deserialize;

use crate::Error;

#[derive(Deserialize)]
struct Root {
    object: Object,
}

#[derive(Deserialize)]
struct Object {
    shapes: Vec<Shape>,
}

#[derive(Deserialize)]
pub(super) struct Shape {
    #[serde(alias = "fileName")]
    pub filename: String,
    /// Column by column.
    pub transform: Option<[f32; 16]>,
    #[serde(default)]
    pub materials: Vec<Material>,
    pub animation: Option<Animation>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Material {
    pub texture: Option<String>,
    diffuse: Option<[f32; 3]>,
    emissive: Option<[f32; 3]>,
    specular: Option<[f32; 3]>,
    ambient: Option<f32>,
    shininess: Option<f32>,
    transparency: Option<f32>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Animation {
    pub anm_filename: String,
    pub bba_streams: Vec<StreamEntry>,
}

#[derive(Deserialize)]
pub(super) struct StreamEntry {
    #[serde(default)]
    pub name: String,
    #[serde(rename = "fileName", alias = "filename")]
    pub file_name: String,
}

pub(super) fn shapes(json: &[u8]) -> Result<Vec<Shape>, Error> {
    let root = serde_json::from_slice::<Root>(&macf_picture::as_utf8(json));
    root.map(|root| root.object.shapes).map_err(|cause| Error::invalid(format!("it is no Web3DCoding object: {cause}")))
}

pub(crate) fn links(json: &[u8]) -> Vec<String> {
    let of_shape = |shape: Shape| {
        let Animation { anm_filename, bba_streams } = shape.animation.unwrap_or_default();
        let textures = shape.materials.into_iter().filter_map(|material| material.texture);
        [shape.filename, anm_filename].into_iter().chain(textures).chain(bba_streams.into_iter().map(|s| s.file_name))
    };
    shapes(json).unwrap_or_default().into_iter().flat_map(of_shape).collect()
}

impl Material {
    /// With VRML97's defaults, and each value within its range.
    pub fn resolved(&self) -> scene3d::Material {
        let default = scene3d::Material::default();
        let colour =
            |own: Option<[f32; 3]>, default: Vec3| own.map_or(default, Vec3::from).clamp(Vec3::ZERO, Vec3::ONE);
        let fraction = |own: Option<f32>, default: f32| own.unwrap_or(default).clamp(0.0, 1.0);
        scene3d::Material {
            diffuse: colour(self.diffuse, default.diffuse),
            emissive: colour(self.emissive, default.emissive),
            specular: colour(self.specular, default.specular),
            ambient: fraction(self.ambient, default.ambient),
            shininess: fraction(self.shininess, default.shininess),
            transparency: fraction(self.transparency, default.transparency),
        }
    }
}
