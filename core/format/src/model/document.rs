use super::{Asset, Extra, Head, Movie, MovieEntry};

/// A whole comic (Figure 1).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    /// Table 1.
    pub head: Head,
    /// Table 3.
    pub files: Vec<Resource>,
    /// Table 5.
    pub assets: Vec<Asset>,
    /// Table 16: the movies in the order of play.
    pub movie_index: Vec<MovieEntry>,
    /// Table 18.
    pub movies: Vec<Movie>,
    /// Keys that we don't know.
    pub extra: Extra,
}

/// An item of `files` (Table 4), without its data and hash.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Resource {
    /// What an asset's `fileId` calls it.
    pub id: String,
    /// Its name as a file. It is text from the comic: never use it as a path unchecked.
    pub path: String,
    /// Keys that we don't know.
    pub extra: Extra,
}
