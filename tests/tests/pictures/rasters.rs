//! Raster pictures, pages and atlases, mostly from third parties, against ImageMagick.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use image::{RgbaImage, imageops};
use macf_tests::{BACKENDS, gpu, pack, player, png, third_party};
use serde_json::{Value, json};

use crate::album::{album, files_in, name};
use crate::support::{Mismatches, document, magick, movie, run, snapshot, stage, start_of};

fn assert_rasters_match_imagemagick(folder: &Path, min_count: usize) {
    let files = files_in(folder, &[".png", ".jpg", ".gif", ".webp"]);
    assert!(files.len() >= min_count, "{files:?}");
    let (comic, mut mismatches) = (album(folder, &files, &[]), Mismatches::default());
    let mut players = BACKENDS.map(|backend| (backend, player(&comic)));
    for file in &files {
        let name = name(folder, file);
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
            mismatches.compare(
                &format!("{name} {backend:?}"),
                &start_of(player, &name, *backend),
                &expected,
                tolerance,
            );
        }
    }
    mismatches.assert_none();
}

#[test]
fn every_third_party_raster_looks_as_imagemagick_reads_it() {
    let Some(folder) = third_party("images") else { return };
    assert_rasters_match_imagemagick(&folder, 181);
}

#[test]
fn a_gradient_in_every_raster_format_looks_as_imagemagick_reads_it() {
    let folder = tempfile::tempdir().unwrap();
    let gradient = png(61, 47, |x, y| [x as u8 * 2, y as u8 * 2, 160, 255 - (x + y) as u8]);
    fs::write(folder.path().join("source.png"), gradient).unwrap();
    let conversions = [
        "-depth 16 PNG64:deep.png",
        "-interlace PNG interlaced.png",
        "-colors 16 palette.png",
        "-alpha off -quality 95 baseline.jpg",
        "-alpha off -quality 95 -interlace JPEG progressive.jpg",
        "plain.gif",
        "-define webp:lossless=true lossless.webp",
        "-alpha off -quality 95 lossy.webp",
    ];
    for arguments in conversions {
        run(Command::new("convert").current_dir(&folder).arg("source.png").args(arguments.split(' ')));
    }
    assert_rasters_match_imagemagick(folder.path(), conversions.len() + 1);
}

#[test]
fn a_comic_of_real_jpeg_pages_plays_from_the_first_to_the_last() {
    let Some(folder) = third_party("comics") else { return };
    let pages = files_in(&folder, &[".jpg"]);
    assert_eq!(pages.len(), 8);
    let (comic, mut mismatches) = (album(&folder, &pages, &[]), Mismatches::default());
    let expected: Vec<RgbaImage> = pages.iter().map(|file| magick(file, &[])).collect();
    for backend in BACKENDS {
        let mut player = player(&comic);
        player.advance(Duration::ZERO).unwrap();
        for (second, (file, expected)) in (0..).zip(pages.iter().zip(&expected)) {
            let name = name(&folder, file);
            player.advance(Duration::from_millis(second * 1000 + 500)).unwrap();
            assert_eq!(player.status().unwrap().movie, name);
            let size = stage(&player);
            let actual = snapshot(&mut player, &gpu(backend), size);
            mismatches.compare(&format!("{backend:?} {name}"), &actual, expected, (24, 0.6));
        }
    }
    mismatches.assert_none();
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
                let width = part["width"].take();
                part["width"] = part["height"].take();
                part["height"] = width;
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
    let pixels = if part["rotated"] == true {
        imageops::rotate270(&*imageops::crop_imm(atlas, x, y, height, width))
    } else {
        imageops::crop_imm(atlas, x, y, width, height).to_image()
    };
    let mut frame = RgbaImage::new(number("frameWidth").unwrap_or(width), number("frameHeight").unwrap_or(height));
    imageops::replace(&mut frame, &pixels, number("frameX").unwrap_or(0).into(), number("frameY").unwrap_or(0).into());
    frame
}

#[test]
fn real_atlases_are_cut_into_their_parts() {
    let Some(folder) = third_party("atlas") else { return };
    let (mut mismatches, mut rotated) = (Mismatches::default(), 0);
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
                mismatches.compare(&what, &start_of(&mut player, id, backend), expected, (1, 0.1));
            }
        }
    }
    assert!(rotated > 0);
    mismatches.assert_none();
}
