//! The budget: it holds, with decode-ahead, and nothing is decoded twice for want of planning.

use std::time::Duration;

use macf::unstable::uploads;
use macf::{Backend, EventKind, Player, SoundOutput};
use macf_format::Layout;
use macf_tests::book::Book;
use macf_tests::host::Host;
use macf_tests::{BACKENDS, gpu, options, png};
use serde_json::{Value, json};

use crate::{COMIC, PAGE, book_with_sounds, count, picture};

/// A picture and its mipmaps take a third more than its pixels.
fn bytes_of([width, height]: [u32; 2]) -> usize {
    (width * height) as usize * 4 * 4 / 3
}

fn host(comic: &[u8], budget: usize, backend: Backend, [width, height]: [u32; 2]) -> Host {
    let mut options = options(SoundOutput::Silent);
    options.memory_budget = budget;
    let mut host = Host::new(Player::from_bytes(comic.to_vec(), options).unwrap());
    host.player.attach_offscreen(&gpu(backend), width, height);
    host.show();
    host
}

/// Plays to the end on a machine whose decoders keep up. It never buffers again, nor passes the budget.
fn play_within(host: &mut Host, budget: usize, step: f64) {
    while !host.player.status().unwrap().has_ended {
        loop {
            host.frame();
            assert!(host.player.stats().memory <= budget, "{:?} at {:?}", host.player.stats(), host.player.status());
            if !macf::unstable::is_loading(&host.player) {
                break;
            }
            std::thread::sleep(Duration::from_micros(100));
        }
        host.play(step);
    }
    assert_eq!(count(host, |kind| *kind == EventKind::Buffering), 1);
}

#[test]
fn the_budget_holds_over_a_full_read() {
    let comic = Book::new(24, PAGE).pack(Layout::Stream, &[]);
    // A little over half the size, a page takes almost four times what is shown.
    for (backend, size, pages) in [(BACKENDS[0], PAGE, 3), (BACKENDS[1], PAGE, 8), (BACKENDS[0], [140, 210], 3)] {
        let budget = bytes_of(PAGE) * pages;
        let mut host = host(&comic, budget, backend, size);
        play_within(&mut host, budget, 0.5);
        assert_eq!(uploads(&host.player), 24 * 2);
    }
}

const FRAME: [u32; 2] = [128, 128];

/// Pictures that are shown one after the other: each in a clip with a life, or all in one clip.
fn sequence(pictures: usize, rate: f64, by_life: bool) -> Vec<u8> {
    let mut document = Book::new(1, FRAME).document;
    let paths: Vec<String> = (0..pictures).map(|index| format!("{index}.png")).collect();
    let span = |index: usize| [index as f64 / rate, (index + 1) as f64 / rate];
    let clip = |index: usize| json!({"id": paths[index], "life": span(index), "objects": [{"assetId": paths[index], "x": 64, "y": 64}]});
    let object = |index: usize| {
        let keys = [(0.0, false), (span(index)[0], true), (span(index)[1], false)];
        let keys = keys.map(|(time, value)| json!({"time": time, "value": value}));
        json!({"assetId": paths[index], "x": 64, "y": 64, "tracks": {"visible": keys}})
    };
    document["assets"] = paths.iter().map(|path| json!({"id": path, "type": "picture", "fileId": path})).collect();
    document["movies"][0]["totaltime"] = json!(pictures as f64 / rate);
    document["movies"][0]["movieClips"] = match by_life {
        true => (0..pictures).map(clip).collect(),
        false => json!([{"id": "all", "objects": (0..pictures).map(object).collect::<Value>()}]),
    };
    let file = |index: usize| (&*paths[index], png(FRAME[0], FRAME[1], |_, _| [index as u8, 0, 0, 255]));
    macf_tests::pack(&document, &(0..pictures).map(file).collect::<Vec<_>>())
}

#[test]
fn a_long_picture_sequence_is_decoded_ahead_and_once() {
    for (rate, by_life, size, room) in
        [(30.0, true, FRAME, 12), (30.0, false, FRAME, 12), (60.0, false, FRAME, 60), (24.0, true, [70, 70], 20)]
    {
        println!("{rate} a second, by life: {by_life}, at {size:?}, with room for {room}");
        let budget = bytes_of(FRAME) * room;
        let mut host = host(&sequence(150, rate, by_life), budget, Backend::Vulkan, size);
        play_within(&mut host, budget, 1.0 / 60.0);
        assert_eq!(uploads(&host.player), 150);
    }
}

#[test]
fn a_frame_that_is_larger_than_the_budget_is_shown_and_the_player_sleeps() {
    let mut host = host(&COMIC, 1000, Backend::Vulkan, PAGE);
    host.player.pause();
    assert_eq!(host.settle().wake, macf::Wake::OnInput);
    host.player.next_movie();
    assert!(host.show().drew);
    host.settle();
    assert_eq!(uploads(&host.player), 4);
    assert!(host.player.stats().memory < bytes_of(PAGE) + 2000);
}

#[test]
fn a_large_picture_that_is_shown_small_is_held_small() {
    let comic = Book::new(1, [2048, 1024]).pack(Layout::Stream, &[]);
    let mut host = host(&comic, 128 << 20, Backend::Vulkan, [256, 128]);
    for size in [[256, 128], [1024, 512]] {
        host.player.resize(size[0], size[1]);
        host.settle();
        assert!(host.player.stats().memory.abs_diff(bytes_of(size)) < 2000, "{:?}", host.player.stats());
    }
}

#[test]
fn trimming_keeps_only_the_screen_and_play_goes_on() {
    for backend in BACKENDS {
        let mut host = host(&COMIC, 128 << 20, backend, PAGE);
        host.play(2.0);
        host.settle();
        assert!(host.player.stats().memory > 3 * bytes_of(PAGE));
        host.player.trim_memory();
        host.settle();
        assert!(host.player.stats().memory.abs_diff(bytes_of(PAGE)) < 2000, "{:?}", host.player.stats());
        host.play(0.5);
        host.settle();
        assert!(host.player.stats().memory > 2 * bytes_of(PAGE), "it loads ahead again");

        host.player.detach();
        host.player.trim_memory();
        assert_eq!(host.player.stats().memory, 0);
        assert!(picture(&mut host) == crate::picture_from_whole(&COMIC, &host.player));
    }
}

#[test]
fn uploads_are_spread_over_frames() {
    let mut host = host(&sequence(40, 10.0, true), 128 << 20, Backend::Vulkan, FRAME);
    host.player.pause();
    while macf::unstable::is_loading(&host.player) {
        // Time enough for many to be decoded.
        std::thread::sleep(Duration::from_millis(10));
        let before = uploads(&host.player);
        host.frame();
        assert!(uploads(&host.player) <= before + 1);
    }
    assert_eq!(uploads(&host.player), 40);
}

#[test]
fn sounds_count_against_the_budget_when_nothing_is_drawn() {
    let mut options = options(SoundOutput::Silent);
    options.memory_budget = 0;
    let mut player = Player::from_bytes(book_with_sounds(5, 1..=5, 48_000), options).unwrap();
    player.advance(Duration::ZERO).unwrap();
    let one = player.stats().memory;
    player.advance(Duration::from_secs(9)).unwrap();
    assert!(one > 0 && player.stats().memory == one);
}
