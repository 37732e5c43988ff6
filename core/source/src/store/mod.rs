//! Where the bytes of a download are kept.

#[cfg(not(target_family = "wasm"))]
pub(crate) mod file;
pub(crate) mod memory;

use std::io;

use crate::cache_index::CacheIndex;

/// Keeps bytes at their offsets. Any call may be slow: no frame waits for one.
///
/// A store that outlasts its download also keeps the [`CacheIndex`]. A temporary one leaves those methods out.
pub trait ByteStore: Send {
    /// Fills `buffer` from `offset` on. It is an error to read past the last byte written, and gaps read as zeros.
    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<()>;

    /// Stores all of `bytes` from `offset` on.
    fn write_at(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()>;

    /// Drops every byte.
    fn clear(&mut self) -> io::Result<()>;

    /// Replaces the saved index, whole or not at all. It claims only bytes that have been written.
    fn save_index(&mut self, _index: &CacheIndex) -> io::Result<()> {
        Ok(())
    }

    /// Tries again to open a cache that was in use, and returns its index if that worked. It is called only before the
    /// first write.
    fn retry_open(&mut self) -> Option<CacheIndex> {
        None
    }

    /// Leaves the cache to the next download. Reads still work, and no index is saved any more.
    fn release(&mut self) {}
}
