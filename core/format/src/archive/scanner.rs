//! The one scan of a file from its start, which goes only as far as some read needs.

use std::collections::HashMap;

use crate::json::{Outline, Part, Shape, Text};
use crate::{Error, FIRST_REQUEST, ReadError, Source};

pub(super) const CHUNK_BYTES: u64 = 64 << 10;

/// One of the two large arrays of a document.
#[derive(Clone, Copy, Debug)]
pub(super) enum List {
    Files,
    Movies,
}

impl List {
    pub fn key(self) -> &'static str {
        match self {
            Self::Files => "files",
            Self::Movies => "movies",
        }
    }

    pub fn item_shape(self) -> Shape {
        match self {
            Self::Files => Shape::Resource,
            Self::Movies => Shape::Movie,
        }
    }
}

#[derive(Default)]
pub(super) struct Scanner {
    outline: Option<Outline>,
    /// For each list: the index of the first item with each id, and how many items have been seen.
    seen: [(HashMap<String, usize>, usize); 2],
    /// What ended the scan.
    end: Option<Result<(), Error>>,
}

impl Scanner {
    /// Scans until `is_enough` or the end of the file. An error beyond that point is kept for later,
    /// so the result doesn't depend on how the bytes arrived.
    pub fn advance(&mut self, source: &dyn Source, is_enough: impl Fn(&Self) -> bool) -> Result<(), ReadError> {
        let text = Text::open(source)?;
        while !is_enough(self) {
            if let Some(end) = &self.end {
                return Ok(end.clone()?);
            }
            self.scan_chunk(text)?;
        }
        Ok(())
    }

    fn scan_chunk(&mut self, text: Text<'_>) -> Result<(), ReadError> {
        let outline = self.outline.get_or_insert_with(|| Outline::new(Shape::Document, text.start, text.encoding));
        let (start, unit) = (outline.position(), text.encoding.unit_size());
        let size = text.source.size();
        let length = text.source.available(start).min(CHUNK_BYTES) / unit * unit;
        if length > 0 {
            self.end =
                outline.feed(&text.source.read(start..start + length)?).err().map(|error| Err(text.error(error)));
        } else if size.is_none_or(|size| start + unit <= size) {
            // Ask for more the further it goes: few requests for a long scan, few bytes for a short one.
            let end = start + (start / 2).clamp(FIRST_REQUEST, 8 << 20);
            let range = start..end.min(size.unwrap_or(u64::MAX));
            return Err(ReadError::NeedBytes(text.source.missing(range.clone()).unwrap_or(range)));
        } else if outline.root().is_none() {
            self.end = Some(Err(Error::NotMacf("the file is empty, apart from white space".into())));
        } else {
            self.end = Some(outline.finish().map_err(|error| text.error(error)));
        }
        for list in [List::Files, List::Movies] {
            let (ids, count) = &mut self.seen[list as usize];
            for part in outline.items_so_far(list.key()).iter().skip(*count) {
                if let Some(id) = text.id_of(part) {
                    ids.entry(id).or_insert(*count);
                }
                *count += 1;
            }
        }
        Ok(())
    }

    /// Whether the small members have passed, and with them any `fileIndex` that precedes the large ones.
    pub fn has_manifest(&self) -> bool {
        let Some((outline, root)) = self.outline.as_ref().and_then(|o| Some((o, o.root()?))) else { return false };
        let small = ["head", "assets", "movieIndex"].map(|key| root.member(key).map(|part| part.span.end));
        let Some(end) = small.into_iter().try_fold(0, |last, end| Some(end?.max(last))) else { return false };
        let follows = |key: &str| outline.member_so_far(key).is_some_and(|part| part.span.start >= end);
        follows("movies") || follows("files")
    }

    /// The items that have passed.
    pub fn items(&self, list: List) -> &[Part] {
        self.outline.as_ref().map_or(&[], |outline| outline.items_so_far(list.key()))
    }

    pub fn find(&self, list: List, id: &str) -> Option<(usize, &Part)> {
        let index = *self.seen[list as usize].0.get(id)?;
        Some((index, self.items(list).get(index)?))
    }

    /// The ids of the items that have passed, in order.
    pub fn ids(&self, list: List) -> impl Iterator<Item = String> {
        let mut ids: Vec<(&String, &usize)> = self.seen[list as usize].0.iter().collect();
        ids.sort_by_key(|(_, index)| **index);
        ids.into_iter().map(|(id, _)| id.clone())
    }

    /// The top level so far as JSON, with `files` and `movies` emptied, whether they have passed or not.
    pub fn top_level(&self, text: Text<'_>) -> Result<String, Error> {
        let root = self.outline.as_ref().and_then(Outline::root).filter(|root| root.is_object());
        let is_comic = |root: &&Part| ["movies", "movieIndex"].iter().any(|key| root.member(key).is_some());
        let Some((root, last)) = root.filter(is_comic).and_then(|root| Some((root, root.children.last()?))) else {
            let is_lottie = root.is_some_and(|root| root.member("layers").is_some() && root.member("fr").is_some());
            let cause = if is_lottie { "it is a Lottie animation" } else { "it is JSON, but has no `movies`" };
            return Err(Error::NotMacf(format!("this is not a MACF comic: {cause}")));
        };
        let large = root.children.iter().filter(|part| part.shape != Shape::Opaque);
        let mut json = text.read_around(root.span.start..last.span.end, large, "[]")?;
        if root.span.is_empty() {
            for key in ["files", "movies"].into_iter().filter(|key| root.member(key).is_none()) {
                json += &format!(",\"{key}\":[]");
            }
        }
        Ok(json + "}")
    }
}
