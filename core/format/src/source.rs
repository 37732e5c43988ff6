use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

use parking_lot::Mutex;

/// How many bytes to ask for when nothing is known: enough for the manifest of most comics.
pub const FIRST_REQUEST: u64 = 32 << 10;

/// The bytes of a comic, of which any may still be on their way.
pub trait Source: Send + Sync {
    /// The size of the whole file, once that is known.
    fn size(&self) -> Option<u64>;

    /// How many bytes in a row are here, from `offset` on.
    fn available(&self, offset: u64) -> u64 {
        self.size().unwrap_or(0).saturating_sub(offset)
    }

    /// Fills `buffer` from `offset`, with bytes that are [`available`](Self::available).
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()>;

    /// The part of `range` that starts at its first missing byte, if one is missing.
    fn missing(&self, range: Range<u64>) -> Option<Range<u64>> {
        let first = range.start.saturating_add(self.available(range.start));
        (first < range.end).then_some(first..range.end)
    }

    /// A copy of bytes that are [`available`](Self::available).
    fn read(&self, range: Range<u64>) -> io::Result<Vec<u8>> {
        let length = usize::try_from(range.end - range.start).map_err(io::Error::other)?;
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(length).map_err(io::Error::other)?;
        bytes.resize(length, 0);
        self.read_at(range.start, &mut bytes)?;
        Ok(bytes)
    }
}

impl Source for Vec<u8> {
    fn size(&self) -> Option<u64> {
        Some(self.len() as u64)
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let mut rest = usize::try_from(offset).ok().and_then(|start| self.get(start..)).unwrap_or_default();
        rest.read_exact(buffer)
    }
}

/// A file that has every byte. It is read in chunks, never whole.
#[derive(Debug)]
pub struct FileSource {
    file: Mutex<File>,
    size: u64,
}

impl FileSource {
    /// Opens a regular file.
    pub fn open(path: &Path) -> io::Result<Self> {
        let metadata = path.metadata()?;
        if !metadata.is_file() {
            let cause = if metadata.is_dir() { "this is a folder, not a file" } else { "this is not a regular file" };
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        let file = File::open(path)?;
        Ok(Self { size: file.metadata()?.len(), file: Mutex::new(file) })
    }
}

impl Source for FileSource {
    fn size(&self) -> Option<u64> {
        Some(self.size)
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let mut file = self.file.lock();
        file.seek(SeekFrom::Start(offset))?;
        file.read_exact(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => io::Error::other("the file became shorter while it was open"),
            _ => error,
        })
    }
}
