//! The bytes of a file as text, and the line and column of an error in it.

use std::borrow::Cow;
use std::ops::Range;

use super::encoding::{Encoding, utf16_units};
use super::syntax::SyntaxError;
use super::{Part, Value};
use crate::{Error, FIRST_REQUEST, ReadError, Source};

const NOT_UTF8: &str =
    "the text is not UTF-8; if it is in an older encoding such as GBK, Shift-JIS or Latin-1, save it as UTF-8";

/// The text of a small JSON file other than a comic, which may have a byte order mark or be UTF-16.
pub fn json_text(bytes: Vec<u8>) -> Result<String, Error> {
    let (encoding, start) = Encoding::of(&bytes);
    Text { source: &bytes, encoding, start: start as u64 }.read(start as u64..bytes.len() as u64)
}

/// A source whose encoding is known.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub source: &'a dyn Source,
    pub encoding: Encoding,
    /// The first byte after the byte order mark.
    pub start: u64,
}

impl<'a> Text<'a> {
    /// Tells the encoding from the first bytes.
    pub fn open(source: &'a dyn Source) -> Result<Self, ReadError> {
        let size = source.size().unwrap_or(u64::MAX);
        let signature = 0..size.min(4);
        if let Some(missing) = source.missing(signature.clone()) {
            return Err(ReadError::NeedBytes(missing.start..size.min(FIRST_REQUEST)));
        }
        let (encoding, start) = Encoding::detect(&source.read(signature)?)?;
        Ok(Self { source, encoding, start })
    }

    /// The `id` of an object.
    pub fn id_of(&self, part: &Part) -> Option<String> {
        let text = self.read(part.member("id")?.span.clone()).ok()?;
        Value(&text).text().map(Cow::into_owned).filter(|id| !id.is_empty())
    }

    /// The text of `span`, with `filler` in place of each of the parts in it.
    pub fn read_around<'p>(
        &self,
        span: Range<u64>,
        parts: impl Iterator<Item = &'p Part>,
        filler: &str,
    ) -> Result<String, Error> {
        let (mut text, mut start) = (String::new(), span.start);
        for part in parts {
            text += &self.read(start..part.span.start)?;
            text += filler;
            start = part.span.end;
        }
        Ok(text + &self.read(start..span.end)?)
    }

    /// The text of bytes that have arrived.
    pub fn read(&self, span: Range<u64>) -> Result<String, Error> {
        let bytes = self.source.read(span.clone())?;
        let (valid, cause) = match self.encoding {
            Encoding::Utf8 => match String::from_utf8(bytes) {
                Ok(text) => return Ok(text),
                Err(error) => (error.utf8_error().valid_up_to(), NOT_UTF8),
            },
            Encoding::Utf16 { big_endian } => {
                let characters = || char::decode_utf16(utf16_units(&bytes, big_endian));
                if let Ok(text) = characters().collect() {
                    return Ok(text);
                }
                let valid: usize = characters().map_while(Result::ok).map(char::len_utf16).sum();
                (valid * 2, "the text is not valid UTF-16")
            }
        };
        Err(self.error(SyntaxError { offset: span.start + valid as u64, cause: cause.to_owned() }))
    }

    /// In Shift-JIS and GBK, half of a character can look like a backslash, and so break the syntax
    /// a little further on. Then the encoding is the error.
    fn wrong_encoding_before(&self, offset: u64) -> Option<SyntaxError> {
        let near = offset.saturating_sub(256).max(self.start)..offset;
        if self.encoding != Encoding::Utf8 || near.is_empty() || self.source.missing(near.clone()).is_some() {
            return None;
        }
        let bytes = self.source.read(near.clone()).ok()?;
        let first = bytes.iter().position(u8::is_ascii)?;
        let error = std::str::from_utf8(&bytes[first..]).err().filter(|error| error.error_len().is_some())?;
        Some(SyntaxError { offset: near.start + (first + error.valid_up_to()) as u64, cause: NOT_UTF8.to_owned() })
    }

    /// Adds the line and column to a syntax error. They are counted only now, since a valid file never needs them.
    pub fn error(&self, error: SyntaxError) -> Error {
        const CHUNK_BYTES: u64 = 1 << 20;
        let error = self.wrong_encoding_before(error.offset).unwrap_or(error);
        let (mut line, mut column, mut previous) = (1, 1, 0);
        for start in (self.start..error.offset).step_by(CHUNK_BYTES as usize) {
            let chunk = start..error.offset.min(start + CHUNK_BYTES);
            let bytes = self.source.missing(chunk.clone()).is_none().then(|| self.source.read(chunk).ok());
            let Some(bytes) = bytes.flatten() else {
                return Error::Damaged(format!("byte {}: {}", error.offset, error.cause));
            };
            for &unit in self.encoding.narrow(&bytes).iter() {
                match unit {
                    b'\n' if previous == b'\r' => {}
                    b'\n' | b'\r' => {
                        line += 1;
                        column = 1;
                    }
                    0x80..0xc0 if self.encoding == Encoding::Utf8 => {}
                    _ => column += 1,
                }
                previous = unit;
            }
        }
        Error::Syntax { line, column, cause: error.cause }
    }
}
