//! JSON as bytes: its encoding, its syntax, and where its parts lie.

mod outline;
mod scan;
mod text;
mod value;

pub(crate) use outline::{Outline, Part, Shape};
pub(crate) use scan::Flaw;
pub use text::json_text;
pub(crate) use text::{Encoding, Text};
pub(crate) use value::{Kind, Value};
