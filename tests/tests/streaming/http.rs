//! The command against servers that work, each in its own way.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use macf_format::{FIRST_REQUEST, Layout};
use macf_tests::book::{Book, FULL_PAGE};
use macf_tests::host::{DEADLINE, span_of};
use macf_tests::server::{Framing, Reply, Request, Server};
use serde_json::Value;

use crate::command::User;
use crate::{COMIC, source};

pub static PAGE_5: LazyLock<Vec<u8>> = LazyLock::new(|| User::new().render_local(&COMIC, 5));

pub fn with_ranges(request: &Request) -> Reply {
    Reply::file(&COMIC, request.range.clone())
}

pub fn without_ranges(_: &Request) -> Reply {
    Reply::file(&COMIC, None)
}

/// A page renders as from the file, and the whole file passes its hashes, without a warning.
#[track_caller]
pub fn works_against(respond: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Server {
    let (server, user) = (Server::start(respond), User::new());
    let (png, stderr) = user.render(&server.url(), 5);
    assert!(png == *PAGE_5 && stderr.is_empty(), "{stderr}");
    user.run("validate", &server.url(), &["--strict"]).success();
    server
}

#[test]
fn a_slow_feed() {
    works_against(|request| Reply { pause: Duration::from_millis(3), ..with_ranges(request) });
}

#[test]
fn no_range_support() {
    assert_eq!(works_against(without_ranges).requests(), 2);
}

#[test]
fn no_content_length() {
    for framing in [Framing::Chunked, Framing::Close] {
        works_against(move |request| Reply { framing, ..without_ranges(request) });
        works_against(move |request| Reply { framing, ..with_ranges(request) });
    }
}

#[test]
fn no_validator() {
    works_against(|request| {
        let mut reply = with_ranges(request);
        reply.headers.retain(|(name, _)| *name != "ETag");
        reply
    });
}

#[test]
fn ranges_without_a_size() {
    works_against(|request| {
        let mut reply = with_ranges(request);
        for (_, value) in reply.headers.iter_mut().filter(|_| reply.status == 206) {
            *value = value.replace(&format!("/{}", COMIC.len()), "/*");
        }
        reply
    });
}

#[test]
fn ranges_that_are_shorter_or_start_earlier_than_asked() {
    works_against(|request| Reply::file(&COMIC, request.range.clone().map(|range| range.start..range.start + 3000)));
    works_against(|request| Reply::file(&COMIC, request.range.clone().map(|range| range.start / 2..range.end)));
}

#[test]
fn gzip_on_the_whole_file_or_on_a_range() {
    works_against(|request| without_ranges(request).gzipped());
    works_against(|request| with_ranges(request).gzipped());
}

#[test]
fn redirects_keep_the_range() {
    let server = works_against(|request| match &*request.path {
        "/comic.macf" => Reply::status(301).with("Location", "/a/moved"),
        "/a/moved" => Reply::status(307).with("Location", "final?token=1"),
        "/a/final?token=1" if request.range.is_some() => with_ranges(request),
        _ => Reply::status(404),
    });
    assert!(server.bytes_sent() < 2 * COMIC.len());
}

#[test]
fn ten_redirects_with_bodies_and_then_another_server() {
    let other = Server::start(with_ranges);
    let url = other.url();
    works_against(move |request| {
        let hops = request.path.matches('x').count();
        let location = if hops == 9 { url.clone() } else { format!("/{}", "x".repeat(hops + 1)) };
        Reply { body: b"moved".to_vec(), ..Reply::status(302).with("Location", location) }
    });
}

#[test]
fn the_timeout_is_10_seconds_for_the_phones_and_the_command() {
    let request = macf_ffi::NativeRedirects::new("http://127.0.0.1/".into(), Default::default()).current();
    assert!(matches!(request, macf_ffi::RedirectStep::Request { timeout_milliseconds: 10_000, .. }));
    let help = User::new().run("info", "--help", &[]).success().out;
    assert!(help.split_whitespace().collect::<String>().contains("triedagain[default:10]"), "{help}");
}

#[test]
fn info_and_render_fetch_only_what_they_need() {
    let (server, user) = (Server::start(with_ranges), User::new());
    let info: Value = serde_json::from_str(&user.run("info", &server.url(), &["--json"]).success().out).unwrap();
    assert_eq!((&info["bytes"], info["movies"].as_array().unwrap().len()), (&COMIC.len().into(), 6));
    assert_eq!((server.requests(), server.bytes_sent() as u64), (1, FIRST_REQUEST));

    user.render(&server.url(), 5);
    let [photograph, badge] = Book::resources(5).map(|id| span_of(&source(&COMIC), &id));
    // One byte asks whether the cache is still good.
    assert!(server.bytes_sent() as u64 <= FIRST_REQUEST + 1 + (badge.end - photograph.start));
    let before = server.bytes_sent();
    assert!(user.render(&server.url(), 5).0 == *PAGE_5);
    assert_eq!(server.bytes_sent(), before + 1);
}

#[test]
fn every_command_takes_a_url() {
    let (server, user) = (Server::start(with_ranges), User::new());
    std::fs::write(user.path("local.macf"), &*COMIC).unwrap();
    let trace = |input: &str| user.run("trace", input, &["--until", "13"]).success().out;
    assert!(trace(&server.url()) == trace("local.macf") && trace("local.macf").contains("page-6"));

    user.run("unpack", &server.url(), &["-o", "project"]).success();
    assert!(macf_tests::pack_folder(&user.path("project"), Layout::Stream) == *COMIC);

    let bench: Value = serde_json::from_str(&user.run("bench", &server.url(), &["--json"]).success().out).unwrap();
    assert_eq!(bench["frames"], 60);
}

#[test]
fn what_is_in_the_cache_plays_when_the_server_is_gone() {
    static IS_GONE: AtomicBool = AtomicBool::new(false);
    // The port stays ours, and every connection is dropped unanswered.
    let server =
        Server::start(|request| if IS_GONE.load(Ordering::SeqCst) { Reply::status(0) } else { with_ranges(request) });
    let user = User::new();
    user.render(&server.url(), 5);
    IS_GONE.store(true, Ordering::SeqCst);
    let (png, stderr) = user.render(&server.url(), 5);
    assert!(png == *PAGE_5 && stderr.contains("using what is in the cache"), "{stderr}");
    user.run("render", &server.url(), &["-o", "6.png", "--movie", "page-6"]).fails_with("the connection failed");
    assert!(!user.path("6.png").exists());
}

#[test]
fn a_download_resumes_after_a_kill() {
    static STALLS: AtomicBool = AtomicBool::new(true);
    let comic = Book::new(1, FULL_PAGE).pack(Layout::Stream, &[]);
    let (user, size) = (User::new(), comic.len());
    let expected = user.render_local(&comic, 1);
    let server = Server::start(move |request| {
        let cut_after = STALLS.load(Ordering::SeqCst).then_some(350_000);
        Reply { cut_after, stalls: true, ..Reply::file(&comic, request.range.clone()) }
    });

    let mut child = user.spawn("render", &server.url(), &["-o", "killed.png", "--timeout", "600"]);
    let saved = || serde_json::from_slice::<Value>(&user.cached("ledger")?).ok()?["ranges"][0][1].as_u64();
    let began = Instant::now();
    while saved() < Some(200_000) && began.elapsed() < DEADLINE {
        std::thread::sleep(Duration::from_millis(5));
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(saved() >= Some(200_000) && !user.path("killed.png").exists());

    STALLS.store(false, Ordering::SeqCst);
    let missing = size - saved().unwrap() as usize;
    assert!(user.render(&server.url(), 1).0 == expected);
    assert!(server.bytes_sent() <= FIRST_REQUEST as usize + 350_000 + 1000 + missing);
}
