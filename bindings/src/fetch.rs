//! The shell's end of a download: the fetcher's steps, and the rules for redirects.

use std::collections::HashMap;
use std::sync::Arc;

use macf_source::{BlockingFetcher, Download, Encoding, FetchError, RedirectChain, Step};
use parking_lot::Mutex;

use crate::panics::catch_panic;

/// What the shell is to do next. At most one response is open at a time.
#[derive(Clone, Debug, PartialEq, Eq, uniffi::Enum)]
pub enum FetchStep {
    /// GET the comic's URL, following redirects. Report `receive_head` or `fail`.
    Request {
        /// What to send beside the app's own headers.
        headers: HashMap<String, String>,
    },
    /// Read once from the body. Report `receive_bytes`, `end_body` or `fail`.
    Read,
    /// Close the response, if there is one.
    Close,
    /// Close the response, if there is one, and end the thread.
    Done,
}

/// How a body is compressed. The shell decompresses it before it hands over the bytes.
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
pub enum FetchErrorKind {
    /// The server sent no response.
    Unreachable,
    /// The body broke off.
    Transient,
    /// Trying again won't help, as with a refused certificate.
    Permanent,
}

/// Decides on ranges, retries and the cache.
///
/// On a thread of its own, the shell carries out each `next_step`, reports its result, and requests a frame.
#[derive(uniffi::Object)]
pub struct NativeFetch(BlockingFetcher);

impl NativeFetch {
    pub(crate) fn new(download: &Download) -> Arc<Self> {
        Arc::new(Self(BlockingFetcher::new(download)))
    }

    /// Closes the download, and lets go of its cache at once.
    pub(crate) fn cancel(&self) {
        self.0.cancel();
    }

    pub(crate) fn has_given_up(&self) -> bool {
        self.0.error().is_some()
    }

    /// A panic ends the download with an error, and never reaches the shell.
    fn call<T>(&self, call: impl FnOnce(&BlockingFetcher) -> T) -> Option<T> {
        match catch_panic(|| call(&self.0)) {
            Ok(result) => Some(result),
            Err(panic) => {
                let _ = catch_panic(|| self.0.fail(FetchError::permanent(panic.reason)));
                None
            }
        }
    }
}

#[uniffi::export]
impl NativeFetch {
    /// Sleeps until there is something to do.
    pub fn next_step(&self) -> FetchStep {
        match self.call(BlockingFetcher::next_step) {
            Some(Step::Request { headers }) => FetchStep::Request { headers: headers.into_iter().collect() },
            Some(Step::Read) => FetchStep::Read,
            Some(Step::Close) => FetchStep::Close,
            Some(Step::Done) | None => FetchStep::Done,
        }
    }

    /// Takes the status and the headers, after any redirects. Returns nothing if the body won't be read.
    pub fn receive_head(&self, status: i32, headers: HashMap<String, String>) -> Option<BodyEncoding> {
        let encoding = self.call(|fetcher| fetcher.receive_head(status_code(status), &header_list(&headers)))??;
        Some(match encoding {
            Encoding::Plain => BodyEncoding::Plain,
            Encoding::Gzip => BodyEncoding::Gzip,
            Encoding::Deflate => BodyEncoding::Deflate,
        })
    }

    /// Takes the next bytes of the body.
    pub fn receive_bytes(&self, bytes: Vec<u8>) {
        self.call(|fetcher| fetcher.receive_bytes(&bytes));
    }

    /// Says that the body has ended without an error.
    pub fn end_body(&self) {
        self.call(BlockingFetcher::end_body);
    }

    /// Says that the request or its body has failed.
    pub fn fail(&self, kind: FetchErrorKind, reason: String) {
        let error = match kind {
            FetchErrorKind::Unreachable => FetchError::unreachable(reason),
            FetchErrorKind::Transient => FetchError::transient(reason),
            FetchErrorKind::Permanent => FetchError::permanent(reason),
        };
        self.call(|fetcher| fetcher.fail(error));
    }
}

/// Where a GET goes next.
#[derive(Clone, Debug, PartialEq, Eq, uniffi::Enum)]
#[expect(missing_docs, reason = "the fields are described with their variant")]
pub enum RedirectStep {
    /// Request this URL with exactly these headers, and wait this long for the connection and for each read.
    Request { url: String, headers: HashMap<String, String>, timeout_milliseconds: i32 },
    /// The response is no redirect, and so it is the result.
    Arrived,
    /// Fail with a permanent error, for this reason.
    Refused { reason: String },
}

/// One GET and its redirects, for an HTTP client that has been told not to follow them itself.
#[derive(uniffi::Object)]
pub struct NativeRedirects(Result<Mutex<RedirectChain>, FetchError>);

#[uniffi::export]
impl NativeRedirects {
    /// Starts at `url`, with the app's headers and the fetcher's.
    #[uniffi::constructor]
    pub fn new(url: String, headers: HashMap<String, String>) -> Self {
        Self(RedirectChain::new(&url, headers.into_iter().collect()).map(Mutex::new))
    }

    /// The request to make now, or why the URL is refused.
    pub fn current(&self) -> RedirectStep {
        match &self.0 {
            Ok(chain) => {
                let chain = chain.lock();
                RedirectStep::Request {
                    url: chain.url().to_owned(),
                    headers: chain.headers().cloned().collect(),
                    timeout_milliseconds: macf_source::TIMEOUT.as_millis() as i32,
                }
            }
            Err(error) => RedirectStep::Refused { reason: error.reason.clone() },
        }
    }

    /// Takes the status and the headers of the response to the current request.
    pub fn follow(&self, status: i32, headers: HashMap<String, String>) -> RedirectStep {
        let Ok(chain) = &self.0 else { return self.current() };
        let is_redirect = chain.lock().follow(status_code(status), &header_list(&headers));
        match is_redirect {
            Ok(true) => self.current(),
            Ok(false) => RedirectStep::Arrived,
            Err(error) => RedirectStep::Refused { reason: error.reason },
        }
    }
}

fn status_code(status: i32) -> u16 {
    status.try_into().unwrap_or(0)
}

fn header_list(headers: &HashMap<String, String>) -> Vec<(&str, &str)> {
    headers.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect()
}
