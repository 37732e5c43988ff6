//! The state machine that fetches what a download wants, most urgent first.

use std::ops::Range;
use std::time::Duration;

use macf_format::FIRST_REQUEST;

use super::error::{FetchError, FetchErrorKind};
use super::head::{Encoding, ResponseHead};
use crate::download::{Download, Response};

/// How long a host waits for a connection, or for the next byte, before it reports an error.
pub const TIMEOUT: Duration = Duration::from_secs(10);

/// Tries in a row that bring no new byte.
const MAX_TRIES: u32 = 5;
/// The delay before the third try. Each later one doubles it.
const FIRST_BACKOFF: Duration = Duration::from_millis(300);
/// A server whose file is another at every request will never be done.
const MAX_FILE_CHANGES: u32 = 4;
const MAX_REQUEST_BYTES: u64 = 16 << 20;
/// Reading this much that isn't urgent is quicker than a new connection.
const MAX_SKIPPED_BYTES: u64 = 32 << 10;

/// Decides which requests to make and how far to read each. It never waits, and reads no clock.
///
/// The host [polls](Self::poll) it, carries out the [`Step`], reports the result, and requests a frame.
pub struct Fetcher {
    download: Download,
    phase: Phase,
    /// Whether the host has yet to report the result of a step.
    is_step_pending: bool,
    /// Whether the server has said which version it has, and so whether the cache is still good.
    is_validated: bool,
    /// Cleared for a server that answers a range with a piece of compressed bytes, which is of no use.
    uses_ranges: bool,
    requested: Range<u64>,
    /// The bytes and the size that were known when this try began.
    progress_before: (u64, Option<u64>),
    tries: u32,
    file_changes: u32,
    backoff: Option<Backoff>,
    error: Option<FetchError>,
    is_cancelled: bool,
}

/// What [`Fetcher::poll`] returns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Poll {
    /// Do this now.
    Ready(Step),
    /// Poll again at this time.
    WaitUntil(Duration),
    /// Poll again after the next frame, or after reporting a result. An open response stays open.
    Idle,
}

/// What the host is to do. At most one response is open at a time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// GET the comic's URL, following redirects. Report [`Fetcher::receive_head`] or [`Fetcher::fail`].
    Request {
        /// What to send beside the app's own headers.
        headers: Vec<(String, String)>,
    },
    /// Read once from the body. Report [`Fetcher::receive_bytes`], [`Fetcher::end_body`] or [`Fetcher::fail`].
    Read,
    /// Close the response, if there is one. There is nothing to report.
    Close,
    /// Close the response, if there is one, and stop: the fetcher has given up, or has been cancelled.
    Done,
}

enum Phase {
    /// No request is open.
    Between,
    AwaitingHead,
    Reading(Body),
    /// The last byte has come. Reading on to the end of the body lets the connection be used again.
    Draining,
    Closing,
}

struct Body {
    response: Response,
    /// The bytes of the file that it has. It ends at `u64::MAX` if its length is unknown.
    span: Range<u64>,
    position: u64,
    is_whole_file: bool,
}

enum Backoff {
    /// It starts at the next poll, which knows the time.
    For(Duration),
    Until(Duration),
}

impl Fetcher {
    /// Makes no request yet.
    pub fn new(download: Download) -> Self {
        Self {
            download,
            phase: Phase::Between,
            is_step_pending: false,
            is_validated: false,
            uses_ranges: true,
            requested: 0..0,
            progress_before: (0, None),
            tries: 0,
            file_changes: 0,
            backoff: None,
            error: None,
            is_cancelled: false,
        }
    }

    /// Why it gave up, if it has. The download is then closed with that reason.
    pub fn error(&self) -> Option<&FetchError> {
        self.error.as_ref()
    }

    /// Whether the server has said which version of the file it has.
    pub fn is_validated(&self) -> bool {
        self.is_validated
    }

    /// Closes the download. Whatever the host reports from now on is ignored.
    pub fn cancel(&mut self) {
        self.is_cancelled = true;
        self.phase = Phase::Between;
        self.download.close("the download was ended");
    }

    /// What to do at `now`, a time on any steady clock.
    pub fn poll(&mut self, now: Duration) -> Poll {
        if self.is_cancelled || self.error.is_some() {
            return Poll::Ready(Step::Done);
        }
        if self.is_step_pending {
            return Poll::Idle;
        }
        let poll = match &self.phase {
            Phase::Between => self.poll_request(now),
            Phase::AwaitingHead => Poll::Idle,
            Phase::Reading(body) => self.poll_body(body),
            Phase::Draining => Poll::Ready(Step::Read),
            Phase::Closing => Poll::Ready(Step::Close),
        };
        match poll {
            Poll::Ready(Step::Request { .. } | Step::Read) => self.is_step_pending = true,
            Poll::Ready(Step::Close) => self.close_response(),
            _ => {}
        }
        poll
    }

    /// Takes the status and the headers, after any redirects. Returns `None` if the body won't be read.
    pub fn receive_head(&mut self, status: u16, headers: &[(&str, &str)]) -> Option<Encoding> {
        let Phase::AwaitingHead = self.phase else { return None };
        self.is_step_pending = false;
        match self.begin_body(status, headers) {
            Ok(encoding) => encoding,
            Err(error) => {
                self.fail(error);
                None
            }
        }
    }

    /// Takes the next bytes of the body, decompressed.
    pub fn receive_bytes(&mut self, bytes: &[u8]) {
        let Some(mut body) = self.end_step() else { return };
        let count = (body.span.end - body.position).min(bytes.len() as u64);
        let written = body.response.write(body.position, &bytes[..count as usize]);
        body.position += count;
        if let Err(error) = written {
            self.give_up(FetchError::permanent(error));
        } else if body.position < body.span.end {
            self.phase = Phase::Reading(body);
        } else {
            self.phase = Phase::Draining;
            self.count_response();
        }
    }

    /// Says that the body has ended without an error.
    pub fn end_body(&mut self) {
        let Some(body) = self.end_step() else { return };
        if body.span.end != u64::MAX {
            return self.count_error(FetchError::transient("the transfer broke off"));
        }
        match body.response.finish(body.position) {
            Ok(()) => self.count_response(),
            Err(error) => self.give_up(FetchError::permanent(error)),
        }
    }

    /// Says that the request or its body has failed.
    pub fn fail(&mut self, error: FetchError) {
        // An error after the last byte loses nothing.
        let matters = !matches!(self.phase, Phase::Draining) && !self.is_cancelled && self.error.is_none();
        self.end_step();
        if matters {
            self.count_error(error);
        }
    }

    fn poll_request(&mut self, now: Duration) -> Poll {
        if self.is_validated && self.download.closed().is_some() {
            return Poll::Ready(Step::Done);
        }
        if let Some(Backoff::For(delay)) = self.backoff {
            self.backoff = Some(Backoff::Until(now.saturating_add(delay)));
        }
        if let Some(Backoff::Until(time)) = self.backoff
            && now < time
        {
            return Poll::WaitUntil(time);
        }
        self.backoff = None;
        self.download.retry_open();
        let Some(range) = self.next_range() else { return Poll::Idle };
        let mut headers = vec![("Accept-Encoding".to_owned(), "identity".to_owned())];
        if self.uses_ranges {
            headers.push(("Range".to_owned(), format!("bytes={}-{}", range.start, range.end - 1)));
        }
        self.requested = range;
        self.progress_before = self.progress();
        self.phase = Phase::AwaitingHead;
        Poll::Ready(Step::Request { headers })
    }

    fn next_range(&self) -> Option<Range<u64>> {
        if self.is_validated {
            let wanted = self.most_urgent()?;
            Some(wanted.start..wanted.end.min(wanted.start.saturating_add(MAX_REQUEST_BYTES)))
        } else if self.download.received() > 0 {
            // One byte is enough to learn whether the cache is still good.
            Some(0..1)
        } else {
            Some(0..FIRST_REQUEST)
        }
    }

    /// Reads on while that is the quickest way to what is wanted.
    fn poll_body(&self, body: &Body) -> Poll {
        let remaining = body.span.end - body.position;
        if remaining == 0 || self.download.closed().is_some() {
            return Poll::Ready(Step::Close);
        }
        let is_worth_reading = match self.most_urgent() {
            // A plain stream can't be requested again from where it is, so it stays open until more is wanted.
            None if body.is_whole_file => return Poll::Idle,
            Some(wanted) if body.is_whole_file => wanted.start >= body.position,
            None => true,
            Some(wanted) => {
                let reach = self.requested.start.max(body.position).saturating_add(MAX_SKIPPED_BYTES);
                remaining <= MAX_SKIPPED_BYTES || (body.position..reach.min(body.span.end)).contains(&wanted.start)
            }
        };
        Poll::Ready(if is_worth_reading { Step::Read } else { Step::Close })
    }

    fn begin_body(&mut self, status: u16, headers: &[(&str, &str)]) -> Result<Option<Encoding>, FetchError> {
        let Some(head) = ResponseHead::parse(self.uses_ranges.then_some(&self.requested), status, headers)? else {
            self.uses_ranges = false;
            self.phase = Phase::Closing;
            return Ok(None);
        };
        let generation = self.download.generation();
        let response = self.download.begin(head.size, head.validator.as_deref()).map_err(FetchError::permanent)?;
        if self.download.generation() != generation {
            self.file_changes += 1;
        }
        if self.file_changes > MAX_FILE_CHANGES {
            return Err(FetchError::permanent("the file keeps changing on the server"));
        }
        let span = head.range.clone().unwrap_or(0..head.size.unwrap_or(u64::MAX));
        self.phase = Phase::Reading(Body { response, position: span.start, span, is_whole_file: head.range.is_none() });
        self.is_validated = true;
        self.progress_before = self.progress();
        Ok(Some(head.encoding))
    }

    /// Notes that the host has reported, and returns the body that was being read. The response is closed next, unless
    /// the caller sets another phase.
    fn end_step(&mut self) -> Option<Body> {
        self.is_step_pending = false;
        match std::mem::replace(&mut self.phase, Phase::Closing) {
            Phase::Reading(body) => Some(body),
            _ => None,
        }
    }

    fn close_response(&mut self) {
        let phase = std::mem::replace(&mut self.phase, Phase::Between);
        let Phase::Reading(body) = phase else { return };
        // That the reader wants something else now is not the server's doing. A response without the requested bytes is.
        if body.position < body.span.end && body.span.contains(&self.requested.start) {
            self.tries = self.tries.saturating_sub(1);
        }
        self.count_response();
    }

    /// Counts a try that ended without an error.
    fn count_response(&mut self) {
        self.tries = if self.has_progressed() { 0 } else { self.tries + 1 };
        if self.tries > MAX_TRIES {
            self.give_up(FetchError::permanent("the server sends other bytes than were asked for"));
        }
    }

    /// Counts a try that failed. The second try follows at once, and so does one after a try that brought something.
    fn count_error(&mut self, error: FetchError) {
        self.tries = if self.has_progressed() { 1 } else { self.tries + 1 };
        let plays_offline =
            error.kind == FetchErrorKind::Unreachable && !self.is_validated && self.download.is_complete();
        if error.kind == FetchErrorKind::Permanent || plays_offline {
            self.give_up(error);
        } else if self.tries >= MAX_TRIES {
            self.give_up(FetchError { reason: format!("{} ({MAX_TRIES} tries)", error.reason), ..error });
        } else if self.tries >= 2 {
            self.backoff = Some(Backoff::For(FIRST_BACKOFF * (1 << (self.tries - 2))));
        }
    }

    fn give_up(&mut self, error: FetchError) {
        self.download.close(&error.reason);
        self.error = Some(error);
    }

    fn most_urgent(&self) -> Option<Range<u64>> {
        self.download.wanted().into_iter().next()
    }

    fn progress(&self) -> (u64, Option<u64>) {
        (self.download.received(), self.download.size())
    }

    fn has_progressed(&self) -> bool {
        self.progress() != self.progress_before
    }
}

#[cfg(test)]
mod tests;
