use std::fmt;
use std::ops::Range;

/// How bad a [`Problem`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The meaning is clear, and the comic plays as meant.
    Warning,
    /// A part of the comic can't play as meant.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Error { "error" } else { "warning" })
    }
}

/// Something wrong in a document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// How bad it is.
    pub severity: Severity,
    /// Where it is, as a JSON path such as `$.assets[2].fileId[0]`.
    pub path: String,
    /// The number of the table of T.621 that it breaks, such as `"6"` or `"I.1"`.
    pub table: &'static str,
    /// What is wrong.
    pub message: String,
    /// The likely fix.
    pub mend: String,
    is_stale_address: bool,
}

impl Problem {
    /// A problem that keeps a part of the comic from playing.
    pub fn error(path: impl ToString, table: &'static str, message: impl ToString, mend: impl ToString) -> Self {
        let (path, message, mend) = (path.to_string(), message.to_string(), mend.to_string());
        Self { severity: Severity::Error, path, table, message, mend, is_stale_address: false }
    }

    /// A problem whose meaning is clear.
    pub fn warning(path: impl ToString, table: &'static str, message: impl ToString, mend: impl ToString) -> Self {
        Self { severity: Severity::Warning, ..Self::error(path, table, message, mend) }
    }

    /// The warning for an index entry whose item really lies at `actual`.
    pub(crate) fn stale_address(path: &str, table: &'static str, actual: &Range<u64>) -> Self {
        let (address, size) = (actual.start, actual.end - actual.start);
        let mend = format!("write address {address} and size {size}, or unpack and pack the comic");
        Self { is_stale_address: true, ..Self::warning(path, table, "the address or size is stale", mend) }
    }

    /// Whether it is about an index entry with a wrong address or size, which makes a download slower.
    pub fn is_stale_address(&self) -> bool {
        self.is_stale_address
    }

    /// Whether it is worse than a warning.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} (Table {}); {}", self.path, self.message, self.table, self.mend)
    }
}

/// The suggested fix for a name that nothing has: the closest that exists, or else `otherwise`.
pub(crate) fn suggest<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>, otherwise: &str) -> String {
    // Bounded, so that a file with a million bad names doesn't take quadratic time.
    const MAX_CANDIDATES: usize = 300;
    const MAX_NAME_BYTES: usize = 80;
    let lower = wrong.to_lowercase();
    let candidates =
        known.into_iter().take(MAX_CANDIDATES).filter(|name| name.len().max(wrong.len()) <= MAX_NAME_BYTES);
    let closest = candidates.map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name)).min();
    match closest {
        Some((distance, name)) if distance <= lower.chars().count() / 3 => format!("did you mean {name:?}?"),
        _ => otherwise.to_owned(),
    }
}
