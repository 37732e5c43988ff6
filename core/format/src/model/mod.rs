//! What a comic says, table by table. Resource data stays in the file.

mod action;
mod asset;
mod condition;
mod head;
mod movie;
mod object;
mod stream;
mod track;
mod tracks_3d;

pub use action::{Action, ActionTrack, Destination, Scalar, Unusable, Vibration};
pub use asset::{Asset, AssetKind, SubTexture};
pub use condition::{Condition, Gesture, Interval, Sensor};
pub use head::{Credit, Direction, Head};
pub use movie::{Clip, ClipEntry, Movie, MovieEntry, Segment, Timeline, TimelineTracks};
pub use object::{Attribute, Attributes, Object};
pub use track::{Key, Track, Tracks};
pub use tracks_3d::{Control, Tracks3d};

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

/// Unknown keys with their values as JSON text, kept so that rewriting a comic loses nothing.
pub type Extra = Vec<(String, String)>;
