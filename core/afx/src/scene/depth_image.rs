//! The fields of `DepthImageV2` and its two textures.

use std::f32::consts::FRAC_PI_4;

use glam::{Affine3A, Vec2, Vec3};
use macf_draw::scene3d::DrawList3d;

use super::text::Node;
use super::texture::{self, Texture, Textures};
use crate::depth::{DepthImage, Frustum, Maps, PointTexture};
use crate::{Error, Loader};

pub(super) struct DepthImageNode {
    pub image: DepthImage,
    /// From its camera to its node's coordinates.
    pub camera: Affine3A,
    maps: Maps<Texture>,
}

impl DepthImageNode {
    /// `None` without a `diTexture`.
    pub fn read(node: &Node, textures: &mut Textures, loader: &mut Loader<'_>) -> Result<Option<Self>, Error> {
        let Some(texture) = node.one("diTexture", &["SimpleTextureV2", "PointTextureV2"])? else { return Ok(None) };
        let frustum = Frustum {
            field_of_view: node.vec2("fieldOfView", Vec2::splat(FRAC_PI_4))?,
            near: node.float("nearPlane", 10.0)?,
            far: node.float("farPlane", 100.0)?,
            is_orthographic: node.flag("orthographic", true)?,
            splat_lengths: node.vec2("splatMinMax", Vec2::new(0.1115, 0.9875))?,
        };
        let mut maps = Maps::<Texture>::default();
        let image = if texture.kind == "PointTextureV2" {
            loader.spend(texture.numbers_within)?;
            DepthImage::of_points(frustum, &points(texture)?, loader)
        } else {
            for (map, field) in maps.iter_mut().zip(["texture", "depth", "normal", "splatU", "splatV"]) {
                if let Some(source) = texture.one(field, &texture::KINDS)? {
                    *map = textures.get(source, loader)?;
                }
            }
            DepthImage::of_maps(frustum, maps.clone().map(|map| Some(map?.picture)), loader)
        };
        let camera =
            Affine3A::from_rotation_translation(node.rotation("orientation")?, node.vec3("position", Vec3::Z * 10.0)?);
        Ok(Some(Self { image: image.map_err(|error| node.locate(error))?, camera, maps }))
    }

    /// With that frame of each movie texture.
    pub fn draw(&self, frames: &[usize], to_eye: Affine3A, list: &mut DrawList3d) {
        let frames = self.maps.each_ref().map(|map| map.as_ref().map_or(0, |map| map.frame(frames)));
        self.image.draw(frames, to_eye * self.camera, list);
    }
}

fn points(node: &Node) -> Result<PointTexture, Error> {
    Ok(PointTexture {
        width: node.integer("width", 256)?,
        height: node.integer("height", 256)?,
        depth_bits: node.integer("depthNbBits", 7)?,
        depth: node.integers("depth")?,
        colours: node.vectors("color")?,
        normals: node.one("normal", &["Normal"])?.map_or(Ok(Vec::new()), |normal| normal.vectors("vector"))?,
        splat_u: node.vectors("splatU")?,
        splat_v: node.vectors("splatV")?,
    })
}
