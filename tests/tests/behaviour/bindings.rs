//! The surface that Kotlin and Swift call.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use macf_ffi::*;
use serde_json::json;

use crate::kit::{Comic, link, movie, on, track};

const SECOND: i64 = 1_000_000_000;

fn setup() -> Setup {
    Setup {
        backend: Backend::Vulkan,
        memory_budget: 64 << 20,
        plays_sound: false,
        fetches_everything: true,
        most_picture_pixels: i64::MAX,
        most_resource_bytes: i64::MAX,
    }
}

fn shown() -> Command {
    Command::Configure { settings: Settings { is_visible: true, ..Settings::default() } }
}

fn playing(comic: &Comic) -> NativePlayer {
    let player = NativePlayer::new();
    player.send(0, vec![shown()]);
    player.load(Source::Bytes { bytes: comic.bytes() }, setup());
    player
}

/// The events of frames at time 0, up to the frame with one that is looked for.
fn until(player: &NativePlayer, is_it: impl Fn(&Event) -> bool) -> Vec<Event> {
    let (mut events, deadline) = (Vec::new(), Instant::now() + macf_tests::host::DEADLINE);
    while !events.iter().any(&is_it) {
        assert!(Instant::now() < deadline, "it never came: {events:?}");
        events.extend(player.frame(0).events);
        std::thread::sleep(Duration::from_millis(1));
    }
    events
}

fn armed(player: &NativePlayer) -> Vec<ArmedTrack> {
    let events = until(player, |event| matches!(event, Event::ControlsChanged { .. }));
    let tracks = |event: Event| match event {
        Event::ControlsChanged { controls } => Some(controls.armed_tracks),
        _ => None,
    };
    events.into_iter().find_map(tracks).unwrap()
}

#[test]
fn only_a_web_link_after_a_gesture_is_safe() {
    let urls = [
        ("https://example.com/a?b", true),
        ("HTTP://example.com", true),
        ("intent://example.com", false),
        ("javascript:alert('https://example.com')", false),
        (" https://example.com", false),
        ("https://example.com/\nb", false),
        ("https:///etc/passwd", false),
        ("https://", false),
    ];
    let tracks =
        urls.iter().flat_map(|(url, _)| [link("gesture", json!([6]), url), link("temperature", json!([1]), url)]);
    let player = playing(&Comic::of(json!({"actionTracks": tracks.collect::<Vec<_>>()})));
    armed(&player);
    let warm = Command::SetReading { sensor: Sensor::Temperature, values: vec![2.0] };
    for (command, by_gesture) in [(Command::Perform { gesture: Gesture::Tap, x: 1.0, y: 1.0 }, true), (warm, false)] {
        player.send(SECOND, vec![command]);
        let links = player.frame(SECOND).events.into_iter().filter_map(|event| match event {
            Event::Link { is_safe, .. } => Some(is_safe),
            _ => None,
        });
        assert_eq!(links.collect::<Vec<_>>(), urls.map(|(_, is_web)| is_web && by_gesture));
    }
}

#[test]
fn tracks_that_fire_together_are_offered_once_under_the_action_that_moves_the_story() {
    let dark = |action, params| track("light_intensity", json!([null, 5]), action, params);
    let tracks =
        [dark("vibrate", json!([2, 0])), dark("gotoAndPlay", json!([5])), on(macf::Gesture::Tap, "stop", json!([]))];
    let player = playing(&Comic::of(json!({"actionTracks": tracks})));
    let armed = armed(&player);
    let offered: Vec<_> = armed.iter().map(|track| (track.sensor, track.action.as_str(), track.moves_story)).collect();
    assert_eq!(offered, [(Some(Sensor::Light), "gotoAndPlay", true), (None, "stop", false)]);

    player.send(0, vec![Command::Fire { track: armed[0].id }]);
    let frame = player.frame(0);
    let pulses = vec![Pulse { start: 0.0, seconds: 0.1 }, Pulse { start: 0.2, seconds: 0.1 }];
    assert!(frame.events.contains(&Event::Vibrate { pulses }));
    assert_eq!(frame.status.unwrap().time, 5.0);
}

#[test]
fn a_hidden_player_holds_time_and_wants_no_sensor_and_no_frame() {
    let player = playing(&Comic::of(json!({"actionTracks": [link("temperature", json!([1]), "warm")]})));
    until(&player, |event| *event == Event::Sensors { sensors: vec![Sensor::Temperature] });
    player.send(SECOND, vec![Command::Configure { settings: Settings::default() }]);
    assert!(player.frame(SECOND).events.contains(&Event::Sensors { sensors: vec![] }));
    let frame = player.frame(5 * SECOND);
    assert_eq!((frame.wake, frame.status.unwrap().time), (Wake::OnInput, 1.0));
}

fn next_range(fetch: &NativeFetch) -> String {
    let FetchStep::Request { headers } = fetch.next_step() else { panic!("no request is due") };
    headers["Range"].clone()
}

#[test]
fn a_snapshot_and_a_jump_wait_for_a_download_without_holding_up_frames() {
    let comic = Comic::new([movie("a", 1.0, json!({})), movie("b", 1.0, json!({"background": "#00ff00"}))]).bytes();
    let (folder, player) = (tempfile::tempdir().unwrap(), NativePlayer::new());
    let source = Source::Download { folder: folder.path().display().to_string(), key: None, max_bytes: 0 };
    let fetch = player.load(source, setup()).unwrap();
    let snapshot = |ticket| Command::Snapshot { ticket, width: 4, height: 3 };
    player.send(0, vec![snapshot(1)]);
    let is_answer = |event: &Event| matches!(event, Event::Snapshot { .. } | Event::SnapshotFailed { .. });
    assert!(!player.frame(0).events.iter().any(is_answer));
    player.send(0, vec![Command::NextMovie]);

    assert_eq!(next_range(&fetch), "bytes=0-32767");
    let range = format!("bytes 0-{}/{}", comic.len() - 1, comic.len());
    assert_eq!(fetch.receive_head(206, HashMap::from([("CONTENT-RANGE".into(), range)])), Some(BodyEncoding::Plain));
    assert_eq!(fetch.next_step(), FetchStep::Read);
    fetch.receive_bytes(comic);
    assert_eq!(fetch.next_step(), FetchStep::Read);
    fetch.end_body();
    assert_eq!(fetch.next_step(), FetchStep::Close);
    let green = Event::Snapshot { ticket: 1, width: 4, height: 3, pixels: [0, 255, 0, 255].repeat(12) };
    assert!(until(&player, is_answer).contains(&green));

    // The fetcher sleeps now, and the end of the player wakes it.
    let sleeper = std::thread::spawn(move || fetch.next_step());
    player.shut_down();
    assert_eq!(sleeper.join().unwrap(), FetchStep::Done);
}

#[test]
fn the_cache_keeps_the_newest_downloads_that_fit_and_no_other_file_is_touched() {
    let (folder, player) = (tempfile::tempdir().unwrap(), NativePlayer::new());
    std::fs::write(folder.path().join("mine.txt"), [0; 5000]).unwrap();
    let first_range = |key: &str| {
        let source =
            Source::Download { folder: folder.path().display().to_string(), key: Some(key.into()), max_bytes: 250 };
        let fetch = player.load(source, setup()).unwrap();
        let range = next_range(&fetch);
        fetch.receive_head(
            206,
            HashMap::from([("Content-Range".into(), "bytes 0-99/100".into()), ("ETag".into(), "1".into())]),
        );
        fetch.receive_bytes(vec![b' '; 100]);
        // Files are told apart by their times, which are coarse.
        std::thread::sleep(Duration::from_millis(30));
        range
    };
    let (fresh, cached) = ("bytes=0-32767", "bytes=0-0");
    assert_eq!(["a", "b", "c", "d", "b", "a"].map(first_range), [fresh, fresh, fresh, fresh, cached, fresh]);
    assert!(folder.path().join("mine.txt").exists());
}

#[test]
fn any_thread_may_call_while_another_shuts_down() {
    let (comic, player) = (Comic::of(json!({})).bytes(), Arc::new(NativePlayer::new()));
    std::thread::scope(|scope| {
        for thread in 0..4 {
            let (player, comic) = (&player, &comic);
            scope.spawn(move || {
                for round in 0..40 {
                    player.load(Source::Bytes { bytes: comic.clone() }, setup());
                    player.attach(0, round, -1);
                    player.send(i64::MAX, vec![shown(), Command::Seek { seconds: f64::NAN }, Command::TrimMemory]);
                    let is_fault = |event: &Event| matches!(event, Event::Failed { .. });
                    assert!(!player.frame(-1).events.iter().any(is_fault));
                    player.detach();
                    if (thread, round) == (0, 30) {
                        player.shut_down();
                    }
                }
            });
        }
    });
    assert!(player.load(Source::Bytes { bytes: comic }, setup()).is_none());
    assert_eq!(player.frame(0), Frame { events: vec![], wake: Wake::OnInput, status: None });
}
