//! Materials, lights and textures, as VRML97 and AFX Amendment 1 have them.

use std::sync::Arc;

use glam::{Affine2, Vec3, Vec4};

use crate::Bitmap;

/// VRML97's `Material`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Material {
    /// `diffuseColor`.
    pub diffuse: Vec3,
    /// `emissiveColor`.
    pub emissive: Vec3,
    /// `specularColor`.
    pub specular: Vec3,
    /// `ambientIntensity`.
    pub ambient: f32,
    /// The specular exponent is 128 times this.
    pub shininess: f32,
    /// 0 is opaque.
    pub transparency: f32,
}

impl Default for Material {
    fn default() -> Self {
        let (diffuse, black) = (Vec3::splat(0.8), Vec3::ZERO);
        Self { diffuse, emissive: black, specular: black, ambient: 0.2, shininess: 0.2, transparency: 0.0 }
    }
}

/// Any of VRML97's three lights, in the eye's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    /// Its colour.
    pub colour: Vec3,
    /// What diffuse and specular light is multiplied by.
    pub intensity: f32,
    /// What ambient light is multiplied by.
    pub ambient: f32,
    /// The way that it shines, of length 1.
    pub direction: Vec3,
    /// `None` for a directional light.
    pub position: Option<Vec3>,
    /// The constant, linear and square terms of what the light is divided by.
    pub attenuation: Vec3,
    /// How far it reaches.
    pub radius: f32,
    /// A spot's `beamWidth` and `cutOffAngle`, in radians.
    pub cone: Option<[f32; 2]>,
}

impl Light {
    /// The white light that shines where the eye looks.
    pub const HEADLIGHT: Self = Self {
        colour: Vec3::ONE,
        intensity: 1.0,
        ambient: 0.0,
        direction: Vec3::NEG_Z,
        position: None,
        attenuation: Vec3::X,
        radius: f32::MAX,
        cone: None,
    };
}

/// The pixels of a texture.
#[derive(Debug)]
pub struct Image {
    /// Each is half the one before. Their colours are *not* premultiplied, since a stage may use them without alpha.
    pub levels: Vec<Bitmap>,
    /// A grey image multiplies the diffuse colour, and one with colour replaces it.
    pub has_colour: bool,
    /// Whether its alpha replaces the material's.
    pub has_alpha: bool,
}

/// An image, and how it is laid on a surface.
#[derive(Clone, Debug)]
pub struct Layer {
    /// What is shown.
    pub image: Arc<Image>,
    /// `repeatS` and `repeatT`.
    pub repeats: [bool; 2],
    /// What the texture coordinates go through.
    pub transform: Affine2,
}

/// The textures of a part.
#[derive(Clone, Debug, Default)]
pub enum Texturing {
    /// There are none.
    #[default]
    None,
    /// One, which takes part in the lighting.
    Single(Layer),
    /// Stages, which follow the lighting.
    Multi(MultiTexture),
}

/// The node of clause 4.5.5.1.
#[derive(Clone, Debug)]
pub struct MultiTexture {
    /// Up to [`MAX_STAGES`](super::MAX_STAGES).
    pub stages: Vec<Stage>,
    /// Its `color` and `alpha`.
    pub factor: Vec4,
    /// For view-dependent texturing, a weight for each stage. The result is then the weighted sum of the stages'
    /// results, and otherwise that of the last.
    pub weights: Vec<f32>,
}

/// One texture of a [`MultiTexture`], which is the first argument of its modes.
#[derive(Clone, Debug)]
pub struct Stage {
    /// The texture.
    pub layer: Layer,
    /// For red, green and blue.
    pub mode: Mode,
    /// For alpha.
    pub alpha_mode: Mode,
    /// The second argument.
    pub source: Source,
    /// What is done to the result.
    pub function: Function,
}

/// Table AMD1-1, in the order of its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the mode of that name")]
pub enum Mode {
    Modulate,
    Replace,
    Modulate2x,
    Modulate4x,
    Add,
    AddSigned,
    AddSigned2x,
    Subtract,
    AddSmooth,
    BlendDiffuseAlpha,
    BlendTextureAlpha,
    BlendFactorAlpha,
    BlendCurrentAlpha,
    ModulateAlphaAddColor,
    ModulateInvAlphaAddColor,
    ModulateInvColorAddAlpha,
    Off,
    SelectArg1,
    SelectArg2,
    DotProduct3,
}

/// Table AMD1-2, in the order of its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The stage before, or for the first the diffuse colour.
    Previous,
    /// The lit colour, without highlights.
    Diffuse,
    /// The highlights.
    Specular,
    /// [`MultiTexture::factor`].
    Factor,
}

/// Table AMD1-3, in the order of its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// Nothing.
    None,
    /// 1 minus red, green and blue.
    Complement,
    /// Alpha in place of red, green and blue.
    AlphaReplicate,
}
