//! What reaches the screen when a window and its GPU don't quite match.

use std::process::Command;
use std::time::{Duration, Instant};

use macf::unstable::gpu_with_max_texture_side;
use macf::{Backend, EventKind, Gpu};
use macf_tests::host::{DEADLINE, Host};
use macf_tests::{gpu, pack, player, png};
use serde_json::json;

use crate::display::with_own_window;

const RED: [u8; 3] = [255, 0, 0];
const BLUE: [u8; 3] = [0, 0, 255];

/// Two movies of 200 x 40 with a red left half and a blue right half, and then the other way round.
fn flags() -> Host {
    let flag = |id: &str, x: u32| {
        let half = json!({"assetId": "red", "x": x, "width": 100, "height": 40, "pivotX": 0, "pivotY": 0});
        let clips = json!([{"id": "c", "objects": [half]}]);
        json!({"id": id, "totaltime": 9, "width": 200, "height": 40, "background": "#0000ff", "movieClips": clips})
    };
    let assets = json!([{"id": "red", "type": "picture", "fileId": "red.png"}]);
    let document = json!({"assets": assets, "movies": [flag("left", 0), flag("right", 100)]});
    Host::new(player(&pack(&document, &[("red.png", png(1, 1, |_, _| [255, 0, 0, 255]))])))
}

/// Waits until these pixels of the screen's 20th row have these colours.
#[track_caller]
fn assert_screen(expected: [(u32, [u8; 3]); 2]) {
    let began = Instant::now();
    loop {
        let png = Command::new("import").args(["-silent", "-window", "root", "png24:-"]).output().unwrap().stdout;
        let screen = image::load_from_memory(&png).unwrap().into_rgb8();
        let seen = expected.map(|(x, _)| (x, screen[(x, 20)].0));
        if seen == expected {
            return;
        }
        assert!(began.elapsed() < DEADLINE / 10, "the screen has {seen:?}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

#[test]
fn a_snapshot_on_another_gpu_leaves_the_window_working() {
    with_own_window([200, 40], |event_loop, window| {
        let mut host = flags();
        let own = Gpu::for_display(Backend::Vulkan, event_loop.owned_display_handle()).unwrap();
        host.player.attach(&own, window.clone(), 200, 40).unwrap();
        host.show();
        assert_screen([(99, RED), (100, BLUE)]);

        let image = host.player.snapshot(&gpu(Backend::Gl), 10, 2).unwrap();
        assert_eq!(image.pixels[16..24], [255, 0, 0, 255, 0, 0, 255, 255]);
        host.player.go_to_movie("right").unwrap();
        host.settle();
        assert!(!host.events.iter().any(|event| matches!(event.kind, EventKind::Error(_))), "{:?}", host.events);
        assert_screen([(99, BLUE), (100, RED)]);
    });
}

/// X11 doesn't stretch a buffer as phones do, so the screen shows the buffer as it is.
#[test]
fn a_window_that_is_larger_than_any_texture_gets_the_whole_picture() {
    with_own_window([200, 40], |_, window| {
        let mut host = flags();
        let small = gpu_with_max_texture_side(Backend::Vulkan, 64).unwrap();
        host.player.attach(&small, window.clone(), 200, 40).unwrap();
        host.show();
        assert_screen([(31, RED), (32, BLUE)]);
        assert_screen([(0, RED), (63, BLUE)]);
    });
}
