//! The errors of the public API.

/// Why something couldn't be done. Its message names the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What kind of [`Error`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file can't be read or written.
    Io,
    /// The host closed a download that still lacks bytes.
    Network,
    /// The file is something else than a comic.
    NotMacf,
    /// The comic is broken or cut short.
    Invalid,
    /// One of the [`Limits`](crate::Limits) is exceeded.
    Limit,
    /// There is no GPU, or it keeps failing, or the window can't be drawn to.
    Gpu,
    /// The call names something that doesn't exist, or has an impossible value.
    Argument,
    /// A bug in macf.
    Internal,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl ToString) -> Self {
        Self { kind, message: message.to_string() }
    }

    /// What kind it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn of_format(error: macf_format::Error) -> Self {
        use macf_format::Error::{Damaged, Invalid, Io, Limit, NotMacf, Syntax};
        let kind = match error {
            Io(_) => ErrorKind::Io,
            NotMacf(_) => ErrorKind::NotMacf,
            Syntax { .. } | Invalid(_) | Damaged(_) => ErrorKind::Invalid,
            Limit(_) => ErrorKind::Limit,
        };
        Self::new(kind, error)
    }

    pub(crate) fn of_gpu(error: macf_render::Error) -> Self {
        Self::new(ErrorKind::Gpu, error)
    }

    pub(crate) fn of_io(error: std::io::Error) -> Self {
        Self::new(ErrorKind::Io, error)
    }

    pub(crate) fn of_panic(panic: &(dyn std::any::Any + Send)) -> Self {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Self::new(ErrorKind::Internal, format!("an internal fault: {}", text.unwrap_or("no cause is known")))
    }
}
