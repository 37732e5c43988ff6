//! Where the large parts of a document lie, so that each can be read alone.

use std::ops::Range;

use super::encoding::Encoding;
use super::syntax::{Listener, SyntaxChecker, SyntaxError};

/// What a value is, which decides whether the places of its children are kept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Document,
    Resources,
    Resource,
    ResourceData,
    Movies,
    Movie,
    /// A movie's `movieClips` or `stream`.
    Items,
    Opaque,
}

impl Shape {
    fn child(self, key: &str, first: u8) -> Self {
        let named = |name: &str| key.eq_ignore_ascii_case(name);
        match (self, first) {
            (Self::Document, b'[') if named("files") => Self::Resources,
            (Self::Document, b'[') if named("movies") => Self::Movies,
            (Self::Document, b'{') if named("files") => Self::Resource,
            (Self::Document, b'{') if named("movies") => Self::Movie,
            (Self::Resources, b'{') => Self::Resource,
            (Self::Movies, b'{') => Self::Movie,
            (Self::Resource, b'"') if named("data") => Self::ResourceData,
            (Self::Movie, b'[') if named("movieClips") || named("stream") => Self::Items,
            _ => Self::Opaque,
        }
    }
}

/// A value in the file.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// The member's name, for a look-up only: it may be cut short.
    pub key: String,
    pub shape: Shape,
    /// Byte offsets. While the value is open, the end is the start.
    pub span: Range<u64>,
    /// The children that have ended.
    pub children: Vec<Part>,
    first: u8,
}

impl Part {
    pub fn is_object(&self) -> bool {
        self.first == b'{'
    }

    /// The first member of that name that isn't `null`.
    pub fn member(&self, key: &str) -> Option<&Part> {
        self.children.iter().find(|child| child.key.eq_ignore_ascii_case(key) && child.first != b'n')
    }

    /// The items of an array. A single value where an array is due is its only item.
    pub fn items(&self) -> &[Part] {
        if self.first == b'[' { &self.children } else { std::slice::from_ref(self) }
    }
}

/// Scans one JSON value, in chunks, and keeps the places of its parts.
#[derive(Debug)]
pub(crate) struct Outline {
    checker: SyntaxChecker,
    tree: Tree,
}

#[derive(Debug)]
struct Tree {
    root_shape: Shape,
    start: u64,
    encoding: Encoding,
    /// The values that have begun and not ended, outermost first. The root stays.
    open: Vec<Part>,
    /// How many open values lie inside an opaque one.
    hidden: usize,
}

impl Outline {
    /// For a value of that shape whose text starts at the byte `start`.
    pub fn new(root_shape: Shape, start: u64, encoding: Encoding) -> Self {
        Self {
            checker: SyntaxChecker::default(),
            tree: Tree { root_shape, start, encoding, open: Vec::new(), hidden: 0 },
        }
    }

    /// The next byte that it needs.
    pub fn position(&self) -> u64 {
        self.tree.byte(self.checker.offset())
    }

    /// Takes whole code units from [`position`](Self::position) on.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<(), SyntaxError> {
        let units = self.tree.encoding.narrow(bytes);
        self.checker.feed(&units, &mut self.tree).map_err(|error| self.in_bytes(error))
    }

    /// The error of a file that ends here.
    pub fn finish(&self) -> Result<(), SyntaxError> {
        self.checker.finish().map_err(|error| self.in_bytes(error))
    }

    /// The value, as far as it has come.
    pub fn root(&self) -> Option<&Part> {
        self.tree.open.first()
    }

    /// The member of the root with that name, even if it is still open.
    pub fn member_so_far(&self, key: &str) -> Option<&Part> {
        self.root()?.member(key).or(self.tree.open.get(1).filter(|part| part.key.eq_ignore_ascii_case(key)))
    }

    /// The items of that member of the root which have ended.
    pub fn items_so_far(&self, key: &str) -> &[Part] {
        self.member_so_far(key).filter(|part| part.first == b'[' || !part.span.is_empty()).map_or(&[], Part::items)
    }

    fn in_bytes(&self, error: SyntaxError) -> SyntaxError {
        SyntaxError { offset: self.tree.byte(error.offset), ..error }
    }
}

impl Tree {
    fn byte(&self, unit: u64) -> u64 {
        self.start + unit * self.encoding.unit_size()
    }
}

impl Listener for Tree {
    fn begin(&mut self, key: &[u8], first: u8, offset: u64) {
        if self.open.last().is_some_and(|parent| matches!(parent.shape, Shape::Opaque | Shape::ResourceData)) {
            self.hidden += 1;
            return;
        }
        let key = String::from_utf8_lossy(key);
        let unescaped = key.contains('\\').then(|| serde_json::from_str(&format!("\"{key}\"")).ok()).flatten();
        let key: String = unescaped.unwrap_or_else(|| key.into_owned());
        let start = self.byte(offset);
        let shape = self.open.last().map_or(self.root_shape, |parent| parent.shape.child(&key, first));
        self.open.push(Part { key, shape, span: start..start, children: Vec::new(), first });
    }

    fn end(&mut self, offset: u64) {
        if self.hidden > 0 {
            self.hidden -= 1;
            return;
        }
        let end = self.byte(offset);
        let Some(mut part) = self.open.pop() else { return };
        part.span.end = end;
        match self.open.last_mut() {
            Some(parent) => parent.children.push(part),
            None => self.open.push(part),
        }
    }

    fn in_resource_data(&self) -> bool {
        self.open.last().is_some_and(|part| part.shape == Shape::ResourceData)
    }
}
