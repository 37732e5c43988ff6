//! The files that an SVG links to. They are other resources of the comic, never files of the device.

/// Returns the bytes that an SVG's link leads to, if the comic has them.
pub type Links<'a> = &'a (dyn Fn(&str) -> Option<Vec<u8>> + Sync);

/// The path that `link` leads to from the file at `from`, both with `/` between folders.
/// `None` for a URL, an absolute path, or one that climbs out of the comic.
pub fn resolve_link(from: &str, link: &str) -> Option<String> {
    if link.contains(':') || link.starts_with(['/', '\\', '#']) {
        return None;
    }
    let link = link.replace("%20", " ");
    let mut parts: Vec<&str> = from.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect();
    parts.pop();
    for part in link.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            name => parts.push(name),
        }
    }
    Some(parts.join("/"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_stays_inside_the_comic() {
        assert_eq!(resolve_link("lang/en/p1.svg", "../gfx 1.png").as_deref(), Some("lang/gfx 1.png"));
        for link in ["../../x.png", "/etc/x.png", "file:///x.png", "C:\\x.png", "https://example.org/x.png"] {
            assert_eq!(resolve_link("en/p1.svg", link), None, "{link}");
        }
    }
}
