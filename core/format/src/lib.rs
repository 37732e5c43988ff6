//! The document model, reader, writer and validator for ITU-T T.621 (MACF) comics.
//!
//! An [`Archive`] reads parts of a comic from a [`Source`] that may have only some of its bytes,
//! and [`write()`] makes a file from a [`Document`]. This crate is a part of `macf`, which has the
//! stable API.

mod archive;
pub mod check;
mod error;
mod json;
mod length;
mod limits;
mod model;
mod payload;
mod problem;
mod read;
mod source;
mod write;

pub use archive::{Archive, Manifest, ParsedDocument};
pub use error::{Error, ReadError};
pub use json::json_text;
pub use limits::{Limit, Limits};
pub use model::*;
pub use payload::{Payload, md5_hex};
pub use problem::{Problem, Severity};
pub use source::{FIRST_REQUEST, FileSource, Source};
pub use write::{Layout, Payloads, write, write_draft};
