//! The data of a resource: Base64 in every ordinary form, and its MD5.

use std::ops::Range;

use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use base64::{Engine, alphabet};
use md5::{Digest, Md5};

use crate::json::Text;
use crate::{Error, Limit, Limits, Resource};

/// A multiple of four characters, in UTF-16 too, so that a plain chunk decodes alone.
const CHUNK_BYTES: u64 = 256 << 10;
const LENIENT: GeneralPurpose = GeneralPurpose::new(
    &alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

/// A resource with its data.
#[derive(Clone, Debug, PartialEq)]
pub struct Payload {
    /// Its id and path.
    pub resource: Resource,
    /// The decoded bytes, not yet compared with the hash.
    pub bytes: Vec<u8>,
    /// The hash that the file states.
    pub hash: Option<String>,
    /// Where it lies in the file, from `{` through `}`.
    pub span: Range<u64>,
}

impl Payload {
    /// Refuses data that is not what its hash says.
    pub fn verify(&self) -> Result<(), Error> {
        let Some(stated) = &self.hash else { return Ok(()) };
        let actual = md5_hex(&self.bytes);
        if stated.trim().eq_ignore_ascii_case(&actual) {
            return Ok(());
        }
        let id = &self.resource.id;
        Err(Error::Damaged(format!("the resource {id:?} is damaged: its MD5 is {actual}, but its hash is {stated:?}")))
    }
}

/// The MD5 of the bytes, in lower-case hex.
pub fn md5_hex(bytes: &[u8]) -> String {
    Md5::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Decodes the JSON string at `span`, a chunk at a time.
pub(crate) fn decode(text: Text<'_>, span: Range<u64>, id: &str, limits: &Limits) -> Result<Vec<u8>, Error> {
    let unit = text.encoding.unit_size();
    let inner = span.start + unit..span.end - unit;
    let check = |bytes: u64| limits.check(Limit::ResourceBytes, bytes, || format!("the resource {id:?}"));
    let max_bytes = (inner.end - inner.start) / unit / 4 * 3;
    // Line ends and escapes add far less than a quarter, so this much is refused without being read.
    check((max_bytes / 5 * 4).saturating_sub(1024))?;

    let damaged = |cause: String| Error::Damaged(format!("the data of the resource {id:?} is not Base64: {cause}"));
    let mut decoder = Decoder::default();
    decoder.bytes.try_reserve_exact(max_bytes as usize + 3).map_err(|error| Error::Io(error.to_string()))?;
    let mut buffer = vec![0; CHUNK_BYTES.min(inner.end - inner.start) as usize];
    for start in inner.clone().step_by(CHUNK_BYTES as usize) {
        let chunk = &mut buffer[..CHUNK_BYTES.min(inner.end - start) as usize];
        text.source.read_at(start, chunk)?;
        let units = text.encoding.narrow(chunk);
        decoder.feed(if start == inner.start { without_data_prefix(&units) } else { &units }).map_err(damaged)?;
        check(decoder.bytes.len() as u64)?;
    }
    decoder.flush(decoder.clean.len()).map_err(damaged)?;
    check(decoder.bytes.len() as u64)?;
    Ok(decoder.bytes)
}

fn without_data_prefix(units: &[u8]) -> &[u8] {
    let is_url = units.trim_ascii_start().get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case(b"data:"));
    is_url.then(|| memchr::memchr(b',', units)).flatten().map_or(units, |comma| &units[comma + 1..])
}

#[derive(Default)]
struct Decoder {
    bytes: Vec<u8>,
    /// Characters of the standard alphabet that wait for their group of four.
    clean: Vec<u8>,
    /// A JSON escape that has begun, with its backslash.
    escape: Vec<u8>,
}

impl Decoder {
    fn feed(&mut self, units: &[u8]) -> Result<(), String> {
        let decoded = self.bytes.len();
        let aligned = self.clean.is_empty() && self.escape.is_empty() && units.len().is_multiple_of(4);
        if aligned && LENIENT.decode_vec(units, &mut self.bytes).is_ok() {
            return Ok(());
        }
        self.bytes.truncate(decoded);
        for &unit in units {
            match self.unescape(unit) {
                None | Some(b' ' | b'\t' | b'\r' | b'\n') => {}
                // Padding ends a run; some writers encode a file in several.
                Some(b'=') => self.flush(self.clean.len())?,
                Some(b'-') => self.clean.push(b'+'),
                Some(b'_') => self.clean.push(b'/'),
                Some(unit @ (b'A'..=b'Z' | b'a'..=b'z' | b'0'..=b'9' | b'+' | b'/')) => self.clean.push(unit),
                Some(unit) => return Err(format!("it holds `{}`", unit.escape_ascii())),
            }
        }
        self.flush(self.clean.len() / 4 * 4)
    }

    fn unescape(&mut self, unit: u8) -> Option<u8> {
        if self.escape.is_empty() && unit != b'\\' {
            return Some(unit);
        }
        self.escape.push(unit);
        let meant = match self.escape[1..] {
            [] => return None,
            [b'u', ref digits @ ..] if digits.len() < 4 => return None,
            [b'u', ref digits @ ..] => {
                std::str::from_utf8(digits).ok().and_then(|hex| u8::from_str_radix(hex, 16).ok()).unwrap_or(0xff)
            }
            [b'n' | b'r' | b't'] => b' ',
            [b'/'] => b'/',
            _ => b'\\',
        };
        self.escape.clear();
        Some(meant)
    }

    fn flush(&mut self, count: usize) -> Result<(), String> {
        LENIENT.decode_vec(&self.clean[..count], &mut self.bytes).map_err(|_| "a character is missing or extra")?;
        self.clean.drain(..count);
        Ok(())
    }
}
