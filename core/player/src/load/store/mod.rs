//! Which pictures and sounds are in memory, and which go when it is full.

mod survey;

use std::collections::HashMap;
use std::sync::Arc;

use macf_audio::Sound;
use macf_draw::{PictureId, Rect, Vec2};
use macf_engine::{Library, Scene};

pub(crate) use survey::Lack;

use super::pictures::capped;
use super::{Asset3d, Decoded};

/// A picture on the GPU, or a 3D asset that is open.
#[derive(Clone, Copy, Debug)]
struct Held {
    size: Vec2,
    area: Rect,
    is_vector: bool,
    is_full_size: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    held: Option<Held>,
    /// What it takes, or took when it was last held.
    bytes: usize,
    /// The last frame that showed it.
    seen: u64,
    /// The frame at which it was last loaded.
    loaded: u64,
    /// The squares of its largest width and height in that frame.
    shown_squared: Vec2,
    /// Stage pixels that the current movie is expected to show it at.
    expected: Vec2,
}

pub(crate) struct Store {
    library: Arc<Library>,
    /// One for each picture, and then one for the zoomed-in detail of each.
    entries: Vec<Entry>,
    worlds: HashMap<PictureId, Box<Asset3d>>,
    /// What the pictures that are drawn of the worlds take.
    view_bytes: usize,
    /// Each sound, with the frame at which it was loaded.
    sounds: HashMap<usize, (Sound, u64)>,
    /// What each sound takes, or took when it was last held.
    sound_bytes: HashMap<usize, usize>,
    has_failed: Vec<bool>,
    bytes: usize,
    frame: u64,
    shown: Vec<PictureId>,
    /// Surface pixels for each stage pixel, without the reader's zoom.
    pub scale: Vec2,
    /// The most pixels that a whole vector is drawn with.
    pub max_pixels: f32,
}

impl Store {
    pub fn new(library: Arc<Library>) -> Self {
        Self {
            entries: vec![Entry::default(); library.pictures().len() * 2],
            has_failed: vec![false; library.assets().len()],
            library,
            worlds: HashMap::new(),
            view_bytes: 0,
            sounds: HashMap::new(),
            sound_bytes: HashMap::new(),
            bytes: 0,
            frame: 1,
            shown: Vec::new(),
            scale: Vec2::ONE,
            max_pixels: 4e6,
        }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn fail(&mut self, asset: usize) {
        self.has_failed[asset] = true;
    }

    pub fn asset_of(&self, id: PictureId) -> usize {
        self.library.pictures()[id.0 as usize % self.library.pictures().len()].asset
    }

    /// Takes the sizes that a movie is expected to show its pictures at.
    pub fn expect(&mut self, scene: &Scene) {
        for (id, size) in scene.uses().iter().filter_map(|used| used.picture) {
            self.entries[id.0 as usize].expected = size;
        }
    }

    pub fn is_held(&self, id: PictureId) -> bool {
        self.entries[id.0 as usize].held.is_some()
    }

    pub fn was_loaded(&self, id: PictureId) -> bool {
        self.entries[id.0 as usize].loaded > 0
    }

    pub fn was_shown(&self, id: PictureId) -> bool {
        self.entries[id.0 as usize].seen > 0
    }

    /// What a picture takes, or is likely to.
    pub fn cost(&self, id: PictureId, stage_size: Vec2) -> usize {
        match self.entries[id.0 as usize].bytes {
            0 => (capped(stage_size * self.scale, self.max_pixels).element_product() * 4.0 * 4.0 / 3.0) as usize,
            known => known,
        }
    }

    /// The pictures of the last frame.
    pub fn shown(&self) -> &[PictureId] {
        &self.shown
    }

    pub fn add_picture(&mut self, decoded: &Decoded) {
        let Decoded { id, ref levels, area, is_vector, is_full_size } = *decoded;
        let size = levels.first().map_or(Vec2::ONE, |level| Vec2::new(level.width as f32, level.height as f32));
        let bytes = levels.iter().map(|level| level.pixels.len()).sum();
        self.hold(id, Held { size, area, is_vector, is_full_size }, bytes);
    }

    pub fn add_world(&mut self, id: PictureId, world: Box<Asset3d>) {
        // The GPU gets a copy of its meshes and textures.
        let bytes = world.bytes().max(1) * 2;
        self.hold(id, Held { size: Vec2::ONE, area: Rect::UNIT, is_vector: false, is_full_size: true }, bytes);
        self.worlds.insert(id, world);
    }

    pub fn world(&self, id: PictureId) -> Option<&Asset3d> {
        self.worlds.get(&id).map(Box::as_ref)
    }

    /// The first id that neither a picture nor its detail has.
    pub fn first_spare_id(&self) -> PictureId {
        PictureId(self.entries.len() as u32)
    }

    pub fn set_view_bytes(&mut self, bytes: usize) {
        self.bytes = self.bytes - std::mem::replace(&mut self.view_bytes, bytes) + bytes;
    }

    fn hold(&mut self, id: PictureId, held: Held, bytes: usize) {
        self.remove_picture(id);
        let entry = &mut self.entries[id.0 as usize];
        (entry.held, entry.loaded, entry.bytes) = (Some(held), self.frame, bytes);
        self.bytes += bytes;
    }

    fn remove_picture(&mut self, id: PictureId) {
        self.worlds.remove(&id);
        let entry = &mut self.entries[id.0 as usize];
        self.bytes -= entry.held.take().map_or(0, |_| entry.bytes);
    }

    /// Forgets every picture, because the GPU has.
    pub fn lose_pictures(&mut self) {
        (0..self.entries.len() as u32).for_each(|id| self.remove_picture(PictureId(id)));
        self.set_view_bytes(0);
    }

    pub fn add_sound(&mut self, asset: usize, sound: Sound) {
        self.sound_bytes.insert(asset, sound.bytes());
        self.bytes += sound.bytes();
        self.bytes -= self.sounds.insert(asset, (sound, self.frame)).map_or(0, |(old, _)| old.bytes());
    }

    pub fn sound(&self, asset: usize) -> Option<&Sound> {
        self.sounds.get(&asset).map(|(sound, _)| sound)
    }

    /// What a sound takes, if that is known.
    pub fn sound_cost(&self, asset: usize) -> usize {
        self.sound_bytes.get(&asset).copied().unwrap_or(0)
    }

    pub fn lacks_sound(&self, asset: usize) -> bool {
        !self.sounds.contains_key(&asset) && !self.has_failed[asset]
    }

    /// Drops what isn't on screen or to be kept, least recently used first, until `budget` is met.
    pub fn evict(&mut self, budget: usize, keeps: impl Fn(Item) -> bool) -> Vec<Item> {
        if self.bytes <= budget {
            return Vec::new();
        }
        let pictures = (0..).zip(&self.entries).filter(|(_, entry)| entry.held.is_some() && entry.seen != self.frame);
        let pictures = pictures.map(|(id, entry)| (entry.seen.max(entry.loaded), Item::Picture(PictureId(id))));
        let sounds = self.sounds.iter().map(|(asset, (_, loaded))| (*loaded, Item::Sound(*asset)));
        let mut candidates: Vec<(u64, Item)> = pictures.chain(sounds).filter(|(_, item)| !keeps(*item)).collect();
        candidates.sort_unstable();
        let evicted = candidates.into_iter().map_while(|(_, item)| {
            (self.bytes > budget).then(|| {
                match item {
                    Item::Picture(id) => self.remove_picture(id),
                    Item::Sound(asset) => {
                        self.bytes -= self.sounds.remove(&asset).map_or(0, |(sound, _)| sound.bytes())
                    }
                }
                item
            })
        });
        evicted.collect()
    }
}

/// Something that counts against the budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Item {
    Picture(PictureId),
    /// By the index of its asset.
    Sound(usize),
}
