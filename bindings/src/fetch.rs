//! The shell's end of a download.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError, TryLockError};

use macf_source::{Download, Encoding, Failure, Fetcher, Stop};

/// How a body is compressed. The shell undoes that before it writes the bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, uniffi::Enum)]
pub enum BodyEncoding {
    /// Not at all.
    Plain,
    /// With gzip.
    Gzip,
    /// With zlib.
    Deflate,
}

/// How a request failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, uniffi::Enum)]
pub enum FetchFault {
    /// The server gave no answer.
    Unreachable,
    /// The body broke off.
    Broken,
    /// No other try will mend it, as with a refused certificate.
    Lasting,
}

/// Says which requests to make, and takes their answers. It knows of ranges, retries and the cache.
///
/// On a thread of its own, the shell makes each `next_request`, gives the `answer`, and `write`s its body while that
/// `wants_more`. After each step it asks for a frame.
#[derive(uniffi::Object)]
pub struct NativeFetch {
    fetcher: Mutex<Option<Fetcher>>,
    stop: Stop,
}

impl NativeFetch {
    pub(crate) fn new(download: &Download) -> Arc<Self> {
        let stop = Stop::default();
        Arc::new(Self { fetcher: Mutex::new(Some(Fetcher::new(download.clone(), stop.clone()))), stop })
    }

    /// Lets go of the cache at once, even if the shell's thread is stuck in a socket, so that the same comic can be
    /// opened again.
    pub(crate) fn end(&self, download: &Download) {
        self.stop.end(download);
        drop(self.fetcher.lock().unwrap_or_else(PoisonError::into_inner).take());
    }

    pub(crate) fn has_given_up(&self) -> bool {
        match self.fetcher.try_lock() {
            Ok(fetcher) => fetcher.as_ref().is_none_or(|fetcher| fetcher.failure().is_some()),
            Err(error) => matches!(error, TryLockError::Poisoned(_)),
        }
    }

    fn with<T: Default>(&self, work: impl FnOnce(&mut Fetcher) -> T) -> T {
        let mut fetcher = self.fetcher.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(fetcher) = fetcher.as_mut().filter(|_| !self.stop.is_due()) else { return T::default() };
        crate::player::guarded(|| work(fetcher)).unwrap_or_else(|failure| {
            fetcher.fail(Failure::lasting(failure.reason));
            T::default()
        })
    }
}

#[uniffi::export]
impl NativeFetch {
    /// Sleeps until a GET is due, and gives its headers. Gives nothing once the download has ended or given up.
    pub fn next_request(&self) -> Option<HashMap<String, String>> {
        let request = self.with(Fetcher::next_request)?;
        Some(request.headers.into_iter().map(|(name, value)| (name.to_owned(), value)).collect())
    }

    /// Takes the status and the headers, after any redirects. Gives nothing if the body is of no use.
    pub fn answer(&self, status: i32, headers: HashMap<String, String>) -> Option<BodyEncoding> {
        let headers: Vec<_> = headers.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
        Some(match self.with(|fetcher| fetcher.answer(status.try_into().unwrap_or(0), &headers))? {
            Encoding::Plain => BodyEncoding::Plain,
            Encoding::Gzip => BodyEncoding::Gzip,
            Encoding::Deflate => BodyEncoding::Deflate,
        })
    }

    /// Whether to read on. It may sleep until that is known.
    pub fn wants_more(&self) -> bool {
        self.with(Fetcher::wants_more)
    }

    /// Takes the next bytes of the body. Gives whether they were its last.
    pub fn write(&self, bytes: Vec<u8>) -> bool {
        self.with(|fetcher| fetcher.write(&bytes))
    }

    /// Says that the body has ended without an error.
    pub fn finish(&self) {
        self.with(Fetcher::end);
    }

    /// Says that the request or its body has failed.
    pub fn fail(&self, fault: FetchFault, reason: String) {
        self.with(|fetcher| {
            fetcher.fail(match fault {
                FetchFault::Unreachable => Failure::unreachable(reason),
                FetchFault::Broken => Failure::passing(reason),
                FetchFault::Lasting => Failure::lasting(reason),
            })
        });
    }
}
