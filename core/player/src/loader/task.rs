//! What the loader can be asked for, and what comes back.

use std::ops::Range;
use std::sync::Arc;

use macf_audio::Sound;
use macf_draw::{Bitmap, DynamicId, PictureId};
use macf_engine::{AssetId, Library, Need, Scene, SoundId};
use macf_format::Problem;

use super::cache::{CacheKey, TextureInfo};
use super::dynamic::DynamicContent;
use super::sizing::{Resolution, TextureRequest};

/// Something to load. At most one job runs for each task.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Task {
    Manifest,
    /// The movie with this index.
    Scene(usize),
    /// All pictures that are wanted from one picture or atlas, which is decoded once for them.
    Textures(AssetId),
    Dynamic(DynamicId),
    Sound(SoundId),
}

impl From<Need> for Task {
    fn from(need: Need) -> Self {
        match need {
            Need::Scene(movie) => Self::Scene(movie),
            Need::Sound(id) => Self::Sound(id),
        }
    }
}

/// What the current instant lacks, or has at the wrong size.
#[derive(Default)]
pub(crate) struct Needs {
    pub tasks: Vec<Task>,
    /// What the [`Task::Textures`] among them are for.
    pub textures: Vec<TextureRequest>,
    /// That of the target, if the instant was composed for one.
    pub resolution: Option<Resolution>,
}

impl Needs {
    pub fn of(task: Task) -> Self {
        Self { tasks: vec![task], ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.tasks.is_empty()
    }

    pub fn add(&mut self, task: Task) {
        if !self.tasks.contains(&task) {
            self.tasks.push(task);
        }
    }
}

/// One try of a blocking call.
pub(crate) enum Attempt<T> {
    Done(T),
    /// Load this, if it is anything, and try again.
    Needs(Needs),
}

/// The result of a task.
pub(super) enum Loaded {
    Manifest(Arc<Library>, Vec<Problem>),
    Scene {
        movie: usize,
        scene: Arc<Scene>,
        problems: Vec<Problem>,
        /// The bytes that a movie which has arrived only in part needs next.
        rest: Option<Range<u64>>,
    },
    Textures(Vec<DecodedTexture>),
    Dynamic(DynamicId, Box<dyn DynamicContent>),
    Sound(SoundId, Sound),
}

/// Pixels that are ready for the GPU.
pub(crate) struct DecodedTexture {
    pub picture: PictureId,
    /// Whether it is only the visible part of a zoomed vector.
    pub is_detail: bool,
    pub info: TextureInfo,
    /// Its mipmaps, from the largest down.
    pub levels: Vec<Bitmap>,
}

impl DecodedTexture {
    pub fn cache_key(&self) -> CacheKey {
        if self.is_detail { CacheKey::Detail(self.picture) } else { CacheKey::Picture(self.picture) }
    }

    pub fn bytes(&self) -> usize {
        self.levels.iter().map(|level| level.pixels.len()).sum()
    }
}
