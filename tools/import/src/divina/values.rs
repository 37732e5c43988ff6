//! Values that a manifest and a guide write alike.

use serde_json::Value;

/// One value counts as a list of one.
pub(super) fn items(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        Value::Null => &[],
        one => std::slice::from_ref(one),
    }
}

/// The path of a URL, without its escapes, and its fragment.
pub(super) fn split(href: &str) -> (String, &str) {
    let (path, fragment) = href.split_once('#').unwrap_or((href, ""));
    (macf_picture::decode_url(path).into_owned(), fragment)
}
