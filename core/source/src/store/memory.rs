//! The store for a platform without files.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::io;

use super::ByteStore;

const BLOCK_SIZE: usize = 64 << 10;

/// Keeps bytes on the heap, in blocks, so that a jump to a late page costs no memory for the pages before it.
#[derive(Default)]
pub struct MemoryStore {
    blocks: BTreeMap<u64, Vec<u8>>,
    length: u64,
}

/// The block that holds an offset, and the offset within that block.
fn locate(offset: u64) -> (u64, usize) {
    (offset / BLOCK_SIZE as u64, (offset % BLOCK_SIZE as u64) as usize)
}

fn new_block() -> io::Result<Vec<u8>> {
    let mut block = Vec::new();
    block.try_reserve_exact(BLOCK_SIZE).map_err(io::Error::other)?;
    block.resize(BLOCK_SIZE, 0);
    Ok(block)
}

impl ByteStore for MemoryStore {
    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        if buffer.len() as u64 > self.length.saturating_sub(offset) {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let mut done = 0;
        while done < buffer.len() {
            let (number, start) = locate(offset + done as u64);
            let count = (BLOCK_SIZE - start).min(buffer.len() - done);
            let part = &mut buffer[done..done + count];
            match self.blocks.get(&number) {
                Some(block) => part.copy_from_slice(&block[start..start + count]),
                None => part.fill(0),
            }
            done += count;
        }
        Ok(())
    }

    fn write_at(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        if offset.checked_add(bytes.len() as u64).is_none() {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let mut done = 0;
        while done < bytes.len() {
            let (number, start) = locate(offset + done as u64);
            let count = (BLOCK_SIZE - start).min(bytes.len() - done);
            let block = match self.blocks.entry(number) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(new_block()?),
            };
            block[start..start + count].copy_from_slice(&bytes[done..done + count]);
            done += count;
            self.length = self.length.max(offset + done as u64);
        }
        Ok(())
    }

    fn clear(&mut self) -> io::Result<()> {
        *self = Self::default();
        Ok(())
    }
}
