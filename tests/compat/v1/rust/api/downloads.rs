//! Playing while the host fetches.

use std::ops::Range;

use macf::{Download, ErrorKind, EventKind, Player, Position, Response, SoundOutput};

use super::super::{options, read, seconds, wait_until};
use super::{COMIC, RED, movie, snapshot};

/// Calls `frame` until an event is of the wanted kind. Returns all events so far.
#[track_caller]
fn frames_until(player: &mut Player, is_wanted: impl Fn(&EventKind) -> bool) -> Vec<EventKind> {
    let mut kinds = Vec::new();
    wait_until("an event", || {
        kinds.extend(player.frame(seconds(0.0)).events.into_iter().map(|event| event.kind));
        kinds.iter().any(&is_wanted)
    });
    kinds
}

#[test]
fn a_player_buffers_until_the_bytes_come() {
    let (comic, download) = (read(COMIC), Download::temporary().unwrap());
    let size = comic.len() as u64;
    let mut player = Player::stream(&download, options(SoundOutput::Off));
    let wanted: Vec<Range<u64>> = download.wanted();
    assert_eq!((wanted[0].start, download.received(), download.size()), (0, 0_u64, None));
    assert_eq!(download.wait_until_wanted(seconds(60.0))[0].start, 0);
    assert_eq!((player.info(), player.status(), player.sensors_used()), (None, None, None));
    player.restore(&Position::new("slide", 0.0)).unwrap();
    frames_until(&mut player, |kind| *kind == EventKind::Buffering);

    let response: Response = download.clone().begin(Some(size), Some("\"first\"")).unwrap();
    assert!(response.write(100_u64, &comic[100..]).unwrap());
    assert!(!download.is_complete());
    assert!(response.write(0, &comic[..100]).unwrap());
    assert!(download.is_complete() && download.wanted().is_empty());
    let kinds = frames_until(&mut player, |kind| *kind == EventKind::Resumed);
    assert!(kinds.contains(&EventKind::Opened));
    assert!(kinds.contains(&EventKind::Progress { received: size, total: Some(size) }));
    assert_eq!(movie(&player), "slide");

    let newer = download.begin(Some(size), Some("\"second\"")).unwrap();
    assert!(!response.write(0, &comic).unwrap());
    assert!(newer.write(0, &comic).unwrap());
    frames_until(&mut player, |kind| *kind == EventKind::Changed);
    player.wait_until_open().unwrap();
    assert_eq!(movie(&player), "slide");
}

#[test]
fn a_plain_stream_is_kept_for_the_next_run() {
    let (comic, folder) = (read(COMIC), tempfile::tempdir().unwrap());
    let file = folder.path().join("comic");
    let download = Download::cached(&file).unwrap();
    let response = download.begin(None, None).unwrap();
    response.write(0, &comic).unwrap();
    response.finish(comic.len() as u64).unwrap();
    download.close("it is all here");
    drop(download);
    assert!(std::fs::read(&file).unwrap() == comic && folder.path().join("comic.ledger").is_file());

    let download = Download::cached(file).unwrap();
    assert!(download.is_complete());
    let mut player = Player::stream(&download, options(SoundOutput::Off));
    assert_eq!(snapshot(&mut player, 40, 20).pixel(10, 10), RED);
}

#[test]
fn a_closed_download_is_a_network_error_with_the_reason() {
    let download = Download::temporary().unwrap();
    let mut player = Player::stream(&download, options(SoundOutput::Off));
    download.close("no signal");
    frames_until(&mut player, |kind| match kind {
        EventKind::Error(error) => error.kind() == ErrorKind::Network && error.to_string().contains("no signal"),
        _ => false,
    });
    assert_eq!(player.wait_until_open().unwrap_err().kind(), ErrorKind::Network);
}

#[test]
fn the_whole_file_is_fetched_only_if_the_options_say_so() {
    let comic = read("stored/comics/tour-stream.macf");
    for fetch_everything in [true, false] {
        let (download, mut options) = (Download::temporary().unwrap(), options(SoundOutput::Off));
        options.fetch_everything = fetch_everything;
        options.memory_budget = 16 << 20;
        let mut player = Player::stream(&download, options);
        player.pause();
        let response = download.begin(Some(comic.len() as u64), None).unwrap();
        wait_until("the download to rest", || {
            let update = player.frame(seconds(0.0));
            let wanted = download.wanted();
            for range in &wanted {
                response.write(range.start, &comic[range.start as usize..range.end as usize]).unwrap();
            }
            let is_at_rest = wanted.is_empty() && update.wake == macf::Wake::OnInput && player.stage_size().is_some();
            is_at_rest && (download.is_complete() || !fetch_everything)
        });
        assert_eq!(download.is_complete(), fetch_everything);
    }
}
