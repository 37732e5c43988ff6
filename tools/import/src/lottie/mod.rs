//! A Lottie animation of images, solids and precomps. It becomes one movie, with a clip for each layer.

mod fields;
mod layers;
mod markers;
mod masks;
mod pictures;
mod property;
mod reader;
mod track;
mod transform;
mod unsupported;

use std::collections::{HashMap, HashSet};

use fields::{MAX_MAGNITUDE, Read, list, number, positive, required};
use macf_format::Limit;
use property::Clock;
use reader::Reader;
use serde_json::{Value, json};

use crate::bundle::Bundle;
use crate::draft::Draft;
use crate::{Error, Options};

pub(crate) fn import(name: &str, bundle: &mut Bundle, draft: &mut Draft, options: &Options) -> Result<(), Error> {
    let root: Value = bundle.read_json(name)?;
    read(&root, name, bundle, draft, options).map_err(Error::new)
}

fn read(root: &Value, name: &str, bundle: &mut Bundle, draft: &mut Draft, options: &Options) -> Read<()> {
    let layers = root["layers"].as_array().ok_or("`layers` is no list")?;
    let (rate, [width, height]) = (positive(root, "fr")?, [positive(root, "w")?, positive(root, "h")?]);
    let (pixels, stage) = ((width * height) as u64, || format!("the stage of {width} by {height}"));
    options.limits.check(Limit::PicturePixels, pixels, stage).map_err(|error| error.to_string())?;

    let (markers, whole) = (markers::read(root)?, [number(root, "ip")?.unwrap_or(0.0), required(root, "op")?]);
    let [first, end] = options.animation.as_ref().map_or(Ok(whole), |name| markers::span(&markers, name, whole))?;
    let (clock, length) = (Clock { start: -first / rate, seconds_per_frame: 1.0 / rate }, (end - first) / rate);
    if !(1e-6..=MAX_MAGNITUDE).contains(&length) {
        return Err(format!(
            "from `ip` to `op` it lasts {length:?} s, which must be above 0 and within {MAX_MAGNITUDE:e}"
        ));
    }
    let (labels, outside) = markers::labels(&markers, [first, end], clock);
    if options.animation.is_none() && !outside.is_empty() {
        draft.warn(format!("the markers {outside:?} lie outside the animation, and are left out"));
    }
    if root["slots"].as_object().is_some_and(|slots| !slots.is_empty()) {
        draft.warn("its slots are left out, and each property has its own value");
    }
    let meta = |key: &str| root["meta"][key].as_str().filter(|text| !text.is_empty()).map(str::to_owned);
    draft.head.author.extend(meta("a"));
    draft.head.description = meta("d").unwrap_or_default();

    let id = draft.id(options.animation.as_deref().or(root["nm"].as_str()).unwrap_or("animation"));
    let mut reader = Reader {
        name,
        bundle,
        draft,
        limits: options.limits,
        assets: list(&root["assets"]).iter().rev().filter_map(|asset| Some((asset["id"].as_str()?, asset))).collect(),
        stage: [width, height],
        length,
        open: Vec::new(),
        images: HashMap::new(),
        colours: HashMap::new(),
        warned: HashSet::new(),
        spent: 0,
    };
    let objects = reader.layers(layers, clock)?;
    if objects.is_empty() {
        reader.warn("it has no image, solid or precomp layer, so the comic is blank".into());
    }
    let clip = |(name, object): (&str, Value)| json!({"id": reader.draft.id(name), "objects": [object]});
    let clips: Value = objects.into_iter().map(clip).collect();
    let mut movie = json!({"id": id, "totaltime": length, "width": width, "height": height, "movieClips": clips});
    if !labels.is_empty() {
        movie["tracks"]["event"] = labels.into();
    }
    reader.draft.movies.push(movie);
    Ok(())
}
