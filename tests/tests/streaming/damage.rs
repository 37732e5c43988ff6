//! Files that change, and bytes that go wrong on their way.

use std::ops::Range;

use macf::EventKind;
use macf_tests::book::Book;
use macf_tests::host::{Feed, Host, Order, span_of};

use crate::{
    COMIC, OTHER_COMIC, assert_no_problem, count, picture, picture_from_whole, problem_events, read_through, source,
    stream,
};

fn photograph(page: usize) -> Range<u64> {
    span_of(&source(&COMIC), &Book::resources(page)[0])
}

fn middle(span: Range<u64>) -> u64 {
    (span.start + span.end) / 2
}

/// `COMIC` with another letter at that offset, or with `byte`.
pub fn damaged(offset: u64, byte: Option<u8>) -> Vec<u8> {
    let mut comic = COMIC.clone();
    let hit = &mut comic[offset as usize];
    *hit = byte.unwrap_or(if *hit == b'A' { b'B' } else { b'A' });
    comic
}

fn times_sent(host: &mut Host, offset: u64) -> usize {
    host.feed().sent.iter().filter(|range| range.contains(&offset)).count()
}

#[test]
fn a_changed_file_is_never_mixed_with_the_old() {
    let mut host = stream(&COMIC, Order::Ranges);
    let download = host.feed().download.clone();
    let late = download.begin(Some(COMIC.len() as u64), Some("1")).unwrap();
    host.show();
    host.play(2.0);
    host.play(0.5);
    let (before, position) = (picture(&mut host), host.player.position());

    host.feed = Some(Feed::new(&download, source(&OTHER_COMIC), "2", Order::Ranges, 4001));
    assert!(!late.write(0, &COMIC).unwrap());
    assert_eq!(download.received(), 0);
    host.show();
    assert_eq!(count(&host, |kind| *kind == EventKind::Changed), 1);
    assert_eq!(host.player.position(), position);
    assert!(picture(&mut host) != before);
    read_through(&mut host, &OTHER_COMIC, 1.9);
    assert_no_problem(&host);
}

#[test]
fn a_change_while_decoders_run_leaves_nothing_of_the_old() {
    for frames in 0..12 {
        let mut host = stream(&COMIC, Order::Ranges);
        let download = host.feed().download.clone();
        host.feed().send(0..COMIC.len() as u64);
        for _ in 0..frames {
            host.frame();
            std::thread::sleep(std::time::Duration::from_micros(300));
        }
        host.feed = Some(Feed::new(&download, source(&OTHER_COMIC), "2", Order::Ranges, 50_000));
        host.show();
        assert!(picture(&mut host) == picture_from_whole(&OTHER_COMIC, &host.player));
        assert_no_problem(&host);
    }
}

#[test]
fn damage_anywhere_is_repaired_by_fetching_again() {
    let find = |text: &str| COMIC.windows(text.len()).rposition(|window| window == text.as_bytes()).unwrap() as u64;
    let span = photograph(3);
    for (offset, byte) in [
        (middle(span.clone()), None),
        (middle(span.clone()), Some(b'"')),
        (middle(span.clone()), Some(0)),
        (span.start, Some(0)),
        (span.start + 9, None),
        (span.start + 2, None),
        (span.end - 1, Some(0)),
        (span.end - 5, Some(b'x')),
        (find("\"assets\"") + 8, Some(0)),
        (find("\"movieClips\"") + 12, Some(0)),
    ] {
        println!("{byte:?} at {offset}, and the resource is at {span:?}");
        let mut host = stream(&COMIC, Order::Ranges);
        let bad = damaged(offset, byte);
        let response = host.feed().download.begin(None, Some("1")).unwrap();
        response.write(offset, &bad[offset as usize..][..1]).unwrap();
        read_through(&mut host, &COMIC, 2.0);
        assert_no_problem(&host);
    }
}

#[test]
fn a_resource_that_stays_damaged_is_fetched_once_more_and_then_left_out() {
    let offset = middle(photograph(3));
    let comic = damaged(offset, None);
    for (order, times) in [(Order::Ranges, 2), (Order::Stream, 1)] {
        let mut host = stream(&comic, order);
        read_through(&mut host, &comic, 1.0);
        assert_eq!(times_sent(&mut host, offset), times);
        assert_eq!(times_sent(&mut host, middle(photograph(4))), 1);
        match problem_events(&host)[..] {
            [EventKind::ResourceFailed { asset, cause }] => assert!(asset == "art/3.jpg" && cause.contains("MD5")),
            ref other => panic!("{order:?}: {other:?}"),
        }
    }
}

#[test]
fn a_stream_that_only_seemed_to_end_is_fetched_again() {
    for cut in [500, middle(photograph(1)), photograph(3).start, middle(photograph(3))] {
        let mut host = stream(&COMIC, Order::Stream);
        let response = host.feed().download.begin(None, Some("1")).unwrap();
        response.write(0, &COMIC[..cut as usize]).unwrap();
        response.finish(cut).unwrap();
        host.settle();
        read_through(&mut host, &COMIC, 2.0);
        assert_no_problem(&host);
    }
}
