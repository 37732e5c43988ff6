//! Which bytes are asked for, and in what order.

use macf::{Download, Player, SoundOutput};
use macf_format::Layout;
use macf_tests::book::{Book, FULL_PAGE};
use macf_tests::host::{Feed, Host, Order, cost_of_page, span_of};
use macf_tests::options;
use serde_json::json;

use crate::{COMIC, PAGE, any_gpu, source, stream};

#[test]
fn the_screen_goes_before_the_next_page_then_jump_targets_then_the_rest() {
    let mut book = Book::new(12, PAGE);
    book.document["movies"][3]["actionTracks"] =
        json!([{"condition": "gesture", "value": [1], "action": "gotoMovie", "params": ["page-10"]}]);
    let comic = book.pack(Layout::Stream, &[]);
    let mut host = stream(&comic, Order::Ranges);
    host.player.restore(&macf::Position::new("page-4", 0.0)).unwrap();
    host.player.pause();
    host.settle();
    while host.feed().step() {
        host.settle();
    }
    assert!(host.feed().download.is_complete());

    let (whole, sent) = (source(&comic), &host.feed().sent);
    let arrival = |page: usize| {
        let span = span_of(&whole, &Book::resources(page)[0]);
        sent.iter().position(|range| range.contains(&((span.start + span.end) / 2))).unwrap()
    };
    let mut pages: Vec<usize> = (3..=12).collect();
    pages.sort_by_key(|page| arrival(*page));
    assert_eq!(pages, [4, 5, 10, 3, 6, 7, 8, 9, 11, 12]);
    let overlap = sent.iter().map(|range| range.end - range.start).sum::<u64>() - comic.len() as u64;
    assert!(overlap < 1000, "{overlap} bytes were sent twice");
}

#[test]
fn without_fetch_everything_only_this_page_and_the_next_are_wanted() {
    let mut options = options(SoundOutput::Silent);
    options.fetch_everything = false;
    let feed = Feed::new(&Download::temporary().unwrap(), source(&COMIC), "1", Order::Ranges, 4001);
    let mut host = Host::streaming(feed, options);
    host.player.attach_offscreen(&any_gpu(), PAGE[0], PAGE[1]);
    host.settle();
    while host.feed().step() {
        host.settle();
    }
    let end_of_second_page = span_of(&source(&COMIC), &Book::resources(2)[1]).end;
    assert_eq!(host.feed().sent.iter().map(|range| range.end).max(), Some(end_of_second_page));
}

#[test]
fn players_that_share_a_download_keep_their_own_ranges() {
    let mut host = stream(&COMIC, Order::Ranges);
    let download = host.feed().download.clone();
    host.player.restore(&macf::Position::new("page-5", 0.0)).unwrap();
    while host.player.stage_size().is_none() {
        host.feed().step();
        host.settle();
    }
    let wanted = download.wanted();
    assert!(!wanted.is_empty());
    let mut other = Player::stream(&download, options(SoundOutput::Off));
    other.wait_until_open().unwrap();
    assert_eq!(download.wanted(), wanted);
    drop(other);
    assert_eq!(download.wanted(), wanted);
    drop(host);
    assert_eq!(download.wanted(), []);
}

#[test]
fn a_page_costs_its_own_resources_and_a_hundredth_of_the_file() {
    let comic = source(&Book::new(30, FULL_PAGE).pack(Layout::Stream, &[]));
    for (page, order) in [(1, Order::Ranges), (1, Order::Stream), (24, Order::Ranges)] {
        let (sent, own) = cost_of_page(&comic, page, order, &any_gpu());
        assert!((own..=own + comic.size().unwrap() / 100).contains(&sent), "page {page}, {order:?}: {sent} for {own}");
    }
}
