//! What the bindings add to the host: downloads, the cache folder, and calls from any thread.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use macf_ffi::*;
use macf_host::{Command, Event, FrameResult};
use serde_json::json;

use crate::host::shell::{configure, options, visible};
use crate::support::{Comic, movie};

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

fn next_range(fetch: &NativeFetch) -> String {
    let FetchStep::Request { headers } = fetch.next_step() else { panic!("no request is due") };
    headers["Range"].clone()
}

#[test]
fn a_snapshot_and_a_jump_wait_for_a_download_without_holding_up_frames() {
    let comic = Comic::new([movie("a", 1.0, json!({})), movie("b", 1.0, json!({"background": "#00ff00"}))]).bytes();
    let (folder, player) = (tempfile::tempdir().unwrap(), NativePlayer::new());
    let source = Source::Download { folder: folder.path().display().to_string(), key: None, max_bytes: 0 };
    let fetch = player.load(source, options()).unwrap();
    player.send(0, vec![Command::NextMovie, Command::Snapshot { id: 1, width: 4, height: 3 }]);
    let is_answer = |event: &Event| matches!(event, Event::Snapshot { .. } | Event::SnapshotFailed { .. });
    assert!(!player.frame(0).events.iter().any(is_answer));

    assert_eq!(next_range(&fetch), "bytes=0-32767");
    let range = format!("bytes 0-{}/{}", comic.len() - 1, comic.len());
    assert_eq!(fetch.receive_head(206, HashMap::from([("CONTENT-RANGE".into(), range)])), Some(BodyEncoding::Plain));
    assert_eq!(fetch.next_step(), FetchStep::Read);
    fetch.receive_bytes(comic);
    assert_eq!(fetch.next_step(), FetchStep::Read);
    fetch.end_body();
    assert_eq!(fetch.next_step(), FetchStep::Close);
    let green = Event::Snapshot { id: 1, width: 4, height: 3, pixels: [0, 255, 0, 255].repeat(12) };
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
        let fetch = player.load(source, options()).unwrap();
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
                    player.load(Source::Bytes { bytes: comic.clone() }, options());
                    player.attach(0, round, -1);
                    player.send(
                        i64::MAX,
                        vec![configure(visible()), Command::Seek { seconds: f64::NAN }, Command::TrimMemory],
                    );
                    let is_error = |event: &Event| matches!(event, Event::Failed { .. });
                    assert!(!player.frame(-1).events.iter().any(is_error));
                    player.detach();
                    if (thread, round) == (0, 30) {
                        player.shut_down();
                    }
                }
            });
        }
    });
    assert!(player.load(Source::Bytes { bytes: comic }, options()).is_none());
    assert_eq!(player.frame(0), FrameResult::default());
}
