//! Which of a comic's links a shell may open without asking the app.

/// A link is safe if a gesture fired it and it is an http(s) URL with a host.
pub(crate) fn is_safe(url: &str, by_gesture: bool) -> bool {
    let Some((scheme, rest)) = url.split_once("://") else { return false };
    let is_http = scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https");
    let has_host = rest.chars().next().is_some_and(|first| !"/\\?#".contains(first));
    // Each platform's URL parser skips different white space and control characters.
    let is_unambiguous = !url.chars().any(|character| character.is_control() || character.is_whitespace());
    by_gesture && is_http && has_host && is_unambiguous
}
