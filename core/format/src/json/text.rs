//! The bytes of a file as text: which encoding, and which line and column.

use std::borrow::Cow;
use std::ops::Range;

use super::scan::Flaw;
use super::{Part, Value};
use crate::{Error, FIRST_REQUEST, ReadError, Source};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Encoding {
    Utf8,
    Utf16 { big_endian: bool },
}

/// Files that people mistake for a comic, by their first bytes.
const OTHER_FILES: [(&[u8], &str); 14] = [
    (b"PK\x03\x04", "a ZIP or CBZ archive"),
    (b"Rar!", "a RAR archive"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"\x1f\x8b", "compressed with gzip"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"GIF8", "a GIF picture"),
    (b"RIFF", "a WebP picture or a WAV sound"),
    (b"%PDF", "a PDF document"),
    (b"RIVE", "a Rive animation"),
    (b"OggS", "an Ogg sound"),
    (b"ID3", "an MP3 sound"),
    (b"<", "HTML or XML"),
    (b"[", "a JSON array, where an object is due"),
];

const NOT_UTF8: &str =
    "the text is not UTF-8; if it is in an older encoding such as GBK, Shift-JIS or Latin-1, save it as UTF-8";

impl Encoding {
    /// The encoding of a file that starts so, and the length of its byte order mark.
    fn of(start: &[u8]) -> (Self, usize) {
        match start {
            [0xef, 0xbb, 0xbf, ..] => (Self::Utf8, 3),
            [0xff, 0xfe, ..] => (Self::Utf16 { big_endian: false }, 2),
            [0xfe, 0xff, ..] => (Self::Utf16 { big_endian: true }, 2),
            [1..=0xff, 0, ..] => (Self::Utf16 { big_endian: false }, 0),
            [0, 1..=0xff, ..] => (Self::Utf16 { big_endian: true }, 0),
            _ => (Self::Utf8, 0),
        }
    }

    /// Like [`of`](Self::of) for the first four bytes, but refuses what can't be a comic.
    fn detect(start: &[u8]) -> Result<(Self, u64), Error> {
        let (encoding, mark) = Self::of(start);
        match (start, encoding.narrow(&start[mark..]).trim_ascii_start()) {
            ([], _) => Err(Error::NotMacf("the file is empty".into())),
            ([0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] | [b'{', 0, 0, 0] | [0, 0, 0, b'{'], _) => {
                Err(Error::NotMacf("the file is UTF-32; save it as UTF-8".into()))
            }
            (_, [] | [b'{', ..]) => Ok((encoding, mark as u64)),
            (_, text) => Err(not_a_comic(if encoding == Self::Utf8 { text } else { &[] })),
        }
    }

    pub fn unit_size(self) -> u64 {
        if self == Self::Utf8 { 1 } else { 2 }
    }

    /// One byte for each code unit, which is exact for ASCII. JSON's syntax needs no more.
    pub fn narrow(self, bytes: &[u8]) -> Cow<'_, [u8]> {
        match self {
            Self::Utf8 => Cow::Borrowed(bytes),
            Self::Utf16 { big_endian } => wide_units(bytes, big_endian).map(|unit| unit.min(0xff) as u8).collect(),
        }
    }
}

fn wide_units(bytes: &[u8], big_endian: bool) -> impl Iterator<Item = u16> {
    let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    bytes.as_chunks().0.iter().copied().map(unit)
}

fn not_a_comic(start: &[u8]) -> Error {
    Error::NotMacf(match OTHER_FILES.iter().find(|(signature, _)| start.starts_with(signature)) {
        Some((_, kind)) => format!("this is not a MACF comic: it is {kind}"),
        None => "this is not a MACF comic: a comic is JSON, and starts with `{`".to_owned(),
    })
}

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
                let characters = || char::decode_utf16(wide_units(&bytes, big_endian));
                if let Ok(text) = characters().collect() {
                    return Ok(text);
                }
                let valid: usize = characters().map_while(Result::ok).map(char::len_utf16).sum();
                (valid * 2, "the text is not valid UTF-16")
            }
        };
        Err(self.error(Flaw { offset: span.start + valid as u64, cause: cause.to_owned() }))
    }

    /// In Shift-JIS and GBK, half of a character can look like a backslash, and so break the syntax
    /// a little further on. Then the encoding is the flaw.
    fn wrong_encoding_before(&self, offset: u64) -> Option<Flaw> {
        let near = offset.saturating_sub(256).max(self.start)..offset;
        (self.encoding == Encoding::Utf8 && near.start < near.end && self.source.missing(near.clone()).is_none())
            .then_some(())?;
        let bytes = self.source.read(near.clone()).ok()?;
        let first = bytes.iter().position(u8::is_ascii)?;
        let error = std::str::from_utf8(&bytes[first..]).err().filter(|error| error.error_len().is_some())?;
        Some(Flaw { offset: near.start + (first + error.valid_up_to()) as u64, cause: NOT_UTF8.to_owned() })
    }

    /// Puts a line and column to a flaw. They are counted only now, since a sound file never needs them.
    pub fn error(&self, flaw: Flaw) -> Error {
        const CHUNK: u64 = 1 << 20;
        let flaw = self.wrong_encoding_before(flaw.offset).unwrap_or(flaw);
        let (mut line, mut column, mut previous) = (1, 1, 0);
        for start in (self.start..flaw.offset).step_by(CHUNK as usize) {
            let chunk = start..flaw.offset.min(start + CHUNK);
            let bytes = self.source.missing(chunk.clone()).is_none().then(|| self.source.read(chunk).ok());
            let Some(bytes) = bytes.flatten() else {
                return Error::Damaged(format!("byte {}: {}", flaw.offset, flaw.cause));
            };
            for &unit in self.encoding.narrow(&bytes).iter() {
                match unit {
                    b'\n' if previous == b'\r' => {}
                    b'\n' | b'\r' => (line, column) = (line + 1, 1),
                    0x80..0xc0 if self.encoding == Encoding::Utf8 => {}
                    _ => column += 1,
                }
                previous = unit;
            }
        }
        Error::Syntax { line, column, cause: flaw.cause }
    }
}
