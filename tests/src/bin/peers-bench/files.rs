//! A workload as a comic, and as a Lottie.

use base64::Engine;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use serde_json::{Value, json};

use crate::workload::{CLIP_SIDE, Content, Key, Layer, Picture, SECONDS, STAGE, Workload};

const FRAME_RATE: f64 = 60.0;

pub fn comic(workload: &Workload) -> Vec<u8> {
    let names: Vec<String> = (0..workload.pictures.len()).map(|index| format!("{index}.png")).collect();
    let mut assets: Vec<Value> =
        names.iter().map(|name| json!({"id": name, "type": "picture", "fileId": name})).collect();
    let objects = objects(&workload.layers, &mut assets);
    let movie = json!({
        "id": "movie", "totaltime": SECONDS, "width": STAGE[0], "height": STAGE[1], "background": "#000000",
        "movieClips": [{"id": "all", "objects": objects}],
    });
    let files: Vec<_> =
        names.iter().zip(&workload.pictures).map(|(name, picture)| (name.as_str(), picture.png.clone())).collect();
    macf_tests::pack(&json!({"head": {"name": "Workload"}, "assets": assets, "movies": [movie]}), &files)
}

fn objects(layers: &[Layer], assets: &mut Vec<Value>) -> Value {
    let object = |layer: &Layer| {
        let mut object = match &layer.content {
            Content::Picture(index) => json!({"assetId": format!("{index}.png")}),
            Content::Clip { layers, mask, blend } => {
                let (children, id) = (objects(layers, assets), format!("clip-{}", assets.len()));
                assets.push(json!({"id": id, "type": "movieClip", "width": CLIP_SIDE, "height": CLIP_SIDE, "children": children}));
                if mask.is_empty() {
                    json!({"assetId": id, "blend": blend})
                } else {
                    json!({"assetId": id, "mask": mask.as_flattened()})
                }
            }
        };
        for (name, keys) in ["x", "y", "rotation", "alpha"].into_iter().zip(&layer.tracks) {
            match &keys[..] {
                [only] => object[name] = only.value.into(),
                _ => {
                    object["tracks"][name] = keys
                        .iter()
                        .map(|key| json!({"time": key.time, "value": key.value, "curve": key.curve}))
                        .collect()
                }
            }
        }
        object
    };
    layers.iter().map(object).collect()
}

#[derive(Serialize)]
struct Lottie {
    #[serde(flatten)]
    rest: Value,
    /// From front to back. As text, since 100,000 of them take gigabytes as values.
    layers: Vec<Box<RawValue>>,
}

pub fn lottie(workload: &Workload) -> Vec<u8> {
    let image = |(index, Picture { size, png }): (usize, &Picture)| {
        let data = format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(png));
        json!({"id": format!("image-{index}"), "w": size[0], "h": size[1], "u": "", "p": data, "e": 1})
    };
    let mut assets: Vec<Value> = workload.pictures.iter().enumerate().map(image).collect();
    let ([width, height], end) = (STAGE, SECONDS * FRAME_RATE);
    let black = json!({"ty": 1, "sc": "#000000", "sw": width, "sh": height, "ks": {}, "ip": 0, "op": end, "st": 0});
    let layers = workload.layers.iter().rev().map(|it| layer(it, &workload.pictures, &mut assets)).chain([black]);
    let layers = layers.map(|layer| to_raw_value(&layer).expect("it is JSON")).collect();
    let rest = json!({"v": "5.7.0", "fr": FRAME_RATE, "ip": 0, "op": end, "w": width, "h": height, "assets": assets});
    serde_json::to_vec(&Lottie { rest, layers }).expect("it is JSON")
}

fn property(keys: &[Key], scale: f64) -> Value {
    let tidy = |number: f64| (number * 1e3).round() / 1e3;
    let key = |Key { time, value, curve: [x1, y1, x2, y2] }: &Key| json!({"t": tidy(time * FRAME_RATE), "s": [tidy(value * scale)], "o": {"x": x1, "y": y1}, "i": {"x": x2, "y": y2}});
    match keys {
        [only] => json!({"a": 0, "k": only.value * scale}),
        _ => json!({"a": 1, "k": Value::from_iter(keys.iter().map(key))}),
    }
}

fn layer(
    Layer { content, tracks: [x, y, rotation, alpha] }: &Layer,
    pictures: &[Picture],
    assets: &mut Vec<Value>,
) -> Value {
    let (mut layer, size) = match content {
        Content::Picture(index) => {
            (json!({"ty": 2, "refId": format!("image-{index}")}), pictures[*index].size.map(f64::from))
        }
        Content::Clip { layers: inner, mask, blend } => {
            let inner: Vec<Value> = inner.iter().rev().map(|it| layer(it, pictures, assets)).collect();
            let id = format!("clip-{}", assets.len());
            assets.push(json!({"id": id, "layers": inner}));
            let mode = ["normal", "multiply", "screen", "overlay", "darken"].iter().position(|name| name == blend);
            let mut clip = json!({"ty": 0, "refId": id, "w": CLIP_SIDE, "h": CLIP_SIDE, "bm": mode.unwrap_or(16)});
            if !mask.is_empty() {
                let straight = vec![[0, 0]; mask.len()];
                let outline = json!({"a": 0, "k": {"c": true, "v": mask, "i": straight, "o": straight}});
                clip["masksProperties"] = json!([{"mode": "a", "inv": false, "o": {"a": 0, "k": 100}, "pt": outline}]);
                clip["hasMask"] = true.into();
            }
            (clip, [CLIP_SIDE; 2])
        }
    };
    layer["ks"] = json!({
        "a": {"a": 0, "k": [size[0] / 2.0, size[1] / 2.0]}, "p": {"s": true, "x": property(x, 1.0), "y": property(y, 1.0)},
        "r": property(rotation, 1.0), "o": property(alpha, 100.0),
    });
    (layer["ip"], layer["op"], layer["st"]) = (0.into(), (SECONDS * FRAME_RATE).into(), 0.into());
    layer
}
