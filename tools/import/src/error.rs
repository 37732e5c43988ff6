/// Why a source can't be imported. The message names the place in the source, and the cause.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    pub(crate) fn new(message: impl ToString) -> Self {
        Self(message.to_string())
    }

    pub(crate) fn at<Cause: ToString>(place: impl std::fmt::Debug) -> impl Fn(Cause) -> Self {
        move |cause| Self(format!("{place:?}: {}", cause.to_string()))
    }
}
