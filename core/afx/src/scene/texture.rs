//! `ImageTexture`, `PixelTexture` and `MovieTexture`.

use std::collections::HashMap;
use std::sync::Arc;

use macf_draw::Bitmap;
use macf_draw::scene3d::Setting;
use macf_picture::AnimatedImage;

use super::text::Node;
use super::timer::Timer;

use crate::{Error, Loader};

pub(super) const KINDS: [&str; 3] = ["ImageTexture", "PixelTexture", "MovieTexture"];
const MAX_MOVIE_TEXTURES: usize = 256;

#[derive(Clone)]
pub(super) struct Texture {
    pub picture: Arc<AnimatedImage>,
    pub repeats: [bool; 2],
    /// Its index among the movie textures.
    movie_texture: Option<usize>,
}

pub(super) struct MovieTexture {
    pub name: Option<String>,
    pub timer: Timer,
    picture: Arc<AnimatedImage>,
}

/// Reads each texture node once.
#[derive(Default)]
pub(super) struct Textures {
    known: HashMap<usize, Option<Texture>>,
    pub movie_textures: Vec<MovieTexture>,
}

impl Texture {
    /// Its frame, given that of each movie texture.
    pub fn frame(&self, frames: &[usize]) -> usize {
        self.movie_texture.map_or(0, |movie_texture| frames[movie_texture])
    }
}

impl Textures {
    /// `None` if it has no picture.
    pub fn get(&mut self, node: &Node, loader: &mut Loader<'_>) -> Result<Option<Texture>, Error> {
        if let Some(known) = self.known.get(&node.id) {
            return Ok(known.clone());
        }
        let picture = match node.kind {
            "PixelTexture" => pixels(node, loader)?.map(Arc::new),
            kind => loader.picture(node.urls(), kind == "MovieTexture").map_err(|error| node.locate(error))?,
        };
        let mut movie_texture = None;
        if let Some(picture) = picture.clone().filter(|picture| picture.frames.len() > 1) {
            movie_texture = Some(self.movie_textures.len());
            self.movie_textures.push(MovieTexture {
                name: node.name.clone(),
                timer: Timer::read(node, picture.seconds)?,
                picture,
            });
            Error::check(self.movie_textures.len(), MAX_MOVIE_TEXTURES, "movie textures")?;
        }
        let repeats = [node.flag("repeatS", true)?, node.flag("repeatT", true)?];
        Ok(self
            .known
            .entry(node.id)
            .or_insert(picture.map(|picture| Texture { picture, repeats, movie_texture }))
            .clone())
    }
}

impl MovieTexture {
    pub fn timer_at(&self, time: f64, settings: &[&Setting]) -> Timer {
        self.timer.at(time, settings, |_| self.picture.seconds)
    }

    /// The frame that it shows, and for how many seconds more.
    pub fn frame(&self, timer: &Timer) -> (usize, f64) {
        let AnimatedImage { frames, seconds } = &*self.picture;
        let time = timer.frame(*seconds).unwrap_or(if timer.runs_backwards() { *seconds } else { 0.0 });
        let index = self.picture.index_at(time);
        let valid_for = match timer.rate() {
            0.0 => f64::INFINITY,
            rate if rate < 0.0 => (frames[index].start - time) / rate,
            rate => (frames.get(index + 1).map_or(*seconds, |next| next.start) - time) / rate,
        };
        (index, valid_for.min(timer.seconds_until_change()))
    }
}

/// An `SFImage`: its width, height and components, and then its pixels in rows from the bottom.
fn pixels(node: &Node, loader: &mut Loader<'_>) -> Result<Option<AnimatedImage>, Error> {
    let numbers = node.integers("image")?;
    let (width, height, components, values) = match numbers[..] {
        [] | [0, _, _] | [_, 0, _] => return Ok(None),
        [width @ 1..=16_384, height @ 1..=16_384, components @ 1..=4, ref values @ ..] => {
            (width, height, components, values)
        }
        _ => return Err(node.error("`image` must begin with a width and a height up to 16384, and 1 to 4 components")),
    };
    if values.len() != (width * height) as usize {
        return Err(node.error(format!("`image` is {width} x {height}, and has {} pixels", values.len())));
    }
    let (width, height) = (width.cast_unsigned(), height.cast_unsigned());
    loader.spend(AnimatedImage::frame_bytes(width, height))?;
    let rgba = |value: &i32| match (components, value.to_be_bytes()) {
        (1, [.., grey]) => [grey, grey, grey, 255],
        (2, [.., grey, alpha]) => [grey, grey, grey, alpha],
        (3, [_, red, green, blue]) => [red, green, blue, 255],
        (_, all) => all,
    };
    let pixels = values.chunks(width as usize).rev().flatten().flat_map(rgba).collect();
    Ok(Some(AnimatedImage::still(Bitmap { width, height, pixels }, components > 2, components % 2 == 0)))
}
