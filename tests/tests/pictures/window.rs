//! The window of `macf play`.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{MACF, comic, movie, solid};
use crate::xvfb::Desktop;

const BACKENDS: [&str; 2] = ["vulkan", "gl"];
const BLACK: [u8; 3] = [0; 3];
const ORANGE: [u8; 3] = [255, 128, 0];
const SLATE: [u8; 3] = [0x40, 0x80, 0xc0];

/// A stage of 200 x 100 with an orange box from (20, 10) to (60, 40), which waits for ten minutes.
fn panel(id: &str, background: &str, action_tracks: Value) -> Value {
    let object =
        json!({"assetId": "orange.png", "x": 20, "y": 10, "width": 40, "height": 30, "actionTracks": action_tracks});
    let mut panel = movie(id, [200, 100], json!([object]));
    panel["background"] = json!(background);
    panel["totaltime"] = json!(600);
    panel
}

fn story(panels: impl Into<Value>) -> Vec<u8> {
    comic(&[("orange.png", solid([255, 128, 0, 255]))], panels)
}

fn leads_to(movie: &str, condition: &str, value: Value) -> Value {
    json!([{"condition": condition, "value": value, "action": "gotoMovie", "params": [movie]}])
}

#[test]
fn the_window_shows_the_comic_and_follows_its_size() {
    let mut panel = panel("only", "#4080c0", json!([]));
    let overlay = json!({"assetId": "orange.png", "x": 100, "y": 50, "width": 50, "height": 50, "blend": "overlay"});
    panel["movieClips"].as_array_mut().unwrap().push(json!({"id": "overlay", "objects": [overlay], "life": [300]}));
    // Red is 2 x 0x40 x 1, green stays at a half, and blue is 1 - 2 (1 - 0xc0) (1 - 0).
    let overlaid = [128, 128, 129];
    let comic = story([panel]);
    for (backend, (time, patch)) in BACKENDS.into_iter().flat_map(|b| [(b, ("0", SLATE)), (b, ("300", overlaid))]) {
        let mut desktop = Desktop::play(&comic, &["--backend", backend, "--time", time]);
        let corners = [(20, 10, ORANGE), (59, 39, ORANGE), (19, 10, SLATE), (59, 40, SLATE), (199, 99, SLATE)];
        desktop.wait_for_pixels(&[&corners[..], &[(200, 99, BLACK), (120, 70, patch)]].concat());

        // Twice the size, with 50 pixels to spare above and below.
        desktop.xdotool("search --name macf windowsize 400 300");
        let corners = [(40, 70, ORANGE), (119, 129, ORANGE), (39, 70, SLATE), (399, 249, SLATE), (0, 50, SLATE)];
        desktop.wait_for_pixels(&[&corners[..], &[(30, 20, BLACK), (0, 250, BLACK), (240, 190, patch)]].concat());
        desktop.press("q");
        desktop.wait_for_success();
    }
}

#[test]
fn the_mouse_and_the_keys_lead_through_a_story() {
    let comic = story([
        panel("tap", "#4080c0", leads_to("swipe", "gesture", json!([6]))),
        panel("swipe", "#00ff00", leads_to("dark", "gesture", json!([2]))),
        panel("dark", "#0000ff", leads_to("fire", "light_intensity", json!([0, 30]))),
        panel("fire", "#ff00ff", leads_to("end", "temperature", json!([45]))),
        panel("end", "#ffffff", json!([])),
    ]);
    for backend in BACKENDS {
        let mut desktop = Desktop::play(&comic, &["--backend", backend, "--size", "400x200"]);
        desktop.wait_for_pixels(&[(300, 150, SLATE)]);
        desktop.press("Tab");
        desktop.wait_for_text("armed tracks: 1\n  1  tap -> gotoMovie, 80 x 60 at 40, 20\n");
        let steps = [
            ("mousemove 100 70 click 1", [0, 255, 0]),
            ("mousemove 50 50 mousedown 1 mousemove 120 50 mousemove 250 52 mouseup 1", [0, 0, 255]),
            ("key l", [255, 0, 255]),
            ("key 1", [255, 255, 255]),
            ("key Home", SLATE),
            ("key Right", [0, 255, 0]),
        ];
        for (input, background) in steps {
            desktop.xdotool(input);
            desktop.wait_for_pixels(&[(300, 150, background)]);
        }
        desktop.press("Escape");
        desktop.wait_for_success();
    }
}

#[test]
fn a_changed_file_is_reloaded_in_place_and_a_broken_one_is_not() {
    let version = |colour: &str| story([panel("first", "#ffffff", json!([])), panel("second", colour, json!([]))]);
    for backend in BACKENDS {
        let mut desktop = Desktop::play(&version("#4080c0"), &["--backend", backend, "--movie", "second"]);
        desktop.wait_for_pixels(&[(150, 70, SLATE)]);
        std::fs::write(desktop.file(), "no comic").unwrap();
        desktop.wait_for_text("error: comic.macf");
        desktop.wait_for_pixels(&[(150, 70, SLATE), (30, 20, ORANGE)]);
        std::fs::write(desktop.file(), version("#00ff00")).unwrap();
        desktop.wait_for_pixels(&[(150, 70, [0, 255, 0]), (30, 20, ORANGE)]);
        desktop.press("q");
        desktop.wait_for_success();
    }
}

#[test]
fn the_window_can_close_at_the_end() {
    let mut panel = panel("only", "#4080c0", json!([]));
    panel["totaltime"] = json!(0.3);
    let comic = story([panel]);
    for (backend, time) in BACKENDS.into_iter().flat_map(|backend| [(backend, "0"), (backend, "0.3")]) {
        Desktop::play(&comic, &["--backend", backend, "--exit-at-end", "--time", time]).wait_for_success();
    }
}

#[test]
fn without_a_display_the_error_says_what_to_do() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, story([panel("only", "#4080c0", json!([]))])).unwrap();
    let mut play = Command::new(MACF);
    play.arg("play").arg(file.path()).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    let output = play.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{message}");
    assert!(message.contains("no display") && message.contains("macf render"), "{message}");
}
