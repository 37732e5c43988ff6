//! glTF's materials, as near as VRML97's lighting comes to them.

use std::collections::HashMap;

use glam::{Affine2, Vec2, Vec3, Vec4};
use gltf::json::material::AlphaMode;
use gltf::json::texture::{Info, WrappingMode};
use gltf::json::validation::Checked;
use gltf::json::{Index, Material};
use image::{DynamicImage, ImageFormat};
use macf_draw::scene3d;

use super::file::{File, valid, within};
use super::unsupported::Unsupported;
use crate::Error;
use crate::bundle::Bundle;
use crate::scene3d::asset::Asset;

/// Pixels of all the textures that are decoded, counting each tint of one.
const MAX_PIXELS: u64 = 256_000_000;
/// How much light anything but a metal reflects, head on.
const DIELECTRIC_REFLECTANCE: f32 = 0.04;

#[derive(Clone)]
pub(super) struct Appearance {
    /// What a warning calls it.
    pub name: String,
    pub material: scene3d::Material,
    /// What vertex colours are multiplied by, in linear light.
    pub factor: Vec4,
    pub texture: Option<Texture>,
    pub is_opaque: bool,
    pub is_two_sided: bool,
    pub is_unlit: bool,
}

#[derive(Clone)]
pub(super) struct Texture {
    pub path: String,
    /// Which `TEXCOORD_n` it uses, and what converts those to VRML97's.
    pub set: u32,
    pub transform: Affine2,
    pub wraps: [WrappingMode; 2],
}

/// Reads each material and each picture once.
pub(super) struct Materials<'l> {
    file: &'l File,
    bundle: &'l mut Bundle,
    asset: &'l mut Asset,
    max_pixels: u64,
    pixels: u64,
    materials: HashMap<Option<usize>, Appearance>,
    /// By the image, and the bits of its tint and cutoff.
    pictures: HashMap<(usize, [u32; 4], Option<u32>), Option<String>>,
}

/// From glTF's linear light to the sRGB that a comic is drawn in.
pub(super) fn to_srgb(colour: Vec3) -> Vec3 {
    let encode = |light: f32| if light <= 0.003_130_8 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
    colour.map(|light| if light >= 1.0 { 1.0 } else { encode(light.max(0.0)) })
}

fn to_linear(value: f32) -> f32 {
    if value <= 0.040_45 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

impl<'l> Materials<'l> {
    pub fn new(file: &'l File, bundle: &'l mut Bundle, asset: &'l mut Asset, max_pixels: u64) -> Self {
        Self { file, bundle, asset, max_pixels, pixels: 0, materials: HashMap::new(), pictures: HashMap::new() }
    }

    pub fn get(&mut self, index: Option<Index<Material>>, unsupported: &mut Unsupported) -> Result<Appearance, Error> {
        let key = index.map(|index| index.value());
        if !self.materials.contains_key(&key) {
            let (file, default) = (self.file, Material::default());
            let material = index.map_or(Ok(&default), |index| file.get(index, "materials"))?;
            let place = key.map_or("the default material".to_owned(), |index| format!("materials[{index}]"));
            let name = material.name.as_ref().map_or(place.clone(), |name| format!("the material {name:?}"));
            let appearance = self.read(material, name, unsupported).map_err(within(place))?;
            self.materials.insert(key, appearance);
        }
        Ok(self.materials[&key].clone())
    }

    fn read(&mut self, source: &Material, name: String, unsupported: &mut Unsupported) -> Result<Appearance, Error> {
        let surface = &source.pbr_metallic_roughness;
        let maps = [
            ("normal", source.normal_texture.is_some()),
            ("occlusion", source.occlusion_texture.is_some()),
            ("emissive", source.emissive_texture.is_some()),
            ("metallic and roughness", surface.metallic_roughness_texture.is_some()),
        ];
        for (map, _) in maps.into_iter().filter(|(_, is_there)| *is_there) {
            unsupported.add(format!("{name}: its {map} texture is left out"));
        }
        // An alpha from the cutoff up is opaque, and any other is transparent.
        let cutoff = match valid(source.alpha_mode, "alphaMode")? {
            AlphaMode::Opaque => Some(0.0),
            AlphaMode::Mask => Some(source.alpha_cutoff.map_or(0.5, |cutoff| cutoff.0)),
            AlphaMode::Blend => None,
        };
        let factor = Vec4::from(surface.base_color_factor.0).clamp(Vec4::ZERO, Vec4::ONE);
        let texture = match &surface.base_color_texture {
            Some(info) => self.texture(info, factor, cutoff, &name, unsupported)?,
            None => None,
        };
        let alpha = cutoff.map_or(factor.w, |cutoff| f32::from(factor.w >= cutoff));

        // The factors only scale a texture that is left out, and say little without it.
        let (metal, roughness) = match surface.metallic_roughness_texture {
            Some(_) => (0.0, 0.7),
            None => (surface.metallic_factor.0.clamp(0.0, 1.0), surface.roughness_factor.0.clamp(0.0, 1.0)),
        };
        let emissive = if source.emissive_texture.is_some() { Vec3::ZERO } else { source.emissive_factor.0.into() };
        let mut material = scene3d::Material {
            // A texture has been multiplied by the factor, and a grey one would be multiplied by this.
            diffuse: if texture.is_some() { Vec3::ONE } else { to_srgb(factor.truncate()) },
            emissive: to_srgb(emissive),
            specular: to_srgb(Vec3::splat(DIELECTRIC_REFLECTANCE).lerp(factor.truncate(), metal)) * (1.0 - roughness),
            // The half-vector exponent whose highlight is as wide as that of the roughness.
            shininess: ((2.0 / roughness.powi(4).max(1e-6) - 2.0) / 128.0).clamp(0.02, 1.0),
            transparency: if texture.is_some() { 0.0 } else { 1.0 - alpha },
            ..scene3d::Material::default()
        };
        let is_unlit = source.extensions.as_ref().is_some_and(|extensions| extensions.unlit.is_some());
        if is_unlit {
            material.specular = Vec3::ZERO;
            if texture.is_some() {
                material.emissive = Vec3::ZERO;
            } else {
                material.emissive = material.diffuse;
                material.diffuse = Vec3::ZERO;
            }
        }
        let (factor, is_opaque) = (factor.with_w(alpha), cutoff.is_some());
        Ok(Appearance { name, material, factor, texture, is_opaque, is_two_sided: source.double_sided, is_unlit })
    }

    fn texture(
        &mut self,
        info: &Info,
        factor: Vec4,
        cutoff: Option<f32>,
        name: &str,
        unsupported: &mut Unsupported,
    ) -> Result<Option<Texture>, Error> {
        let file = self.file;
        let texture = file.get(info.index, "textures")?;
        let key = (texture.source.value(), factor.to_array().map(f32::to_bits), cutoff.map(f32::to_bits));
        if !self.pictures.contains_key(&key) {
            let image = file.get(texture.source, "images").ok();
            let bytes = match image.map(|image| (image.buffer_view, &image.uri)) {
                Some((Some(view), _)) => file.view(view).map(<[u8]>::to_vec),
                Some((_, Some(uri))) => file.linked(uri, self.bundle),
                _ => Ok(Vec::new()),
            };
            let path = self.store(bytes.map_err(within(format_args!("images[{}]", key.0)))?, factor, cutoff)?;
            if let Err(cause) = &path {
                unsupported.add(format!("{name}: its texture is left out, since {cause}"));
            }
            self.pictures.insert(key, path.ok());
        }
        let sampler = texture.sampler.map(|sampler| file.get(sampler, "samplers")).transpose()?;
        let wraps = sampler.map_or([Checked::Valid(WrappingMode::Repeat); 2], |it| [it.wrap_s, it.wrap_t]);
        let wraps = [valid(wraps[0], "wrapS")?, valid(wraps[1], "wrapT")?];
        let own = info.extensions.as_ref().and_then(|extensions| extensions.texture_transform.as_ref());
        let moved = own.map_or(Affine2::IDENTITY, |own| {
            Affine2::from_scale_angle_translation(own.scale.0.into(), -own.rotation.0, own.offset.0.into())
        });
        // glTF counts from the top.
        let transform = Affine2::from_scale_angle_translation(Vec2::new(1.0, -1.0), 0.0, Vec2::Y) * moved;
        let set = own.and_then(|own| own.tex_coord).unwrap_or(info.tex_coord);
        Ok(self.pictures[&key].clone().map(|path| Texture { path, set, transform, wraps }))
    }

    /// Returns the path of a picture, or why it can't be used. It keeps its bytes unless the material changes its pixels.
    fn store(&mut self, bytes: Vec<u8>, factor: Vec4, cutoff: Option<f32>) -> Result<Result<String, String>, Error> {
        let (Ok(format), decoded) = (image::guess_format(&bytes), macf_picture::decode_raster(&bytes, self.max_pixels))
        else {
            return Ok(Err("it is not a PNG, JPEG, WebP or GIF picture".to_owned()));
        };
        let mut pixels = match decoded {
            Ok(picture) => picture.into_rgba8(),
            Err(cause) => return Ok(Err(cause.to_string())),
        };
        self.pixels += pixels.pixels().len() as u64;
        if self.pixels > MAX_PIXELS {
            return Err(Error::new(format!(
                "the textures are over the limit of {} megapixels",
                MAX_PIXELS / 1_000_000
            )));
        }
        let tinted: [[u8; 4]; 256] = std::array::from_fn(|value| {
            let (value, alpha) = (value as f32 / 255.0, value as f32 / 255.0 * factor.w);
            let alpha = cutoff.map_or(alpha, |cutoff| f32::from(alpha >= cutoff));
            (to_srgb(factor.truncate() * to_linear(value)).extend(alpha) * 255.0).round().as_u8vec4().into()
        });
        let mut is_changed = false;
        for (at, value) in pixels.iter_mut().enumerate() {
            let new = tinted[usize::from(*value)][at % 4];
            is_changed |= *value != new;
            *value = new;
        }
        let (bytes, format) = if is_changed { (png(pixels)?, ImageFormat::Png) } else { (bytes, format) };
        let path = format!("texture-{}.{}", self.pictures.len(), format.extensions_str()[0]);
        self.asset.add(&path, bytes)?;
        Ok(Ok(path))
    }
}

/// It has no alpha if it needs none, so that it is drawn as opaque.
fn png(pixels: image::RgbaImage) -> Result<Vec<u8>, Error> {
    let is_opaque = pixels.pixels().all(|pixel| pixel[3] == u8::MAX);
    let picture = DynamicImage::from(pixels);
    crate::scene3d::asset::png(if is_opaque { picture.into_rgb8().into() } else { picture })
}
