//! What the host is told while it waits, and what stands still.

use std::time::Duration;

use macf::{Download, ErrorKind, EventKind, Player, SoundOutput, Wake};
use macf_tests::host::{Feed, Host, Order};
use macf_tests::options;

use crate::{COMIC, PAGES, any_gpu, book_with_sounds, count, picture, picture_from_whole, source, stream};

#[test]
fn the_first_frame_comes_between_buffering_and_resumed() {
    let mut host = stream(&COMIC, Order::Ranges);
    assert!(!host.settle().drew);
    assert!(host.show().drew);
    let kinds = host.events.iter().map(|event| event.kind.clone());
    let kinds: Vec<_> = kinds.filter(|kind| !matches!(kind, EventKind::Progress { .. })).collect();
    use EventKind::{Buffering, FirstFrame, Movie, Opened, Resumed};
    assert_eq!(kinds, [Buffering, Opened, Movie { id: "page-1".into() }, FirstFrame, Resumed]);
}

#[test]
fn progress_follows_the_bytes_and_ends_with_the_size() {
    let mut host = stream(&COMIC, Order::Stream);
    let mut expected = Vec::new();
    while host.feed().step() {
        host.frame();
        let received = host.feed().bytes_sent();
        expected.push(EventKind::Progress { received, total: None });
    }
    let size = COMIC.len() as u64;
    *expected.last_mut().unwrap() = EventKind::Progress { received: size, total: Some(size) };
    let kinds = host.events.iter().map(|event| event.kind.clone());
    assert_eq!(kinds.filter(|kind| matches!(kind, EventKind::Progress { .. })).collect::<Vec<_>>(), expected);
}

#[test]
fn time_and_sound_are_held_together() {
    let comic = book_with_sounds(3, 1..=3, 90_000);
    let mut whole = Player::from_bytes(comic.clone(), options(SoundOutput::Recording)).unwrap();
    whole.advance(Duration::ZERO).unwrap();
    whole.advance(Duration::from_secs(5)).unwrap();
    let expected = whole.take_samples();
    assert!(expected.len() == 5 * 96_000 && expected.iter().any(|sample| *sample > 0.1));

    let feed = Feed::new(&Download::temporary().unwrap(), source(&comic), "1", Order::Ranges, 64 << 10);
    let mut host = Host::streaming(feed, options(SoundOutput::Recording));
    host.player.attach_offscreen(&any_gpu(), 64, 96);
    let mut samples = Vec::new();
    for _ in 0..10 {
        host.show();
        host.now += Duration::from_millis(500);
        host.settle();
        samples.extend(host.player.take_samples());
        let before = host.player.status().unwrap();
        if before.is_buffering {
            host.now += Duration::from_secs(60);
            assert_eq!(host.settle().wake, Wake::OnInput);
            assert_eq!(host.player.status().unwrap(), before);
            assert_eq!(host.player.take_samples().len(), 0);
        }
    }
    assert_eq!(count(&host, |kind| *kind == EventKind::Buffering), 3);
    assert_eq!(count(&host, |kind| *kind == EventKind::Resumed), 3);
    assert!(samples == expected);
}

#[test]
fn a_player_with_everything_loaded_sleeps_until_the_picture_changes() {
    let mut host = stream(&COMIC, Order::Stream);
    while host.feed().step() {}
    host.show();
    assert_eq!(host.settle().wake, Wake::Now, "the badge is sliding");
    host.play(1.25);
    let update = host.settle();
    assert_eq!((update.wake, update.drew), (Wake::At(Duration::from_secs(2)), false));

    host.player.pause();
    assert_eq!(host.settle().wake, Wake::OnInput);
    host.player.play();
    while !host.player.status().unwrap().has_ended {
        host.play(2.0);
    }
    host.settle();
    let uploads = macf::unstable::uploads(&host.player);
    host.now += Duration::from_secs(100);
    let update = host.frame();
    assert_eq!((update.wake, update.drew, update.events.len()), (Wake::OnInput, false, 0));
    assert_eq!((uploads, macf::unstable::uploads(&host.player)), (PAGES as u64 * 2, uploads));
}

fn network_errors(host: &Host) -> usize {
    count(
        host,
        |kind| matches!(kind, EventKind::Error(e) if e.kind() == ErrorKind::Network && e.to_string() == "no signal"),
    )
}

#[test]
fn a_closed_download_is_an_error_once_bytes_are_lacking_and_can_resume() {
    let mut host = stream(&COMIC, Order::Ranges);
    let download = host.feed().download.clone();
    host.show();
    download.close("no signal");
    host.settle();
    assert_eq!(network_errors(&host), 0);

    host.player.go_to_movie("page-5").unwrap();
    for round in 1..=2 {
        download.close("no signal");
        assert_eq!(host.settle().wake, Wake::OnInput);
        host.settle();
        assert_eq!(network_errors(&host), round);
        host.feed = Some(Feed::new(&download, source(&COMIC), "1", Order::Ranges, 4001));
        host.settle();
    }
    assert!(host.show().events.iter().any(|event| event.kind == EventKind::Resumed));
    assert!(picture(&mut host) == picture_from_whole(&COMIC, &host.player));
}

#[test]
fn going_back_from_a_dead_end_resumes() {
    let mut host = stream(&COMIC, Order::Ranges);
    host.show();
    host.feed().download.close("no signal");
    host.player.go_to_movie("page-5").unwrap();
    host.settle();
    assert_eq!(network_errors(&host), 1);
    host.player.go_to_movie("page-1").unwrap();
    assert!(host.show().events.iter().any(|event| event.kind == EventKind::Resumed));
}

#[test]
fn a_call_that_waits_is_woken_by_bytes_and_by_a_close() {
    let download = Download::temporary().unwrap();
    let mut feed = Feed::new(&download, source(&COMIC), "1", Order::Ranges, 1000);
    let mut player = Player::stream(&download, options(SoundOutput::Silent));
    let feeder = std::thread::spawn(move || {
        while feed.bytes_sent() < COMIC.len() as u64 / 2 {
            assert!(!feed.download.wait_until_wanted(macf_tests::host::DEADLINE).is_empty());
            feed.step();
        }
        feed.download.close("no signal");
    });
    player.advance(Duration::ZERO).unwrap();
    let mut pictures = (0..PAGES as u64)
        .map(|page| player.advance(Duration::from_secs(page * 2)).and_then(|()| player.snapshot(&any_gpu(), 64, 96)));
    assert!(pictures.next().unwrap().is_ok());
    assert_eq!(pictures.find_map(Result::err).unwrap().kind(), ErrorKind::Network);
    feeder.join().unwrap();
}
