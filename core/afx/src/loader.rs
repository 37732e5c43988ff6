//! The files that a main file links to, and the account of what reading it has cost and skipped.

use std::collections::HashMap;
use std::fmt::Display;
use std::sync::Arc;

use macf_picture::AnimatedImage;

use crate::Error;
use crate::bones::Stream;

/// The memory that one 3D asset may take once it is decoded.
pub const MAX_BYTES: usize = 256 << 20;
const MAX_WARNINGS: usize = 50;

/// Returns the bytes that a URL leads to, if the comic has them. The URL is as it is written in the main file.
pub type Files<'a> = &'a dyn Fn(&str) -> Option<Vec<u8>>;

pub(crate) struct Loader<'a> {
    files: Files<'a>,
    max_pixels: u64,
    /// By URL, and by whether all frames were wanted.
    pictures: HashMap<(String, bool), Result<Arc<AnimatedImage>, Error>>,
    streams: HashMap<String, Result<Arc<Stream>, Error>>,
    warnings: Vec<String>,
    bytes: usize,
}

impl<'a> Loader<'a> {
    pub fn new(files: Files<'a>, max_pixels: u64) -> Self {
        Self { files, max_pixels, pictures: HashMap::new(), streams: HashMap::new(), warnings: Vec::new(), bytes: 0 }
    }

    /// The warnings, and the bytes spent.
    pub fn finish(self) -> (Vec<String>, usize) {
        (self.warnings, self.bytes)
    }

    /// Notes a warning, once.
    pub fn warn(&mut self, warning: impl Display) {
        let warning = warning.to_string();
        if self.warnings.len() < MAX_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Counts memory, best before it is taken.
    pub fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes > MAX_BYTES {
            return Err(Error::limit(format!("it is over the limit of {} MiB for one 3D asset", MAX_BYTES >> 20)));
        }
        Ok(())
    }

    /// Parses the file at a URL. An error names the URL.
    pub fn read<T>(&mut self, url: &str, parse: impl FnOnce(&[u8], &mut Self) -> Result<T, Error>) -> Result<T, Error> {
        let bytes = (self.files)(url).ok_or_else(|| Error::invalid(format!("{url:?} is not in the comic")))?;
        parse(&bytes, self).map_err(|error| error.at(format_args!("{url:?}")))
    }

    /// The `.bones` stream at a URL.
    pub fn stream(&mut self, url: &str) -> Result<Arc<Stream>, Error> {
        if let Some(known) = self.streams.get(url) {
            return known.clone();
        }
        let stream = self.read(url, |bytes, loader| {
            let stream = Stream::read(bytes)?;
            loader.spend(stream.bytes())?;
            Ok(Arc::new(stream))
        });
        self.streams.entry(url.to_owned()).or_insert(stream).clone()
    }

    /// The first of the pictures that decodes, with or without `all_frames`. If none does, that is a warning.
    pub fn picture(&mut self, urls: &[String], all_frames: bool) -> Result<Option<Arc<AnimatedImage>>, Error> {
        let mut first_error = None;
        for url in urls.iter().filter(|url| !url.is_empty()) {
            match self.picture_at(url, all_frames) {
                Ok(picture) => return Ok(Some(picture)),
                Err(error) if error.is_limit() => return Err(error),
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        if let Some(error) = first_error {
            self.warn(format!("{error}, so the texture is left out"));
        }
        Ok(None)
    }

    fn picture_at(&mut self, url: &str, all_frames: bool) -> Result<Arc<AnimatedImage>, Error> {
        let key = (url.to_owned(), all_frames);
        if let Some(known) = self.pictures.get(&key) {
            return known.clone();
        }
        let picture = self.read(url, |bytes, loader| {
            AnimatedImage::decode(bytes, all_frames, loader.max_pixels, &mut |size| loader.spend(size)).map(Arc::new)
        });
        self.pictures.insert(key, picture.clone());
        picture
    }
}
