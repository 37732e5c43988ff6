//! What all movies of a comic share.

use std::collections::HashMap;
use std::sync::Arc;

use macf_draw::PictureId;
use macf_format::check::Catalogue;
use macf_format::{Asset, AssetKind, Limits, Manifest};

use crate::{Ticks, ticks};

/// The assets and the list of movies, with a number for each drawable picture.
#[derive(Debug)]
pub struct Library {
    manifest: Arc<Manifest>,
    limits: Limits,
    movies: Vec<MovieInfo>,
    movie_indices: HashMap<Arc<str>, usize>,
    pictures: Vec<PictureSource>,
    first_pictures: Vec<u32>,
}

/// An entry of the movie index.
#[derive(Clone, Debug)]
pub struct MovieInfo {
    /// Its id.
    pub id: Arc<str>,
    /// Its length.
    pub length: Ticks,
}

/// Where the pixels of a [`PictureId`] come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PictureSource {
    /// The index of the asset.
    pub asset: usize,
    /// The index of the subtexture, for a texture.
    pub part: Option<usize>,
}

impl Library {
    /// Numbers the pictures and movies.
    pub fn new(manifest: Arc<Manifest>, limits: Limits) -> Self {
        let (mut pictures, mut first_pictures) = (Vec::new(), Vec::new());
        for (index, asset) in manifest.assets.iter().enumerate() {
            first_pictures.push(pictures.len() as u32);
            let is_one_picture = asset.kind == AssetKind::Picture || asset.kind.is_3d();
            pictures.extend(is_one_picture.then_some(PictureSource { asset: index, part: None }));
            pictures.extend((0..asset.sub_textures.len()).map(|part| PictureSource { asset: index, part: Some(part) }));
        }
        let movies: Vec<MovieInfo> = (manifest.movies.iter())
            .map(|entry| MovieInfo {
                id: entry.movie_id.as_str().into(),
                length: ticks(entry.total_time.unwrap_or(0.0)).max(0),
            })
            .collect();
        let movie_indices = movies.iter().enumerate().rev().map(|(index, movie)| (movie.id.clone(), index)).collect();
        Self { manifest, limits, movies, movie_indices, pictures, first_pictures }
    }

    /// What the comic says before its movies.
    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// The assets, in the order of the file.
    pub fn assets(&self) -> &[Asset] {
        &self.manifest.assets
    }

    /// The limits that it is read under.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The movies in the order of play. There is at least one.
    pub fn movies(&self) -> &[MovieInfo] {
        &self.movies
    }

    /// The place of a movie in the order of play.
    pub fn movie_index(&self, id: &str) -> Option<usize> {
        self.movie_indices.get(id).copied()
    }

    /// The source of each [`PictureId`], by its number.
    pub fn pictures(&self) -> &[PictureSource] {
        &self.pictures
    }

    /// An index of the assets, for checking and compiling a movie.
    pub fn catalogue(&self) -> Catalogue<'_> {
        Catalogue::new(self.assets(), self.movies.iter().map(|movie| &*movie.id), &self.limits)
    }

    pub(crate) fn picture_id(&self, asset: usize, part: usize) -> PictureId {
        PictureId(self.first_pictures[asset] + part as u32)
    }
}
