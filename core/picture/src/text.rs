//! What can be told of a text file without parsing it.

use std::borrow::Cow;

/// Text without its byte order mark, and as UTF-8 if that mark says UTF-16. Other bytes stay as they are.
pub fn as_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let (unit, rest): (fn([u8; 2]) -> u16, _) = match bytes {
        [0xff, 0xfe, rest @ ..] => (u16::from_le_bytes, rest),
        [0xfe, 0xff, rest @ ..] => (u16::from_be_bytes, rest),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => return Cow::Borrowed(rest),
    };
    let units: Vec<u16> = rest.as_chunks().0.iter().copied().map(unit).collect();
    Cow::Owned(String::from_utf16_lossy(&units).into_bytes())
}

/// Whether it is an SVG with a `flowRoot`, which only Inkscape draws.
pub fn has_flowed_text(bytes: &[u8]) -> bool {
    is_svg(bytes) && as_utf8(bytes).windows(9).any(|window| window == b"<flowRoot")
}

/// Whether the bytes look like an SVG.
pub fn is_svg(bytes: &[u8]) -> bool {
    let text = as_utf8(bytes);
    let text = text.trim_ascii_start();
    text.starts_with(b"<") && text.windows(4).any(|window| window == b"<svg" || window == b":svg")
}
