//! `macf import` of an atlas. The expected pictures are cut and rotated by the `image` crate.

use std::path::Path;
use std::time::Duration;

use image::{RgbaImage, imageops};
use macf::{Backend, Gesture, Player};
use macf_format::{Attribute, Object};
use macf_tests::{archive, gpu, third_party};
use serde_json::{Value, json};

use super::{Parts, STARLING, assert_shows, bad_atlases, changed, document, folder, forms, hash_form, tiny_parts};
use crate::support::{Imported, import, try_import};

fn cut(picture: &RgbaImage, stored: [i64; 4], rotated: bool, frame: Option<[i64; 4]>) -> RgbaImage {
    let [x, y, width, height] = stored.map(|number| number as u32);
    let pixels = imageops::crop_imm(picture, x, y, width, height).to_image();
    let pixels = if rotated { imageops::rotate270(&pixels) } else { pixels };
    let Some([x, y, width, height]) = frame else { return pixels };
    let mut whole = RgbaImage::new(width as u32, height as u32);
    imageops::replace(&mut whole, &pixels, x, y);
    whole
}

/// The parts of one of the real atlases, and its scale.
fn parts_of(path: &Path) -> (Parts, f64) {
    let text = std::fs::read_to_string(path).unwrap();
    let picture = image::open(path.with_extension("png")).unwrap().into_rgba8();
    let json: Value = serde_json::from_str(&text).unwrap_or_else(|_| {
        let element = |line: &str| {
            let words: Vec<&str> = line.split('"').collect();
            let value = |text: &str| text.parse().unwrap_or_else(|_| Value::from(text));
            let key = |text: &str| text.trim().trim_end_matches('=').to_owned();
            Value::Object(words.as_chunks().0.iter().map(|[name, text]| (key(name), value(text))).collect())
        };
        json!({"SubTexture": text.split("<SubTexture").skip(1).map(element).collect::<Value>()})
    });
    let number = |value: &Value, key: &str| value[key].as_i64().unwrap();
    let mut parts = Parts::new();
    for part in json["SubTexture"].as_array().into_iter().flatten() {
        let frame =
            part.get("frameX").map(|_| ["frameX", "frameY", "frameWidth", "frameHeight"].map(|k| number(part, k)));
        let (frame, stored) = (frame.map(|[x, y, w, h]| [-x, -y, w, h]), ["x", "y", "width", "height"]);
        let pixels = cut(&picture, stored.map(|key| number(part, key)), part["rotated"] == true, frame);
        parts.insert(part["name"].as_str().unwrap().to_owned(), pixels);
    }
    for (name, part) in json["frames"].as_object().into_iter().flatten() {
        let rotated = part["rotated"] == true;
        let stored = if rotated { ["x", "y", "h", "w"] } else { ["x", "y", "w", "h"] };
        let frame = [("spriteSourceSize", "x"), ("spriteSourceSize", "y"), ("sourceSize", "w"), ("sourceSize", "h")];
        let frame = frame.map(|(object, key)| number(&part[object], key));
        parts.insert(name.clone(), cut(&picture, stored.map(|key| number(&part["frame"], key)), rotated, Some(frame)));
    }
    if path.ends_with("multi-pack-0.json") || path.ends_with("multi-pack-1.json") {
        let other = json["meta"]["related_multi_packs"][0].as_str().unwrap();
        let other = path.with_file_name(other);
        let frames: Value = serde_json::from_slice(&std::fs::read(&other).unwrap()).unwrap();
        let picture = image::open(other.with_extension("png")).unwrap().into_rgba8();
        for (name, part) in frames["frames"].as_object().unwrap() {
            let stored = ["x", "y", "w", "h"].map(|key| number(&part["frame"], key));
            parts.insert(name.clone(), cut(&picture, stored, false, None));
        }
    }
    (parts, json["meta"]["scale"].as_str().map_or(1.0, |scale| scale.parse().unwrap()))
}

fn corner(object: &Object, scale: f64) -> [i64; 2] {
    let get = |attribute: Attribute| object.attributes.get(attribute).unwrap();
    [(Attribute::X, Attribute::PivotX), (Attribute::Y, Attribute::PivotY)]
        .map(|(at, pivot)| ((get(at) - get(pivot)) * scale).round() as i64)
}

fn assert_contact_sheet(comic: &Imported, parts: &Parts, scale: f64, what: &str) {
    let objects = document(&comic.bytes).movies.remove(0).clips.remove(0).objects;
    assert_eq!(objects.len(), parts.len(), "{what}");
    let place = |name: &String| corner(objects.iter().find(|it| it.name.as_ref() == Some(name)).unwrap(), scale);
    let shown: Vec<_> = parts.iter().map(|(name, part)| (part, place(name))).collect();
    assert_shows(&mut comic.player(), scale, &shown, what);
}

#[test]
fn every_real_atlas_shows_each_part_as_it_is_cut() {
    let Some(data) = third_party("") else { return };
    let inside = |folder: &Path| std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for (folder, endings) in [("atlas", [".json", ".xml"]), ("dragonbones", ["_tex.json"; 2])] {
        let files = inside(&data.join(folder)).flat_map(|folder| inside(&folder).collect::<Vec<_>>());
        for path in files.filter(|path| endings.iter().any(|end| path.to_str().unwrap().ends_with(end))) {
            let (comic, (parts, scale)) = (import(&path), parts_of(&path));
            assert_eq!(comic.warnings, [""; 0], "{}", path.display());
            assert_contact_sheet(&comic, &parts, scale, &path.to_string_lossy());
            let kept = archive(&*comic.bytes);
            let mut kept = (0..).map_while(|index| kept.payload(index).ok());
            let picture = std::fs::read(path.with_extension("png")).unwrap();
            assert!(kept.any(|payload| payload.bytes[..] == picture[..]), "{}", path.display());
            count += 1;
        }
    }
    assert_eq!(count, 16);
}

#[test]
fn trimmed_and_rotated_parts_are_imported_from_every_form() {
    for (atlas, scale) in forms() {
        assert_contact_sheet(&import(&folder(&atlas).path("in/atlas")), &tiny_parts(), scale, &atlas);
    }
}

/// The id of each movie after the first, with its frames.
fn sequences(atlas: &str) -> Vec<String> {
    let comic = document(&import(&folder(atlas).path("in/atlas")).bytes);
    let frames = |objects: &[Object]| objects.iter().flat_map(|it| it.name.clone()).collect::<Vec<_>>().join(" ");
    comic.movies[1..].iter().map(|movie| format!("{}: {}", movie.id, frames(&movie.clips[0].objects))).collect()
}

#[test]
fn sequences_are_stated_or_found_by_number() {
    let names = ["run_10.png", "run_2.png", "run_1.png", "fx(2)", "fx(1)", "lone1", "b.01", "b.02"];
    let frames = names.map(|name| json!({"filename": name, "frame": {"x": 0, "y": 0, "w": 1, "h": 1}}));
    let mut atlas = json!({"frames": frames, "meta": {"image": "art/sheet.png"}});
    let found = ["b: b.01 b.02", "fx: fx(1) fx(2)", "run: run_1.png run_2.png run_10.png"];
    assert_eq!(sequences(&atlas.to_string()), found);
    atlas["animations"] = json!({"odd": ["lone1", "b.01", "lone1"]});
    atlas["meta"]["frameTags"] = json!([{"name": "tag", "from": 3, "to": 5, "direction": "pingpong"}]);
    assert_eq!(sequences(&atlas.to_string()), ["odd: lone1 b.01 lone1", "tag: fx(2) fx(1) lone1 fx(1)"]);
}

#[test]
fn a_tap_leads_to_a_loop_that_keeps_durations_and_pivots() {
    let mut atlas = hash_form();
    atlas["frames"]["a1"]["duration"] = 500.into();
    atlas["frames"]["a1"]["pivot"] = json!({"x": 0, "y": 0.5});
    atlas["animations"] = json!({"first": ["a2"], "walk": ["a1", "a2"]});
    let (folder, parts) = (folder(&atlas.to_string()), tiny_parts());
    let mut player = import(&folder.path("in/atlas")).player();
    let at = Duration::from_secs_f64;
    let movie_at = |player: &mut Player, seconds: f64, tap: Option<f32>| {
        player.advance(at(seconds)).unwrap();
        let (width, height) = player.stage_size().unwrap();
        player.attach_offscreen(&gpu(Backend::Vulkan), width as u32, height as u32);
        if let Some(place) = tap {
            let was_taken = player.gesture(at(seconds), Gesture::Tap, place, place);
            assert!(was_taken);
        }
        player.advance(at(seconds)).unwrap();
        player.position().unwrap().movie().to_owned()
    };
    assert_eq!(movie_at(&mut player, 5.0, None), "parts");
    assert_eq!(movie_at(&mut player, 5.0, Some(11.0)), "walk");
    // One loop is 0.5 s and 1/12 s, so twelve are 7 s.
    for (seconds, name, corner) in
        [(5.45, "a1", [12, 8]), (5.55, "a2", [8, 8]), (12.45, "a1", [12, 8]), (12.55, "a2", [8, 8])]
    {
        assert_eq!(movie_at(&mut player, seconds, None), "walk");
        assert_shows(&mut player, 1.0, &[(&parts[name], corner)], name);
    }
    let taps = [13.0, 14.0, 15.0].map(|seconds| movie_at(&mut player, seconds, Some(1.0)));
    assert_eq!(taps, ["parts", "first", "walk"]);

    let only = |name: &str| try_import(&folder.path("in/atlas"), |options| options.animation = Some(name.to_owned()));
    let movies = document(&only("walk").unwrap().bytes).movies;
    assert_eq!(movies.iter().map(|movie| &*movie.id).collect::<Vec<_>>(), ["walk"]);
    assert_eq!(only("run").err().unwrap(), r#"it has no animation "run"; it has "first", "walk""#);
}

#[test]
fn pixels_that_stick_out_of_their_frame_keep_their_place() {
    let comic = document(&import(&folder(&STARLING.replace("frameX=\"-1\"", "frameX=\"3\"")).path("in/atlas")).bytes);
    let part = &comic.assets[0].sub_textures[0];
    assert_eq!((part.frame_x, part.frame_size()), (Some(0.0), [11.0, 6.0]));
    assert_eq!(comic.movies[0].clips[0].objects[0].attributes.get(Attribute::PivotX), Some(7.0));
}

#[test]
fn unsupported_features_get_a_warning() {
    for (atlas, words) in [
        (changed("/frames/a2", "vertices", json!([[0, 0]])), r#"a neighbour may show in these parts: ["a2"]"#),
        (changed("/frames/a1", "borders", json!({"left": 1})), r#"these parts stretch evenly: ["a1"]"#),
        (changed("/meta", "normal_map", json!("n.png")), "normal map is left out"),
        (changed("/meta", "size", json!({"w": 16, "h": 12})), "made for a picture of 16 x 12"),
    ] {
        let warnings = import(&folder(&atlas).path("in/atlas")).warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(words), "{warnings:?}");
    }
}

#[test]
fn a_bad_atlas_gets_one_clear_error() {
    for (atlas, words) in bad_atlases() {
        let error = try_import(&folder(&atlas).path("in/atlas"), |_| {}).err().expect(words);
        assert!(error.starts_with("the atlas") && error.contains(words), "{error}");
    }
}
