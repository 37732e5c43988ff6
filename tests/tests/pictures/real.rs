//! Pictures, pages and atlases that others made, against ImageMagick and their reference pictures.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use image::{RgbaImage, imageops};
use macf_tests::{BACKENDS, gpu, pack, player, third_party};
use serde_json::{Value, json};

use crate::support::{Faults, document, go, magick, movie, picture, premultiplied, run, shot, stage, start_of};

fn files_in(folder: &Path, endings: &[&str]) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files_in(&path, endings));
        } else if endings.iter().any(|ending| path.to_string_lossy().ends_with(ending)) {
            found.push(path);
        }
    }
    found.sort();
    found
}

fn name(folder: &Path, file: &Path) -> String {
    file.strip_prefix(folder).unwrap().to_string_lossy().into_owned()
}

/// A comic with a movie for each page, which is named after it and takes its size from it.
fn album(folder: &Path, pages: &[PathBuf], linked: &[PathBuf]) -> Vec<u8> {
    let names: Vec<String> = pages.iter().chain(linked).map(|file| name(folder, file)).collect();
    let files: Vec<(&str, Vec<u8>)> =
        names.iter().map(|name| (&**name, fs::read(folder.join(name)).unwrap())).collect();
    let page = |name: &String| json!({"id": name, "totaltime": 1, "movieClips": [{"id": "page", "objects": [{"assetId": name}]}]});
    let names = &names[..pages.len()];
    pack(
        &document(Value::from_iter(names.iter().map(|name| picture(name))), Value::from_iter(names.iter().map(page))),
        &files,
    )
}

#[test]
fn every_raster_looks_as_imagemagick_reads_it() {
    let Some(folder) = third_party("images") else { return };
    let files = files_in(&folder, &[".png", ".jpg", ".gif", ".webp"]);
    assert!(files.len() > 180);
    let (comic, mut faults) = (album(&folder, &files, &[]), Faults::default());
    let mut players = BACKENDS.map(|backend| (backend, player(&comic)));
    for file in &files {
        let name = name(&folder, file);
        // Decoders of lossy formats may round, and fill in the colour planes, each in its own way.
        let is_lossy = name.ends_with(".jpg") || (name.ends_with(".webp") && !name.contains("lossless"));
        let expected = match name.rsplit('.').next() {
            Some("jpg") => magick(file, &["-auto-orient", "-colorspace", "sRGB"]),
            Some("gif") => magick(file, &["-background", "none", "-coalesce"]),
            // The samples as they are stored, whatever gamma the file states.
            _ => magick(file, &["-set", "colorspace", "sRGB"]),
        };
        for (backend, player) in &mut players {
            let tolerance = if is_lossy { (24, 0.6) } else { (2, 0.6) };
            faults.compare(&format!("{name} {backend:?}"), &start_of(player, &name, *backend), &expected, tolerance);
        }
    }
    faults.assert_none();
}

#[test]
fn every_svg_looks_like_its_reference() {
    let Some(folder) = third_party("svg") else { return };
    let files = files_in(&folder, &[".svg"]);
    assert!(files.len() >= 4);
    let (comic, mut faults) = (album(&folder, &files, &[]), Faults::default());
    for (file, backend) in files.iter().flat_map(|file| BACKENDS.map(|backend| (file, backend))) {
        let (name, expected) = (name(&folder, file), magick(&file.with_extension("png"), &[]));
        let mut player = player(&comic);
        go(&mut player, Some(&name), 0.0);
        let actual = shot(&mut player, &gpu(backend), expected.dimensions().into());
        faults.compare(&format!("{name} {backend:?}"), &actual, &expected, (3, 0.1));
    }
    faults.assert_none();
}

/// rsvg-convert follows no link out of an SVG's folder, so it gets a copy that lies beside the art.
fn page_by_rsvg(file: &Path, art: &[PathBuf], [width, height]: [u32; 2]) -> RgbaImage {
    let folder = tempfile::tempdir().unwrap();
    art.iter().for_each(|art| _ = fs::copy(art, folder.path().join(art.file_name().unwrap())).unwrap());
    let copy = folder.path().join("page.svg");
    fs::write(&copy, fs::read_to_string(file).unwrap().replace("\"../gfx_", "\"gfx_")).unwrap();
    let png = run(Command::new("rsvg-convert").arg(format!("-w{width}")).arg(format!("-h{height}")).arg(copy));
    premultiplied(image::load_from_memory(&png).unwrap().into_rgba8())
}

#[test]
fn a_comic_of_real_pages_plays_from_the_first_to_the_last() {
    let Some(folder) = third_party("comics") else { return };
    let (pages, art) = (files_in(&folder, &[".jpg", ".svg"]), files_in(&folder, &[".png"]));
    assert_eq!(pages.len(), 8 + 3 * 6);
    let (comic, mut faults) = (album(&folder, &pages, &art), Faults::default());
    let mut players = BACKENDS.map(|backend| (backend, player(&comic)));
    players.iter_mut().for_each(|(_, player)| player.advance(Duration::ZERO).unwrap());
    for (second, file) in (0..).zip(&pages) {
        let (name, mut expected) = (name(&folder, file), None);
        for (backend, player) in &mut players {
            player.advance(Duration::from_millis(second * 1000 + 500)).unwrap();
            assert_eq!(player.status().unwrap().movie, name);
            let is_svg = name.ends_with(".svg");
            let size = stage(player).map(|side| if is_svg { side.div_ceil(5) } else { side });
            player.set_fit(macf::Fit::Fill);
            let expected =
                expected.get_or_insert_with(|| if is_svg { page_by_rsvg(file, &art, size) } else { magick(file, &[]) });
            // The two rasterisers shrink the art with different filters, and may choose different fonts.
            let tolerance = if is_svg { (255, 3.0) } else { (24, 0.6) };
            faults.compare(&format!("{backend:?} {name}"), &shot(player, &gpu(*backend), size), expected, tolerance);
        }
    }
    faults.assert_none();
}

/// The subtextures of a TexturePacker or Starling file.
fn parts_of(file: &Path) -> Vec<Value> {
    let text = fs::read_to_string(file).unwrap();
    let Ok(sheet) = serde_json::from_str::<Value>(&text) else {
        let attributes = |tag: &str| -> Value {
            let pieces: Vec<&str> = tag.split("/>").next().unwrap().split('"').collect();
            let value = |text: &str| serde_json::from_str(text).unwrap_or(json!(text));
            pieces.as_chunks().0.iter().map(|[key, text]| (key.trim().trim_end_matches('='), value(text))).collect()
        };
        // Starling states the size of a rotated part as the atlas holds it.
        let upright = |mut part: Value| {
            if part["rotated"] == true {
                (part["width"], part["height"]) = (part["height"].take(), part["width"].take());
            }
            part
        };
        return text.split("<SubTexture").skip(1).map(attributes).map(upright).collect();
    };
    let part = |(name, entry): (&String, &Value)| {
        let (frame, trim, whole) = (&entry["frame"], &entry["spriteSourceSize"], &entry["sourceSize"]);
        json!({
            "name": name, "x": frame["x"], "y": frame["y"], "width": frame["w"], "height": frame["h"], "rotated": entry["rotated"],
            "frameX": trim["x"], "frameY": trim["y"], "frameWidth": whole["w"], "frameHeight": whole["h"],
        })
    };
    sheet["frames"].as_object().unwrap().iter().map(part).collect()
}

fn cut_out(atlas: &RgbaImage, part: &Value) -> RgbaImage {
    let number = |key: &str| part[key].as_i64().map(|number| number.unsigned_abs() as u32);
    let [x, y, width, height] = ["x", "y", "width", "height"].map(|key| number(key).unwrap());
    let pixels = match part["rotated"] == true {
        true => imageops::rotate270(&*imageops::crop_imm(atlas, x, y, height, width)),
        false => imageops::crop_imm(atlas, x, y, width, height).to_image(),
    };
    let mut frame = RgbaImage::new(number("frameWidth").unwrap_or(width), number("frameHeight").unwrap_or(height));
    imageops::replace(&mut frame, &pixels, number("frameX").unwrap_or(0).into(), number("frameY").unwrap_or(0).into());
    frame
}

#[test]
fn real_atlases_are_cut_into_their_parts() {
    let Some(folder) = third_party("atlas") else { return };
    let (mut faults, mut rotated) = (Faults::default(), 0);
    for file in files_in(&folder, &[".json", ".xml"]) {
        let (parts, png) = (parts_of(&file), file.with_extension("png"));
        let atlas = magick(&png, &[]);
        let expected: Vec<RgbaImage> = parts.iter().map(|part| cut_out(&atlas, part)).collect();
        rotated += parts.iter().filter(|part| part["rotated"] == true).count();
        let movies = parts.iter().zip(&expected).map(|(part, frame)| {
            // With the default pivot, this is right only if the object has the size of the frame.
            let (x, y) = (f64::from(frame.width()) / 2.0, f64::from(frame.height()) / 2.0);
            let object = json!({"assetId": "atlas", "name": part["name"], "x": x, "y": y});
            movie(part["name"].as_str().unwrap(), frame.dimensions().into(), json!([object]))
        });
        let asset = json!({"id": "atlas", "type": "texture", "fileId": "atlas.png", "subTexture": parts});
        let comic = pack(&document([asset], Value::from_iter(movies)), &[("atlas.png", fs::read(png).unwrap())]);
        for backend in BACKENDS {
            let mut player = player(&comic);
            for (id, expected) in parts.iter().map(|part| part["name"].as_str().unwrap()).zip(&expected) {
                let what = format!("{} {id} {backend:?}", name(&folder, &file));
                faults.compare(&what, &start_of(&mut player, id, backend), expected, (1, 0.1));
            }
        }
    }
    assert!(rotated > 0);
    faults.assert_none();
}
