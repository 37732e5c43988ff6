//! A sprite atlas becomes a contact sheet of its parts, and a looping movie of each frame sequence.

use std::collections::{HashMap, HashSet};

use macf_format::{Gesture, SubTexture};
use macf_project::atlas::{Atlas, Part, Sequence, Sheet};
use serde_json::{Value, json};

use crate::bundle::Bundle;
use crate::draft::Draft;
use crate::{Error, Options, names};

/// For frames that have no duration. It is Starling's default.
const FRAMES_PER_SECOND: f64 = 12.0;
/// Light and dark art both show on it.
const BACKGROUND: &str = "#808080";
/// Around each part, in the pixels of the picture.
const GAP: f64 = 8.0;
/// A movie goes on this long after its loop, so that it jumps back before it can end.
const INSTANT: f64 = 0.01;

/// A part of a texture. Layouts are in the pixels of the first picture, so that none lands between two of them.
struct Sprite<'a> {
    part: &'a Part,
    asset: String,
    size: [f64; 2],
    pivot: [f64; 2],
    /// How many of those pixels make one of the stage.
    scale: f64,
}

pub(crate) fn import(name: &str, bundle: &mut Bundle, draft: &mut Draft, options: &Options) -> Result<(), Error> {
    let text = bundle.read_text(name)?;
    let files = &mut |path: &str| bundle.read(path).map_err(|error| error.to_string());
    let atlas = Atlas::read(name, &text, files, &options.limits).map_err(Error::new)?;
    for warning in &atlas.warnings {
        draft.warn(warning);
    }
    let chosen = options.animation.as_deref().map(|wanted| choose(&atlas, wanted)).transpose()?;
    let frames: Option<HashSet<&String>> = chosen.map(|sequence| sequence.frames.iter().collect());
    let is_shown = |part: &Part| frames.as_ref().is_none_or(|frames| frames.contains(&part.name));

    let (mut sprites, scale) = (HashMap::new(), atlas.sheets[0].scale);
    for sheet in atlas.sheets.iter().filter(|sheet| sheet.parts.iter().any(is_shown)) {
        let asset = add_texture(sheet, bundle, draft)?;
        for part in &sheet.parts {
            let pivot = part.pivot.unwrap_or(part.size.map(|side| side / 2.0));
            let [size, pivot] = [part.size, pivot].map(|pair| pair.map(|length| length * (scale / sheet.scale)));
            sprites.insert(part.name.as_str(), Sprite { part, asset: asset.clone(), size, pivot, scale });
        }
    }
    if let Some(sequence) = chosen {
        let id = draft.id(&sequence.name);
        draft.movies.push(looping(&id, sequence, &sprites, Vec::new()));
        return Ok(());
    }

    let home = draft.id("parts");
    let ids: Vec<String> = atlas.sequences.iter().map(|sequence| draft.id(&sequence.name)).collect();
    draft.movies.push(contact_sheet(&home, &sprites, &atlas.sequences, &ids));
    for (place, sequence) in atlas.sequences.iter().enumerate() {
        let before = place.checked_sub(1).map_or(&home, |before| &ids[before]);
        let tracks = vec![go_to(before, &[Gesture::SwipeRight]), go_forward(ids.get(place + 1).unwrap_or(&home))];
        draft.movies.push(looping(&ids[place], sequence, &sprites, tracks));
    }
    Ok(())
}

fn choose<'a>(atlas: &'a Atlas, wanted: &str) -> Result<&'a Sequence, Error> {
    atlas.sequences.iter().find(|sequence| sequence.name == wanted).ok_or_else(|| {
        let names: Vec<String> = atlas.sequences.iter().map(|sequence| format!("{:?}", sequence.name)).collect();
        let names = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        Error::new(format!("it has no animation {wanted:?}; it has {names}"))
    })
}

fn add_texture(sheet: &Sheet, bundle: &mut Bundle, draft: &mut Draft) -> Result<String, Error> {
    let file = draft.add_file(&sheet.picture, &bundle.read(&sheet.picture)?)?;
    let (id, size) = (draft.id(file.rsplit_once('.').map_or(&file, |(stem, _)| stem)), sheet.size());
    let sub_texture = |part: &SubTexture| {
        json!({
            "name": part.name, "X": part.x, "Y": part.y, "width": part.width, "height": part.height,
            "frameX": part.frame_x, "frameY": part.frame_y, "rotated": part.rotated,
            "frameWidth": part.frame_width, "frameHeight": part.frame_height,
        })
    };
    let parts: Value = sheet.sub_textures(size).iter().map(sub_texture).collect();
    let [width, height] = size;
    let texture = json!({
        "id": id, "type": "texture", "fileId": file, "width": width, "height": height, "subTexture": parts,
    });
    draft.assets.push(texture);
    Ok(id)
}

impl Sprite<'_> {
    fn object(&self, corner: [f64; 2]) -> Value {
        let [x, y] = [0, 1].map(|axis| (corner[axis] + self.pivot[axis]) / self.scale);
        let [pivot_x, pivot_y] = self.pivot.map(|length| length / self.scale);
        json!({"assetId": self.asset, "name": self.part.name, "x": x, "y": y, "pivotX": pivot_x, "pivotY": pivot_y})
    }
}

fn go_to(movie: &str, gestures: &[Gesture]) -> Value {
    let value: Vec<u8> = gestures.iter().map(|gesture| *gesture as u8).collect();
    json!({"condition": "gesture", "value": value, "action": "gotoMovie", "params": [movie]})
}

fn go_forward(movie: &str) -> Value {
    go_to(movie, &[Gesture::SwipeLeft, Gesture::Tap])
}

fn movie(id: &str, description: &str, [width, height]: [f64; 2], seconds: f64, objects: Vec<Value>) -> Value {
    json!({
        "id": id, "description": description, "totaltime": seconds, "width": width, "height": height,
        "background": BACKGROUND, "movieClips": [{"id": "sprites", "objects": objects}],
    })
}

/// Every part, in rows. A tap on a frame plays its sequence, and a tap elsewhere the first.
fn contact_sheet(id: &str, sprites: &HashMap<&str, Sprite<'_>>, sequences: &[Sequence], ids: &[String]) -> Value {
    let mut sprites: Vec<&Sprite<'_>> = sprites.values().collect();
    sprites.sort_by_cached_key(|sprite| names::natural_order(&sprite.part.name));
    let pairs = sequences.iter().zip(ids).rev();
    let movies: HashMap<_, _> = pairs.flat_map(|(it, id)| it.frames.iter().map(move |frame| (frame, id))).collect();
    let cell = |sprite: &Sprite<'_>| sprite.size.map(|side| side.ceil() + GAP);
    let area: f64 = sprites.iter().map(|sprite| cell(sprite)[0] * cell(sprite)[1]).sum();
    // Rows are seldom full, so this comes out about square.
    let max_width = sprites.iter().map(|sprite| cell(sprite)[0]).fold(area.sqrt() * 1.2, f64::max) + GAP;

    let (mut corner, mut far, mut objects) = ([GAP; 2], [GAP; 2], Vec::new());
    for sprite in &sprites {
        if corner[0] + cell(sprite)[0] > max_width {
            corner = [GAP, far[1]];
        }
        let mut object = sprite.object(corner);
        object["description"] = sprite.part.name.as_str().into();
        if let Some(movie) = movies.get(&sprite.part.name) {
            object["actionTracks"] = json!([go_to(movie, &[Gesture::Tap])]);
        }
        objects.push(object);
        far = [0, 1].map(|axis| far[axis].max(corner[axis] + cell(sprite)[axis]));
        corner[0] += cell(sprite)[0];
    }
    let mut movie = movie(id, "All parts", far.map(|side| side / sprites[0].scale), 1.0, objects);
    if let Some(first) = ids.first() {
        movie["tracks"] = json!({"event": [{"time": 0, "value": "wait"}]});
        let stop = json!({"condition": "event", "value": ["wait"], "action": "stop", "params": []});
        movie["actionTracks"] = json!([stop, go_forward(first)]);
    }
    movie
}

/// The frames in turn, with their pivots on one point.
fn looping(id: &str, sequence: &Sequence, sprites: &HashMap<&str, Sprite<'_>>, mut tracks: Vec<Value>) -> Value {
    let frames: Vec<&Sprite<'_>> = sequence.frames.iter().map(|name| &sprites[name.as_str()]).collect();
    let point = [0, 1].map(|axis| frames.iter().map(|frame| frame.pivot[axis]).fold(f64::MIN, f64::max));
    let round_off = |seconds: f64| (seconds * 1e6).round() / 1e6;
    let (mut time, mut far, mut objects) = (0.0, [GAP; 2], Vec::new());
    for (place, frame) in frames.iter().enumerate() {
        let corner = [0, 1].map(|axis| GAP + (point[axis] - frame.pivot[axis]).round());
        far = [0, 1].map(|axis| far[axis].max(corner[axis] + frame.size[axis].ceil() + GAP));
        let end = time + frame.part.seconds.unwrap_or(1.0 / FRAMES_PER_SECOND);
        let keys = [(place > 0).then_some((0.0, false)), Some((time, true))];
        let keys = keys.into_iter().flatten().chain((place + 1 < frames.len()).then_some((end, false)));
        let keys: Value = keys.map(|(time, value)| json!({"time": round_off(time), "value": value})).collect();
        let mut object = frame.object(corner);
        object["tracks"] = json!({"visible": keys});
        objects.push(object);
        time = end;
    }
    let mut movie =
        movie(id, &sequence.name, far.map(|side| side / frames[0].scale), round_off(time + INSTANT), objects);
    movie["tracks"] = json!({"event": [{"time": round_off(time), "value": "again"}]});
    tracks.push(json!({"condition": "event", "value": ["again"], "action": "gotoAndPlay", "params": [0]}));
    movie["actionTracks"] = tracks.into();
    movie
}
