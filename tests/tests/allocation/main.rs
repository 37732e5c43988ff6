//! The engine allocates nothing in a steady frame.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use macf_draw::{Affine2, DrawList, Rect, Vec2};
use macf_engine::{Sequencer, Ticks};
use macf_tests::engine::sequencer;
use serde_json::{Value, json};

thread_local! {
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
}

/// Counts for each thread, since tests run side by side.
struct Counting;

#[expect(unsafe_code, reason = "an allocator can't be written without it")]
// SAFETY: every call is passed on to the system's allocator unchanged. `realloc` goes through `alloc`.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const FRAME: Ticks = 1_000_000_000 / 60;

/// What playing a movie took.
#[derive(Debug, PartialEq)]
struct Run {
    /// In its steady frames, which are those with no event.
    allocations: u64,
    longest_list: usize,
    /// In its last frame.
    batched_sprites: usize,
}

fn play(sequencer: &mut Sequencer, list: &mut DrawList, movie: usize) -> Run {
    sequencer.start_movie(movie);
    let frames = sequencer.library().movies()[movie].length / FRAME;
    let (start, window) = (sequencer.elapsed(), Rect::new(Vec2::ZERO, sequencer.scene(movie).unwrap().stage()));
    let (mut allocations, mut longest_list, mut steady_frames) = (0, 0, 0);
    for frame in 0..frames {
        let before = ALLOCATIONS.get();
        sequencer.advance(start + frame * FRAME).unwrap();
        list.clear();
        sequencer.timeline_mut().draw(Affine2::IDENTITY, window, list);
        sequencer.take_sound_commands().for_each(drop);
        let events = sequencer.take_events().count();
        if events == 0 {
            allocations += ALLOCATIONS.get() - before;
            steady_frames += 1;
        }
        longest_list = longest_list.max(list.commands.len());
    }
    assert!(steady_frames > frames * 3 / 4);
    Run { allocations, longest_list, batched_sprites: sequencer.timeline().batched_sprites() }
}

/// Plays 10,000 moving sprites. A `zOrder` track keeps them out of SIMD batches.
fn play_sprites(are_reordered: bool) -> Run {
    let sprite = |index: u32| {
        let keys = |to: u32| json!([{"time": 0, "value": index % 600, "curve": [0.4, 0, 0.6, 1]}, {"time": 1, "value": to % 600}]);
        let mut tracks = json!({"x": keys(index * 7), "y": keys(index * 13), "rotation": keys(9)});
        if are_reordered {
            tracks["zOrder"] = json!([{"time": 0, "value": index % 5}, {"time": 0.5, "value": index % 7}]);
        }
        json!({"assetId": "sprite", "tracks": tracks})
    };
    let document = json!({
        "head": {"name": "Sprites"},
        "assets": [{"id": "sprite", "type": "picture", "fileId": "sprite.png"}],
        "movies": [{
            "id": "movie", "totaltime": 1, "width": 640, "height": 640,
            "movieClips": [{"id": "clip", "objects": Value::from_iter((0..10_000).map(sprite))}],
        }],
    });
    let mut sequencer =
        sequencer(macf_tests::pack(&document, &[("sprite.png", macf_tests::png(32, 32, |_, _| [255; 4]))]));
    let before = ALLOCATIONS.get();
    // The first frame, which has the event of the movie's start, makes the buffers.
    let run = play(&mut sequencer, &mut DrawList::default(), 0);
    assert!(ALLOCATIONS.get() > before, "the allocator counts");
    run
}

#[test]
fn ten_thousand_batched_sprites_allocate_nothing() {
    assert_eq!(play_sprites(false), Run { allocations: 0, longest_list: 10_000, batched_sprites: 10_000 });
}

#[test]
fn ten_thousand_reordered_sprites_allocate_nothing() {
    assert_eq!(play_sprites(true), Run { allocations: 0, longest_list: 10_000, batched_sprites: 0 });
}

#[test]
fn the_sample_allocates_nothing_once_its_buffers_have_grown() {
    let (mut sequencer, mut list) = (sequencer(macf_tests::sample()), DrawList::default());
    for movie in 0..sequencer.library().movies().len() {
        play(&mut sequencer, &mut list, movie);
        let run = play(&mut sequencer, &mut list, movie);
        assert!(run.longest_list > 5);
        assert_eq!(run.allocations, 0, "in movie {movie}");
    }
}
