//! Fetches what a download wants, most urgent first.

use std::ops::Range;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use macf_format::FIRST_REQUEST;

use super::answer::{Answer, Encoding, Failure};
use crate::{Download, Response};

/// Tries in a row that bring no new byte. The pause after each doubles.
const MAX_TRIES: u32 = 5;
const FIRST_PAUSE: Duration = Duration::from_millis(150);
/// A server whose file is another at every request will never be done.
const MAX_CHANGES: u32 = 4;
const MAX_REQUEST_BYTES: u64 = 16 << 20;
/// Reading this much that isn't urgent is quicker than a new connection.
const SHORT_TAIL: u64 = 32 << 10;

/// The host runs this loop on a thread of its own, and asks for a frame after each step:
///
/// ```text
/// while let Some(request) = fetcher.next_request() {
///     GET it, and then `answer` or `fail`;
///     while fetcher.wants_more() { read, and then `write`, `end` or `fail` }
/// }
/// ```
pub struct Fetcher {
    download: Download,
    stop: Stop,
    /// Whether the server has said which version it has, and so whether the cache is still good.
    is_greeted: bool,
    /// Cleared for a server that answers a range with a piece of compressed bytes, which is of no use.
    asks_for_ranges: bool,
    asked: Range<u64>,
    body: Option<Body>,
    /// The bytes and the size that were known when this try began.
    before: (u64, Option<u64>),
    tries: u32,
    changes: u32,
    pause: Duration,
    failure: Option<Failure>,
}

struct Body {
    response: Response,
    span: Range<u64>,
    position: u64,
    is_whole_file: bool,
}

/// A GET request for the comic's URL.
pub struct Request {
    /// What to send beside the host's own headers.
    pub headers: Vec<(&'static str, String)>,
}

/// Ends a [`Fetcher`] from another thread.
#[derive(Clone, Default)]
pub struct Stop(Arc<(Mutex<bool>, Condvar)>);

impl Stop {
    /// Closes the download, and wakes its fetcher wherever that waits.
    pub fn end(&self, download: &Download) {
        *self.0.0.lock().unwrap_or_else(PoisonError::into_inner) = true;
        self.0.1.notify_all();
        download.close("the download was ended");
    }

    /// Whether the fetcher is to end.
    pub fn is_due(&self) -> bool {
        self.comes_within(Duration::ZERO)
    }

    fn comes_within(&self, time: Duration) -> bool {
        let is_due = self.0.0.lock().unwrap_or_else(PoisonError::into_inner);
        *self.0.1.wait_timeout_while(is_due, time, |is_due| !*is_due).unwrap_or_else(PoisonError::into_inner).0
    }
}

impl Fetcher {
    /// Makes no request yet.
    pub fn new(download: Download, stop: Stop) -> Self {
        Self {
            download,
            stop,
            is_greeted: false,
            asks_for_ranges: true,
            asked: 0..0,
            body: None,
            before: (0, None),
            tries: 0,
            changes: 0,
            pause: Duration::ZERO,
            failure: None,
        }
    }

    /// Why it gave up, if it has. The download is then closed with that reason.
    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_ref()
    }

    /// Sleeps until a request is due. Gives `None` once it has given up or been stopped.
    pub fn next_request(&mut self) -> Option<Request> {
        if self.failure.is_some() || self.stop.comes_within(std::mem::take(&mut self.pause)) {
            return None;
        }
        self.asked = match self.is_greeted {
            true => self
                .wait_for_want()
                .map(|want| want.start..want.end.min(want.start.saturating_add(MAX_REQUEST_BYTES)))?,
            false => 0..if self.download.received() > 0 { 1 } else { FIRST_REQUEST },
        };
        self.before = self.progress();
        let range =
            self.asks_for_ranges.then(|| ("Range", format!("bytes={}-{}", self.asked.start, self.asked.end - 1)));
        Some(Request { headers: [("Accept-Encoding", "identity".to_owned())].into_iter().chain(range).collect() })
    }

    /// Takes the status and the headers, after any redirects. Gives `None` if the body is of no use.
    pub fn answer(&mut self, status: u16, headers: &[(&str, &str)]) -> Option<Encoding> {
        self.begin(status, headers).unwrap_or_else(|failure| {
            self.fail(failure);
            None
        })
    }

    fn begin(&mut self, status: u16, headers: &[(&str, &str)]) -> Result<Option<Encoding>, Failure> {
        let Some(answer) = Answer::read(self.asks_for_ranges.then_some(&self.asked), status, headers)? else {
            self.asks_for_ranges = false;
            return Ok(None);
        };
        let generation = self.download.generation();
        let response = self.download.begin(answer.size, answer.validator.as_deref()).map_err(Failure::lasting)?;
        self.changes += u32::from(self.download.generation() != generation);
        if self.changes > MAX_CHANGES {
            return Err(Failure::lasting("the file keeps changing on the server"));
        }
        let span = answer.range.clone().unwrap_or(0..answer.size.unwrap_or(u64::MAX));
        self.body = Some(Body { response, position: span.start, span, is_whole_file: answer.range.is_none() });
        (self.is_greeted, self.before) = (true, self.progress());
        Ok(Some(answer.encoding))
    }

    /// Whether reading on is the quickest way to what is wanted. A plain stream can't be asked for again from
    /// where it is, so for one of those this sleeps until more is wanted.
    pub fn wants_more(&mut self) -> bool {
        let Some(Body { span, position, is_whole_file, .. }) = &self.body else { return false };
        if *position < span.end {
            let near = *position..self.asked.start.max(*position).saturating_add(SHORT_TAIL).min(span.end);
            let is_still_best = match is_whole_file {
                true => self.wait_for_want().is_some_and(|want| want.start >= *position),
                false if span.end - position <= SHORT_TAIL => true,
                false => self.download.wanted().first().is_none_or(|want| near.contains(&want.start)),
            };
            if is_still_best && !self.stop.is_due() {
                return true;
            }
            // A change of mind is no fault of the server's, but an answer that lacks what was asked for is.
            self.tries = self.tries.saturating_sub(u32::from(span.contains(&self.asked.start)));
        }
        self.conclude();
        false
    }

    /// Takes the next bytes of the body. Gives whether they were its last.
    pub fn write(&mut self, bytes: &[u8]) -> bool {
        let Some(body) = &mut self.body else { return false };
        let count = (body.span.end - body.position).min(bytes.len() as u64);
        let written = body.response.write(body.position, &bytes[..count as usize]);
        body.position += count;
        let is_last = body.position == body.span.end;
        written.inspect_err(|error| self.fail(Failure::lasting(error))).is_ok() && is_last
    }

    /// Says that the body has ended without an error.
    pub fn end(&mut self) {
        let Some(body) = self.body.take() else { return };
        let ended = match body.span.end {
            u64::MAX => body.response.finish(body.position).map_err(Failure::lasting),
            end if body.position < end => Err(Failure::passing("the transfer broke off")),
            _ => Ok(()),
        };
        match ended {
            Ok(()) => self.conclude(),
            Err(failure) => self.fail(failure),
        }
    }

    /// Says that the request or its body has failed.
    pub fn fail(&mut self, failure: Failure) {
        self.body = None;
        self.tries = if self.progress() == self.before { self.tries + 1 } else { 1 };
        let plays_offline = failure.is_unreachable && !self.is_greeted && self.download.is_complete();
        if !failure.is_worth_retrying || plays_offline {
            self.give_up(failure);
        } else if self.tries >= MAX_TRIES {
            self.give_up(Failure { reason: format!("{} ({MAX_TRIES} tries)", failure.reason), ..failure });
        } else if self.tries > 1 {
            // A transfer that broke off after bringing something goes on at once.
            self.pause = FIRST_PAUSE * (1 << (self.tries - 1));
        }
    }

    fn conclude(&mut self) {
        self.body = None;
        self.tries = if self.progress() == self.before { self.tries + 1 } else { 0 };
        if self.tries > MAX_TRIES {
            self.give_up(Failure::lasting("the server sends other bytes than were asked for"));
        }
    }

    fn give_up(&mut self, failure: Failure) {
        self.download.close(&failure.reason);
        self.failure = Some(failure);
    }

    fn progress(&self) -> (u64, Option<u64>) {
        (self.download.received(), self.download.size())
    }

    /// The most urgent range, or `None` once nobody is listening.
    fn wait_for_want(&self) -> Option<Range<u64>> {
        // An answer that came just after the stop has opened the download again, so that is looked at first.
        let is_listened_to = || !self.stop.is_due();
        is_listened_to().then(|| self.download.wait_for_want()).flatten().filter(|_| is_listened_to())
    }
}
