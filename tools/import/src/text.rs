//! The text of a source's JSON and XML files.

use encoding_rs::{Encoding, UTF_8};

/// It is UTF-8, unless a byte order mark or an XML declaration says otherwise.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, String> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let declaration = start.strip_prefix("<?xml").and_then(|rest| rest.split("?>").next());
    let label = declaration.and_then(|words| words.split("encoding").nth(1)?.split(['"', '\'']).nth(1));
    // A declaration that can be read as bytes is not in UTF-16, whatever it claims.
    let declared = label.and_then(|label| Encoding::for_label(label.as_bytes())).map(Encoding::output_encoding);
    let (text, encoding, has_errors) = declared.unwrap_or(UTF_8).decode(bytes);
    if has_errors {
        Err(format!("its text is not {}; save it as UTF-8", encoding.name()))
    } else {
        Ok(text.into_owned())
    }
}
