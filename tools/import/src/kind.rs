//! Tells what a source is, by its content.

use std::collections::HashMap;
use std::path::Path;

use macf_format::Limits;
use serde::de::IgnoredAny;

use crate::Error;
use crate::bundle::Bundle;

/// Each has the name of its main file, or of all its files.
pub(crate) enum Kind {
    Pages(Vec<String>),
    Divina(String),
    OpenRaster,
    Lottie(String),
    Atlas(String),
    Gltf(String),
    /// A 3D asset that a comic holds as it is.
    Passthrough(macf_afx::Kind, String),
}

const KNOWN: &str = "a CBZ or ZIP, a folder of pages, a Divina, OpenRaster or Lottie file, a sprite atlas, \
                     a glTF, a Web3DCoding object, or a scene in the syntax of VRML97";
/// Formats that comics come in and that we don't read, with where their signatures lie.
const OTHERS: [(usize, &[u8], &str); 5] = [
    (0, b"Rar!\x1a\x07", "a RAR archive"),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive"),
    (0, b"\x1f\x8b", "compressed with gzip"),
    (257, b"ustar", "a tar archive"),
    (0, b"%PDF-", "a PDF"),
];

pub(crate) fn of(source: &Path, limits: &Limits) -> Result<(Kind, Bundle), Error> {
    let source = source.canonicalize().map_err(Error::new)?;
    if source.is_dir() {
        return of_many(Bundle::folder(&source, limits)?);
    }
    let name = source.file_name().and_then(|name| name.to_str()).ok_or_else(|| Error::new("its name is not UTF-8"))?;
    let mut bundle = Bundle::folder(source.parent().unwrap_or(&source), limits)?;
    let start = bundle.read_start(name)?;
    if start.starts_with(b"PK") {
        return of_many(Bundle::zip(&source, limits)?);
    }
    let has = |offset: usize, signature: &[u8]| start.get(offset..).is_some_and(|rest| rest.starts_with(signature));
    if let Some((.., what)) = OTHERS.iter().find(|(offset, signature, _)| has(*offset, signature)) {
        return Err(Error::new(format!(
            "it is {what}, whatever its name says; unpack its pages, and import their folder"
        )));
    }
    let kind = if crate::pages::is_picture(&start) {
        Kind::Pages(vec![name.into()])
    } else if start.starts_with(b"glTF") {
        Kind::Gltf(name.into())
    } else {
        of_text(name, &start, &mut bundle)?
    };
    Ok((kind, bundle))
}

fn of_many(mut bundle: Bundle) -> Result<(Kind, Bundle), Error> {
    if bundle.has("stack.xml") {
        return Ok((Kind::OpenRaster, bundle));
    }
    if bundle.has(macf_project::DOCUMENT) {
        return Err(Error::new("it is a project already; `macf pack` makes a comic of that"));
    }
    let names = bundle.list()?;
    let manifests = names.iter().filter(|name| name.rsplit('/').next() == Some("manifest.json"));
    for name in manifests {
        if keys(&mut bundle, name)?.contains_key("readingOrder") {
            return Ok((Kind::Divina(name.clone()), bundle));
        }
    }
    // A dotLottie is an archive of Lottie files and their pictures.
    let is_animation =
        |name: &&String| name.ends_with(".json") && ["animations/", "a/"].iter().any(|it| name.starts_with(it));
    if let Some(name) = names.iter().find(is_animation).filter(|_| bundle.has("manifest.json")) {
        return Err(Error::new(format!("it is a dotLottie archive; unpack it, and import {name:?}")));
    }
    Ok((Kind::Pages(names), bundle))
}

fn keys(bundle: &mut Bundle, name: &str) -> Result<HashMap<String, IgnoredAny>, Error> {
    bundle.read_json(name)
}

fn of_text(name: &str, start: &[u8], bundle: &mut Bundle) -> Result<Kind, Error> {
    let unknown = || Error::new(format!("it is nothing that can be imported, which is {KNOWN}"));
    // Past a byte order mark, and the zeros of UTF-16.
    match start.iter().find(|byte| byte.is_ascii_graphic()) {
        None if start.is_empty() => Err(Error::new("it is empty")),
        Some(b'<') => match bundle.read_text(name)? {
            text if text.contains("<TextureAtlas") => Ok(Kind::Atlas(name.into())),
            text if text.contains("<ComicInfo") => Err(Error::new(
                "it only describes a comic; put it beside the pages as ComicInfo.xml, and import their folder",
            )),
            text if text.contains("<X3D") => {
                Err(Error::new("it is X3D in XML; save it in the classic encoding, .x3dv"))
            }
            _ => Err(unknown()),
        },
        Some(b'{') => {
            let keys = keys(bundle, name)?;
            let has = |wanted: &[&str]| wanted.iter().any(|key| keys.contains_key(*key));
            if has(&["readingOrder"]) {
                Ok(Kind::Divina(name.into()))
            } else if has(&["object"]) {
                Ok(Kind::Passthrough(macf_afx::Kind::Model, name.into()))
            } else if has(&["asset"]) && !has(&["layers", "frames"]) {
                Ok(Kind::Gltf(name.into()))
            } else if has(&["layers"]) {
                Ok(Kind::Lottie(name.into()))
            } else if has(&["frames", "SubTexture", "textures"]) {
                Ok(Kind::Atlas(name.into()))
            } else if has(&["guided"]) {
                Err(Error::new("it only guides through a Divina; import its manifest.json"))
            } else if has(&["armature"]) {
                Err(Error::new("it is a DragonBones skeleton, which can't be carried over; import its _tex.json"))
            } else if has(&["movies"]) {
                Err(Error::new("it is a MACF comic already"))
            } else {
                Err(unknown())
            }
        }
        _ if is_scene(name, start) => Ok(Kind::Passthrough(macf_afx::Kind::Scene, name.into())),
        _ => Err(unknown()),
    }
}

/// BIFS text has no header, so there the name must tell.
fn is_scene(name: &str, start: &[u8]) -> bool {
    let letters: Vec<u8> = start.iter().copied().filter(u8::is_ascii_graphic).collect();
    let extension = name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
    letters.starts_with(b"#VRML")
        || letters.starts_with(b"#X3D")
        || matches!(extension.as_deref(), Some("wrl" | "bt" | "x3dv"))
}
