use std::iter;

use super::*;
use crate::{CacheIndex, MemoryStore, RangeSubscription};

const SIZE: u64 = 1_000_000;

/// A host with a fake clock, whose test plays the server.
struct Host {
    fetcher: Fetcher,
    download: Download,
    reader: RangeSubscription,
    now: Duration,
}

impl Host {
    fn new() -> Self {
        Self::resuming(CacheIndex::default())
    }

    fn resuming(index: CacheIndex) -> Self {
        let download = Download::new(MemoryStore::default(), index);
        let reader = RangeSubscription::new(&download);
        Self { fetcher: Fetcher::new(download.clone()), download, reader, now: Duration::from_secs(100) }
    }

    /// One whose first request has been answered in full.
    fn started() -> Self {
        let mut host = Self::new();
        host.request();
        host.serve(0..FIRST_REQUEST, "1");
        host
    }

    fn want(&self, range: Range<u64>) {
        self.reader.request(iter::once(range), false);
    }

    fn poll(&mut self) -> Poll {
        self.fetcher.poll(self.now)
    }

    #[track_caller]
    fn expect(&mut self, step: Step) {
        assert_eq!(self.poll(), Poll::Ready(step));
    }

    /// Expects a request, and returns its `Range`.
    #[track_caller]
    fn request(&mut self) -> Option<String> {
        let Poll::Ready(Step::Request { headers }) = self.poll() else { panic!("no request is due") };
        assert!(headers.contains(&("Accept-Encoding".into(), "identity".into())));
        headers.into_iter().find(|(name, _)| name == "Range").map(|(_, value)| value)
    }

    fn send_head(&mut self, range: &Range<u64>, tag: &str) -> Option<Encoding> {
        let content_range = format!("bytes {}-{}/{SIZE}", range.start, range.end - 1);
        self.fetcher.receive_head(206, &[("Content-Range", &content_range), ("ETag", tag)])
    }

    #[track_caller]
    fn send_bytes(&mut self, count: u64) {
        self.expect(Step::Read);
        self.fetcher.receive_bytes(&vec![7; count as usize]);
    }

    /// Answers the open request with a whole range.
    #[track_caller]
    fn serve(&mut self, range: Range<u64>, tag: &str) {
        assert_eq!(self.send_head(&range, tag), Some(Encoding::Plain));
        self.send_bytes(range.end - range.start);
        self.expect(Step::Read);
        self.fetcher.end_body();
        self.expect(Step::Close);
    }

    /// Fails each request until the fetcher gives up, and returns the milliseconds that it waited before each.
    fn fail_until_done(&mut self, fail: impl Fn(&mut Fetcher)) -> Vec<u128> {
        let mut delays: Vec<u128> = Vec::new();
        let mut last = self.now;
        for _ in 0..100 {
            match self.poll() {
                Poll::Ready(Step::Request { .. }) => {
                    delays.push((self.now - last).as_millis());
                    last = self.now;
                    fail(&mut self.fetcher);
                }
                Poll::WaitUntil(time) => {
                    assert_eq!(self.fetcher.poll(time - Duration::from_nanos(1)), Poll::WaitUntil(time));
                    self.now = time;
                }
                Poll::Ready(Step::Close) => {}
                Poll::Ready(Step::Done) => return delays,
                other => panic!("{other:?}"),
            }
        }
        panic!("it never gives up");
    }

    #[track_caller]
    fn assert_gave_up(&mut self, reason: &str) {
        self.expect(Step::Done);
        assert_eq!(self.fetcher.error().unwrap().reason, reason);
        assert_eq!(self.download.closed().unwrap(), reason);
    }
}

fn status(code: u16) -> impl Fn(&mut Fetcher) {
    move |fetcher| assert_eq!(fetcher.receive_head(code, &[]), None)
}

fn cached(end: u64) -> CacheIndex {
    let json = format!(r#"{{"version":1,"size":{SIZE},"validator":"1","ranges":[[0,{end}]]}}"#);
    CacheIndex::from_json(json.as_bytes(), end).unwrap()
}

#[test]
fn it_requests_the_start_and_then_only_what_is_wanted() {
    let mut host = Host::new();
    assert_eq!(host.request().unwrap(), "bytes=0-32767");
    assert_eq!(host.poll(), Poll::Idle, "the response is still to come");
    host.serve(0..32_768, "1");
    assert_eq!(host.poll(), Poll::Idle);
    host.want(30_000..40_000);
    assert_eq!(host.request().unwrap(), "bytes=32768-39999");
    host.send_head(&(32_768..40_000), "1");
    host.expect(Step::Read);
    assert_eq!(host.poll(), Poll::Idle, "the read is still under way");
}

#[test]
fn a_request_is_for_16_mib_at_most() {
    let mut host = Host::new();
    host.request();
    host.fetcher.receive_head(206, &[("Content-Range", "bytes 0-0/*")]);
    host.send_bytes(1);
    host.send_bytes(0);
    host.expect(Step::Close);
    host.reader.request(iter::empty(), true);
    assert_eq!(host.request().unwrap(), "bytes=1-16777216");
}

#[test]
fn it_backs_off_and_gives_up_after_five_tries() {
    for code in [408, 429, 500, 503] {
        assert_eq!(Host::new().fail_until_done(status(code)), [0, 0, 300, 600, 1200]);
    }
    let mut host = Host::new();
    assert_eq!(host.fail_until_done(|fetcher| fetcher.fail(FetchError::unreachable("no route"))).len(), 5);
    host.assert_gave_up("no route (5 tries)");
}

#[test]
fn a_permanent_error_is_not_tried_again() {
    let mut host = Host::new();
    assert_eq!(host.fail_until_done(status(404)), [0]);
    host.assert_gave_up("the server answered 404 Not Found");
}

#[test]
fn a_transfer_that_brings_something_resumes_at_once_however_often_it_breaks() {
    let mut host = Host::started();
    host.want(100_000..100_100);
    for start in (100_000..100_090).step_by(10) {
        assert_eq!(host.request().unwrap(), format!("bytes={start}-100099"));
        host.send_head(&(start..100_100), "1");
        host.send_bytes(10);
        host.expect(Step::Read);
        host.fetcher.end_body();
        host.expect(Step::Close);
    }
}

#[test]
fn an_error_after_the_last_byte_is_ignored() {
    let mut host = Host::new();
    host.request();
    host.send_head(&(0..10), "1");
    host.send_bytes(10);
    host.expect(Step::Read);
    host.fetcher.fail(FetchError::permanent("reset"));
    host.expect(Step::Close);
    assert_eq!((host.poll(), host.download.closed()), (Poll::Idle, None));
}

#[test]
fn a_cache_is_validated_with_one_byte_and_plays_at_once_if_it_is_complete_and_offline() {
    let mut host = Host::resuming(cached(500));
    assert_eq!(host.request().unwrap(), "bytes=0-0");
    host.serve(0..1, "1");
    assert_eq!((host.download.received(), host.download.generation()), (500, 0));

    for (end, tries) in [(SIZE, 1), (500, 5)] {
        let offline = |fetcher: &mut Fetcher| fetcher.fail(FetchError::unreachable("offline"));
        assert_eq!(Host::resuming(cached(end)).fail_until_done(offline).len(), tries);
    }
}

#[test]
fn a_changed_file_is_fetched_afresh_four_times_at_most() {
    let mut host = Host::started();
    for generation in 1..=4 {
        host.want(0..50_000);
        host.request();
        host.serve(0..10, &format!("tag {generation}"));
        assert_eq!((host.download.generation(), host.download.received()), (generation, 10));
    }
    assert_eq!(host.request().unwrap(), "bytes=10-49999");
    assert_eq!(host.send_head(&(10..50_000), "yet another"), None);
    host.assert_gave_up("the file keeps changing on the server");
}

#[test]
fn a_plain_stream_stays_open_while_nothing_is_wanted_and_restarts_for_an_earlier_byte() {
    let mut host = Host::new();
    host.want(0..100);
    host.request();
    host.fetcher.receive_head(200, &[("Content-Length", &SIZE.to_string())]);
    host.send_bytes(100);
    assert_eq!(host.poll(), Poll::Idle);
    host.want(900_000..900_001);
    host.send_bytes(100);
    host.download.discard(&(0..50));
    host.want(0..100);
    host.expect(Step::Close);
    assert_eq!(host.request().unwrap(), "bytes=0-49");
}

#[test]
fn a_compressed_range_turns_ranges_off_and_a_stream_without_a_length_ends_the_file() {
    let mut host = Host::new();
    host.reader.request(iter::empty(), true);
    host.request();
    let gzip = ("Content-Encoding", "gzip");
    assert_eq!(host.fetcher.receive_head(206, &[gzip, ("Content-Range", "bytes 0-9/10")]), None);
    host.expect(Step::Close);
    assert_eq!(host.request(), None);
    assert_eq!(host.fetcher.receive_head(200, &[gzip, ("Content-Length", "10")]), Some(Encoding::Gzip));
    host.send_bytes(70);
    host.expect(Step::Read);
    host.fetcher.end_body();
    assert_eq!((host.download.size(), host.download.is_complete()), (Some(70), true));
}

#[test]
fn a_range_is_dropped_for_something_more_urgent_unless_little_of_it_is_left() {
    for (end, step) in [(100_010 + (32 << 10), Step::Read), (100_011 + (32 << 10), Step::Close)] {
        let mut host = Host::started();
        host.want(100_000..end);
        host.request();
        host.send_head(&(100_000..end), "1");
        host.send_bytes(10);
        host.want(900_000..900_001);
        host.expect(step);
    }
}

#[test]
fn changing_what_is_wanted_never_counts_against_the_server() {
    let mut host = Host::started();
    host.want(100_000..200_000);
    for round in 0..20 {
        let start = if round % 2 == 0 { 100_000 } else { 500_000 };
        host.request();
        host.send_head(&(start..start + 100_000), "1");
        host.want(600_000 - start..700_000 - start);
        host.expect(Step::Close);
    }
}

#[test]
fn a_server_that_sends_other_bytes_is_given_up_on() {
    let mut host = Host::started();
    host.want(100_000..100_010);
    for _ in 0..5 {
        host.request();
        host.serve(0..10, "1");
    }
    host.request();
    host.send_head(&(0..10), "1");
    host.send_bytes(10);
    host.assert_gave_up("the server sends other bytes than were asked for");
}

#[test]
fn after_a_cancel_late_results_change_nothing() {
    let mut awaiting_head = Host::new();
    awaiting_head.request();
    let mut reading = Host::new();
    reading.request();
    reading.send_head(&(0..10), "1");
    reading.expect(Step::Read);
    for mut host in [awaiting_head, reading] {
        host.fetcher.cancel();
        assert_eq!(host.send_head(&(0..10), "1"), None);
        host.fetcher.receive_bytes(b"late");
        host.fetcher.fail(FetchError::permanent("late"));
        host.expect(Step::Done);
        assert_eq!((host.download.received(), host.fetcher.error()), (0, None));
        assert_eq!(host.download.closed().unwrap(), "the download was ended");
    }
}
