//! What the status and the headers of an answer mean.

use std::ops::Range;

/// Why a request brought nothing, or not all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// What to tell the user.
    pub reason: String,
    /// Whether the same request may succeed later.
    pub is_worth_retrying: bool,
    /// Whether the server gave no answer at all.
    pub is_unreachable: bool,
}

impl Failure {
    /// The server gave no answer.
    pub fn unreachable(reason: impl ToString) -> Self {
        Self { is_unreachable: true, ..Self::passing(reason) }
    }

    /// Another try may mend it.
    pub fn passing(reason: impl ToString) -> Self {
        Self { reason: reason.to_string(), is_worth_retrying: true, is_unreachable: false }
    }

    /// No other try will mend it.
    pub fn lasting(reason: impl ToString) -> Self {
        Self { is_worth_retrying: false, ..Self::passing(reason) }
    }
}

/// How a body is compressed. The host undoes that before it writes the bytes.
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
pub(crate) struct Answer {
    /// The bytes of the file that the body has, or `None` if it is the whole file.
    pub range: Option<Range<u64>>,
    pub size: Option<u64>,
    pub validator: Option<String>,
    pub encoding: Encoding,
}

impl Answer {
    /// Gives `None` if ranges are of no use with this server. `asked` is the range that was requested.
    pub fn read(asked: Option<&Range<u64>>, status: u16, headers: &[(&str, &str)]) -> Result<Option<Self>, Failure> {
        let header = |name: &str| headers.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, v)| v.trim());
        let encoding = header("content-encoding").map(str::to_ascii_lowercase).filter(|name| name != "identity");
        let is_length_true = encoding.is_none() && header("transfer-encoding").is_none_or(|name| !is_chunked(name));
        let (range, size) = match (status, header("content-range").and_then(content_range)) {
            (200, _) => (None, header("content-length").filter(|_| is_length_true).and_then(|n| n.parse().ok())),
            (206, Some((Some(range), size))) if encoding.is_none() => (Some(range), size),
            // The range starts at or past the end of the file.
            (416, Some((None, Some(size)))) if asked.is_some_and(|asked| size <= asked.start) => {
                (Some(size..size), Some(size))
            }
            (206 | 416, _) if asked.is_some() => return Ok(None),
            _ => {
                let name = http::StatusCode::from_u16(status).map_or(status.to_string(), |code| code.to_string());
                let is_worth_retrying = matches!(status, 408 | 429 | 500..600);
                return Err(Failure { is_worth_retrying, ..Failure::passing(format!("the server answered {name}")) });
            }
        };
        let encoding = match encoding.as_deref() {
            None => Encoding::Plain,
            Some("gzip" | "x-gzip") => Encoding::Gzip,
            Some("deflate") => Encoding::Deflate,
            Some(other) => {
                return Err(Failure::lasting(format!("the server compresses with {other}, which we didn't ask for")));
            }
        };
        // A proxy may weaken an ETag on one answer and not on the next.
        let tag = header("etag").map(|tag| tag.trim_start_matches("W/"));
        Ok(Some(Self { range, size, validator: tag.or(header("last-modified")).map(str::to_owned), encoding }))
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
