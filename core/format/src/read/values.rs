//! Single values that several tables share.

use super::node::{Fields, Node};
use crate::Attribute;

/// A mandatory identifier. It is empty if it is unusable, which has then been reported.
pub(super) fn id(fields: &Fields<'_>, key: &'static str) -> String {
    let Some(node) = fields.require(key) else { return String::new() };
    let Some(id) = node.text() else { return String::new() };
    if id.is_empty() {
        node.error(format!("`{key}` is empty"), "give it a name");
    }
    id
}

/// A length of time in seconds.
pub(super) fn duration(node: Node<'_>) -> Option<f64> {
    let seconds = node.number()?;
    if seconds < 0.0 {
        node.error("a length of time can't be negative", "write it in seconds");
    }
    Some(seconds)
}

/// The value of an attribute, stated or in a key frame.
pub(super) fn value_of(attribute: Attribute, node: Node<'_>) -> Option<f64> {
    if attribute == Attribute::Visible {
        return node.flag().map(f64::from);
    }
    let value = node.number()?;
    let name = attribute.name();
    match attribute {
        Attribute::Alpha | Attribute::Path if !(0.0..=1.0).contains(&value) => {
            node.warn(format!("`{name}` is {value}, outside 0 to 1"), "write a fraction, such as 0.5 for 50%");
        }
        Attribute::Volume if !(0.0..=100.0).contains(&value) => {
            node.warn(format!("`volume` is {value}, outside 0 to 100"), "write a percentage");
        }
        Attribute::Width | Attribute::Height | Attribute::Loop if value < 0.0 => {
            node.error(format!("`{name}` is negative"), "write a positive number");
        }
        _ => {}
    }
    Some(value)
}
