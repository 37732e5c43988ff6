//! The engine allocates nothing in a steady frame.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::collections::HashMap;
use std::sync::Arc;

use macf_draw::{Affine2, Rect, Vec2};
use macf_engine::{Engine, Library, Scene, Ticks, ticks};
use macf_format::Limits;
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

fn engine(comic: Vec<u8>) -> (Engine, Arc<Library>) {
    let archive = macf_tests::archive(comic);
    let library = Arc::new(Library::new(archive.manifest().unwrap(), Limits::default()));
    let mut engine = Engine::new(library.clone(), true);
    (0..library.assets().len()).for_each(|asset| engine.set_sound_length(asset, Some(ticks(1.5))));
    for (index, info) in library.movies().iter().enumerate() {
        let movie = archive.movie(&info.id).unwrap().0;
        let scene = Scene::compile(&library, &library.catalogue(), index, movie, &HashMap::new(), None).unwrap();
        engine.set_scene(index, Some(Arc::new(scene)));
    }
    (engine, library)
}

/// Plays a movie from its start. Gives the allocations of its steady frames, which are those with no
/// event, and the length of the longest draw list.
fn play(engine: &mut Engine, movie: usize, length: Ticks) -> (u64, usize) {
    engine.start_movie(movie);
    let (start, window) = (engine.elapsed(), Rect::new(Vec2::ZERO, engine.scene(movie).unwrap().stage()));
    let (mut allocations, mut longest, mut steady_frames) = (0, 0, 0);
    for frame in 0..length / FRAME {
        let before = ALLOCATIONS.get();
        engine.advance(start + frame * FRAME).unwrap();
        engine.draw(Affine2::IDENTITY, window);
        engine.take_sound_commands().for_each(drop);
        if engine.take_events().count() == 0 {
            allocations += ALLOCATIONS.get() - before;
            steady_frames += 1;
        }
        longest = longest.max(engine.commands().len());
    }
    assert!(steady_frames > length / FRAME * 3 / 4);
    (allocations, longest)
}

#[test]
fn ten_thousand_moving_sprites_allocate_nothing() {
    let sprite = |index: u32| {
        let keys = |to: u32| json!([{"time": 0, "value": index % 600, "curve": [0.4, 0, 0.6, 1]}, {"time": 1, "value": to % 600}]);
        let depth = json!([{"time": 0, "value": index % 5}, {"time": 0.5, "value": index % 7}]);
        json!({"assetId": "sprite", "tracks": {"x": keys(index * 7), "y": keys(index * 13), "rotation": keys(9), "zOrder": depth}})
    };
    let document = json!({
        "head": {"name": "Sprites"},
        "assets": [{"id": "sprite", "type": "picture", "fileId": "sprite.png"}],
        "movies": [{
            "id": "movie", "totaltime": 1, "width": 640, "height": 640,
            "movieClips": [{"id": "clip", "objects": Value::from_iter((0..10_000).map(sprite))}],
        }],
    });
    let (mut engine, _) =
        engine(macf_tests::pack(&document, &[("sprite.png", macf_tests::png(32, 32, |_, _| [255; 4]))]));
    let before = ALLOCATIONS.get();
    // The first frame, which has the event of the movie's start, makes the buffers.
    assert_eq!(play(&mut engine, 0, ticks(1.0)), (0, 10_000));
    assert!(ALLOCATIONS.get() > before, "the allocator counts");
}

#[test]
fn the_sample_allocates_nothing_once_its_buffers_have_grown() {
    let (mut engine, library) = engine(macf_tests::sample());
    for (index, movie) in library.movies().iter().enumerate() {
        play(&mut engine, index, movie.length);
        let (allocations, longest) = play(&mut engine, index, movie.length);
        assert!(longest > 5);
        assert_eq!(allocations, 0, "in {}", movie.id);
    }
}
