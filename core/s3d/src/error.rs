use std::fmt::Display;

/// Why a stream can't be read, or a mesh can't be written. The message names the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    is_limit: bool,
}

impl Error {
    #[cold]
    pub(crate) fn invalid(message: impl Display) -> Self {
        Self { message: message.to_string(), is_limit: false }
    }

    #[cold]
    pub(crate) fn limit(message: impl Display) -> Self {
        Self { message: message.to_string(), is_limit: true }
    }

    /// Refuses more than `max` of something. `what` is a plural.
    pub(crate) fn check(count: usize, max: usize, what: &str) -> Result<usize, Self> {
        if count > max { Err(Self::limit(format!("{count} {what} are over the limit of {max}"))) } else { Ok(count) }
    }

    /// Says where it happened.
    #[cold]
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// Whether the mesh may be valid, but asks for too much.
    pub fn is_limit(&self) -> bool {
        self.is_limit
    }
}
