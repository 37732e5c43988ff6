//! The part of an M4A that is meant to be heard.
//!
//! An AAC encoder puts silence before and after the sound, and says so in an edit list. Symphonia
//! doesn't apply it, which would make every such sound late and put a gap in its loop.

/// Where the sound starts, and how long it is if that is stated, in seconds.
pub(crate) fn audible_part(file: &[u8]) -> Option<(f64, Option<f64>)> {
    let movie = find(file, b"moov")?;
    let is_sound = |track: &&[u8]| find(track, b"mdia").and_then(|m| find(m, b"hdlr")?.get(8..12)) == Some(b"soun");
    let track = boxes(movie).filter(|(name, _)| *name == b"trak").map(|(_, track)| track).find(is_sound)?;
    let list = find(find(track, b"edts")?, b"elst")?;
    let width = if *list.first()? == 1 { 8 } else { 4 };
    let (length, start) = (number(list, 8, width)?, number(list, 8 + width, width)?);
    // More than one edit, or an empty one (a start of -1), is editing and not priming.
    if number(list, 4, 4)? != 1 || start >> (width * 8 - 1) != 0 {
        return None;
    }
    let start = start as f64 / time_scale(find(find(track, b"mdia")?, b"mdhd")?)?;
    Some((start, Some(length as f64 / time_scale(find(movie, b"mvhd")?)?).filter(|length| *length > 0.0)))
}

fn time_scale(header: &[u8]) -> Option<f64> {
    number(header, if *header.first()? == 1 { 20 } else { 12 }, 4).filter(|scale| *scale > 0).map(|scale| scale as f64)
}

fn number(bytes: &[u8], at: usize, width: usize) -> Option<u64> {
    Some(bytes.get(at..at + width)?.iter().fold(0, |number, byte| number << 8 | u64::from(*byte)))
}

fn find<'a>(bytes: &'a [u8], wanted: &[u8; 4]) -> Option<&'a [u8]> {
    boxes(bytes).find(|(name, _)| name == wanted).map(|(_, content)| content)
}

/// The name and content of each box in a row.
fn boxes(mut bytes: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    std::iter::from_fn(move || {
        let (header, size) = match number(bytes, 0, 4)? {
            0 => (8, bytes.len() as u64),
            1 => (16, number(bytes, 8, 8)?),
            size => (8, size),
        };
        let (whole, rest) = bytes.split_at_checked(size.try_into().ok()?)?;
        bytes = rest;
        Some((whole.get(4..8)?, whole.get(header..)?))
    })
}
