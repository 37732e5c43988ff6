//! A host that plays a comic as an app would, and feeds its download only when the player sleeps.

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use macf::{Download, Event, Options, Player, Response, Update, Wake};
use macf_format::{Archive, Limits, Source};

use crate::book::{Book, scramble};

/// Only a hang takes this long.
pub const DEADLINE: Duration = Duration::from_secs(120);

/// The order in which bytes are sent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    /// What the player wants most.
    Ranges,
    /// From start to end, with no size until then.
    Stream,
    /// Chunks in a shuffled order.
    Random,
}

/// The network side of a download.
pub struct Feed {
    /// What is fed.
    pub download: Download,
    /// Every range that has been sent.
    pub sent: Vec<Range<u64>>,
    source: Arc<dyn Source>,
    response: Option<Response>,
    order: Order,
    chunk: u64,
    /// The starts of the chunks that are still to be sent, last first.
    queue: Vec<u64>,
}

impl Feed {
    /// Begins an answer with that validator, which sends at most `chunk` bytes at a time.
    pub fn new(download: &Download, source: Arc<dyn Source>, validator: &str, order: Order, chunk: u64) -> Self {
        let size = source.size().expect("the source has every byte");
        let response = download.begin((order != Order::Stream).then_some(size), Some(validator));
        let mut queue: Vec<u64> = (0..size.div_ceil(chunk)).rev().map(|index| index * chunk).collect();
        if order == Order::Random {
            queue.sort_by_key(|start| scramble(*start));
        }
        let response = Some(response.expect("the cache can be written"));
        Self { download: download.clone(), sent: Vec::new(), source, response, order, chunk, queue }
    }

    /// How many bytes have been sent.
    pub fn bytes_sent(&self) -> u64 {
        self.sent.iter().map(|range| range.end - range.start).sum()
    }

    /// Sends one chunk, or ends the stream. Returns `false` if there is nothing to do.
    pub fn step(&mut self) -> bool {
        let size = self.source.size().unwrap_or(0);
        let next = match self.order {
            Order::Ranges => self.download.wanted().first().cloned(),
            Order::Stream | Order::Random => self.queue.pop().map(|start| start..size),
        };
        match next {
            Some(range) => self.send(range.start..range.end.min(range.start + self.chunk)),
            None if self.order == Order::Ranges => return false,
            None => {
                let Some(response) = self.response.take() else { return false };
                response.finish(size).expect("the cache can be written");
                self.download.close("the stream has ended");
            }
        }
        true
    }

    /// Sends a range, whether it is wanted or not.
    pub fn send(&mut self, range: Range<u64>) {
        let bytes = self.source.read(range.clone()).expect("the source can be read");
        let response = self.response.as_ref().expect("the stream hasn't ended");
        assert!(response.write(range.start, &bytes).expect("the cache can be written"), "the file has changed");
        self.sent.push(range);
    }
}

/// A player with a clock.
pub struct Host {
    /// What plays.
    pub player: Player,
    /// Where its bytes come from, unless it has them all.
    pub feed: Option<Feed>,
    /// The time of the next frame.
    pub now: Duration,
    /// Every event so far.
    pub events: Vec<Event>,
}

impl Host {
    /// For a player that is fed by nobody.
    pub fn new(player: Player) -> Self {
        Self { player, feed: None, now: Duration::ZERO, events: Vec::new() }
    }

    /// Starts to play a download.
    pub fn streaming(feed: Feed, options: Options) -> Self {
        let player = Player::stream(&feed.download, options);
        Self { feed: Some(feed), ..Self::new(player) }
    }

    /// The feed of a host that has one.
    pub fn feed(&mut self) -> &mut Feed {
        self.feed.as_mut().expect("the comic is a download")
    }

    /// One frame.
    pub fn frame(&mut self) -> Update {
        let update = self.player.frame(self.now);
        self.events.extend(update.events.iter().cloned());
        update
    }

    /// Frames at one instant until no decoder is at work. Nothing is fed.
    pub fn settle(&mut self) -> Update {
        self.frames_until(|host, _| !macf::unstable::is_loading(&host.player))
    }

    /// Frames at one instant until it is shown. A chunk is fed only when the player asks for no
    /// frame, so one that sleeps while it could go on is caught.
    pub fn show(&mut self) -> Update {
        self.frames_until(|host, update| {
            let is_shown = host.player.status().is_some_and(|status| !status.is_buffering);
            if !is_shown && update.wake == Wake::OnInput {
                let is_fed = host.feed.as_mut().is_some_and(Feed::step);
                assert!(is_fed, "the player sleeps and can't be fed: {:?}", host.events.last());
            }
            is_shown
        })
    }

    /// Lets time pass, and shows that instant.
    pub fn play(&mut self, seconds: f64) -> Update {
        self.now += Duration::from_secs_f64(seconds);
        self.show()
    }

    fn frames_until(&mut self, mut is_done: impl FnMut(&mut Self, &Update) -> bool) -> Update {
        let began = Instant::now();
        loop {
            let update = self.frame();
            if is_done(self, &update) {
                return update;
            }
            assert!(began.elapsed() < DEADLINE, "the player never comes to rest");
            if update.wake != Wake::OnInput {
                std::thread::sleep(Duration::from_micros(200));
            }
        }
    }
}

/// Where a resource lies in a comic that has every byte.
pub fn span_of(comic: &Arc<dyn Source>, id: &str) -> Range<u64> {
    Archive::new(comic.clone(), Limits::default()).resource(id).expect("the resource is sound").span
}

/// The bytes that are fetched until a page of a [`Book`] is on the screen, and those of its own
/// resources. A later page is jumped to from the first, and only the bytes after the jump count.
pub fn cost_of_page(comic: &Arc<dyn Source>, page: usize, order: Order, gpu: &macf::Gpu) -> (u64, u64) {
    let download = Download::temporary().expect("there is a temporary folder");
    let feed = Feed::new(&download, comic.clone(), "1", order, 16 << 10);
    let mut host = Host::streaming(feed, crate::options(macf::SoundOutput::Silent));
    host.player.attach_offscreen(gpu, 256, 384);
    host.show();
    if page > 1 {
        host.settle();
        host.feed().sent.clear();
        host.player.go_to_movie(&format!("page-{page}")).expect("the page exists");
        assert!(host.show().drew);
    }
    let own = Book::resources(page).map(|id| span_of(comic, &id)).map(|span| span.end - span.start);
    (host.feed().bytes_sent(), own.iter().sum())
}

/// A number in this process's status on Linux, such as `Threads`, or `VmRSS` in KiB.
pub fn process_status(name: &str) -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").expect("this is Linux");
    let value = status.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':'));
    value.and_then(|value| value.split_whitespace().next()?.parse().ok()).expect("the status has that number")
}
