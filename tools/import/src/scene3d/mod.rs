//! 3D sources. Each becomes one asset, which one movie shows.

mod carried;
mod depth;
mod gltf;
mod view;

use std::collections::BTreeMap;

pub(crate) use carried::import as import_carried;
pub(crate) use depth::import as import_depth;
use macf_afx::{Asset3d, Kind, MAX_BYTES};
use macf_format::Limit;
use macf_picture::resolve_link;
use serde_json::{Value, json};

pub(crate) use self::gltf::import as import_gltf;
use crate::draft::Draft;
use crate::{Error, Options};

/// The stage of a model or a scene, and what lies behind it. Both white and black figures show on this colour.
const STAGE: [u32; 2] = [960, 720];
const BACKGROUND: &str = "#9fb0c3";
/// A shorter animation plays several times in a round of the movie.
const MIN_ROUND: f64 = 1.0;
/// A movie goes on this long after its round, so that it jumps back before it can end.
const OVERRUN: f64 = 0.01;

/// The files of a 3D asset.
struct Asset {
    kind: Kind,
    /// The path of the main file.
    main: String,
    files: BTreeMap<String, Vec<u8>>,
    bytes: usize,
}

impl Asset {
    fn new(kind: Kind, main: &str) -> Self {
        Self { kind, main: main.to_owned(), files: BTreeMap::new(), bytes: 0 }
    }

    fn add(&mut self, path: &str, bytes: Vec<u8>) -> Result<(), Error> {
        self.bytes += bytes.len();
        if self.bytes > MAX_BYTES {
            return Err(Error::new(format!(
                "its files are over the limit of {} MiB for one 3D asset",
                MAX_BYTES >> 20
            )));
        }
        self.files.insert(path.to_owned(), bytes);
        Ok(())
    }

    /// Opens it as a player would, and stores it. Packing then tells its warnings. Gives an object that fills a stage of that size with it.
    fn store(self, size: [u32; 2], draft: &mut Draft, options: &Options) -> Result<(Asset3d, Value), Error> {
        let linked = |url: &str| self.files.get(&resolve_link(&self.main, url)?).cloned();
        let world =
            Asset3d::open(self.kind, &self.files[&self.main], &linked, options.limits.get(Limit::PicturePixels));
        let world = world.map_err(Error::new)?;
        for (path, bytes) in &self.files {
            draft.add_linked_file(path, bytes)?;
        }
        let kind = if self.kind == Kind::Model { "model" } else { "scene" };
        let (id, [width, height]) = (draft.id(kind), size);
        draft.assets.push(json!({"id": id, "type": kind, "fileId": self.main, "width": width, "height": height}));
        Ok((world, json!({"assetId": id, "x": f64::from(width) / 2.0, "y": f64::from(height) / 2.0})))
    }
}

/// The index of the animation that has this name, or else this number.
fn chosen_animation(names: &[String], options: &Options) -> Result<usize, Error> {
    let Some(wanted) = &options.animation else { return Ok(0) };
    if names.is_empty() {
        return Err(Error::new("it has no animations to choose from"));
    }
    let by_number = || wanted.trim().parse().ok().filter(|index| *index < names.len());
    names.iter().position(|name| name == wanted).or_else(by_number).ok_or_else(|| {
        let listed: Vec<_> =
            names.iter().enumerate().take(30).map(|(index, name)| format!("{index} {name:?}")).collect();
        Error::new(format!("it has no animation {wanted:?}; it has {}", listed.join(", ")))
    })
}

/// Adds the movie that shows an object. If that moves for some seconds, the movie repeats them.
fn add_movie(object: Value, [width, height]: [u32; 2], seconds: f64, background: Option<&str>, draft: &mut Draft) {
    let clip = json!({"id": draft.id("view"), "objects": [object]});
    let mut movie = json!({
        "id": draft.id("main"), "width": width, "height": height, "totaltime": MIN_ROUND, "movieClips": [clip],
    });
    if let Some(colour) = background {
        movie["background"] = colour.into();
    }
    if seconds > 0.0 {
        let tidy = |seconds: f64| (seconds * 1e6).round() / 1e6;
        let round = seconds * (MIN_ROUND / seconds).ceil();
        movie["totaltime"] = tidy(round + OVERRUN).into();
        movie["tracks"] = json!({"event": [{"time": tidy(round), "value": "again"}]});
        movie["actionTracks"] =
            json!([{"condition": "event", "value": ["again"], "action": "gotoAndPlay", "params": [0]}]);
    }
    draft.movies.push(movie);
}

/// How long the animation with that index lasts.
fn seconds(world: &Asset3d, index: usize) -> f64 {
    world.animations().get(index).map_or(0.0, |animation| animation.seconds)
}

fn png(image: image::DynamicImage) -> Result<Vec<u8>, Error> {
    let mut file = std::io::Cursor::new(Vec::new());
    image.write_to(&mut file, image::ImageFormat::Png).map_err(Error::new)?;
    Ok(file.into_inner())
}
