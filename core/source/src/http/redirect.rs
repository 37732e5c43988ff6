//! Which redirects are followed, and with which headers.

use super::error::FetchError;
use super::head::find_header;
use super::url::Url;

const MAX_REDIRECTS: u32 = 10;
/// Any other header may be a credential of the app's.
const HEADERS_FOR_ANY_SERVER: [&str; 3] = ["range", "accept-encoding", "user-agent"];

/// One GET and the redirects that it leads to, for an HTTP client that has been told not to follow them itself.
///
/// It follows at most 10, only to http or https, and by default never from https to http. The app's headers go only to the first
/// server.
pub struct RedirectChain {
    first: Url,
    current: Url,
    /// The first is passed on as the app wrote it.
    current_text: String,
    headers: Vec<(String, String)>,
    redirects: u32,
    may_leave_https: bool,
}

impl RedirectChain {
    /// Starts at `url`, with the app's headers and the fetcher's.
    pub fn new(url: &str, headers: Vec<(String, String)>) -> Result<Self, FetchError> {
        let first = Url::parse(url).filter(Url::is_http).ok_or_else(not_http)?;
        Ok(Self {
            current: first.clone(),
            first,
            current_text: url.to_owned(),
            headers,
            redirects: 0,
            may_leave_https: false,
        })
    }

    /// Also follows a redirect from https to http. The app's headers aren't sent there.
    pub fn allowing_http(self) -> Self {
        Self { may_leave_https: true, ..self }
    }

    /// The URL to request now.
    pub fn url(&self) -> &str {
        &self.current_text
    }

    /// The headers to send to that URL.
    pub fn headers(&self) -> impl Iterator<Item = &(String, String)> {
        let has_left_https = self.first.scheme == "https" && self.current.scheme != "https";
        let is_first_server = self.redirects == 0 || (self.current.is_same_server(&self.first) && !has_left_https);
        self.headers.iter().filter(move |(name, _)| {
            is_first_server || HEADERS_FOR_ANY_SERVER.iter().any(|allowed| name.eq_ignore_ascii_case(allowed))
        })
    }

    /// Takes a response's status and headers. Returns `true` if it is a redirect, and [`url`](Self::url) is now its
    /// target, or `false` if it is the final response.
    pub fn follow(&mut self, status: u16, headers: &[(&str, &str)]) -> Result<bool, FetchError> {
        let (300..=303 | 307 | 308, Some(location)) = (status, find_header(headers, "location")) else {
            return Ok(false);
        };
        if self.redirects == MAX_REDIRECTS {
            return Err(FetchError::permanent(format!("the server redirects more than {MAX_REDIRECTS} times")));
        }
        let target = self.current.join(location);
        if self.current.scheme == "https" && target.scheme != "https" && !self.may_leave_https {
            return Err(FetchError::permanent("the server redirects away from https"));
        }
        if !target.is_http() {
            return Err(FetchError::permanent("the server redirects to a URL that is not http or https"));
        }
        self.redirects += 1;
        self.current_text = target.to_string();
        self.current = target;
        Ok(true)
    }
}

fn not_http() -> FetchError {
    FetchError::permanent("the URL is not http or https")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chain(url: &str) -> RedirectChain {
        let names = ["Authorization", "Range", "X-Token", "accept-encoding", "User-Agent"];
        RedirectChain::new(url, names.map(|name| (name.to_owned(), "1".to_owned())).into()).unwrap()
    }

    #[test]
    fn a_chain_that_allows_http_leaves_https_without_the_apps_headers() {
        let mut chain = chain("https://a.example/c").allowing_http();
        assert!(redirect(&mut chain, "http://a.example/c").unwrap());
        assert_eq!(chain.url(), "http://a.example/c");
        assert!(chain.headers().all(|(name, _)| name != "Authorization"));
        assert!(redirect(&mut chain, "ftp://a.example/c").is_err());
    }

    fn redirect(chain: &mut RedirectChain, location: &str) -> Result<bool, FetchError> {
        chain.follow(302, &[("Location", location)])
    }

    fn header_names(chain: &RedirectChain) -> Vec<&str> {
        chain.headers().map(|(name, _)| name.as_str()).collect()
    }

    #[test]
    fn only_a_redirect_with_a_location_is_followed() {
        for status in [300, 301, 302, 303, 307, 308] {
            assert_eq!(chain("http://a/").follow(status, &[("LOCATION", "/b")]), Ok(true));
            assert_eq!(chain("http://a/").follow(status, &[]), Ok(false));
        }
        for status in [200, 201, 304, 404] {
            assert_eq!(chain("http://a/").follow(status, &[("Location", "/b")]), Ok(false));
        }
    }

    #[test]
    fn ten_are_followed_and_the_next_is_refused() {
        let mut chain = chain("http://a/");
        for _ in 0..10 {
            assert_eq!(redirect(&mut chain, "x/"), Ok(true));
        }
        assert_eq!(chain.url(), "http://a/x/x/x/x/x/x/x/x/x/x/");
        assert_eq!(redirect(&mut chain, "x/"), Err(FetchError::permanent("the server redirects more than 10 times")));
    }

    #[test]
    fn https_is_never_left_even_if_the_chain_began_with_http() {
        for first in ["HTTPS://a/", "http://a/"] {
            let mut chain = chain(first);
            assert_eq!(redirect(&mut chain, "Https://b/"), Ok(true));
            assert_eq!((redirect(&mut chain, "//c/d"), chain.url()), (Ok(true), "https://c/d"));
            let refusal = Err(FetchError::permanent("the server redirects away from https"));
            assert_eq!(redirect(&mut chain, "http://c/d"), refusal);
        }
    }

    #[test]
    fn only_http_and_https_are_requested() {
        for url in ["file:///comic.macf", "ftp://a/", "content://a/b", "data:,x", "http:b", "http:///b"] {
            assert_eq!(RedirectChain::new(url, Vec::new()).err(), Some(not_http()), "{url}");
            assert!(redirect(&mut chain("http://a/"), url).unwrap_err().reason.contains("not http"), "{url}");
        }
        assert_eq!(RedirectChain::new("comic.macf", Vec::new()).err(), Some(not_http()));
    }

    #[test]
    fn the_apps_headers_go_only_to_the_first_server() {
        let same = ["/b", "http://A/b", "http://a:80/b", "https://a/b", "https://a:443", "http://user@a/"];
        let other = ["//b/", "http://a:81/", "https://a:80/", "//a.b/", "//a@b/", "//b#@a/", "//b?@a/", "//b\\@a/"];
        for location in same {
            let mut chain = chain("http://a/");
            redirect(&mut chain, location).unwrap();
            assert_eq!(header_names(&chain).len(), 5, "{location}");
        }
        for location in other {
            let mut chain = chain("http://a/");
            redirect(&mut chain, location).unwrap();
            assert_eq!(header_names(&chain), ["Range", "accept-encoding", "User-Agent"], "{location}");
        }
    }

    #[test]
    fn the_first_url_is_passed_on_as_it_is() {
        let url = "HTTP://bücher.test/a/../my comic.macf#page";
        assert_eq!((chain(url).url(), header_names(&chain(url)).len()), (url, 5));
    }
}
