//! From JSON to the model. What one value alone can get wrong is checked here, where its path is known.

mod action;
mod asset;
mod head;
mod movie;
mod node;
mod object;
mod track;
mod tracks_3d;

use std::ops::Range;

pub(crate) use movie::movie;
pub(crate) use node::Reader;
use node::{Fields, Node};

use crate::{Document, MovieEntry, Problem, Resource};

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
    fn read(fields: &Fields<'_>, id: &str) -> Self {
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

/// The top level of a document, without its resources and movies.
#[derive(Default)]
pub(crate) struct Skeleton {
    pub document: Document,
    pub movie_hints: Vec<Hint>,
    pub file_hints: Vec<Hint>,
}

/// Reads a top level whose `files` and `movies` have been emptied.
pub(crate) fn skeleton(node: Node<'_>) -> Skeleton {
    let Some(fields) = node.fields("1") else { return Skeleton::default() };
    let mut skeleton = Skeleton::default();
    let member = |key: &'static str, table: &'static str| fields.in_table(table).expect(key);
    let document = &mut skeleton.document;
    document.head = member("head", "1").and_then(|node| node.fields("2")).map(|f| head::head(&f)).unwrap_or_default();
    document.assets = member("assets", "5").map(|node| node.objects("6", asset::asset)).unwrap_or_default();
    if let Some(index) = member("movieIndex", "16") {
        document.movie_index = index.objects("17", |fields| movie_entry(fields, &mut skeleton.movie_hints));
    }
    if let Some(index) = fields.get("fileIndex") {
        skeleton.file_hints = index.objects("4", |fields| Hint::read(fields, &id(fields, "id")));
    }
    member("files", "3");
    member("movies", "18");
    document.extra = fields.extra();
    skeleton
}

fn movie_entry(fields: &Fields<'_>, hints: &mut Vec<Hint>) -> MovieEntry {
    let movie_id = id(fields, "movieId");
    hints.push(Hint::read(fields, &movie_id));
    MovieEntry { movie_id, total_time: fields.expect("totaltime").and_then(length_of_time), extra: fields.extra() }
}

/// Reads an item of `files` whose data has been emptied, and gives its hash.
pub(crate) fn resource(node: Node<'_>) -> (Resource, Option<String>) {
    let Some(fields) = node.fields("4") else { return Default::default() };
    let id = id(&fields, "id");
    let path = fields.expect("path").and_then(Node::text).unwrap_or_default();
    if node.reader.is_draft { fields.get("data") } else { fields.require("data") }.and_then(Node::text);
    let hash = fields.expect("hash").and_then(|node| {
        let hash = node.text()?;
        if hash.trim().is_empty() {
            node.warn("the hash is empty, so damage can't be found", "write the MD5 of the data");
            return None;
        }
        Some(hash)
    });
    (Resource { id, path, extra: fields.extra() }, hash)
}

/// A mandatory identifier. It is empty if it is unusable, which has then been reported.
fn id(fields: &Fields<'_>, key: &'static str) -> String {
    let text = |node: Node<'_>| {
        node.text().inspect(|id| {
            if id.is_empty() {
                node.error(format!("`{key}` is empty"), "give it a name");
            }
        })
    };
    fields.require(key).and_then(text).unwrap_or_default()
}

fn length_of_time(node: Node<'_>) -> Option<f64> {
    node.number().inspect(|seconds| {
        if *seconds < 0.0 {
            node.error("a length of time can't be negative", "write it in seconds");
        }
    })
}
