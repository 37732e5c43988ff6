//! Packs a project folder into a comic, unpacks a comic into one, and checks both.
//!
//! A project folder holds `comic.json` and the resources as plain files. This crate is a part of the
//! `macf` command, which is the stable way to use it.

mod assets_3d;
pub mod atlas;
mod complete;
mod content;
mod dead_ends;
mod gather;
mod order;
mod output;
mod pack;
mod paths;
mod unpack;
mod validate;

use std::io;
use std::path::{Path, PathBuf};

use macf_format::{Problem, ReadError};
pub use output::{NewFolder, write_whole};
pub use pack::{PackOptions, Project};
pub use paths::Namer;
pub use unpack::unpack;
pub use validate::validate;

/// The name of the document in a project folder.
pub const DOCUMENT: &str = "comic.json";

/// Is told how many of how many resources are done.
pub type Progress<'a> = &'a mut dyn FnMut(usize, usize);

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
    fn at(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::File { path: path.to_owned(), cause: error.to_string() }
    }
}

impl From<ReadError> for Error {
    fn from(stall: ReadError) -> Self {
        Self::Format(stall.into_error())
    }
}
