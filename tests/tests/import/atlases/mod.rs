//! Sprite atlases. This file has a tiny atlas in every form, which the tests of `import` and of `pack` share.

mod importing;
mod packing;

use std::collections::BTreeMap;

use image::{Rgba, RgbaImage};
use macf::{Backend, Player};
use macf_format::Document;
use macf_tests::{archive, gpu, png};
use serde_json::{Value, json};

use crate::support::{TempFolder, largest_difference};

type Parts = BTreeMap<String, RgbaImage>;
const GREY: Rgba<u8> = Rgba([128, 128, 128, 255]);

fn document(comic: &[u8]) -> Document {
    archive(comic).read_all().unwrap().document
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
            assert_ne!(taken[(x, y)], GREY, "{what}: parts overlap");
            taken[(x, y)] = GREY;
            let over = |channel: usize| (f64::from(pixel[channel]) * alpha + 128.0 * (1.0 - alpha)).round() as u8;
            expected[(x, y)] = Rgba([over(0), over(1), over(2), 255]);
        }
    }
    let ours = player.snapshot(&gpu(Backend::Vulkan), width, height).unwrap().into_straight();
    // Premultiplying and blending each round once.
    assert!(largest_difference(&ours, &expected) <= 1, "{what}: off by {}", largest_difference(&ours, &expected));
}

/// 8 x 6 pixels that all differ.
fn sheet() -> Vec<u8> {
    png(8, 6, |x, y| [x as u8 * 32, y as u8 * 40, 200, 255])
}

/// `a1` is trimmed. `a2` is trimmed and is stored rotated clockwise at 5, 1, so its top left pixel is the sheet's 7, 1.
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

fn folder(atlas: &str) -> TempFolder {
    let meta = json!({"image": "sheet.png", "related_multi_packs": ["../atlas"]});
    let more = json!({"frames": {"a2": hash_form()["frames"]["a2"]}, "meta": meta}).to_string();
    TempFolder::with(&[("in/atlas", atlas.into()), ("in/art/sheet.png", sheet()), ("in/art/more.json", more.into())])
}

/// Atlases with one mistake each, and words of the error that it must cause.
fn bad_atlases() -> Vec<(String, &'static str)> {
    let image = |link: &str| changed("/meta", "image", link.into());
    vec![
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
    ]
}
