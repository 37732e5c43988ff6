//! The names of files: their encoding, their order, and which are junk.

use encoding_rs::{Encoding, GBK, SHIFT_JIS, WINDOWS_1252};

use crate::Error;

/// Names that aren't UTF-8 come from one machine, so one encoding is chosen for them all.
pub(crate) fn decode(names: &[&[u8]]) -> Vec<String> {
    let odd: Vec<u8> =
        names.iter().filter(|name| str::from_utf8(name).is_err()).copied().collect::<Vec<_>>().join(&b'/');
    let read_as = |encoding: &'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(&odd);
    // Most of GBK reads in Shift-JIS as half-width katakana, which real names seldom have.
    let has_half_width = |text: &str| text.contains(|character| ('\u{ff61}'..='\u{ff9f}').contains(&character));
    let encoding = match (read_as(SHIFT_JIS), read_as(GBK)) {
        (Some(japanese), Some(_)) if has_half_width(&japanese) => GBK,
        (Some(_), _) => SHIFT_JIS,
        (None, Some(_)) => GBK,
        (None, None) => WINDOWS_1252,
    };
    let legacy = |name: &[u8]| encoding.decode_without_bom_handling(name).0.into_owned();
    names.iter().map(|name| str::from_utf8(name).map_or_else(|_| legacy(name), str::to_owned)).collect()
}

/// What file managers and archivers leave behind.
pub(crate) fn is_junk_file(path: &str) -> bool {
    const JUNK: [&str; 5] = ["__MACOSX", "Thumbs.db", "ehthumbs.db", "desktop.ini", "@eaDir"];
    path.split('/').any(|part| part.starts_with('.') || JUNK.iter().any(|name| part.eq_ignore_ascii_case(name)))
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum SortToken {
    /// How many digits it has, and those.
    Number(usize, String),
    Letter(char),
}

/// Sorts 2 before 10, and a folder's own files before its folders.
pub(crate) fn natural_order(path: &str) -> impl Ord + use<> {
    let (folders, file) = path.rsplit_once('/').unwrap_or(("", path));
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    let folders = folders.split('/').filter(|folder| !folder.is_empty()).map(|folder| (true, sort_tokens(folder)));
    (folders.chain([(false, sort_tokens(stem))]).collect::<Vec<_>>(), path.to_owned())
}

fn sort_tokens(name: &str) -> Vec<SortToken> {
    let narrow =
        |wide: char| if ('０'..='９').contains(&wide) { char::from((wide as u32 - 0xfee0) as u8) } else { wide };
    let characters: Vec<char> = name.to_lowercase().chars().map(narrow).collect();
    let runs = characters.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    let token = |run: &[char]| {
        if !run[0].is_ascii_digit() {
            return SortToken::Letter(run[0]);
        }
        let digits: String = run.iter().skip_while(|digit| **digit == '0').collect();
        SortToken::Number(digits.len(), digits)
    };
    runs.map(token).collect()
}

/// The path that a link in the file `from` leads to, unless that is outside the source or on the web.
pub(crate) fn resolve(from: &str, link: &str) -> Option<String> {
    let link = link.replace('\\', "/");
    if link.starts_with('/') || link.split('/').next().is_some_and(is_scheme_or_drive) {
        return None;
    }
    let mut parts: Vec<&str> = from.split('/').collect();
    parts.pop();
    for part in link.split('/').filter(|part| !matches!(*part, "" | ".")) {
        match part {
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

/// Like [`resolve`], with an error that names the file and the link.
pub(crate) fn linked_path(from: &str, link: &str) -> Result<String, Error> {
    resolve(from, link).ok_or_else(|| Error::at(from)(format!("it links to {link:?}, which is outside the source")))
}

fn is_scheme_or_drive(part: &str) -> bool {
    part.strip_suffix(':').is_some_and(|name| name.chars().all(|character| character.is_ascii_alphabetic()))
}
