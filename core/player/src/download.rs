//! The public form of a comic whose bytes the host fetches.

use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
#[cfg(not(target_family = "wasm"))]
use std::{path::Path, time::Duration};

use crate::Error;

/// Where a player and the host's network code meet. Clones share it, from any thread.
///
/// The host asks what is [`wanted`](Self::wanted), makes a request, reports the response with
/// [`begin`](Self::begin), and writes its body to the [`Response`]. Bytes may come at any offset and
/// in any order, so a host may as well ignore what is wanted, write one plain stream, and then
/// [`close`](Self::close). They go to a file, not the heap, except in a browser. New bytes are input, and so is a
/// close: call [`Player::frame`](crate::Player::frame) after them.
#[derive(Clone)]
pub struct Download(pub(crate) macf_source::Download);

/// The body of one response from the server.
pub struct Response(macf_source::Response);

// Released programs may rely on these. They aren't inferred, because the locks inside don't poison.
impl UnwindSafe for Download {}
impl RefUnwindSafe for Download {}
impl UnwindSafe for Response {}
impl RefUnwindSafe for Response {}

impl From<macf_source::Download> for Download {
    fn from(download: macf_source::Download) -> Self {
        Self(download)
    }
}

impl std::fmt::Debug for Download {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl Download {
    /// Keeps the bytes at `path`, with a small `path.ledger` beside it, and resumes from what is there.
    /// Use one path for one URL.
    #[cfg(not(target_family = "wasm"))]
    pub fn cached(path: impl AsRef<Path>) -> Result<Self, Error> {
        macf_source::Download::cached(path.as_ref()).map(Self).map_err(Error::of_io)
    }

    /// Keeps the bytes until the last clone is dropped: in a file in the system's temporary folder, or in memory in a
    /// browser.
    pub fn temporary() -> Result<Self, Error> {
        macf_source::Download::temporary().map(Self).map_err(Error::of_io)
    }

    /// The missing bytes that the player wants, most urgent first. While the size of the file is
    /// unknown, a range may reach past its end.
    pub fn wanted(&self) -> Vec<Range<u64>> {
        self.0.wanted()
    }

    /// Like [`wanted`](Self::wanted), but sleeps for up to `timeout` while nothing is.
    /// A [`close`](Self::close) on another thread ends the sleep.
    #[cfg(not(target_family = "wasm"))]
    pub fn wait_until_wanted(&self, timeout: Duration) -> Vec<Range<u64>> {
        self.0.wait_until_wanted(timeout)
    }

    /// Starts a response. `size` is that of the whole file, and `validator` its ETag or else its
    /// Last-Modified. If either differs from before, the file has changed: the old bytes are dropped,
    /// and earlier responses write nothing more. With no validator, bytes of an earlier run are dropped too.
    pub fn begin(&self, size: Option<u64>, validator: Option<&str>) -> Result<Response, Error> {
        self.0.begin(size, validator).map(Response).map_err(Error::of_io)
    }

    /// Says that no more bytes will come, and why. A player that needs more then reports an error
    /// with that reason, and goes on if the host [begins](Self::begin) again.
    pub fn close(&self, reason: &str) {
        self.0.close(reason);
    }

    /// How many bytes are here.
    pub fn received(&self) -> u64 {
        self.0.received()
    }

    /// The size of the whole file, once that is known.
    pub fn size(&self) -> Option<u64> {
        self.0.size()
    }

    /// Whether every byte is here, so that the comic plays offline.
    pub fn is_complete(&self) -> bool {
        self.0.is_complete()
    }
}

impl Response {
    /// Takes bytes of the file, from `offset` on. Returns `false` if the file has changed since this
    /// response began, so that it can be dropped.
    pub fn write(&self, offset: u64, bytes: &[u8]) -> Result<bool, Error> {
        self.0.write(offset, bytes).map_err(Error::of_io)
    }

    /// Sets the size of a file that was sent without one, once its stream has ended cleanly.
    pub fn finish(self, size: u64) -> Result<(), Error> {
        self.0.finish(size).map_err(Error::of_io)
    }
}
