//! Reads sprite atlases: TexturePacker's JSON, Starling's XML and DragonBones' `_tex.json`.
//!
//! All three store a rotated part rotated 90 degrees clockwise, as a comic does.

mod assets;
mod parsed;
mod sequences;
mod sheet;
mod starling;
mod texture_packer;

use std::collections::HashSet;

pub(crate) use assets::expand;
use macf_format::{Limit, Limits};
use macf_picture::{as_utf8, resolve_link, resolve_path};
use parsed::{ParsedAtlas, ParsedSheet};
pub use sequences::Sequence;
use serde::Deserialize;
use serde::de::IgnoredAny;
pub use sheet::{Part, Sheet};

/// Returns the bytes of the file at a path, or says why not.
pub type Files<'a> = &'a mut dyn FnMut(&str) -> Result<Vec<u8>, String>;

/// An atlas, with every file of its multi-pack. No two parts have one name.
#[derive(Default)]
pub struct Atlas {
    /// One for each picture. There is at least one.
    pub sheets: Vec<Sheet>,
    /// Those that it states, or else those that its names suggest. Each frame is one of its parts.
    pub sequences: Vec<Sequence>,
    /// What a comic can't carry, or is doubtful.
    pub warnings: Vec<String>,
}

impl Atlas {
    /// Reads the atlas `text`, which lies at `path`. `files` is asked only for paths that don't climb out of the root.
    pub fn read(path: &str, text: &str, files: Files<'_>, limits: &Limits) -> Result<Self, String> {
        // In the form that a link back to it takes.
        let first = resolve_path("", path).unwrap_or_else(|| path.to_owned());
        let (mut atlas, mut paths, mut done) = (Self::default(), vec![first], 0);
        while let Some(path) = paths.get(done).cloned() {
            let related = match done {
                0 => atlas.add(&path, text, files, limits),
                _ => files(&path).and_then(|bytes| atlas.add(&path, &text_of(&bytes)?, files, limits)),
            };
            for other in related.map_err(|cause| format!("the atlas {path:?}: {cause}"))? {
                if !paths.contains(&other) {
                    paths.push(other);
                }
            }
            done += 1;
        }
        atlas.check_names().map_err(|cause| format!("the atlas {path:?}: {cause}"))?;
        if atlas.sequences.is_empty() {
            atlas.sequences = sequences::numbered(atlas.parts());
        }
        Ok(atlas)
    }

    /// The parts of all its sheets.
    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        self.sheets.iter().flat_map(|sheet| &sheet.parts)
    }

    /// Adds one file, and returns the paths of those that belong with it.
    fn add(&mut self, path: &str, text: &str, files: Files<'_>, limits: &Limits) -> Result<Vec<String>, String> {
        let parsed = parse(text)?;
        self.warnings.extend(parsed.warnings.iter().map(|warning| format!("the atlas {path:?}: {warning}")));
        for ParsedSheet { link, pixels: claimed, scale, parts } in parsed.sheets {
            // Starling and DragonBones take the picture from their caller, so an atlas may well name none.
            let picture = match link.filter(|link| !link.is_empty()) {
                Some(link) => follow(path, &link, files)?,
                None => format!("{}.png", path.rsplit_once('.').map_or(path, |(stem, _)| stem)),
            };
            let pixels = macf_picture::probe(&files(&picture)?, limits.get(Limit::PicturePixels));
            let pixels = pixels.map_err(|cause| format!("{picture:?} can't be used: {cause}"))?.as_dvec2().to_array();
            if let Some([width, height]) = claimed.filter(|claimed| *claimed != pixels) {
                let sizes = format!("{width} x {height} pixels, and {picture:?} has {} x {}", pixels[0], pixels[1]);
                self.warnings.push(format!("the atlas {path:?} was made for a picture of {sizes}"));
            }
            self.sheets.push(Sheet::new(picture, pixels, scale, parts)?);
        }
        for sequence in parsed.sequences {
            // Each file of a multi-pack may repeat an animation, or hold its own share of it.
            match self.sequences.iter_mut().find(|known| known.name == sequence.name) {
                Some(known) if known.frames == sequence.frames => {}
                Some(known) => known.frames.extend(sequence.frames),
                None if sequence.frames.is_empty() => {}
                None => self.sequences.push(sequence),
            }
        }
        parsed.related.iter().map(|link| follow(path, link, files)).collect()
    }

    fn check_names(&self) -> Result<(), String> {
        let mut names = HashSet::new();
        for part in self.parts() {
            let is_new = names.insert(part.name.as_str());
            if !is_new {
                return Err(format!("two parts have the name {:?}", part.name));
            }
        }
        for sequence in &self.sequences {
            if let Some(frame) = sequence.frames.iter().find(|frame| !names.contains(frame.as_str())) {
                return Err(format!("the animation {:?} has the frame {frame:?}, which is no part", sequence.name));
            }
        }
        if names.is_empty() { Err("it has no parts".to_owned()) } else { Ok(()) }
    }
}

/// The path that a link in the atlas at `from` names. If no file is there, reading it will say so.
fn follow(from: &str, link: &str, files: Files<'_>) -> Result<String, String> {
    let paths = resolve_link(from, link).ok_or_else(|| format!("it links to {link:?}, which is outside the folder"))?;
    if paths.len() > 1 {
        for path in &paths {
            let read = files(path);
            if read.is_ok() {
                return Ok(path.clone());
            }
        }
    }
    Ok(paths[0].clone())
}

fn text_of(bytes: &[u8]) -> Result<String, String> {
    String::from_utf8(as_utf8(bytes).into_owned()).map_err(|_| "its text is not UTF-8; save it as that".to_owned())
}

fn parse(text: &str) -> Result<ParsedAtlas, String> {
    #[derive(Deserialize)]
    struct Keys {
        #[serde(rename = "SubTexture")]
        sub_texture: Option<IgnoredAny>,
    }
    if text.trim_start().starts_with('<') {
        return starling::from_xml(text);
    }
    let keys: Keys = serde_json::from_str(text).map_err(|error| error.to_string())?;
    if keys.sub_texture.is_some() { starling::from_json(text) } else { texture_packer::parse(text) }
}
