use std::fmt::Display;

/// Why a 3D asset can't be used. The message names the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    is_limit: bool,
}

impl Error {
    pub(crate) fn invalid(message: impl Display) -> Self {
        Self { message: message.to_string(), is_limit: false }
    }

    pub(crate) fn limit(message: impl Display) -> Self {
        Self { message: message.to_string(), is_limit: true }
    }

    /// Refuses more than `max` of something. `what` is a plural, such as "bones in a skeleton".
    pub(crate) fn check(count: usize, max: usize, what: &str) -> Result<(), Self> {
        if count > max { Err(Self::limit(format!("{count} {what} are over the limit of {max}"))) } else { Ok(()) }
    }

    /// Says where it happened.
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    /// Whether the asset may be valid, but asks for too much.
    pub fn is_limit(&self) -> bool {
        self.is_limit
    }
}

impl From<macf_s3d::Error> for Error {
    fn from(error: macf_s3d::Error) -> Self {
        Self { message: error.to_string(), is_limit: error.is_limit() }
    }
}

impl From<macf_picture::AnimationError> for Error {
    fn from(error: macf_picture::AnimationError) -> Self {
        Self { message: error.to_string(), is_limit: error.is_limit() }
    }
}
