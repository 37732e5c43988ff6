//! As much of RFC 3986 as a redirect needs.
//!
//! The `url` crate would add Unicode tables to the phone libraries, and `http::Uri` neither resolves references nor takes
//! all that the platforms' clients take. So this only splits, and leaves the checking of each part to the client.

use std::fmt;

/// An absolute URL without its fragment.
#[derive(Clone, Debug)]
pub(crate) struct Url {
    /// In lower case.
    pub scheme: String,
    authority: Option<String>,
    path: String,
    query: Option<String>,
}

/// The parts of a URL, absolute or relative, as appendix B of the RFC splits them.
struct Reference<'a> {
    scheme: Option<&'a str>,
    authority: Option<&'a str>,
    path: &'a str,
    query: Option<&'a str>,
}

impl<'a> Reference<'a> {
    fn split(text: &'a str) -> Self {
        let (text, _fragment) = split_off(text.trim(), '#');
        let (text, query) = split_off(text, '?');
        let (scheme, text) = match text.split_once(':') {
            Some((scheme, rest)) if !scheme.is_empty() && !scheme.contains('/') => (Some(scheme), rest),
            _ => (None, text),
        };
        let Some(text) = text.strip_prefix("//") else { return Self { scheme, authority: None, path: text, query } };
        let (authority, path) = text.split_at(text.find('/').unwrap_or(text.len()));
        Self { scheme, authority: Some(authority), path, query }
    }
}

fn split_off(text: &str, separator: char) -> (&str, Option<&str>) {
    text.split_once(separator).map_or((text, None), |(before, after)| (before, Some(after)))
}

impl Url {
    /// Returns `None` if it has no scheme.
    pub fn parse(text: &str) -> Option<Self> {
        let Reference { scheme, authority, path, query } = Reference::split(text);
        Some(Self {
            scheme: scheme?.to_ascii_lowercase(),
            authority: authority.map(str::to_owned),
            path: path.to_owned(),
            query: query.map(str::to_owned),
        })
    }

    /// Resolves a reference against this URL, by section 5.2.2.
    pub fn join(&self, reference: &str) -> Self {
        let Reference { scheme, authority, path, query } = Reference::split(reference);
        let mut target = Self { query: query.map(str::to_owned), ..self.clone() };
        if let Some(scheme) = scheme {
            target.scheme = scheme.to_ascii_lowercase();
        }
        if scheme.is_some() || authority.is_some() {
            target.authority = authority.map(str::to_owned);
            target.path = remove_dot_segments(path);
        } else if path.is_empty() {
            target.query = target.query.or_else(|| self.query.clone());
        } else if path.starts_with('/') {
            target.path = remove_dot_segments(path);
        } else {
            let folder = self.path.rsplit_once('/').map_or("", |(folder, _)| folder);
            target.path = remove_dot_segments(&format!("{folder}/{path}"));
        }
        target
    }

    /// Whether it is http or https, and has a host.
    pub fn is_http(&self) -> bool {
        matches!(self.scheme.as_str(), "http" | "https") && self.authority.as_ref().is_some_and(|text| !text.is_empty())
    }

    /// Whether both have the same host and port. The default ports of http and https count as one, so that an upgrade to
    /// https stays on its server.
    pub fn is_same_server(&self, other: &Self) -> bool {
        self.server().zip(other.server()).is_some_and(|(ours, theirs)| ours.eq_ignore_ascii_case(theirs))
    }

    fn server(&self) -> Option<&str> {
        // Some clients end the authority at a backslash and others don't, so there is no telling which host it names.
        let authority = self.authority.as_deref().filter(|text| !text.contains('\\'))?;
        let server = authority.rsplit_once('@').map_or(authority, |(_user, server)| server);
        let default_port = if self.scheme == "https" { ":443" } else { ":80" };
        Some(server.strip_suffix(default_port).unwrap_or(server))
    }
}

impl fmt::Display for Url {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:", self.scheme)?;
        if let Some(authority) = &self.authority {
            write!(f, "//{authority}")?;
        }
        f.write_str(&self.path)?;
        if let Some(query) = &self.query {
            write!(f, "?{query}")?;
        }
        Ok(())
    }
}

/// Section 5.2.4, for a path that starts with a slash. Any other belongs to no http URL, and stays as it is.
fn remove_dot_segments(path: &str) -> String {
    let Some(relative) = path.strip_prefix('/') else { return path.to_owned() };
    let mut kept: Vec<&str> = Vec::new();
    for segment in relative.split('/') {
        match segment {
            "." => {}
            ".." => kept.truncate(kept.len().saturating_sub(1)),
            _ => kept.push(segment),
        }
    }
    if path.ends_with("/.") || path.ends_with("/..") {
        kept.push("");
    }
    format!("/{}", kept.join("/"))
}

#[cfg(test)]
mod tests {
    use super::Url;

    /// Every example of section 5.4 of RFC 3986, with the fragments left out of the results.
    const EXAMPLES: &str = "g:h g:h, g http://a/b/c/g, ./g http://a/b/c/g, g/ http://a/b/c/g/, /g http://a/g, \
        //g http://g, ?y http://a/b/c/d;p?y, g?y http://a/b/c/g?y, #s http://a/b/c/d;p?q, g#s http://a/b/c/g, \
        g?y#s http://a/b/c/g?y, ;x http://a/b/c/;x, g;x http://a/b/c/g;x, g;x?y#s http://a/b/c/g;x?y, \
        . http://a/b/c/, ./ http://a/b/c/, .. http://a/b/, ../ http://a/b/, ../g http://a/b/g, ../.. http://a/, \
        ../../ http://a/, ../../g http://a/g, ../../../g http://a/g, ../../../../g http://a/g, /./g http://a/g, \
        /../g http://a/g, g. http://a/b/c/g., .g http://a/b/c/.g, g.. http://a/b/c/g.., ..g http://a/b/c/..g, \
        ./../g http://a/b/g, ./g/. http://a/b/c/g/, g/./h http://a/b/c/g/h, g/../h http://a/b/c/h, \
        g;x=1/./y http://a/b/c/g;x=1/y, g;x=1/../y http://a/b/c/y, g?y/./x http://a/b/c/g?y/./x, \
        g?y/../x http://a/b/c/g?y/../x, g#s/./x http://a/b/c/g, g#s/../x http://a/b/c/g, http:g http:g,  \
        http://a/b/c/d;p?q";

    #[test]
    fn references_resolve_as_in_the_rfc() {
        let base = Url::parse("http://a/b/c/d;p?q").unwrap();
        for example in EXAMPLES.split(", ") {
            let (reference, expected) = example.split_once(' ').unwrap();
            assert_eq!(base.join(reference).to_string(), expected, "{reference:?}");
        }
        assert_eq!(Url::parse("http://a").unwrap().join("g").to_string(), "http://a/g");
    }
}
