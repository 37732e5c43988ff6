//! Carries out a fetcher's steps with ureq.

use std::io::{self, ErrorKind, Read};
use std::sync::Arc;
use std::time::Duration;

use flate2::read::{MultiGzDecoder, ZlibDecoder};
use macf_source::{BlockingFetcher, Encoding, FetchError, RedirectChain, Step};
use ureq::http::Response;
use ureq::tls::TlsConfig;
use ureq::{Agent, Body};

const BUFFER_SIZE: usize = 64 << 10;

pub(super) struct Transfer {
    fetcher: Arc<BlockingFetcher>,
    agent: Agent,
    url: String,
    body: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    is_done: bool,
}

impl Transfer {
    pub fn new(fetcher: Arc<BlockingFetcher>, url: &str, timeout: Duration) -> Self {
        #[expect(deprecated, reason = "the other provider has post-quantum key exchange, and minutes of C to build")]
        let crypto = Arc::new(rustls::crypto::ring::default_provider());
        let config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .user_agent(concat!("macf/", env!("CARGO_PKG_VERSION")))
            .timeout_resolve(Some(timeout))
            .timeout_connect(Some(timeout))
            .timeout_per_read(Some(timeout))
            .timeout_per_write(Some(timeout))
            .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(crypto).build());
        let agent = config.build().new_agent();
        Self {
            fetcher,
            agent,
            url: url.to_owned(),
            body: Box::new(io::empty()),
            buffer: vec![0; BUFFER_SIZE],
            is_done: false,
        }
    }

    pub fn is_done(&self) -> bool {
        self.is_done
    }

    /// Waits for the next step, and carries it out.
    pub fn step(&mut self) {
        match self.fetcher.next_step() {
            Step::Request { headers } => match self.get(headers) {
                Ok(response) => self.receive(response),
                Err(error) => self.fetcher.fail(error),
            },
            Step::Read => self.read(),
            Step::Close => self.body = Box::new(io::empty()),
            Step::Done => self.is_done = true,
        }
    }

    fn get(&self, headers: Vec<(String, String)>) -> Result<Response<Body>, FetchError> {
        let mut chain = RedirectChain::new(&self.url, headers)?.allowing_http();
        loop {
            let mut request = self.agent.get(chain.url());
            for (name, value) in chain.headers() {
                request = request.header(name, value);
            }
            let response = request.call().map_err(request_error)?;
            let is_redirect = chain.follow(response.status().as_u16(), &headers_of(&response))?;
            if !is_redirect {
                return Ok(response);
            }
            // Reading a short body to its end lets the connection be used again.
            let _ = io::copy(&mut response.into_body().into_reader().take(BUFFER_SIZE as u64), &mut io::sink());
        }
    }

    fn receive(&mut self, response: Response<Body>) {
        let encoding = self.fetcher.receive_head(response.status().as_u16(), &headers_of(&response));
        let body = response.into_body().into_reader();
        self.body = match encoding {
            None | Some(Encoding::Plain) => Box::new(body),
            Some(Encoding::Gzip) => Box::new(MultiGzDecoder::new(body)),
            Some(Encoding::Deflate) => Box::new(ZlibDecoder::new(body)),
        };
    }

    fn read(&mut self) {
        match self.body.read(&mut self.buffer).map_err(ureq::Error::from) {
            Ok(0) => self.fetcher.end_body(),
            Ok(count) => self.fetcher.receive_bytes(&self.buffer[..count]),
            Err(ureq::Error::Timeout(_)) => self.fetcher.fail(FetchError::transient("the server timed out")),
            Err(error) => self.fetcher.fail(FetchError::transient(format!("the transfer broke off: {error}"))),
        }
    }
}

fn headers_of(response: &Response<Body>) -> Vec<(&str, &str)> {
    response.headers().iter().filter_map(|(name, value)| Some((name.as_str(), value.to_str().ok()?))).collect()
}

fn request_error(error: ureq::Error) -> FetchError {
    match error {
        ureq::Error::Timeout(_) => FetchError::unreachable("the server timed out"),
        // This is how TLS refuses a certificate.
        ureq::Error::Io(error) if error.kind() == ErrorKind::InvalidData => FetchError::permanent(error),
        ureq::Error::Io(error) => FetchError::unreachable(format!("the connection failed: {error}")),
        ureq::Error::HostNotFound | ureq::Error::ConnectionFailed => {
            FetchError::unreachable(format!("the connection failed: {error}"))
        }
        ureq::Error::Protocol(_) => FetchError::transient(error),
        other => FetchError::permanent(other),
    }
}
