//! Makes the requests of a [`Fetcher`] with ureq.

use std::io::{ErrorKind, Read};
use std::sync::Arc;
use std::time::Duration;

use flate2::read::{MultiGzDecoder, ZlibDecoder};
use macf_source::{Encoding, Failure, Fetcher};
use ureq::Agent;
use ureq::tls::TlsConfig;

pub(super) type Body = Box<dyn Read + Send>;

pub(super) struct Client {
    agent: Agent,
    url: String,
}

impl Client {
    pub fn new(url: &str, timeout: Duration) -> Self {
        #[expect(deprecated, reason = "the other provider has post-quantum key exchange, and minutes of C to build")]
        let crypto = Arc::new(rustls::crypto::ring::default_provider());
        let config = Agent::config_builder()
            .http_status_as_error(false)
            .user_agent(concat!("macf/", env!("CARGO_PKG_VERSION")))
            .timeout_resolve(Some(timeout))
            .timeout_connect(Some(timeout))
            .timeout_per_read(Some(timeout))
            .timeout_per_write(Some(timeout))
            .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(crypto).build());
        Self { agent: config.build().new_agent(), url: url.to_owned() }
    }

    /// Makes requests until one has a body to read. Gives `None` once the fetcher has ended.
    pub fn next_body(&self, fetcher: &mut Fetcher) -> Option<Body> {
        loop {
            let headers = fetcher.next_request()?.headers.into_iter();
            let request = headers.fold(self.agent.get(&self.url), |request, (name, value)| request.header(name, value));
            let Ok(response) = request.call().map_err(|error| fetcher.fail(failure_of(error))) else { continue };
            let headers = response.headers().iter();
            let headers: Vec<_> =
                headers.filter_map(|(name, value)| Some((name.as_str(), value.to_str().ok()?))).collect();
            let Some(encoding) = fetcher.answer(response.status().as_u16(), &headers) else { continue };
            let body = response.into_body().into_reader();
            return Some(match encoding {
                Encoding::Plain => Box::new(body),
                Encoding::Gzip => Box::new(MultiGzDecoder::new(body)),
                Encoding::Deflate => Box::new(ZlibDecoder::new(body)),
            });
        }
    }
}

/// Reads a body for as long as the fetcher wants it, and calls `on_news` after each piece.
pub(super) fn read(mut body: Body, fetcher: &mut Fetcher, on_news: impl Fn()) {
    let mut buffer = vec![0; 64 << 10];
    while fetcher.wants_more() {
        let mut is_last = false;
        match body.read(&mut buffer).map_err(ureq::Error::from) {
            Ok(0) => fetcher.end(),
            Ok(count) => is_last = fetcher.write(&buffer[..count]),
            Err(ureq::Error::Timeout(_)) => fetcher.fail(Failure::passing("the server timed out")),
            Err(error) => fetcher.fail(Failure::passing(format!("the transfer broke off: {error}"))),
        }
        on_news();
        if is_last {
            // Reading on to the end lets the connection be used again.
            let _ = body.read(&mut buffer);
        }
    }
}

fn failure_of(error: ureq::Error) -> Failure {
    match error {
        ureq::Error::Timeout(_) => Failure::unreachable("the server timed out"),
        // This is how TLS refuses a certificate, which no second try will mend.
        ureq::Error::Io(error) if error.kind() == ErrorKind::InvalidData => Failure::lasting(error),
        ureq::Error::Io(error) => Failure::unreachable(format!("the connection failed: {error}")),
        ureq::Error::HostNotFound | ureq::Error::ConnectionFailed => {
            Failure::unreachable(format!("the connection failed: {error}"))
        }
        ureq::Error::Protocol(_) => Failure::passing(error),
        other => Failure::lasting(other),
    }
}
