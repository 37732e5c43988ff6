//! Why a request failed.

/// Why a request brought nothing, or not all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
pub struct FetchError {
    /// Whether to try again.
    pub kind: FetchErrorKind,
    /// What to tell the user.
    pub reason: String,
}

/// What kind of [`FetchError`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FetchErrorKind {
    /// The server sent no response at all. The same request may succeed later.
    Unreachable,
    /// The server is busy, or the body broke off. The same request may succeed later.
    Transient,
    /// Trying again won't help, as with a refused certificate.
    Permanent,
}

impl FetchError {
    /// One of the kind [`Unreachable`](FetchErrorKind::Unreachable).
    pub fn unreachable(reason: impl ToString) -> Self {
        Self { kind: FetchErrorKind::Unreachable, reason: reason.to_string() }
    }

    /// One of the kind [`Transient`](FetchErrorKind::Transient).
    pub fn transient(reason: impl ToString) -> Self {
        Self { kind: FetchErrorKind::Transient, reason: reason.to_string() }
    }

    /// One of the kind [`Permanent`](FetchErrorKind::Permanent).
    pub fn permanent(reason: impl ToString) -> Self {
        Self { kind: FetchErrorKind::Permanent, reason: reason.to_string() }
    }
}
