//! `Appearance`, `Material` and the texture transforms.

use glam::{Affine2, Vec2, Vec3};
use macf_draw::scene3d::{Layer, Material, Texturing};

use super::multi_texture::MultiTexture;
use super::text::Node;
use super::texture::{self, Texture, Textures};
use crate::{Error, Loader};

#[derive(Default)]
pub(super) struct Appearance {
    pub material: Option<Material>,
    /// One for each stage.
    textures: Vec<(Option<Texture>, Affine2)>,
    multi: Option<MultiTexture>,
}

/// The material of a `Shape`.
pub(super) fn material(shape: &Node) -> Result<Option<Material>, Error> {
    let Some(appearance) = shape.one("appearance", &["Appearance"])? else { return Ok(None) };
    let Some(node) = appearance.one("material", &["Material"])? else { return Ok(None) };
    let default = Material::default();
    Ok(Some(Material {
        diffuse: node.colour("diffuseColor", default.diffuse)?,
        emissive: node.colour("emissiveColor", default.emissive)?,
        specular: node.colour("specularColor", default.specular)?,
        ambient: node.fraction("ambientIntensity", default.ambient)?,
        shininess: node.fraction("shininess", default.shininess)?,
        transparency: node.fraction("transparency", default.transparency)?,
    }))
}

/// VRML97's -C S R C T.
fn transform(node: &Node) -> Result<Affine2, Error> {
    let center = node.vec2("center", Vec2::ZERO)?;
    let rotation =
        Affine2::from_scale(node.vec2("scale", Vec2::ONE)?) * Affine2::from_angle(node.float("rotation", 0.0)?);
    let shift = Affine2::from_translation(center + node.vec2("translation", Vec2::ZERO)?);
    Ok(Affine2::from_translation(-center) * rotation * shift)
}

impl Appearance {
    pub fn of_shape(shape: &Node, textures: &mut Textures, loader: &mut Loader<'_>) -> Result<Self, Error> {
        let Some(node) = shape.one("appearance", &["Appearance"])? else { return Ok(Self::default()) };
        let texture = node.one("texture", &[&texture::KINDS[..], &["MultiTexture"]].concat())?;
        let (stages, multi) = match texture {
            Some(multi) if multi.kind == "MultiTexture" => {
                loader.spend(multi.own_values())?;
                let stages = multi.all("texture", &texture::KINDS)?;
                let multi = MultiTexture::read(multi, stages.len())?;
                (stages, Some(multi))
            }
            single => (Vec::from_iter(single), None),
        };
        let transforms = match node.one("textureTransform", &["TextureTransform", "MultiTextureTransform"])? {
            Some(several) if several.kind == "MultiTextureTransform" => {
                several.all("textureTransform", &["TextureTransform"])?
            }
            Some(_) if multi.is_some() => {
                loader.warn(
                    "as in X3D, a MultiTexture ignores a TextureTransform that is not in a MultiTextureTransform",
                );
                Vec::new()
            }
            single => Vec::from_iter(single),
        };
        let stage = |(index, stage): (usize, &Node)| {
            Ok((textures.get(stage, loader)?, transforms.get(index).map_or(Ok(Affine2::IDENTITY), |it| transform(it))?))
        };
        let textures = stages.into_iter().enumerate().map(stage).collect::<Result<_, Error>>()?;
        Ok(Self { material: material(shape)?, textures, multi })
    }

    pub fn is_textured(&self) -> bool {
        self.textures.iter().any(|(texture, _)| texture.is_some())
    }

    /// Which stages have a picture.
    pub fn stages(&self) -> impl Iterator<Item = usize> {
        (0..self.textures.len()).filter(|stage| self.textures[*stage].0.is_some())
    }

    /// With that frame of each movie texture. `view` points from the eye to the shape, in the shape's coordinates.
    pub fn texturing(&self, frames: &[usize], view: Vec3) -> Texturing {
        let layer = |(texture, transform): &(Option<Texture>, Affine2)| {
            let texture = texture.as_ref()?;
            let image = texture.picture.frames[texture.frame(frames)].image.clone();
            Some(Layer { image, repeats: texture.repeats, transform: *transform })
        };
        match &self.multi {
            Some(multi) if self.is_textured() => {
                Texturing::Multi(multi.with(&self.textures.iter().map(layer).collect::<Vec<_>>(), view))
            }
            _ => self.textures.first().and_then(layer).map_or(Texturing::None, Texturing::Single),
        }
    }
}
