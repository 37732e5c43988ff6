//! TexturePacker's JSON, with what Phaser and Aseprite add to it. It gives a rotated part's upright size.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use super::parsed::{ParsedAtlas, ParsedSheet, as_number};
use super::{Part, Sequence};

#[derive(Deserialize)]
struct File {
    frames: Option<Frames>,
    /// Phaser's multi-pack. Each has its frames among the fields of a `meta`.
    #[serde(default)]
    textures: Vec<Meta>,
    #[serde(default)]
    animations: BTreeMap<String, Vec<String>>,
    #[serde(default)]
    meta: Meta,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "an object")]
struct Meta {
    image: Option<String>,
    size: Option<Size>,
    scale: Option<Value>,
    frames: Option<Frames>,
    related_multi_packs: Vec<String>,
    #[serde(rename = "frameTags")]
    tags: Vec<Tag>,
    #[serde(alias = "normalMap")]
    normal_map: Option<IgnoredAny>,
    slices: Vec<IgnoredAny>,
}

/// Aseprite's animation: a range of frames.
#[derive(Deserialize)]
#[serde(expecting = "an object with name, from and to")]
struct Tag {
    name: String,
    from: usize,
    to: usize,
    #[serde(default)]
    direction: String,
    repeat: Option<IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an object with a frame")]
struct Frame {
    #[serde(default)]
    filename: String,
    frame: Area,
    #[serde(default)]
    rotated: bool,
    trimmed: Option<bool>,
    sprite_source_size: Option<Point>,
    source_size: Option<Size>,
    /// This and `pivot` are fractions of the size before trimming.
    anchor: Option<Point>,
    pivot: Option<Point>,
    /// In milliseconds.
    duration: Option<f64>,
    vertices: Option<IgnoredAny>,
    #[serde(alias = "scale9Borders")]
    borders: Option<IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with x, y, w and h")]
struct Area {
    x: f64,
    y: f64,
    w: f64,
    h: f64,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with x and y")]
struct Point {
    x: f64,
    y: f64,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with w and h")]
struct Size {
    w: f64,
    h: f64,
}

/// The hash form or the array form. A map would lose their order, and hide a name that comes twice.
#[derive(Default)]
struct Frames(Vec<Frame>);

impl<'de> Deserialize<'de> for Frames {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Frames {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or an array of frames")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        let at = |index: usize, cause: A::Error| A::Error::custom(format!("part {}: {cause}", index + 1));
        while let Some(frame) = items.next_element().map_err(|cause| at(self.0.len(), cause))? {
            self.0.push(frame);
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some(filename) = members.next_key::<String>()? {
            let at = |cause: A::Error| A::Error::custom(format!("the part {filename:?}: {cause}"));
            let frame: Frame = members.next_value().map_err(at)?;
            self.0.push(Frame { filename, ..frame });
        }
        Ok(self)
    }
}

pub(super) fn parse(text: &str) -> Result<ParsedAtlas, String> {
    let File { frames, mut textures, animations, mut meta } =
        serde_json::from_str(text).map_err(|error| error.to_string())?;
    let mut parsed = ParsedAtlas { related: std::mem::take(&mut meta.related_multi_packs), ..ParsedAtlas::default() };
    parsed.sequences.extend(animations.into_iter().map(|(name, frames)| Sequence { name, frames }));
    if textures.is_empty() {
        textures.push(Meta { frames, ..meta });
    }
    for meta in textures {
        let Frames(frames) = meta.frames.as_ref().ok_or("it has no `frames`")?;
        parsed.warnings.extend(unsupported(&meta, frames));
        for tag in &meta.tags {
            parsed.sequences.push(sequence(tag, frames)?);
        }
        parsed.sheets.push(ParsedSheet {
            scale: meta.scale.as_ref().map_or(Ok(1.0), |scale| as_number(scale, "scale"))?,
            pixels: meta.size.map(|size| [size.w, size.h]),
            parts: frames.iter().map(part).collect(),
            link: meta.image,
        });
    }
    Ok(parsed)
}

fn part(frame: &Frame) -> Part {
    let (Area { x, y, w, h }, is_trimmed) = (&frame.frame, frame.trimmed != Some(false));
    let size = frame.source_size.as_ref().filter(|_| is_trimmed).map_or([*w, *h], |size| [size.w, size.h]);
    Part {
        name: frame.filename.clone(),
        size,
        pivot: frame.anchor.as_ref().or(frame.pivot.as_ref()).map(|at| [at.x * size[0], at.y * size[1]]),
        seconds: frame.duration.map(|milliseconds| milliseconds / 1000.0),
        corner: [*x, *y],
        trimmed: [*w, *h],
        rotated: frame.rotated,
        offset: frame.sprite_source_size.as_ref().filter(|_| is_trimmed).map_or([0.0; 2], |at| [at.x, at.y]),
    }
}

fn sequence(Tag { name, from, to, direction, .. }: &Tag, frames: &[Frame]) -> Result<Sequence, String> {
    let absent = || format!("the tag {name:?} is for frames {from} to {to}, and there are {}", frames.len());
    let mut frames: Vec<String> =
        frames.get(*from..=*to).ok_or_else(absent)?.iter().map(|frame| frame.filename.clone()).collect();
    if direction.ends_with("reverse") {
        frames.reverse();
    }
    if direction.starts_with("pingpong") {
        frames.extend(frames.iter().skip(1).rev().skip(1).cloned().collect::<Vec<_>>());
    }
    Ok(Sequence { name: name.clone(), frames })
}

fn unsupported(meta: &Meta, frames: &[Frame]) -> impl Iterator<Item = String> {
    let of_parts = |has: fn(&Frame) -> bool, what: &str| {
        let names: Vec<&str> = frames.iter().filter(|frame| has(frame)).map(|frame| &*frame.filename).collect();
        (!names.is_empty()).then(|| format!("{what}: {names:?}"))
    };
    let counted = meta.tags.iter().filter(|tag| tag.repeat.is_some());
    let unsupported = [
        of_parts(|it| it.vertices.is_some(), "polygon outlines are left out, so a neighbour may show in these parts"),
        of_parts(|it| it.borders.is_some(), "nine-slice borders are left out, so these parts stretch evenly"),
        meta.normal_map.map(|_| "its normal map is left out".to_owned()),
        meta.slices.first().map(|_| "its slices are left out".to_owned()),
    ];
    unsupported
        .into_iter()
        .flatten()
        .chain(counted.map(|tag| format!("the repeat count of {:?} is left out", tag.name)))
}
