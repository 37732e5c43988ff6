use super::{Attributes, Extra, Object};

/// Material that objects place on the stage (Table 6).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Asset {
    /// What an object's `assetId` calls it.
    pub id: String,
    /// What it is.
    pub kind: AssetKind,
    /// Resources to try in turn; the first that decodes is used.
    pub file_ids: Vec<String>,
    /// The parts of a texture (Table 8).
    pub sub_textures: Vec<SubTexture>,
    /// The content of a movie clip (Table 11).
    pub children: Vec<Object>,
    /// Defaults for the objects that place it (Tables 7, 10 and 11).
    pub attributes: Attributes,
}

impl Asset {
    /// The width and height of a 3D asset that states none.
    pub const SIDE_OF_3D: f64 = 512.0;

    /// The index of the subtexture of that name. Letter case only breaks ties.
    pub fn sub_texture(&self, name: &str) -> Option<usize> {
        let exact = self.sub_textures.iter().position(|part| part.name == name);
        exact.or_else(|| self.sub_textures.iter().position(|part| part.name.eq_ignore_ascii_case(name)))
    }
}

/// The `type` of an asset (clause 7.5.1).
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AssetKind {
    /// One image.
    Picture,
    /// An atlas of named images.
    Texture,
    /// One sound.
    Sound,
    /// A container of objects.
    MovieClip,
    /// Extension: a Web3DCoding package.
    Model,
    /// Extension: a scene with the nodes of AFX Amendment 1.
    Scene,
    /// A type that we don't play.
    Other(String),
}

impl Default for AssetKind {
    fn default() -> Self {
        Self::Other(String::new())
    }
}

impl AssetKind {
    /// The type of that name, under any of the spellings that the standard uses.
    pub fn from_name(name: &str) -> Self {
        match name.to_ascii_lowercase().as_str() {
            "picture" | "image" => Self::Picture,
            "texture" => Self::Texture,
            "sound" => Self::Sound,
            "movieclip" | "movie clip" => Self::MovieClip,
            "model" => Self::Model,
            "scene" => Self::Scene,
            _ => Self::Other(name.to_owned()),
        }
    }

    /// The name that we write.
    pub fn name(&self) -> &str {
        match self {
            Self::Picture => "picture",
            Self::Texture => "texture",
            Self::Sound => "sound",
            Self::MovieClip => "movieClip",
            Self::Model => "model",
            Self::Scene => "scene",
            Self::Other(name) => name,
        }
    }

    /// Whether it is drawn with depth, into a picture.
    pub fn is_3d(&self) -> bool {
        matches!(self, Self::Model | Self::Scene)
    }

    /// Whether its resources are pictures.
    pub fn is_image(&self) -> bool {
        matches!(self, Self::Picture | Self::Texture)
    }
}

/// One image in an atlas (Table 9).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SubTexture {
    /// What an object's `name` calls it.
    pub name: String,
    /// Its left edge in the atlas.
    pub x: f64,
    /// Its top edge in the atlas.
    pub y: f64,
    /// Its upright width, trimmed.
    pub width: f64,
    /// Its upright height, trimmed.
    pub height: f64,
    /// How much was trimmed on the left. The sign is ignored.
    pub frame_x: Option<f64>,
    /// How much was trimmed at the top. The sign is ignored.
    pub frame_y: Option<f64>,
    /// Its width before trimming.
    pub frame_width: Option<f64>,
    /// Its height before trimming.
    pub frame_height: Option<f64>,
    /// Extension: the atlas holds it rotated 90 degrees clockwise.
    pub rotated: bool,
    /// Keys that we don't know.
    pub extra: Extra,
}

impl SubTexture {
    /// The width and height that it takes up in the atlas.
    pub fn stored_size(&self) -> [f64; 2] {
        if self.rotated { [self.height, self.width] } else { [self.width, self.height] }
    }

    /// The size of an object that shows it. Some packers write a frame of 0 for an untrimmed image.
    pub fn frame_size(&self) -> [f64; 2] {
        let stated = |length: Option<f64>| length.filter(|length| *length > 0.0);
        [stated(self.frame_width).unwrap_or(self.width), stated(self.frame_height).unwrap_or(self.height)]
    }
}
