//! A program that uses every public item of the `macf` crate. Its comic is `sources/api/comic.json`.

mod downloads;
mod input;
mod playback;
mod surfaces;
mod values;

use macf::{EventKind, Player, SoundOutput};

use super::expected::Frame;
use super::{gpu, options, path, seconds};

const COMIC: &str = "stored/comics/api.macf";

const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const TRANSPARENT: [u8; 4] = [0; 4];

/// A player at the start of a movie, at 0 on the host's clock, with no events left.
fn at_movie(id: &str) -> Player {
    at_movie_with(id, SoundOutput::Silent)
}

fn at_movie_with(id: &str, sound: SoundOutput) -> Player {
    let mut player = Player::open(path(COMIC), options(sound)).unwrap();
    player.go_to_movie(id).unwrap();
    player.advance(seconds(0.0)).unwrap();
    player.take_events();
    player
}

fn snapshot(player: &mut Player, width: u32, height: u32) -> Frame {
    Frame::of(player.snapshot(&gpu(), width, height).unwrap())
}

fn take_kinds(player: &mut Player) -> Vec<EventKind> {
    player.take_events().into_iter().map(|event| event.kind).collect()
}

fn movie(player: &Player) -> String {
    player.status().unwrap().movie
}
