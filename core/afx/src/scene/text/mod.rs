//! VRML97-style text as a graph of nodes. The parser knows no field's type: [`Node`] checks each as it is asked for.

mod node;
mod tokens;
mod vocabulary;

use std::collections::HashMap;
use std::rc::Rc;

pub(super) use node::Node;
use node::Value;
use tokens::{Token, Tokens};

use crate::Error;

const MAX_TEXT_BYTES: usize = 128 << 20;
const MAX_NODES: usize = 100_000;
/// Numbers, strings, fields and uses of nodes.
const MAX_VALUES: usize = 24_000_000;
/// How deep nodes may lie in one another, also by way of `USE`.
const MAX_DEPTH: usize = 320;
const MAX_WARNINGS: usize = 1000;

#[derive(Default)]
pub(super) struct Document {
    pub roots: Vec<Rc<Node>>,
    /// Every node, each after those in it.
    pub nodes: Vec<Rc<Node>>,
    pub warnings: Vec<String>,
}

struct Parser<'t> {
    tokens: Tokens<'t>,
    named: HashMap<&'t str, Rc<Node>>,
    document: Document,
    values: usize,
    /// How many nodes are open, and how many of them are skipped.
    depth: usize,
    skipped_depth: usize,
}

pub(super) fn parse(bytes: &[u8]) -> Result<Document, Error> {
    Error::check(bytes.len(), MAX_TEXT_BYTES, "bytes of text")?;
    let bytes = macf_picture::as_utf8(bytes);
    let text = String::from_utf8_lossy(&bytes);
    let others = [("\x1f\u{fffd}", "compressed with gzip"), ("<", "XML"), ("#VRML V1", "VRML 1")];
    if let Some((_, what)) = others.iter().find(|(start, _)| text.trim_start().starts_with(start)) {
        return Err(Error::invalid(format!("it is {what}, and a scene is plain text in the syntax of VRML97")));
    }
    if text.contains('\0') {
        return Err(Error::invalid("it is not text. A scene has the syntax of VRML97; binary BIFS isn't read"));
    }
    let (tokens, document) = (Tokens::new(&text)?, Document::default());
    let mut parser = Parser { tokens, named: HashMap::new(), document, values: 0, depth: 0, skipped_depth: 0 };
    while parser.tokens.next != Token::End {
        let word = parser.tokens.word("a node")?;
        let was_skipped = parser.skip_statement(word)?;
        if !was_skipped {
            let node = parser.node(word)?;
            parser.document.roots.push(node);
        }
    }
    Ok(parser.document)
}

impl<'t> Parser<'t> {
    fn warn(&mut self, warning: String) {
        let warnings = &mut self.document.warnings;
        if self.skipped_depth == 0 && warnings.len() < MAX_WARNINGS && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    fn spend(&mut self, values: usize) -> Result<(), Error> {
        self.values += values;
        Error::check(self.values, MAX_VALUES, "values")
    }

    /// Skips the statement that a word begins, unless that is a node or a field. Returns whether it did.
    fn skip_statement(&mut self, word: &str) -> Result<bool, Error> {
        let (parts, unsupported) = match word {
            "RAP" => (0, None),
            "PROFILE" | "COMPONENT" | "EXPORT" | "IMPORT" | "AS" => (1, None),
            "META" | "eventIn" | "eventOut" | "inputOnly" | "outputOnly" => (2, None),
            "AT" => (2, Some("BIFS commands")),
            "UNIT" => (3, Some("UNIT statements")),
            "ROUTE" => (3, Some("ROUTEs")),
            "PROTO" | "EXTERNPROTO" => (3, Some("prototypes")),
            _ => return Ok(false),
        };
        for _ in 0..parts {
            self.tokens.skip()?;
        }
        if let Some(unsupported) = unsupported {
            self.warn(format!("{unsupported} are skipped"));
        }
        Ok(true)
    }

    /// The node whose first word has been taken.
    fn node(&mut self, first: &'t str) -> Result<Rc<Node>, Error> {
        if first == "USE" {
            let unknown = self.tokens.error(format!("no node before this one has the name {}", self.tokens.next));
            return self.named.get(self.tokens.word("a name")?).cloned().ok_or(unknown);
        }
        let name = if first == "DEF" { Some(self.tokens.word("a name")?) } else { None };
        let written = if name.is_some() { self.tokens.word("a node")? } else { first };
        let (kind, line) = (vocabulary::kind(written), self.tokens.line);
        if !self.tokens.is_next('{') {
            return Err(self.tokens.expected(&format!("`{{` after {}", Token::Word(written))));
        }
        self.tokens.take()?;
        if let Some(warning) = vocabulary::warning(written) {
            self.warn(format!("{} {warning}", Token::Word(written)));
        }
        let is_skipped = usize::from(kind.fields.is_none());
        self.depth += 1;
        self.skipped_depth += is_skipped;
        Error::check(self.depth, MAX_DEPTH, "nodes within one another")
            .map_err(|error| error.at(format!("line {line}")))?;
        let fields = self.fields(written, kind)?;
        self.depth -= 1;
        self.skipped_depth -= is_skipped;

        let node = Rc::new(Node::new(self.document.nodes.len(), kind.name, name, line, fields));
        Error::check(node.height, MAX_DEPTH, "nodes within one another").map_err(|error| node.locate(error))?;
        Error::check(node.id + 1, MAX_NODES, "nodes")?;
        if let Some(name) = name {
            self.named.insert(name, node.clone());
        }
        self.document.nodes.push(node.clone());
        Ok(node)
    }

    fn fields(&mut self, written: &str, kind: vocabulary::Kind) -> Result<Vec<(&'static str, Value)>, Error> {
        let mut fields = Vec::new();
        while !self.tokens.is_next('}') {
            let mut name = self.tokens.word("a field or `}`")?;
            let was_skipped = self.skip_statement(name)?;
            if was_skipped {
                continue;
            }
            // A script declares fields of its own.
            if ["field", "exposedField", "initializeOnly", "inputOutput"].contains(&name) {
                self.tokens.word("a type")?;
                name = self.tokens.word("a field")?;
            }
            let value = self.value()?;
            match kind.field(name) {
                Some(known) => {
                    fields.retain(|(name, _)| *name != known);
                    fields.push((known, value));
                }
                None if vocabulary::is_ignored(name) => {}
                None => self.warn(format!("the field {} of {written} is skipped", Token::Word(name))),
            }
        }
        self.tokens.take()?;
        Ok(fields)
    }

    fn value(&mut self) -> Result<Value, Error> {
        let (mut value, is_list) = (Value::default(), self.tokens.is_next('['));
        if is_list {
            self.tokens.take()?;
        }
        loop {
            if is_list && self.tokens.is_next(']') {
                self.tokens.take()?;
                return Ok(value);
            }
            if matches!(self.tokens.next, Token::Bracket(_) | Token::End) {
                return Err(self.tokens.expected(if is_list { "a value or `]`" } else { "a value" }));
            }
            let token = self.tokens.take()?;
            // All but a number take several times its memory.
            self.spend(if matches!(token, Token::Number(_)) { 1 } else { 8 })?;
            let continues = matches!((&token, &self.tokens.next), (Token::Number(_), Token::Number(_)));
            match token {
                Token::Number(number) => value.numbers.push(number),
                Token::Text(text) => value.strings.push(text),
                Token::Word("TRUE" | "true") => value.flags.push(true),
                Token::Word("FALSE" | "false") => value.flags.push(false),
                Token::Word("NULL") => {}
                Token::Word(word) => {
                    let was_skipped = if is_list { self.skip_statement(word)? } else { false };
                    if was_skipped {
                        continue;
                    }
                    if word == "DEF" || word == "USE" || self.tokens.is_next('{') {
                        value.nodes.push(self.node(word)?);
                    } else {
                        // BIFS text leaves some strings bare.
                        value.strings.push(word.to_owned());
                    }
                }
                Token::Bracket(_) | Token::End => {}
            }
            if !is_list && !continues {
                return Ok(value);
            }
        }
    }
}
