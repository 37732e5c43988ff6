//! Finding one movie or resource: at the address that its index gives, or else by the scan.

use std::ops::Range;

use super::Archive;
use super::scanner::{self, List};
use crate::json::{Outline, Part, Shape, SyntaxError};
use crate::read::Hint;
use crate::{Error, ReadError};

impl Archive {
    /// Finds an item by its id. Its index in the list is known only if the scan has passed it.
    pub(super) fn locate(&self, list: List, id: &str, hint: Option<&Hint>) -> Result<(Part, Option<usize>), ReadError> {
        let mut wanted = None;
        if let Some(span) = hint.and_then(|hint| hint.span.clone()) {
            match self.item_at(span, list.item_shape(), id) {
                Ok(Some(part)) => return Ok((part, None)),
                Ok(None) => {}
                Err(ReadError::NeedBytes(range)) => wanted = Some(range),
                Err(error) => return Err(error),
            }
        }
        // A stale address may lie far beyond the item, so the bytes that are here are searched anyway.
        let mut scanner = self.scanner.lock();
        let scanned = scanner.advance(&*self.source, |scanner| scanner.find(list, id).is_some());
        if let Err(error) = scanned {
            return Err(wanted.map_or(error, ReadError::NeedBytes));
        }
        let missing = || Error::Invalid(format!("`{}` has no item with the id {id:?}", list.key()));
        let (index, part) = scanner.find(list, id).ok_or_else(missing)?;
        if let Some(discarded) = self.source.missing(part.span.clone()) {
            return Err(ReadError::NeedBytes(discarded));
        }
        if let Some(warning) = hint.and_then(|hint| hint.staleness(&part.span)) {
            let mut stale = self.stale_addresses.lock();
            let is_new = stale.seen.insert(warning.path.clone());
            if is_new {
                stale.pending.push(warning);
            }
        }
        Ok((part.clone(), Some(index)))
    }

    /// The item at `span`, if exactly that span holds one with this id.
    fn item_at(&self, span: Range<u64>, shape: Shape, id: &str) -> Result<Option<Part>, ReadError> {
        let text = self.text()?;
        if span.is_empty() || self.source.size().is_some_and(|size| span.end > size) {
            return Ok(None);
        }
        let mut outline = Outline::new(shape, span.start, text.encoding);
        let missing = self.source.missing(span.clone());
        // The start alone shows most stale addresses for what they are.
        let end = missing.as_ref().map_or(span.end, |missing| missing.start.min(span.start + 256));
        let scanned = self.scan(&mut outline, end)?;
        let is_open = |root: &&Part| root.span.is_empty() && text.id_of(root).as_deref() == Some(id);
        match scanned {
            // The address is true, so a scan from the start would only end at the same error.
            Err(error) if outline.root().filter(is_open).is_some() => return Err(text.error(error).into()),
            Err(_) => return Ok(None),
            Ok(()) if end > span.start + 1 && !outline.root().is_some_and(Part::is_object) => return Ok(None),
            Ok(()) => {}
        }
        if let Some(range) = missing {
            // A long movie is asked for in growing steps, since its start may be enough to play.
            let step =
                if shape == Shape::Movie { (range.start - span.start).max(scanner::CHUNK_BYTES) } else { u64::MAX };
            return Err(ReadError::NeedBytes(range.start..range.end.min(range.start.saturating_add(step))));
        }
        let part = outline.root().filter(|part| part.span == span && text.id_of(part).as_deref() == Some(id));
        Ok(part.cloned())
    }

    /// Feeds the outline bytes that have arrived, up to `end`.
    pub(super) fn scan(&self, outline: &mut Outline, end: u64) -> Result<Result<(), SyntaxError>, ReadError> {
        let unit = self.text()?.encoding.unit_size();
        while outline.position() + unit <= end {
            let start = outline.position();
            if let Err(error) = outline.feed(&self.source.read(start..end.min(start + scanner::CHUNK_BYTES))?) {
                return Ok(Err(error));
            }
        }
        Ok(Ok(()))
    }
}
