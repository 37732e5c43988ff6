//! What the status and the headers of a response mean.

use std::ops::Range;

use super::error::FetchError;

/// How a body is compressed. The host decompresses it before it hands over the bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Not at all.
    Plain,
    /// With gzip.
    Gzip,
    /// With zlib.
    Deflate,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct ResponseHead {
    /// The bytes of the file that the body has, or `None` if it is the whole file.
    pub range: Option<Range<u64>>,
    pub size: Option<u64>,
    pub validator: Option<String>,
    pub encoding: Encoding,
}

impl ResponseHead {
    /// Returns `None` if ranges are of no use with this server. `requested` is the request's `Range`.
    pub fn parse(
        requested: Option<&Range<u64>>,
        status: u16,
        headers: &[(&str, &str)],
    ) -> Result<Option<Self>, FetchError> {
        let header = |name: &str| find_header(headers, name);
        let encoding = header("content-encoding").map(str::to_ascii_lowercase).filter(|name| name != "identity");
        let is_length_true = encoding.is_none() && header("transfer-encoding").is_none_or(|name| !is_chunked(name));
        let (range, size) = match (status, header("content-range").and_then(content_range)) {
            (200, _) => (None, header("content-length").filter(|_| is_length_true).and_then(|n| n.parse().ok())),
            (206, Some((Some(range), size))) if encoding.is_none() => (Some(range), size),
            // The range starts at or past the end of the file.
            (416, Some((None, Some(size)))) if requested.is_some_and(|requested| size <= requested.start) => {
                (Some(size..size), Some(size))
            }
            (206 | 416, _) if requested.is_some() => return Ok(None),
            _ => return Err(status_error(status)),
        };
        let encoding = match encoding.as_deref() {
            None => Encoding::Plain,
            Some("gzip" | "x-gzip") => Encoding::Gzip,
            Some("deflate") => Encoding::Deflate,
            Some(other) => {
                let reason = format!("the server compresses with {other}, which we didn't ask for");
                return Err(FetchError::permanent(reason));
            }
        };
        // A proxy may weaken an ETag on one response and not on the next.
        let tag = header("etag").map(|tag| tag.trim_start_matches("W/"));
        Ok(Some(Self { range, size, validator: tag.or(header("last-modified")).map(str::to_owned), encoding }))
    }
}

pub(crate) fn find_header<'a>(headers: &[(&str, &'a str)], name: &str) -> Option<&'a str> {
    headers.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value.trim())
}

fn status_error(status: u16) -> FetchError {
    let name = http::StatusCode::from_u16(status).map_or(status.to_string(), |code| code.to_string());
    let reason = format!("the server answered {name}");
    match status {
        408 | 429 | 500..600 => FetchError::transient(reason),
        _ => FetchError::permanent(reason),
    }
}

fn is_chunked(transfer_encoding: &str) -> bool {
    transfer_encoding.split(',').any(|name| name.trim().eq_ignore_ascii_case("chunked"))
}

/// The range and the size in `bytes 0-99/1234`. Either may be `*`.
fn content_range(value: &str) -> Option<(Option<Range<u64>>, Option<u64>)> {
    let (range, size) = value.strip_prefix("bytes")?.trim_start_matches([' ', '=']).split_once('/')?;
    let number = |text: &str| text.trim().parse::<u64>().ok();
    let range = range.split_once('-').and_then(|(first, last)| Some(number(first)?..number(last)?.checked_add(1)?));
    Some((range.filter(|range| !range.is_empty()), number(size)))
}
