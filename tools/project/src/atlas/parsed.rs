//! What the parsers of the three formats have in common.

use serde_json::Value;

use super::{Part, Sequence};

/// What one file says, unchecked.
#[derive(Default)]
pub(super) struct ParsedAtlas {
    pub sheets: Vec<ParsedSheet>,
    pub sequences: Vec<Sequence>,
    /// Links to the other files of a multi-pack.
    pub related: Vec<String>,
    pub warnings: Vec<String>,
}

pub(super) struct ParsedSheet {
    pub link: Option<String>,
    pub pixels: Option<[f64; 2]>,
    pub scale: f64,
    pub parts: Vec<Part>,
}

/// A number, which may be written as text.
pub(super) fn as_number(value: &Value, key: &str) -> Result<f64, String> {
    let number = value.as_f64().or_else(|| value.as_str()?.trim().parse().ok());
    number.filter(|number| number.is_finite()).ok_or_else(|| format!("`{key}` is {value}, not a number"))
}
