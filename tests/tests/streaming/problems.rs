//! A movie's problems are reported once, and when the reader gets there.

use macf::EventKind;
use macf_tests::host::Host;

use crate::{COMIC, PAGE, any_gpu};

/// The book, in which the first `from` after the start of the second page's movie has become `to`.
fn with_second_page_changed(from: &str, to: &str) -> Host {
    assert_eq!(from.len(), to.len(), "the addresses must stay right");
    let text = String::from_utf8(COMIC.clone()).unwrap();
    let (before, page) = text.split_at(text.find(r#"{"id":"page-2""#).unwrap());
    assert!(page.contains(from));
    let mut host = Host::new(macf_tests::player([before, &page.replacen(from, to, 1)].concat().as_bytes()));
    host.player.attach_offscreen(&any_gpu(), PAGE[0], PAGE[1]);
    host
}

/// The errors and the starts of movies so far.
fn story(host: &mut Host) -> Vec<String> {
    host.show();
    host.settle();
    let line = |kind: &EventKind| match kind {
        EventKind::Movie { id } => Some(id.clone()),
        EventKind::Error(_) => Some("error".to_owned()),
        _ => None,
    };
    host.events.iter().filter_map(|event| line(&event.kind)).collect()
}

#[test]
fn an_error_waits_for_the_reader_and_is_not_repeated_after_eviction() {
    // An object names no asset, and a movie can't be read at all.
    for (from, to) in [(r#""assetId":"a"#, r#""assetId":"?"#), (r#""width":256"#, r#""width":"?""#)] {
        let mut host = with_second_page_changed(from, to);
        assert_eq!(story(&mut host), ["page-1"], "{to}");
        host.play(2.5);
        assert_eq!(story(&mut host), ["page-1", "error", "page-2"], "{to}");

        host.player.go_to_movie("page-5").unwrap();
        host.show();
        host.player.trim_memory();
        host.player.go_to_movie("page-2").unwrap();
        assert_eq!(host.player.stage_size(), None, "the movie was evicted");
        assert_eq!(story(&mut host), ["page-1", "error", "page-2", "page-5", "page-2"], "{to}");
    }
}
