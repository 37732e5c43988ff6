//! Comics whose bytes the app supplies.

use std::io;

use macf_format::Source;

/// A whole comic that can be read at any offset, such as a part of a larger file or an encrypted store.
///
/// The player reads it on its worker threads, so a read may block.
pub trait ByteSource: Send + Sync + 'static {
    /// The size of the comic in bytes. It must not change.
    fn size(&self) -> u64;

    /// Fills all of `buffer` with the bytes from `offset` on. The range always lies within the comic.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()>;
}

impl ByteSource for Vec<u8> {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        Source::read_at(self, offset, buffer)
    }
}

/// Presents a [`ByteSource`] to the format's reader.
pub(crate) struct Complete<S>(pub S);

impl<S: ByteSource> Source for Complete<S> {
    fn size(&self) -> Option<u64> {
        Some(self.0.size())
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.0.read_at(offset, buffer)
    }
}
