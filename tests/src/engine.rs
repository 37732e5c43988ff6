//! Driving the engine without a player.

use std::collections::HashMap;
use std::sync::Arc;

use macf_draw::{Affine2, Command, DrawList, Rect};
use macf_engine::{Library, Scene, Sequencer, SoundId, Ticks, ticks};
use macf_format::Limits;

/// A sequencer that has every movie of a comic, and takes each sound to last 1.5 s.
pub fn sequencer(comic: impl Into<Vec<u8>>) -> Sequencer {
    let archive = crate::archive(comic);
    let library = Arc::new(Library::new(archive.manifest().expect("the comic opens"), Limits::default()));
    let mut sequencer = Sequencer::new(library.clone(), true);
    for sound in 0..library.sound_count() {
        sequencer.set_sound_length(SoundId(sound as u32), Some(ticks(1.5)));
    }
    for (index, info) in library.movies().iter().enumerate() {
        let (movie, _) = archive.movie(&info.id).expect("the movie can be read");
        let scene = Scene::compile(&library, &library.catalogue(), index, movie, &HashMap::new(), None);
        sequencer.set_scene(index, Some(Arc::new(scene.expect("the movie compiles"))));
    }
    sequencer
}

/// The current instant's commands in stage pixels, and how long the engine says that they stay the same.
pub fn draw(sequencer: &mut Sequencer, window: Rect) -> (Vec<Command>, Ticks) {
    let mut list = DrawList::default();
    let valid_for = sequencer.timeline_mut().draw(Affine2::IDENTITY, window, &mut list);
    (list.commands, valid_for)
}
