//! The encoding of a file, told from its first bytes.

use std::borrow::Cow;

use crate::Error;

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

impl Encoding {
    /// The encoding of a file that starts so, and the length of its byte order mark.
    pub fn of(start: &[u8]) -> (Self, usize) {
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
    pub fn detect(start: &[u8]) -> Result<(Self, u64), Error> {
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
            Self::Utf16 { big_endian } => utf16_units(bytes, big_endian).map(|unit| unit.min(0xff) as u8).collect(),
        }
    }
}

pub(super) fn utf16_units(bytes: &[u8], big_endian: bool) -> impl Iterator<Item = u16> {
    let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    bytes.as_chunks().0.iter().copied().map(unit)
}

fn not_a_comic(start: &[u8]) -> Error {
    Error::NotMacf(match OTHER_FILES.iter().find(|(signature, _)| start.starts_with(signature)) {
        Some((_, kind)) => format!("this is not a MACF comic: it is {kind}"),
        None => "this is not a MACF comic: a comic is JSON, and starts with `{`".to_owned(),
    })
}
