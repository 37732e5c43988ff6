//! Finds animations in the names of parts.

use std::collections::{BTreeMap, HashSet};

use super::Part;

/// The frames of an animation.
pub struct Sequence {
    /// What it is called.
    pub name: String,
    /// The names of parts, in order of play.
    pub frames: Vec<String>,
}

/// What stands before a name's trailing number, that number, and the bracket or file extension after it.
pub(super) fn split(name: &str) -> Option<(&str, &str, &str)> {
    let is_extension = |text: &str| text.len() <= 8 && text.chars().all(|letter| letter.is_ascii_alphabetic());
    let stem = name.rsplit_once('.').filter(|(_, last)| is_extension(last)).map_or(name, |(stem, _)| stem);
    let stem = stem.trim_end_matches([')', ']']);
    let start = stem.trim_end_matches(|character: char| character.is_ascii_digit());
    (start.len() < stem.len()).then(|| (start, &stem[start.len()..], &name[stem.len()..]))
}

/// Each set of parts whose names differ only by a trailing number.
pub(super) fn numbered<'p>(parts: impl Iterator<Item = &'p Part>) -> Vec<Sequence> {
    let mut sets: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for part in parts {
        if let Some((start, number, end)) = split(&part.name) {
            let digits = number.trim_start_matches('0');
            sets.entry((start, end)).or_default().push((digits.len(), digits, &part.name));
        }
    }
    let mut taken = HashSet::new();
    let sets = sets.into_iter().filter(|(_, frames)| frames.len() > 1);
    sets.map(|((start, end), mut frames)| {
        frames.sort_unstable();
        let short = start.trim_end_matches([' ', '_', '-', '.', '/', '(', '[']);
        let short = if short.is_empty() { "frames" } else { short };
        let is_free = taken.insert(short);
        let name = if is_free { short.to_owned() } else { format!("{start}#{end}") };
        Sequence { name, frames: frames.into_iter().map(|(.., name)| name.clone()).collect() }
    })
    .collect()
}
