//! Where a comic's bytes come from.

use std::io;
use std::path::Path;

use macf::ByteSource;
use macf_format::{FileSource, Source as _};
use macf_host::{ErrorKind, Failure, Host, LoadOptions};
use macf_source::Download;

/// A comic to open.
#[derive(Clone, Debug, PartialEq, uniffi::Enum)]
#[expect(missing_docs, reason = "each variant documents its fields")]
pub enum Source {
    /// A file.
    File { path: String },
    /// A part of an open regular file, such as an asset in an APK. The descriptor is duplicated, and stays the shell's.
    Descriptor { descriptor: i32, offset: i64, length: i64 },
    /// A comic in memory.
    Bytes { bytes: Vec<u8> },
    /// One that the shell fetches into `folder`. With a `key` and `max_bytes` above 0 it stays there, beside that many
    /// bytes of others.
    Download { folder: String, key: Option<String>, max_bytes: i64 },
}

impl Source {
    /// Opens the file or the cache, which may wait for the disk, and returns the download that the shell must fetch.
    pub(crate) fn load_into(self, host: &mut Host, options: &LoadOptions) -> Result<Option<Download>, Failure> {
        let io_failure = |place: &str, error: io::Error| Failure::new(ErrorKind::Io, format!("{place}: {error}"));
        match self {
            Self::File { path } => {
                let file = FileSource::open(Path::new(&path)).map_err(|error| io_failure(&path, error))?;
                host.load(WholeFile(file), options);
            }
            Self::Descriptor { descriptor, offset, length } => {
                let range = file_range::open(descriptor, offset, length);
                host.load(range.map_err(|error| io_failure("the file can't be read", error))?, options);
            }
            Self::Bytes { bytes } => host.load(bytes, options),
            Self::Download { folder, key, max_bytes } => {
                let download = macf_host::open_download(Path::new(&folder), key.as_deref(), max_bytes)?;
                host.stream(&download, options);
                return Ok(Some(download));
            }
        }
        Ok(None)
    }
}

struct WholeFile(FileSource);

impl ByteSource for WholeFile {
    fn size(&self) -> u64 {
        self.0.size().unwrap_or(0)
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.0.read_at(offset, buffer)
    }
}

#[cfg(unix)]
mod file_range {
    use std::fs::File;
    use std::io;
    use std::os::fd::BorrowedFd;
    use std::os::unix::fs::FileExt;

    pub struct FileRange {
        file: File,
        offset: u64,
        length: u64,
    }

    #[expect(unsafe_code, reason = "a descriptor from the shell")]
    pub fn open(descriptor: i32, offset: i64, length: i64) -> io::Result<FileRange> {
        let (0.., Ok(offset), Ok(length)) = (descriptor, u64::try_from(offset), u64::try_from(length)) else {
            return Err(io::Error::other("its descriptor, offset or length is negative"));
        };
        // SAFETY: it isn't -1, and the shell keeps it open during this call.
        let file = unsafe { BorrowedFd::borrow_raw(descriptor) }.try_clone_to_owned()?.into();
        Ok(FileRange { file, offset, length })
    }

    impl macf::ByteSource for FileRange {
        fn size(&self) -> u64 {
            self.length
        }

        // Duplicates of a descriptor share one position, so this must not seek.
        fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
            self.file.read_exact_at(buffer, self.offset.saturating_add(offset))
        }
    }
}

#[cfg(not(unix))]
mod file_range {
    pub fn open(_: i32, _: i64, _: i64) -> std::io::Result<Vec<u8>> {
        Err(std::io::Error::other("this platform has no file descriptors"))
    }
}
