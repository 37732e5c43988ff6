//! The addresses in a document's indices.

use std::ops::Range;

use super::node::{Fields, Node};
use crate::Problem;

/// Where an index says that an item lies. It may be stale.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hint {
    pub id: String,
    pub span: Option<Range<u64>>,
    /// The JSON path of the index entry, and its table.
    pub path: String,
    pub table: &'static str,
}

impl Hint {
    pub(super) fn read(fields: &Fields<'_>, id: &str) -> Self {
        let [address, size] = ["address", "size"].map(|key| fields.expect(key).and_then(Node::number));
        let span = address.zip(size).map(|(address, size)| address as u64..(address + size.max(0.0)) as u64);
        Self { id: id.to_owned(), span, path: fields.node.place.to_string(), table: fields.node.table }
    }

    /// The warning that is due if the item really lies at `actual`.
    pub fn staleness(&self, actual: &Range<u64>) -> Option<Problem> {
        self.span.as_ref().filter(|span| *span != actual)?;
        Some(Problem::stale_address(&self.path, self.table, actual))
    }
}
