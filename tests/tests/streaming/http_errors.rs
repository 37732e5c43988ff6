//! The command against servers that fail. It recovers, or says why not; it never hangs.

use std::sync::atomic::{AtomicBool, Ordering};

use macf_tests::book::{Book, scramble};
use macf_tests::host::span_of;
use macf_tests::server::{Framing, Reply, Request, Server};

use crate::command::User;
use crate::damage::damaged;
use crate::http::{PAGE_5, with_ranges, without_ranges, works_against};
use crate::{COMIC, OTHER_COMIC, source};

/// Returns how many requests it took to give up.
#[track_caller]
fn fails_against(cause: &str, respond: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> usize {
    let (server, user) = (Server::start(respond), User::new());
    user.run("render", &server.url(), &["-o", "page.png", "--movie", "page-5"]).fails_with(cause);
    assert!(!user.path("page.png").exists());
    server.requests()
}

/// Cuts the first response that passes a byte of the file there.
fn cutting_once_at(offset: usize, respond: impl Fn(&Request) -> Reply) -> impl Fn(&Request) -> Reply {
    let has_cut = AtomicBool::new(false);
    move |request| {
        let reply = respond(request);
        let start = request.range.as_ref().filter(|_| reply.status == 206).map_or(0, |range| range.start);
        let cuts = (start..start + reply.body.len()).contains(&offset) && !has_cut.swap(true, Ordering::SeqCst);
        Reply { cut_after: cuts.then(|| offset - start), ..reply }
    }
}

fn cut_points() -> impl Iterator<Item = usize> {
    let size = COMIC.len();
    [0, 1, 3, 4, 700, 32_767, 32_768, 32_769, size - 2, size - 1]
        .into_iter()
        .chain((0..20).map(move |n| scramble(n) as usize % size))
}

fn survives_a_cut_at_any_byte(respond: fn(&Request) -> Reply) {
    for offset in cut_points() {
        let server = Server::start(cutting_once_at(offset, respond));
        let outcome = User::new().run("validate", &server.url(), &["--strict"]);
        assert_eq!(outcome.code, Some(0), "cut at {offset}: {outcome:?}");
        assert!(server.requests() >= 2);
    }
}

#[test]
fn a_cut_at_any_byte_with_ranges() {
    survives_a_cut_at_any_byte(with_ranges);
}

#[test]
fn a_cut_at_any_byte_without_ranges() {
    survives_a_cut_at_any_byte(without_ranges);
}

#[test]
fn a_cut_at_any_byte_of_a_chunked_stream() {
    survives_a_cut_at_any_byte(|request| Reply { framing: Framing::Chunked, ..without_ranges(request) });
}

#[test]
fn a_cut_in_a_compressed_stream_or_one_that_ends_by_closing() {
    works_against(cutting_once_at(40_000, |request| without_ranges(request).gzipped()));
    works_against(cutting_once_at(40_000, |request| Reply { framing: Framing::Close, ..without_ranges(request) }));
}

#[test]
fn a_server_that_cuts_every_response_gets_there_only_with_ranges() {
    works_against(|request| Reply { cut_after: Some(2500), ..with_ranges(request) });
    let requests = fails_against("broke off", |request| Reply { cut_after: Some(40_000), ..without_ranges(request) });
    assert_eq!(requests, 5);
}

#[test]
fn a_404_is_not_tried_again() {
    assert_eq!(fails_against("404", |_| Reply::status(404)), 1);
    let later = |request: &Request| if request.number == 0 { with_ranges(request) } else { Reply::status(404) };
    assert_eq!(fails_against("404", later), 2);
}

#[test]
fn a_500_that_recovers() {
    works_against(|request| if request.number % 3 == 2 { with_ranges(request) } else { Reply::status(500) });
}

#[test]
fn a_500_that_stays() {
    assert_eq!(fails_against("500", |_| Reply::status(500)), 5);
}

#[test]
fn a_redirect_loop() {
    let requests = fails_against("redirects more than 10", |_| Reply::status(302).with("Location", "/comic.macf"));
    assert_eq!(requests, 11);
}

#[test]
fn a_redirect_to_a_file() {
    let user = User::new();
    std::fs::write(user.path("local.macf"), &*COMIC).unwrap();
    let location = format!("file://{}", user.path("local.macf").display());
    assert_eq!(fails_against("not http or https", move |_| Reply::status(302).with("Location", &location)), 1);
}

#[test]
fn a_server_that_goes_silent_times_out() {
    let silences: [fn(&Request) -> Reply; 2] = [
        |_| Reply { stalls: true, ..Reply::status(0) },
        |request| Reply { stalls: true, cut_after: Some(0), ..with_ranges(request) },
    ];
    for silence in silences {
        let server = Server::start(silence);
        User::new().run("info", &server.url(), &["--timeout", "0.2"]).fails_with("timed out");
    }
    let once = Server::start(|request| Reply {
        stalls: true,
        cut_after: (request.number == 0).then_some(100),
        ..with_ranges(request)
    });
    User::new().run("validate", &once.url(), &["--timeout", "1"]).success();
}

#[test]
fn a_server_that_always_sends_the_wrong_range() {
    for range in [0..1000, 0..70_000, 10_000..usize::MAX] {
        assert!(fails_against("other bytes", move |_| Reply::file(&COMIC, Some(range.clone()))) < 20);
    }
}

#[test]
fn a_file_that_changes_between_runs_or_in_one() {
    let expected = User::new().render_local(&OTHER_COMIC, 5);
    assert!(expected != *PAGE_5);
    let changing_at = |number: usize| {
        Server::start(move |request| {
            Reply::file(if request.number < number { &COMIC } else { &OTHER_COMIC }, request.range.clone())
        })
    };
    let (server, user) = (changing_at(1), User::new());
    user.run("info", &server.url(), &[]).success();
    assert!(user.render(&server.url(), 5) == (expected.clone(), String::new()));

    let (server, user) = (changing_at(1), User::new());
    let (png, stderr) = user.render(&server.url(), 5);
    assert!(png == expected && stderr.contains("changed on the server"), "{stderr}");

    let (server, user) = (changing_at(1), User::new());
    user.run("unpack", &server.url(), &["-o", "project"]).success();
    assert!(macf_tests::pack_folder(&user.path("project"), macf_format::Layout::Stream) == *OTHER_COMIC);
}

#[test]
fn a_file_that_never_stops_changing() {
    fails_against("chang", |request| {
        Reply::file(if request.number % 2 == 0 { &COMIC } else { &OTHER_COMIC }, request.range.clone())
    });
}

/// Serves a wrong letter in the photograph of page 5, that many times.
fn corrupting(times: usize, respond: fn(&Request) -> Reply) -> impl Fn(&Request) -> Reply {
    let offset = span_of(&source(&COMIC), &Book::resources(5)[0]).start as usize + 5000;
    let (wrong, served) = (damaged(offset as u64, None)[offset], std::sync::atomic::AtomicUsize::new(0));
    move |request| {
        let mut reply = respond(request);
        let start = request.range.as_ref().filter(|_| reply.status == 206).map_or(0, |range| range.start);
        let byte = offset.checked_sub(start).and_then(|at| reply.body.get_mut(at));
        if let Some(byte) = byte.filter(|_| served.fetch_add(1, Ordering::SeqCst) < times) {
            *byte = wrong;
        }
        reply
    }
}

#[test]
fn a_corrupted_chunk_is_fetched_again() {
    works_against(corrupting(1, with_ranges));
    works_against(corrupting(1, without_ranges));

    let (server, user) = (Server::start(corrupting(2, with_ranges)), User::new());
    let (png, stderr) = user.render(&server.url(), 5);
    assert!(png != *PAGE_5 && stderr.contains("\"art/5.jpg\" is damaged"), "{stderr}");
    assert!(user.render(&server.url(), 5) == (PAGE_5.clone(), String::new()), "the damage stays in the cache");
}

#[test]
fn a_corrupted_start_doesnt_stay_in_the_cache() {
    let server = Server::start(|request| {
        let mut reply = with_ranges(request);
        if request.number == 0 {
            reply.body[7] = 0;
        }
        reply
    });
    assert!(User::new().run("info", &server.url(), &[]).success().out.contains("Generated"));
}

#[test]
fn a_body_that_is_no_comic() {
    let page = "<!doctype html>".repeat(100_000).into_bytes();
    for (body, cause) in [(Vec::new(), "empty"), (COMIC[..700].to_vec(), "ends"), (page, "HTML")] {
        for (has_ranges, framing) in [(true, Framing::Length), (false, Framing::Length), (false, Framing::Close)] {
            let body = body.clone();
            let server = Server::start(move |request| Reply {
                framing,
                ..Reply::file(&body, request.range.clone().filter(|_| has_ranges))
            });
            for (command, more) in [("info", &[][..]), ("validate", &[]), ("trace", &["--until", "1"])] {
                User::new().run(command, &server.url(), more).fails_with(cause);
            }
            assert!(!has_ranges || server.bytes_sent() < 300_000);
        }
    }
}

#[test]
fn a_file_that_is_cut_short_on_the_server() {
    let server = Server::start(|request| Reply::file(&COMIC[..COMIC.len() / 2], request.range.clone()));
    let user = User::new();
    assert!(user.render(&server.url(), 1).0 == user.render_local(&COMIC, 1));
    user.run("validate", &server.url(), &[]).fails_with("ends");
    let outcome = user.run("render", &server.url(), &["-o", "5.png", "--movie", "page-5"]);
    assert!(outcome.err.contains("ends"), "{outcome:?}");
}
