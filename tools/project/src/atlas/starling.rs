//! Starling's XML, and DragonBones' JSON, which has the same fields. Both give a rotated part's stored size.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::parsed::{ParsedAtlas, ParsedSheet, as_number};
use super::sheet::swap_if_rotated;
use super::{Part, sequences};

/// The attributes of an element, or the members of an object.
type Fields = Map<String, Value>;

pub(super) fn from_xml(text: &str) -> Result<ParsedAtlas, String> {
    let document = macf_picture::parse_xml(text)?;
    let root = document.root_element();
    if !root.has_tag_name("TextureAtlas") {
        return Err(format!("its root is <{}>, not <TextureAtlas>", root.tag_name().name()));
    }
    if let Some(other) = root.children().find(|node| node.is_element() && !node.has_tag_name("SubTexture")) {
        return Err(format!("it has a <{}>, not <SubTexture>; export it for Starling", other.tag_name().name()));
    }
    let fields = |node: roxmltree::Node<'_, '_>| -> Fields {
        node.attributes().map(|attribute| (attribute.name().to_owned(), attribute.value().into())).collect()
    };
    atlas(&fields(root), &root.children().filter(roxmltree::Node::is_element).map(fields).collect::<Vec<_>>())
}

pub(super) fn from_json(text: &str) -> Result<ParsedAtlas, String> {
    #[derive(Deserialize)]
    struct File {
        #[serde(rename = "SubTexture")]
        parts: Vec<Fields>,
        #[serde(flatten)]
        fields: Fields,
    }
    let file: File = serde_json::from_str(text).map_err(|error| error.to_string())?;
    atlas(&file.fields, &file.parts)
}

fn atlas(fields: &Fields, parts: &[Fields]) -> Result<ParsedAtlas, String> {
    let named = |(index, fields): (usize, &Fields)| {
        let name = text(fields, "name").and_then(|name| name.ok_or_else(|| "`name` is missing".to_owned()));
        let name = name.map_err(|cause| format!("part {}: {cause}", index + 1))?;
        part(&name, fields).map_err(|cause| format!("the part {name:?}: {cause}"))
    };
    let mut parts = parts.iter().enumerate().map(named).collect::<Result<Vec<_>, _>>()?;
    share_pivots(&mut parts);
    let sheet = ParsedSheet {
        link: text(fields, "imagePath")?,
        pixels: pair(fields, ["width", "height"])?.filter(|size| *size != [0.0; 2]),
        scale: number(fields, "scale")?.unwrap_or(1.0),
        parts,
    };
    Ok(ParsedAtlas { sheets: vec![sheet], ..ParsedAtlas::default() })
}

fn part(name: &str, fields: &Fields) -> Result<Part, String> {
    let rotated = match fields.get("rotated").map(|flag| flag.to_string().to_lowercase()) {
        None => false,
        Some(flag) => match flag.trim_matches('"') {
            "true" | "1" => true,
            "false" | "0" | "null" => false,
            _ => return Err(format!("`rotated` is {flag}, not true or false")),
        },
    };
    let required = |key: &str| number(fields, key)?.ok_or_else(|| format!("`{key}` is missing"));
    let trimmed = swap_if_rotated([required("width")?, required("height")?], rotated);
    let frame = pair(fields, ["frameWidth", "frameHeight"])?.filter(|size| size.iter().all(|side| *side > 0.0));
    let offset = |key: &str| number(fields, key).map(|shift| frame.and(shift).map_or(0.0, |shift| -shift));
    Ok(Part {
        name: name.to_owned(),
        size: frame.unwrap_or(trimmed),
        pivot: pair(fields, ["pivotX", "pivotY"])?,
        seconds: None,
        corner: [required("x")?, required("y")?],
        trimmed,
        rotated,
        offset: [offset("frameX")?, offset("frameY")?],
    })
}

/// Adobe Animate writes a pivot only on the first frame of an animation.
fn share_pivots(parts: &mut [Part]) {
    let mut pivots = HashMap::new();
    for part in parts {
        let Some((start, ..)) = sequences::split(&part.name) else { continue };
        match part.pivot {
            Some(pivot) => {
                pivots.insert(start.to_owned(), pivot);
            }
            None => part.pivot = pivots.get(start).copied(),
        }
    }
}

fn text(fields: &Fields, key: &str) -> Result<Option<String>, String> {
    let value = fields.get(key).filter(|value| !value.is_null());
    value
        .map(|value| value.as_str().map(str::to_owned).ok_or_else(|| format!("`{key}` is {value}, not text")))
        .transpose()
}

fn number(fields: &Fields, key: &str) -> Result<Option<f64>, String> {
    fields.get(key).filter(|value| !value.is_null()).map(|value| as_number(value, key)).transpose()
}

fn pair(fields: &Fields, [first, second]: [&str; 2]) -> Result<Option<[f64; 2]>, String> {
    Ok(number(fields, first)?.zip(number(fields, second)?).map(<[f64; 2]>::from))
}
