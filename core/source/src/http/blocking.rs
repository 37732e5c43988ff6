//! The driver for a host that fetches on a thread of its own.

use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::error::FetchError;
use super::fetcher::{Fetcher, Poll, Step};
use super::head::Encoding;
use crate::download::Download;

/// A [`Fetcher`] with a clock, which sleeps until a step is due. The command and both phones run this loop:
///
/// ```text
/// loop {
///     match fetcher.next_step() { Request => ..., Read => ..., Close => ..., Done => break }
///     request_frame();
/// }
/// ```
///
/// Any other thread may [`cancel`](Self::cancel) it.
pub struct BlockingFetcher {
    /// `None` once it is cancelled. The lock is never held during a sleep.
    fetcher: Mutex<Option<Fetcher>>,
    /// For sleeping on. It doesn't keep the cache open.
    download: Download,
    start: Instant,
}

impl BlockingFetcher {
    /// Makes no request yet.
    pub fn new(download: &Download) -> Self {
        let fetcher = Mutex::new(Some(Fetcher::new(download.clone())));
        Self { fetcher, download: download.without_lease(), start: Instant::now() }
    }

    /// Sleeps until there is something to do.
    pub fn next_step(&self) -> Step {
        loop {
            // Taken before the poll, so that no change after it is missed.
            let seen = self.download.notifications();
            let now = self.start.elapsed();
            let timeout = match self.with(|fetcher| fetcher.poll(now)) {
                None => return Step::Done,
                Some(Poll::Ready(step)) => return step,
                Some(Poll::WaitUntil(time)) => time.saturating_sub(now),
                Some(Poll::Idle) => Duration::MAX,
            };
            self.download.wait_for_notification_after(seen, timeout);
        }
    }

    /// See [`Fetcher::receive_head`].
    pub fn receive_head(&self, status: u16, headers: &[(&str, &str)]) -> Option<Encoding> {
        self.with(|fetcher| fetcher.receive_head(status, headers)).flatten()
    }

    /// See [`Fetcher::receive_bytes`].
    pub fn receive_bytes(&self, bytes: &[u8]) {
        self.with(|fetcher| fetcher.receive_bytes(bytes));
    }

    /// See [`Fetcher::end_body`].
    pub fn end_body(&self) {
        self.with(Fetcher::end_body);
    }

    /// See [`Fetcher::fail`].
    pub fn fail(&self, error: FetchError) {
        self.with(|fetcher| fetcher.fail(error));
    }

    /// See [`Fetcher::is_validated`].
    pub fn is_validated(&self) -> bool {
        self.with(|fetcher| fetcher.is_validated()).unwrap_or(false)
    }

    /// Why it gave up, if it has. While the download is open, this doesn't wait for a write in progress.
    pub fn error(&self) -> Option<FetchError> {
        self.download.closed()?;
        self.with(|fetcher| fetcher.error().cloned()).flatten()
    }

    /// Closes the download, and wakes the fetching thread. It lets go of the cache at once, even if that thread is stuck
    /// in a socket, so that the same comic can be opened again.
    pub fn cancel(&self) {
        let fetcher = self.fetcher.lock().take();
        if let Some(mut fetcher) = fetcher {
            fetcher.cancel();
        }
    }

    fn with<T>(&self, call: impl FnOnce(&mut Fetcher) -> T) -> Option<T> {
        self.fetcher.lock().as_mut().map(call)
    }
}

#[cfg(test)]
mod tests {
    use std::{iter, thread};

    use super::*;
    use crate::RangeSubscription;

    /// One that has the first of ten bytes, and nothing to do.
    fn idle(download: &Download) -> BlockingFetcher {
        let fetcher = BlockingFetcher::new(download);
        assert!(matches!(fetcher.next_step(), Step::Request { .. }));
        fetcher.receive_head(206, &[("Content-Range", "bytes 0-0/10"), ("ETag", "1")]);
        for bytes in [&b"a"[..], b""] {
            assert_eq!(fetcher.next_step(), Step::Read);
            fetcher.receive_bytes(bytes);
        }
        assert_eq!(fetcher.next_step(), Step::Close);
        fetcher
    }

    #[test]
    fn a_request_for_bytes_ends_the_sleep() {
        let download = Download::temporary().unwrap();
        let (fetcher, reader) = (idle(&download), RangeSubscription::new(&download));
        let sleeper = thread::spawn(move || fetcher.next_step());
        reader.request(iter::once(4..6), false);
        let Step::Request { headers } = sleeper.join().unwrap() else { panic!("no request") };
        assert!(headers.contains(&("Range".into(), "bytes=4-5".into())));
    }

    #[test]
    fn a_cancel_ends_the_sleep_and_frees_the_cache_while_the_fetcher_lives() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("comic");
        let fetcher = idle(&Download::cached(&path).unwrap());
        thread::scope(|scope| {
            let sleeper = scope.spawn(|| fetcher.next_step());
            fetcher.cancel();
            assert_eq!(Download::cached(&path).unwrap().received(), 1);
            assert_eq!(sleeper.join().unwrap(), Step::Done);
        });
    }
}
