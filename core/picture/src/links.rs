//! Where a link from one file to another leads. That is inside the comic or its source, never elsewhere on the device.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

/// Returns the bytes that an SVG's link leads to, if the comic has them.
pub type Links<'a> = &'a (dyn Fn(&str) -> Option<Vec<u8>> + Sync);

/// The paths that a link in the SVG, 3D asset or atlas at `from` may name. The first that exists is the one meant.
///
/// A link is a URL, so `caf%C3%A9.png` names `café.png`. But programs also write a file's name as it is, so the link
/// with only `%20` decoded comes first. Returns `None` for a link that leads outside however it is read.
pub fn resolve_link(from: &str, link: &str) -> Option<Vec<String>> {
    if link.starts_with('#') || has_scheme(link) {
        return None;
    }
    let from = from.replace('\\', "/");
    let readings = [Cow::Owned(link.replace("%20", " ")), decode_url(link)];
    let mut paths: Vec<String> = readings.iter().filter_map(|path| resolve_path(&from, path)).collect();
    paths.dedup();
    (!paths.is_empty()).then_some(paths)
}

/// The text of a URL without its percent escapes. Resolve the result, since an escape can hide `..` or a slash.
pub fn decode_url(url: &str) -> Cow<'_, str> {
    percent_decode_str(url).decode_utf8_lossy()
}

/// Where a relative `path` leads from the file at `from`, with `/` between folders. `%`, `#` and `:` stand for
/// themselves. Returns `None` for an absolute path, one that starts like `https://` or `C:\`, or one that climbs out.
pub fn resolve_path(from: &str, path: &str) -> Option<String> {
    let first = path.split(['/', '\\']).next().unwrap_or_default();
    let is_scheme_or_drive =
        first.strip_suffix(':').is_some_and(|name| name.bytes().all(|it| it.is_ascii_alphabetic()));
    if path.starts_with(['/', '\\']) || is_scheme_or_drive {
        return None;
    }
    let mut parts: Vec<&str> = from.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
    parts.pop();
    for part in path.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => {
                parts.pop()?;
            }
            name => parts.push(name),
        }
    }
    Some(parts.join("/"))
}

/// RFC 3986 allows no `:` in the first segment of a relative link, so `urn:x` and `data:x` name no file.
fn has_scheme(link: &str) -> bool {
    link.split(['/', '\\']).next().is_some_and(|first| first.contains(':'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_names_the_file_as_written_and_then_as_decoded() {
        assert_eq!(resolve_link("lang/en/p1.svg", "../gfx%201.png").unwrap(), ["lang/gfx 1.png"]);
        assert_eq!(resolve_link("a\\p1.svg", "caf%C3%A9.png").unwrap(), ["a/caf%C3%A9.png", "a/café.png"]);
        // The path of the linking file is no URL, and a link is decoded once.
        assert_eq!(resolve_link("%41/p1.svg", "%2541.png").unwrap(), ["%41/%2541.png", "%41/%41.png"]);
    }

    #[test]
    fn a_link_stays_inside_the_comic() {
        let urls = ["file:///x.png", "https://example.org/x.png", "urn:x", "#x"];
        for link in ["../../x.png", "/etc/x.png", "C:\\x.png", "C:x.png"].into_iter().chain(urls) {
            assert_eq!(resolve_link("en/p1.svg", link), None, "{link}");
        }
    }

    #[test]
    fn an_escape_that_would_lead_outside_is_only_a_part_of_a_name() {
        for link in
            ["%2E%2E/%2e%2e/x.png", "..%2F..%2Fx.png", "..%5C..%5Cx.png", "%2Fx.png", "%5Cx.png", "C%3A%5Cx.png"]
        {
            assert_eq!(resolve_link("en/p1.svg", link).unwrap(), [format!("en/{link}")]);
        }
    }
}
