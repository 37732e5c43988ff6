//! File names that are not UTF-8. Neither a ZIP archive nor a folder says which encoding they have.

use std::collections::HashSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GBK, SHIFT_JIS};

/// With fewer different bytes beyond ASCII, the detector takes some Chinese for Korean and some Japanese for Russian.
/// A name that is repeated, as a folder's is, tells it no more.
const MIN_DISTINCT_BYTES: usize = 24;

/// Names that aren't UTF-8 come from one machine, so one encoding is chosen for them all.
pub(crate) fn decode_names(names: &[&[u8]]) -> Vec<String> {
    let legacy: Vec<&[u8]> = names.iter().copied().filter(|name| str::from_utf8(name).is_err()).collect();
    let encoding = detect(&legacy.join(&b'/'));
    let decode = |name: &[u8]| match str::from_utf8(name) {
        Ok(name) => name.to_owned(),
        Err(_) => encoding.decode_without_bom_handling(name).0.into_owned(),
    };
    names.iter().map(|name| decode(name)).collect()
}

fn detect(text: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(text, true);
    let distinct: HashSet<&u8> = text.iter().filter(|byte| !byte.is_ascii()).collect();
    let region = (distinct.len() < MIN_DISTINCT_BYTES).then(|| likely_region(text));
    detector.guess(region, Utf8Detection::Deny)
}

/// A hint for the detector, which takes it as a top-level domain: Japan or China if the text can be from there.
fn likely_region(text: &[u8]) -> &'static [u8] {
    let read_as = |encoding: &'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(text);
    // Most of GBK reads in Shift-JIS as half-width katakana, which real names seldom have.
    let has_half_width = |text: &str| text.contains(|character| ('\u{ff61}'..='\u{ff9f}').contains(&character));
    match (read_as(SHIFT_JIS), read_as(GBK)) {
        (Some(japanese), Some(_)) if has_half_width(&japanese) => b"cn",
        (Some(_), _) => b"jp",
        (None, Some(_)) => b"cn",
        (None, None) => b"fr",
    }
}
