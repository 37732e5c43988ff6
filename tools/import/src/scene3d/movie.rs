//! The movie that shows a 3D asset, and the animation that it plays.

use macf_afx::Asset3d;
use serde_json::{Value, json};

use crate::draft::Draft;
use crate::{Error, Options};

/// The stage of a model or a scene, and what lies behind it. Both white and black models show on this colour.
pub(super) const STAGE: [u32; 2] = [960, 720];
pub(super) const BACKGROUND: &str = "#9fb0c3";
/// A shorter animation plays several times in one cycle of the movie.
const MIN_CYCLE_SECONDS: f64 = 1.0;
/// A movie goes on this long after its cycle, so that it jumps back before it can end.
const OVERRUN: f64 = 0.01;

/// The index of the animation that has this name, or else this number.
pub(super) fn chosen_animation(names: &[String], options: &Options) -> Result<usize, Error> {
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
pub(super) fn add_movie(
    object: Value,
    [width, height]: [u32; 2],
    seconds: f64,
    background: Option<&str>,
    draft: &mut Draft,
) {
    let clip = json!({"id": draft.id("view"), "objects": [object]});
    let mut movie = json!({
        "id": draft.id("main"), "width": width, "height": height, "totaltime": MIN_CYCLE_SECONDS, "movieClips": [clip],
    });
    if let Some(colour) = background {
        movie["background"] = colour.into();
    }
    if seconds > 0.0 {
        let round_off = |seconds: f64| (seconds * 1e6).round() / 1e6;
        let cycle = seconds * (MIN_CYCLE_SECONDS / seconds).ceil();
        movie["totaltime"] = round_off(cycle + OVERRUN).into();
        movie["tracks"] = json!({"event": [{"time": round_off(cycle), "value": "again"}]});
        movie["actionTracks"] =
            json!([{"condition": "event", "value": ["again"], "action": "gotoAndPlay", "params": [0]}]);
    }
    draft.movies.push(movie);
}

/// How long the animation with that index lasts.
pub(super) fn seconds(asset: &Asset3d, index: usize) -> f64 {
    asset.animations().get(index).map_or(0.0, |animation| animation.seconds)
}
