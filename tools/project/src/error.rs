use std::io;
use std::path::{Path, PathBuf};

use macf_format::{Problem, ReadError};

/// Why a comic can't be packed, unpacked or checked.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The comic can't be read at all.
    #[error(transparent)]
    Format(#[from] macf_format::Error),
    /// A file or folder can't be used.
    #[error("{}: {cause}", .path.display())]
    File {
        /// Which.
        path: PathBuf,
        /// Why.
        cause: String,
    },
    /// The project has errors. Its warnings are among these too.
    #[error("the project has errors, so nothing was made of it")]
    Problems(Vec<Problem>),
}

impl Error {
    pub(crate) fn at(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::File { path: path.to_owned(), cause: error.to_string() }
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self::Format(error.into_error())
    }
}
