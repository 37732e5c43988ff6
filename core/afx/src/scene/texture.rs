//! `ImageTexture`, `PixelTexture` and `MovieTexture`.

use std::collections::HashMap;
use std::sync::Arc;

use macf_draw::Bitmap;
use macf_draw::scene3d::Setting;

use super::text::Node;
use super::timer::Timer;
use crate::film::Film;
use crate::{Error, Loader};

pub(super) const KINDS: [&str; 3] = ["ImageTexture", "PixelTexture", "MovieTexture"];
const MAX_MOVIES: usize = 256;

#[derive(Clone)]
pub(super) struct Texture {
    pub film: Arc<Film>,
    pub repeats: [bool; 2],
    /// Its index among the movies.
    movie: Option<usize>,
}

pub(super) struct Movie {
    pub name: Option<String>,
    pub timer: Timer,
    film: Arc<Film>,
}

/// Reads each texture node once.
#[derive(Default)]
pub(super) struct Textures {
    known: HashMap<usize, Option<Texture>>,
    pub movies: Vec<Movie>,
}

impl Texture {
    /// Its frame, given that of each movie.
    pub fn frame(&self, frames: &[usize]) -> usize {
        self.movie.map_or(0, |movie| frames[movie])
    }
}

impl Textures {
    /// `None` if it has no picture.
    pub fn get(&mut self, node: &Node, loader: &mut Loader<'_>) -> Result<Option<Texture>, Error> {
        if let Some(known) = self.known.get(&node.id) {
            return Ok(known.clone());
        }
        let film = match node.kind {
            "PixelTexture" => pixels(node, loader)?.map(Arc::new),
            kind => loader.film(node.urls(), kind == "MovieTexture").map_err(|error| node.place(error))?,
        };
        let mut movie = None;
        if let Some(film) = film.clone().filter(|film| film.frames.len() > 1) {
            movie = Some(self.movies.len());
            self.movies.push(Movie { name: node.name.clone(), timer: Timer::read(node, film.seconds)?, film });
            Error::check(self.movies.len(), MAX_MOVIES, "movie textures")?;
        }
        let repeats = [node.flag("repeatS", true)?, node.flag("repeatT", true)?];
        Ok(self.known.entry(node.id).or_insert(film.map(|film| Texture { film, repeats, movie })).clone())
    }
}

impl Movie {
    pub fn timer_at(&self, time: f64, settings: &[&Setting]) -> Timer {
        self.timer.at(time, settings, |_| self.film.seconds)
    }

    /// The frame that it shows, and for how many seconds more.
    pub fn frame(&self, timer: &Timer) -> (usize, f64) {
        let Film { frames, seconds } = &*self.film;
        let time = timer.frame(*seconds).unwrap_or(if timer.runs_backwards() { *seconds } else { 0.0 });
        let index = self.film.index_at(time);
        let lasts = match timer.pace() {
            0.0 => f64::INFINITY,
            pace if pace < 0.0 => (frames[index].start - time) / pace,
            pace => (frames.get(index + 1).map_or(*seconds, |next| next.start) - time) / pace,
        };
        (index, lasts.min(timer.until_change()))
    }
}

/// An `SFImage`: its width, height and components, and then its pixels in rows from the bottom.
fn pixels(node: &Node, loader: &mut Loader<'_>) -> Result<Option<Film>, Error> {
    let numbers = node.integers("image")?;
    let (width, height, components, values) = match numbers[..] {
        [] | [0, _, _] | [_, 0, _] => return Ok(None),
        [width @ 1..=16_384, height @ 1..=16_384, components @ 1..=4, ref values @ ..] => {
            (width, height, components, values)
        }
        _ => return Err(node.fault("`image` must begin with a width and a height up to 16384, and 1 to 4 components")),
    };
    if values.len() != (width * height) as usize {
        return Err(node.fault(format!("`image` is {width} x {height}, and has {} pixels", values.len())));
    }
    let (width, height) = (width.cast_unsigned(), height.cast_unsigned());
    loader.spend(Film::cost(width, height))?;
    let rgba = |value: &i32| match (components, value.to_be_bytes()) {
        (1, [.., grey]) => [grey, grey, grey, 255],
        (2, [.., grey, alpha]) => [grey, grey, grey, alpha],
        (3, [_, red, green, blue]) => [red, green, blue, 255],
        (_, all) => all,
    };
    let pixels = values.chunks(width as usize).rev().flatten().flat_map(rgba).collect();
    Ok(Some(Film::still(Bitmap { width, height, pixels }, components > 2, components % 2 == 0)))
}
