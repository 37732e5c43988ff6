use std::io;
use std::ops::Range;

/// Why a comic, or a part of one, can't be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The bytes can't be fetched.
    #[error("{0}")]
    Io(String),
    /// The file is something else than a comic.
    #[error("{0}")]
    NotMacf(String),
    /// The JSON is broken or cut short.
    #[error("line {line}, column {column}: {cause}")]
    Syntax {
        /// Counted from 1.
        line: u64,
        /// In characters, counted from 1.
        column: u64,
        /// What is wrong there.
        cause: String,
    },
    /// The JSON is valid, but what it says can't be played.
    #[error("{0}")]
    Invalid(String),
    /// A part is not what was written: its hash is wrong, or its Base64 or JSON is broken.
    #[error("{0}")]
    Damaged(String),
    /// One of the [`Limits`](crate::Limits) is passed.
    #[error("{0}")]
    Limit(String),
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error.to_string())
    }
}

/// Why a read has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReadError {
    /// Ask again once the source has more of these bytes.
    NeedBytes(Range<u64>),
    /// No more bytes will help.
    Failed(Error),
}

impl ReadError {
    /// The error for a caller that won't wait.
    pub fn into_error(self) -> Error {
        match self {
            Self::NeedBytes(range) => Error::Io(format!("the bytes from {} on have not arrived", range.start)),
            Self::Failed(error) => error,
        }
    }
}

impl From<Error> for ReadError {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Failed(error.into())
    }
}
