//! Where a comic's bytes come from.

use std::path::Path;
use std::sync::Arc;

use macf::{Options, Player, unstable};
use macf_format::FileSource;
use macf_source::Download;

use crate::{ErrorKind, Failure};

/// A comic to open.
#[derive(Clone, Debug, PartialEq, uniffi::Enum)]
#[expect(missing_docs, reason = "the fields are told with their variant")]
pub enum Source {
    /// A file.
    File { path: String },
    /// A part of an open regular file, such as an asset in an APK. The descriptor is duplicated, and stays the shell's.
    Descriptor { descriptor: i32, offset: i64, length: i64 },
    /// A comic in memory.
    Bytes { bytes: Vec<u8> },
    /// One that the shell fetches into `folder`. With a `key` it stays there, beside `max_bytes` of others.
    Download { folder: String, key: Option<String>, max_bytes: i64 },
}

impl Source {
    /// Reads nothing yet, so it is quick.
    pub(crate) fn open(self, options: Options) -> Result<(Player, Option<Download>), Failure> {
        let bytes: Arc<dyn macf_format::Source> = match self {
            Self::File { path } => Arc::new(
                FileSource::open(Path::new(&path))
                    .map_err(|error| Failure::new(ErrorKind::Io, format!("{path}: {error}")))?,
            ),
            Self::Descriptor { descriptor, offset, length } => part::open(descriptor, offset, length)
                .map_err(|error| Failure::new(ErrorKind::Io, format!("the file can't be read: {error}")))?,
            Self::Bytes { bytes } => Arc::new(bytes),
            Self::Download { folder, key, max_bytes } => {
                let download = match key {
                    Some(key) => macf_source::open_cached(Path::new(&folder), &key, max_bytes.max(0) as u64),
                    None => Download::temporary_in(Path::new(&folder)),
                };
                let download = download.map_err(|error| Failure::new(ErrorKind::Io, format!("{folder}: {error}")))?;
                return Ok((Player::stream(&download.clone().into(), options), Some(download)));
            }
        };
        Ok((unstable::unopened(bytes, options), None))
    }
}

#[cfg(unix)]
mod part {
    use std::fs::File;
    use std::io;
    use std::os::fd::BorrowedFd;
    use std::os::unix::fs::FileExt;
    use std::sync::Arc;

    use macf_format::Source;

    struct Part {
        file: File,
        offset: u64,
        length: u64,
    }

    #[expect(unsafe_code, reason = "a descriptor from the shell")]
    pub fn open(descriptor: i32, offset: i64, length: i64) -> io::Result<Arc<dyn Source>> {
        let (0.., Ok(offset), Ok(length)) = (descriptor, u64::try_from(offset), u64::try_from(length)) else {
            return Err(io::Error::other("its descriptor, offset or length is negative"));
        };
        // SAFETY: it isn't -1, and the shell keeps it open during this call.
        let file = unsafe { BorrowedFd::borrow_raw(descriptor) }.try_clone_to_owned()?.into();
        Ok(Arc::new(Part { file, offset, length }))
    }

    impl Source for Part {
        fn size(&self) -> Option<u64> {
            Some(self.length)
        }

        // Duplicates of a descriptor share one position, so this must not seek.
        fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
            self.file.read_exact_at(buffer, self.offset.saturating_add(offset))
        }
    }
}

#[cfg(not(unix))]
mod part {
    pub fn open(_: i32, _: i64, _: i64) -> std::io::Result<std::sync::Arc<dyn macf_format::Source>> {
        Err(std::io::Error::other("this platform has no file descriptors"))
    }
}
