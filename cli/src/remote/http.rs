//! One request, and what its answer means.

use std::io::{ErrorKind, Read};
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use flate2::read::{MultiGzDecoder, ZlibDecoder};
use ureq::http::{Response, StatusCode};
use ureq::tls::TlsConfig;
use ureq::{Agent, Body};

pub(super) struct Client {
    agent: Agent,
    url: String,
    /// Cleared for a server that answers a range with a piece of compressed bytes, which is of no use.
    asks_for_ranges: bool,
}

pub(super) struct Answer {
    pub body: Box<dyn Read + Send>,
    /// The bytes of the file that the body has, or `None` if it is the whole file.
    pub range: Option<Range<u64>>,
    pub size: Option<u64>,
    pub validator: Option<String>,
}

#[derive(Debug)]
pub(super) struct Failure {
    pub reason: String,
    pub is_worth_retrying: bool,
    /// Whether the server gave no answer at all.
    pub is_unreachable: bool,
}

impl Failure {
    pub fn passing(reason: impl ToString) -> Self {
        Self { reason: reason.to_string(), is_worth_retrying: true, is_unreachable: false }
    }

    pub fn of_body(error: std::io::Error) -> Self {
        match error.into() {
            ureq::Error::Timeout(_) => Self::passing("the server timed out"),
            error => Self::passing(format!("the transfer broke off: {error}")),
        }
    }

    pub fn lasting(reason: impl ToString) -> Self {
        Self { is_worth_retrying: false, ..Self::passing(reason) }
    }
}

impl From<ureq::Error> for Failure {
    fn from(error: ureq::Error) -> Self {
        let unreachable = |reason: String| Self { is_unreachable: true, ..Self::passing(reason) };
        match error {
            ureq::Error::Timeout(_) => unreachable("the server timed out".to_owned()),
            // This is how TLS refuses a certificate, which no second try will mend.
            ureq::Error::Io(error) if error.kind() == ErrorKind::InvalidData => Self::lasting(error),
            ureq::Error::Io(error) => unreachable(format!("the connection failed: {error}")),
            ureq::Error::HostNotFound | ureq::Error::ConnectionFailed => {
                unreachable(format!("the connection failed: {error}"))
            }
            ureq::Error::Protocol(_) => Self::passing(error),
            other => Self::lasting(other),
        }
    }
}

impl Client {
    pub fn new(url: &str, timeout: Duration) -> Self {
        #[expect(deprecated, reason = "the other provider has post-quantum key exchange, and minutes of C to build")]
        let crypto = Arc::new(rustls::crypto::ring::default_provider());
        let config = Agent::config_builder()
            .http_status_as_error(false)
            .user_agent(concat!("macf/", env!("CARGO_PKG_VERSION")))
            .accept_encoding("identity")
            .timeout_resolve(Some(timeout))
            .timeout_connect(Some(timeout))
            .timeout_per_read(Some(timeout))
            .timeout_per_write(Some(timeout))
            .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(crypto).build());
        Self { agent: config.build().new_agent(), url: url.to_owned(), asks_for_ranges: true }
    }

    pub fn get(&mut self, range: &Range<u64>) -> Result<Answer, Failure> {
        let mut request = self.agent.get(&self.url);
        if self.asks_for_ranges {
            request = request.header("Range", format!("bytes={}-{}", range.start, range.end - 1));
        }
        let response = request.call()?;
        let encoding =
            header(&response, "content-encoding").map(str::to_ascii_lowercase).filter(|name| name != "identity");
        let content_range = header(&response, "content-range").and_then(content_range);
        let (range, size) = match (response.status(), content_range) {
            (StatusCode::OK, _) => (None, response.body().content_length().filter(|_| encoding.is_none())),
            (StatusCode::PARTIAL_CONTENT, Some((Some(range), size))) if encoding.is_none() => (Some(range), size),
            // The range starts at or past the end of the file.
            (StatusCode::RANGE_NOT_SATISFIABLE, Some((None, Some(size)))) if size <= range.start => {
                (Some(size..size), Some(size))
            }
            (StatusCode::PARTIAL_CONTENT | StatusCode::RANGE_NOT_SATISFIABLE, _) if self.asks_for_ranges => {
                self.asks_for_ranges = false;
                return self.get(range);
            }
            (status, _) => {
                let is_worth_retrying = status.is_server_error() || matches!(status.as_u16(), 408 | 429);
                return Err(Failure { is_worth_retrying, ..Failure::passing(format!("the server answered {status}")) });
            }
        };
        // A proxy may weaken an ETag on one answer and not on the next.
        let tag = header(&response, "etag").map(|tag| tag.trim_start_matches("W/"));
        let validator = tag.or(header(&response, "last-modified")).map(str::to_owned);
        let body = response.into_body().into_reader();
        let body: Box<dyn Read + Send> = match encoding.as_deref() {
            None => Box::new(body),
            Some("gzip" | "x-gzip") => Box::new(MultiGzDecoder::new(body)),
            Some("deflate") => Box::new(ZlibDecoder::new(body)),
            Some(other) => {
                return Err(Failure::lasting(format!("the server compresses with {other}, which we didn't ask for")));
            }
        };
        Ok(Answer { body, range, size, validator })
    }
}

fn header<'r>(response: &'r Response<Body>, name: &str) -> Option<&'r str> {
    response.headers().get(name)?.to_str().ok().map(str::trim)
}

/// The range and the size in `bytes 0-99/1234`. Either may be `*`.
fn content_range(value: &str) -> Option<(Option<Range<u64>>, Option<u64>)> {
    let (range, size) = value.strip_prefix("bytes")?.trim_start_matches([' ', '=']).split_once('/')?;
    let number = |text: &str| text.trim().parse::<u64>().ok();
    let range = range.split_once('-').and_then(|(first, last)| Some(number(first)?..number(last)?.checked_add(1)?));
    Some((range.filter(|range| !range.is_empty()), number(size)))
}
