//! Sprite atlases, imported and packed. The expected pictures are cut and turned by the `image` crate.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use image::{Rgba, RgbaImage, imageops};
use macf::{Backend, Gesture, Player};
use macf_format::{Attribute, Document, Layout, Object};
use macf_project::{PackOptions, Project};
use macf_tests::{archive, gpu, pack, png, third_party, write_project};
use serde_json::{Value, json};

use crate::kit::{Folder, Imported, import, largest_difference, try_import};

type Parts = BTreeMap<String, RgbaImage>;
const GREY: Rgba<u8> = Rgba([128, 128, 128, 255]);

fn document(comic: &[u8]) -> Document {
    archive(comic).read_all().unwrap().document
}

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

/// The stage must show these pictures at these corners, whole and apart, and nothing else.
fn assert_shows(player: &mut Player, scale: f64, shown: &[(&RgbaImage, [i64; 2])], what: &str) {
    player.snapshot(&gpu(Backend::Vulkan), 1, 1).unwrap();
    let stage: [f32; 2] = player.stage_size().unwrap().into();
    let [width, height] = stage.map(|side| (f64::from(side) * scale).round() as u32);
    let (mut expected, mut taken) = (RgbaImage::from_pixel(width, height, GREY), RgbaImage::new(width, height));
    for (part, [left, top]) in shown {
        for (x, y, Rgba(pixel)) in part.enumerate_pixels() {
            let (x, y, alpha) = (x + *left as u32, y + *top as u32, f64::from(pixel[3]) / 255.0);
            assert_ne!(std::mem::replace(&mut taken[(x, y)], GREY), GREY, "{what}: parts overlap");
            let over = |channel: usize| (f64::from(pixel[channel]) * alpha + 128.0 * (1.0 - alpha)).round() as u8;
            expected[(x, y)] = Rgba([over(0), over(1), over(2), 255]);
        }
    }
    let ours = player.snapshot(&gpu(Backend::Vulkan), width, height).unwrap().into_straight();
    // Premultiplying and blending each round once.
    assert!(largest_difference(&ours, &expected) <= 1, "{what}: off by {}", largest_difference(&ours, &expected));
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

/// 8 x 6 pixels that all differ.
fn sheet() -> Vec<u8> {
    png(8, 6, |x, y| [x as u8 * 32, y as u8 * 40, 200, 255])
}

/// `a1` is trimmed. `a2` is trimmed and lies clockwise at 5, 1, so its top left pixel is the sheet's 7, 1.
fn tiny_parts() -> Parts {
    let sheet = image::load_from_memory(&sheet()).unwrap().into_rgba8();
    let framed = |[left, top, width, height]: [u32; 4], source: fn(u32, u32) -> (u32, u32)| {
        let has = |x: u32, y: u32| (left..left + width).contains(&x) && (top..top + height).contains(&y);
        RgbaImage::from_fn(8, 6, |x, y| if has(x, y) { sheet[source(x - left, y - top)] } else { Rgba([0; 4]) })
    };
    let (first, second) = (framed([1, 2, 4, 2], |x, y| (x, y)), framed([2, 1, 5, 3], |x, y| (7 - y, 1 + x)));
    Parts::from([("a1".to_owned(), first), ("a2".to_owned(), second)])
}

fn hash_form() -> Value {
    let frame = |[x, y, w, h]: [u32; 4], [left, top]: [u32; 2], rotated: bool| {
        json!({
            "frame": {"x": x, "y": y, "w": w, "h": h}, "rotated": rotated, "trimmed": true,
            "spriteSourceSize": {"x": left, "y": top, "w": w, "h": h}, "sourceSize": {"w": 8, "h": 6},
        })
    };
    let frames = json!({"a1": frame([0, 0, 4, 2], [1, 2], false), "a2": frame([5, 1, 5, 3], [2, 1], true)});
    json!({"frames": frames, "meta": {"image": "art/sheet.png"}})
}

fn changed(pointer: &str, key: &str, value: Value) -> String {
    let mut atlas = hash_form();
    atlas.pointer_mut(pointer).unwrap()[key] = value;
    atlas.to_string()
}

const STARLING: &str = r#"<TextureAtlas imagePath="art/sheet.png">
    <SubTexture name="a1" x="0" y="0" width="4" height="2" frameX="-1" frameY="-2" frameWidth="8" frameHeight="6"/>
    <SubTexture name="a2" x="5" y="1" width="3" height="5" frameX="-2" frameY="-1" frameWidth="8" frameHeight="6"
        rotated="true"/></TextureAtlas>"#;
const DRAGON_BONES: &str = r#"{"imagePath": "art/sheet.png", "SubTexture": [
    {"name":"a1", "x":0, "y":0, "width":4, "height":2, "frameX":-1, "frameY":-2, "frameWidth":8, "frameHeight":6},
    {"name":"a2", "x":5, "y":1, "width":3, "height":5, "frameX":-2, "frameY":-1, "frameWidth":8, "frameHeight":6,
        "rotated":true}]}"#;

/// The tiny atlas in each form, with its scale.
fn forms() -> Vec<(String, f64)> {
    let [first, second] = ["a1", "a2"].map(|name| {
        let mut frame = hash_form()["frames"][name].take();
        frame["filename"] = name.into();
        frame
    });
    let texture = |frame: &Value| json!({"image": "art/sheet.png", "scale": 1, "frames": [frame]});
    let related = json!({"image": "art/sheet.png", "related_multi_packs": ["art/more.json"]});
    vec![
        (hash_form().to_string(), 1.0),
        (changed("", "frames", json!([first, second])), 1.0),
        (json!({"textures": [texture(&first), texture(&second)]}).to_string(), 1.0),
        (json!({"frames": [first], "meta": related}).to_string(), 1.0),
        (changed("/meta", "scale", json!("2")), 2.0),
        (changed("/meta", "scale", json!(0.3)), 0.3),
        (STARLING.to_owned(), 1.0),
        (DRAGON_BONES.to_owned(), 1.0),
        (DRAGON_BONES.replacen('{', r#"{"scale": 0.5,"#, 1), 0.5),
    ]
}

fn folder(atlas: &str) -> Folder {
    let meta = json!({"image": "sheet.png", "related_multi_packs": ["../atlas"]});
    let more = json!({"frames": {"a2": hash_form()["frames"]["a2"]}, "meta": meta}).to_string();
    Folder::with(&[("in/atlas", atlas.into()), ("in/art/sheet.png", sheet()), ("in/art/more.json", more.into())])
}

fn project(texture: Value, objects: Value, scale: f64) -> Value {
    let clips = json!([{"id": "c", "objects": objects}]);
    let (width, height) = (24.0 / scale, 12.0 / scale);
    let movie = json!({"id": "m", "width": width, "height": height, "background": "#808080", "movieClips": clips});
    json!({"assets": [texture], "movies": [movie]})
}

fn hero() -> Value {
    json!({"id": "hero", "type": "texture", "fileId": "in/atlas"})
}

fn packed(atlas: &str, document: &Value) -> Vec<u8> {
    let folder = folder(atlas);
    write_project(folder.0.path(), document, &[]);
    macf_tests::pack_folder(folder.0.path(), Layout::Stream)
}

#[test]
fn trimmed_and_rotated_parts_import_and_pack_in_every_form() {
    let parts = tiny_parts();
    for (atlas, scale) in forms() {
        assert_contact_sheet(&import(&folder(&atlas).path("in/atlas")), &parts, scale, &atlas);
        let object = |name: &str, x: f64| json!({"assetId": "hero", "name": name, "x": x / scale, "y": 5.0 / scale});
        let comic = packed(&atlas, &project(hero(), json!([object("a1", 6.0), object("a2", 16.0)]), scale));
        let shown = [(&parts["a1"], [2, 2]), (&parts["a2"], [12, 2])];
        assert_shows(&mut macf_tests::player(&comic), scale, &shown, &atlas);
    }
}

#[test]
fn what_a_project_states_wins() {
    let mut texture = hero();
    texture["width"] = 16.into();
    texture["subTexture"] = json!([{"name": "a1", "X": 1, "Y": 1, "width": 3, "height": 3}]);
    let objects = json!([{"assetId": "hero", "name": "a2", "pivotY": 7}]);
    let atlas = changed("/frames/a2", "anchor", json!({"x": 0.25, "y": 1}));
    let comic = document(&packed(&atlas, &project(texture, objects, 1.0)));
    let parts: Vec<_> = comic.assets[0].sub_textures.iter().map(|it| (&*it.name, it.x, it.frame_size())).collect();
    assert_eq!(parts, [("a1", 1.0, [3.0, 3.0]), ("a2", 10.0, [16.0, 12.0])]);
    assert_eq!(comic.assets[0].attributes.size(), Some([16.0, 12.0]));
    let object = &comic.movies[0].clips[0].objects[0].attributes;
    assert_eq!([Attribute::PivotX, Attribute::PivotY].map(|pivot| object.get(pivot)), [Some(4.0), Some(7.0)]);
    assert_eq!(comic.files.iter().map(|file| &*file.path).collect::<Vec<_>>(), ["in/art/sheet.png"]);
}

#[test]
fn an_atlas_among_alternatives_stays_a_plain_file() {
    let parts = json!([{"name": "own", "X": 0, "Y": 0, "width": 1, "height": 1}]);
    let texture = json!({"id": "hero", "type": "texture", "fileId": ["a.xml", "a.png"], "subTexture": parts});
    let comic = pack(&project(texture, json!([]), 1.0), &[("a.xml", STARLING.into()), ("a.png", sheet())]);
    assert_eq!(document(&comic).assets[0].sub_textures.len(), 1);
    assert_eq!(archive(comic).payload(0).unwrap().bytes[..], *STARLING.as_bytes());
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
        assert!(tap.is_none_or(|place| player.gesture(at(seconds), Gesture::Tap, place, place)));
        player.advance(at(seconds)).unwrap();
        player.position().unwrap().movie().to_owned()
    };
    assert_eq!(movie_at(&mut player, 5.0, None), "parts");
    assert_eq!(movie_at(&mut player, 5.0, Some(11.0)), "walk");
    // A round is 0.5 s and 1/12 s, so twelve are 7 s.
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
fn what_is_left_out_is_named() {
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
    let image = |link: &str| changed("/meta", "image", link.into());
    for (atlas, words) in [
        (image("gone.png"), "gone.png\""),
        (image("art/more.json"), "it is not a PNG"),
        (image("../../sheet.png"), r#"links to "../../sheet.png", which is outside"#),
        (image("/sheet.png"), "which is outside"),
        (changed("/meta", "related_multi_packs", json!(["../../a.json"])), "which is outside"),
        (changed("/meta", "related_multi_packs", json!(["gone.json"])), "gone.json\""),
        (changed("/meta", "related_multi_packs", json!(["art/more.json"])), r#"two parts have the name "a2""#),
        (changed("/meta", "scale", json!("0")), "its scale is 0"),
        (changed("/frames/a2", "rotated", false.into()), r#""a2" reaches to 10, 4, outside its picture of 8 x 6"#),
        (changed("/frames/a1/frame", "x", json!(-1)), r#""a1" has a negative position"#),
        (changed("/frames/a1/frame", "x", json!("left")), r#"the part "a1": invalid type: string "left""#),
        (changed("/frames/a1/sourceSize", "w", json!(1e300)), r#""a1" has a number beyond"#),
        (changed("", "frames", json!(3)), "expected an object or an array of frames"),
        (changed("", "frames", json!({})), "it has no parts"),
        (changed("", "animations", json!({"walk": ["a3"]})), r#""walk" has the frame "a3", which is no part"#),
        (changed("/meta", "frameTags", json!([{"name": "t", "from": 1, "to": 2}])), "frames 1 to 2, and there are 2"),
        (hash_form().to_string().replace("a2", "a1"), r#"two parts have the name "a1""#),
        (STARLING.replace("a2", "a1"), r#"two parts have the name "a1""#),
        (STARLING.replace("x=\"5\"", "x=\"NaN\""), r#"the part "a2": `x` is "NaN", not a number"#),
        (STARLING.replace("SubTexture", "sprite"), "export it for Starling"),
        (DRAGON_BONES.replace("\"width\":4,", ""), r#"the part "a1": `width` is missing"#),
        (DRAGON_BONES.replace("true", "[]"), "`rotated` is [], not true or false"),
    ] {
        let folder = folder(&atlas);
        let error = try_import(&folder.path("in/atlas"), |_| {}).err().expect(words);
        assert!(error.starts_with("the atlas") && error.contains(words), "{error}");
        write_project(folder.0.path(), &project(hero(), json!([{"assetId": "hero", "name": "a1"}]), 1.0), &[]);
        let opened = Project::open(folder.0.path(), &PackOptions::default(), &mut |_, _| {});
        let Err(macf_project::Error::Problems(mut problems)) = opened else { panic!("{words}") };
        problems.retain(|problem| problem.is_error());
        assert!(problems.len() == 1 && problems[0].message.contains(words), "{problems:?}");
        assert_eq!(problems[0].path, "$.assets[0].fileId");
    }
}
