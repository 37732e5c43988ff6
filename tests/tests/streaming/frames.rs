//! A frame that is shown is the one from the whole file, however the bytes come and are laid out.

use macf::EventKind;
use macf_format::Layout;
use macf_tests::book::Book;
use macf_tests::host::Order;
use serde_json::{Value, json};

use crate::{COMIC, PAGE, PAGES, assert_no_problem, picture, picture_from_whole, problem_events, read_through, stream};

const ORDERS: [Order; 3] = [Order::Ranges, Order::Stream, Order::Random];

/// Reads a form of `COMIC` in each order, and returns the warnings of each.
fn plays_like_the_comic(form: &[u8]) -> [Vec<String>; 3] {
    ORDERS.map(|order| {
        let mut host = stream(form, order);
        read_through(&mut host, &COMIC, 1.3);
        let movies = host.events.iter().filter(|event| matches!(event.kind, EventKind::Movie { .. }));
        assert_eq!(movies.count(), PAGES, "{order:?}");
        let warning = |kind: &EventKind| match kind {
            EventKind::Warning(warning) => warning.clone(),
            other => panic!("{order:?}: {other:?}"),
        };
        problem_events(&host).into_iter().map(warning).collect()
    })
}

fn text() -> String {
    String::from_utf8(COMIC.clone()).unwrap()
}

#[test]
fn each_page_shows_its_own_badge() {
    let mut host = stream(&COMIC, Order::Ranges);
    for page in 1..=PAGES {
        host.show();
        let at = (8 * PAGE[0] as usize + 8) * 4;
        assert_eq!(picture(&mut host).pixels[at..at + 4], Book::badge_colour(page));
        host.player.next_movie();
    }
}

#[test]
fn the_stream_layout_plays_in_any_order() {
    assert_eq!(plays_like_the_comic(&COMIC).concat(), [""; 0]);
}

#[test]
fn the_sample_plays_in_any_order() {
    let sample = macf_tests::sample();
    for order in ORDERS {
        let mut host = stream(&sample, order);
        host.show();
        for _ in 0..3 {
            host.play(0.9);
            assert!(picture(&mut host) == picture_from_whole(&sample, &host.player), "{order:?}");
            host.player.next_movie();
            host.show();
        }
        assert_no_problem(&host);
    }
}

#[test]
fn the_standard_layout_plays() {
    assert_eq!(plays_like_the_comic(&Book::new(PAGES, PAGE).pack(Layout::Standard, &[])).concat(), [""; 0]);
}

#[test]
fn a_file_without_a_file_index_plays() {
    let form = text().replace("\"fileIndex\"", "\"something\"");
    assert!(form.len() == COMIC.len() && !form.contains("fileIndex"));
    assert_eq!(plays_like_the_comic(form.as_bytes()).concat(), [""; 0]);
}

#[test]
fn stale_offsets_play_with_one_warning_each() {
    let shifted = text().replacen('{', "{     ", 1).into_bytes();
    let saved_by_an_editor = serde_json::to_vec_pretty(&serde_json::from_slice::<Value>(&COMIC).unwrap()).unwrap();
    let past_the_end = text().replace("\"address\":", "\"address\":9999999").into_bytes();
    for form in [shifted, saved_by_an_editor, past_the_end] {
        for mut warnings in plays_like_the_comic(&form) {
            assert!(!warnings.is_empty() && warnings.iter().all(|warning| warning.contains("Index")), "{warnings:?}");
            warnings.sort();
            assert!(warnings.windows(2).all(|pair| pair[0] != pair[1]), "{warnings:?}");
        }
    }
}

#[test]
fn utf_16_plays_though_chunks_split_its_units() {
    let form: Vec<u8> = format!("\u{feff}{}", text()).encode_utf16().flat_map(u16::to_le_bytes).collect();
    plays_like_the_comic(&form);
}

#[test]
fn a_long_progressive_movie_starts_before_its_stream_has_arrived() {
    let mut book = Book::new(1, PAGE);
    let key = |index: u32| json!({"time": f64::from(index) / 50.0, "value": index * 37 % 200, "curve": []});
    book.document["movies"][0]["totaltime"] = json!(240);
    book.document["movies"][0]["movieClips"][1]["tracks"]["x"] = (0..=12_000).map(key).collect();
    let comic = book.pack(Layout::Stream, &[]);
    assert!(comic.len() > 400_000);

    let mut host = stream(&comic, Order::Ranges);
    host.show();
    assert!(host.feed().bytes_sent() < comic.len() as u64 / 3, "{:?}", host.feed().sent);
    read_through(&mut host, &comic, 17.77);
    assert_no_problem(&host);
}
