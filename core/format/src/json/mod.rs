//! JSON as bytes: its encoding, its syntax, and where its parts lie.

mod encoding;
mod outline;
mod syntax;
mod text;
mod value;

pub(crate) use outline::{Outline, Part, Shape};
pub(crate) use syntax::SyntaxError;
pub(crate) use text::Text;
pub use text::json_text;
pub(crate) use value::{Kind, Value};
