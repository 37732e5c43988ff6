//! Prints the median microseconds of a frame's two calls, with a touch and a reading. Its twin is `Calls.java`.
//!
//! The comic, which is its argument, plays without a surface, since drawing would drown the calls in its noise.

use std::time::Instant;

use macf_ffi::{NativePlayer, Source};
use macf_host::{Command, LoadOptions, Reading, Settings, TouchPhase};

const FRAMES: i64 = 20_000;

fn main() {
    let (player, path) = (NativePlayer::new(), std::env::args().nth(1).expect("a comic is given"));
    let options = LoadOptions { memory_budget: 64 << 20, plays_sound: false, ..LoadOptions::default() };
    player.load(Source::File { path }, options);
    player.send(0, vec![Command::Configure { settings: Settings { is_visible: true, ..Settings::default() } }]);
    while player.frame(0).status.is_none() {
        std::thread::yield_now();
    }
    let time = |frame: i64| {
        let (now, start) = (frame * 16_666_667, Instant::now());
        let touch = Command::Touch { serial: frame, at: now, pointer: 0, phase: TouchPhase::Move, x: 10.0, y: 10.0 };
        player.send(
            now,
            vec![touch, Command::Sense { at: now, reading: Reading::RotationRate { x: 0.0, y: 0.1, z: 0.2 } }],
        );
        assert!(player.frame(now).status.is_some(), "the comic has closed");
        start.elapsed()
    };
    let mut times: Vec<_> = (0..FRAMES).map(time).collect();
    times.sort();
    println!("{}", times[times.len() / 2].as_secs_f64() * 1e6);
}
