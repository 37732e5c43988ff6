//! A download that the release left half finished goes on where it was.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use macf::{Download, Player, SoundOutput};

use super::expected::json_values;
use super::recording::{Recording, stage_frame};
use super::server::{ETAG, Server};
use super::{gpu, options, path, read, read_text, seconds};

const COMIC: &str = "stored/comics/tour-stream.macf";

/// The command and the phones name a download for its key, which is its URL by default.
fn file_name(key: &str) -> String {
    format!("{}.macf-download", crate::md5_hex(key.as_bytes()))
}

fn stored_file() -> String {
    format!("stored/cache/{}", file_name(read_text("stored/cache-key.txt").trim()))
}

/// Returns the path of the data file.
fn copy_download(folder: &Path, name: &str) -> PathBuf {
    for suffix in ["", ".ledger"] {
        fs::write(folder.join(format!("{name}{suffix}")), read(&format!("{}{suffix}", stored_file()))).unwrap();
    }
    folder.join(name)
}

fn held_ranges() -> Vec<Range<u64>> {
    let ledger = json_values(&read_text(&format!("{}.ledger", stored_file())));
    let ranges: Vec<[u64; 2]> = serde_json::from_value(ledger[0]["ranges"].clone()).unwrap();
    assert!(ranges.len() >= 2, "the stored download has no gap");
    ranges.into_iter().map(|[start, end]| start..end).collect()
}

#[track_caller]
fn assert_only_gaps_were_fetched(fetched: &[Range<u64>]) {
    assert!(!fetched.is_empty(), "nothing was fetched");
    for held in held_ranges() {
        let overlap = fetched.iter().find(|range| range.start < held.end && held.start < range.end);
        assert_eq!(overlap, None, "the cache already held {held:?}");
    }
}

#[test]
fn what_is_held_plays_offline() {
    let folder = tempfile::tempdir().unwrap();
    let download = Download::cached(copy_download(folder.path(), "any name")).unwrap();
    let held: u64 = held_ranges().iter().map(|range| range.end - range.start).sum();
    assert_eq!(download.received(), held);
    assert_eq!(download.size(), Some(path(COMIC).metadata().unwrap().len()));
    assert!(!download.is_complete());

    download.close("offline");
    let mut player = Player::stream(&download, options(SoundOutput::Off));
    player.restore(&read_text("stored/positions/ended.json").parse().unwrap()).unwrap();
    player.advance(seconds(0.0)).unwrap();
    stage_frame(&mut player, &gpu()).assert_is("tour/14.png");
}

#[test]
fn a_rust_host_is_asked_only_for_the_gaps() {
    let (folder, comic) = (tempfile::tempdir().unwrap(), read(COMIC));
    let download = Download::cached(copy_download(folder.path(), "any name")).unwrap();
    let player = Player::stream(&download, options(SoundOutput::Silent));
    let is_done = AtomicBool::new(false);
    let fetched = std::thread::scope(|scope| {
        let network = scope.spawn(|| {
            let mut fetched = Vec::new();
            while !is_done.load(Ordering::Relaxed) {
                for range in download.wait_until_wanted(seconds(0.05)) {
                    let response = download.begin(Some(comic.len() as u64), Some(ETAG)).unwrap();
                    assert!(response.write(range.start, &comic[range.start as usize..range.end as usize]).unwrap());
                    fetched.push(range);
                }
            }
            fetched
        });
        let played = scope.spawn(move || Recording::named("tour").check_player(player, &gpu())).join();
        is_done.store(true, Ordering::Relaxed);
        played.unwrap();
        network.join().unwrap()
    });
    assert_only_gaps_were_fetched(&fetched);
}

#[test]
fn the_command_fetches_only_the_gaps() {
    let (folder, server) = (tempfile::tempdir().unwrap(), Server::of(read(COMIC)));
    // The port is part of the key, so the copy takes the name that this URL has.
    copy_download(folder.path(), &file_name(&server.url));
    Recording::named("tour").check_command(&[&server.url, &"--cache", &folder.path()]);
    // Each run asks for one byte, to learn whether the file has changed.
    let fetched: Vec<Range<u64>> = server.sent().into_iter().filter(|range| range.end - range.start > 1).collect();
    assert_only_gaps_were_fetched(&fetched);
}
