//! A picture with a depth map. It becomes a `DepthImageV2` that is seen from its own camera, and sways.

mod backdrop;
mod map;
mod plane;

use std::path::Path;

use glam::{UVec2, Vec2};
use image::{ImageBuffer, Luma};
use macf_afx::Kind;
use macf_format::Limit;
use map::{FAR, NEAR};
use plane::Plane;
use serde_json::{Value, json};

use super::asset::{Asset, png};
use super::movie::add_movie;
use crate::bundle::Bundle;
use crate::draft::Draft;
use crate::{Error, Options};

/// With its depth, a larger picture would pass the memory of one 3D asset.
const MAX_PIXELS: u64 = 16_000_000;
/// The longer side of the picture at a distance of 1. That is an angle of 53 degrees, as in a usual photograph.
const SPAN: f32 = 1.0;
/// One sway takes this long, and rotates so many degrees to each side and up.
const SWAY_SECONDS: f64 = 8.0;
const SWAY: [f64; 2] = [4.0, 1.0];

pub(crate) fn import(
    name: &str,
    map: &Path,
    bundle: &mut Bundle,
    draft: &mut Draft,
    options: &Options,
) -> Result<(), Error> {
    let (bytes, max_pixels) = (bundle.read(name)?, options.limits.get(Limit::PicturePixels).min(MAX_PIXELS));
    if macf_picture::is_svg(&bytes) {
        return Err(Error::new("it is an SVG, and a depth map goes with a PNG, JPEG, WebP or GIF"));
    }
    let picture = macf_picture::decode_raster(&bytes, max_pixels).map_err(Error::new)?.into_rgba8();
    let size = UVec2::from(picture.dimensions());
    let distances = map::read(map, size, max_pixels, draft, options)
        .map_err(|cause| Error::new(format!("the depth map {map:?}: {cause}")))?;

    let span = size.as_vec2() * SPAN / size.max_element() as f32;
    let (angle, pivot) = (angles(span).min_element(), plane::quantiles(distances.cells.iter().copied(), [0.5])[0]);
    let mut text =
        format!("#VRML V2.0 utf8\nViewpoint {{ position 0 0 0 fieldOfView {angle} centerOfRotation 0 0 -{pivot} }}\n");
    let mut asset = Asset::new(Kind::Scene, "panel.wrl");
    let extension = image::guess_format(&bytes).map_or("png", |format| format.extensions_str()[0]);
    text += &add_layer(&format!("picture.{extension}"), bytes, &distances, span, &mut asset)?;
    // Behind a cut-out there is nothing to uncover.
    if picture.pixels().all(|pixel| pixel[3] == u8::MAX) {
        let backdrop = backdrop::behind(&picture, &distances);
        let colours = png(backdrop.colours.into())?;
        text += &add_layer("backdrop.png", colours, &backdrop.distances, span * backdrop.spread, &mut asset)?;
    }
    asset.add("panel.wrl", text.into_bytes())?;

    let (_, mut object) = asset.store(size.to_array(), draft, options)?;
    object["tracks"] = json!({"orbitY": wave(SWAY[0], 1), "orbitX": wave(SWAY[1], 2)});
    add_movie(object, size.to_array(), SWAY_SECONDS, None, draft);
    Ok(())
}

fn angles(span: Vec2) -> Vec2 {
    span.map(|side| 2.0 * (side / 2.0).atan())
}

/// Stores a picture and its depth, and returns their node.
fn add_layer(
    name: &str,
    colours: Vec<u8>,
    distances: &Plane<f32>,
    span: Vec2,
    asset: &mut Asset,
) -> Result<String, Error> {
    // Equation AMD1-2, solved for the depth.
    let depth = |x: u32, y: u32| {
        let nearness = (FAR - distances[UVec2::new(x, y)]) / (FAR - NEAR);
        Luma([1 + (nearness.clamp(0.0, 1.0) * 65_534.0).round() as u16])
    };
    let depth_name = format!("{}-depth.png", name.split('.').next().unwrap_or(name));
    asset.add(name, colours)?;
    asset.add(&depth_name, png(ImageBuffer::from_fn(distances.size.x, distances.size.y, depth).into())?)?;
    let Vec2 { x: across, y: down } = angles(span);
    Ok(format!(
        "DepthImageV2 {{
  position 0 0 0 orthographic FALSE fieldOfView {across} {down} nearPlane {NEAR} farPlane {FAR}
  diTexture SimpleTextureV2 {{
    texture ImageTexture {{ url \"{name}\" }}
    depth ImageTexture {{ url \"{depth_name}\" }}
  }}
}}
"
    ))
}

/// A track that follows a sine for some periods in one sway.
fn wave(degrees: f64, periods: usize) -> Value {
    const RISING: [f64; 4] = [0.36, 0.57, 0.68, 1.0];
    const FALLING: [f64; 4] = [0.32, 0.0, 0.64, 0.43];
    let key = |quarter: usize| {
        let time = SWAY_SECONDS * quarter as f64 / (periods * 4) as f64;
        json!({"time": time, "value": ([0.0, degrees, 0.0, -degrees][quarter % 4]), "curve": ([RISING, FALLING][quarter % 2])})
    };
    (0..=periods * 4).map(key).collect()
}
