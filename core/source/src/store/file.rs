//! The store on disk: each byte at its own offset in one file, and the index beside it.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::ByteStore;
use crate::cache_index::CacheIndex;

/// Keeps bytes in a file, which is either a cache that one download at a time has locked, or temporary.
pub struct FileStore {
    file: File,
    role: Role,
}

enum Role {
    /// No index is saved: the file is temporary, or has been released.
    Unindexed,
    /// The file is temporary, because another download has locked the cache at this path.
    Substitute { cache_path: PathBuf },
    /// The file is a cache, and we hold its lock.
    Cache { index_path: PathBuf },
}

impl FileStore {
    /// One whose file in `folder` is gone when it is dropped.
    pub fn temporary(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        Ok(Self { file: tempfile::tempfile_in(folder)?, role: Role::Unindexed })
    }

    /// Opens or creates the cache at `path`, and returns what it holds. If another download has it open, the store is
    /// temporary unless [`retry_open`](ByteStore::retry_open) finds that the other has ended.
    pub fn open(path: &Path) -> io::Result<(Self, CacheIndex)> {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        if let Some(opened) = Self::open_unless_locked(path)? {
            return Ok(opened);
        }
        let role = Role::Substitute { cache_path: path.to_owned() };
        Ok((Self { role, ..Self::temporary(folder)? }, CacheIndex::default()))
    }

    fn open_unless_locked(path: &Path) -> io::Result<Option<(Self, CacheIndex)>> {
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        let may_use = try_lock(&file);
        if !may_use {
            return Ok(None);
        }
        let length = file.metadata()?.len();
        let index_path = index_path(path);
        // A system that is short of space may delete either file alone.
        let saved = fs::read(&index_path).ok().and_then(|json| CacheIndex::from_json(&json, length));
        let mut store = Self { file, role: Role::Cache { index_path } };
        if saved.is_none() {
            store.save_index(&CacheIndex::default())?;
        }
        Ok(Some((store, saved.unwrap_or_default())))
    }
}

impl ByteStore for FileStore {
    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(offset))?;
        self.file.read_exact(buffer)
    }

    fn write_at(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(offset))?;
        self.file.write_all(bytes)
    }

    fn clear(&mut self) -> io::Result<()> {
        self.file.set_len(0)
    }

    fn save_index(&mut self, index: &CacheIndex) -> io::Result<()> {
        let Role::Cache { index_path } = &self.role else { return Ok(()) };
        let draft = with_suffix(index_path, ".new");
        fs::write(&draft, index.to_json()?)?;
        fs::rename(draft, index_path)
    }

    fn retry_open(&mut self) -> Option<CacheIndex> {
        let Role::Substitute { cache_path } = &self.role else { return None };
        // After an error the temporary file serves as before.
        let (store, index) = Self::open_unless_locked(cache_path).ok()??;
        *self = store;
        Some(index)
    }

    fn release(&mut self) {
        if matches!(self.role, Role::Cache { .. }) {
            unlock(&self.file);
        }
        self.role = Role::Unindexed;
    }
}

/// Where the index of the cache at `path` is.
pub(crate) fn index_path(path: &Path) -> PathBuf {
    with_suffix(path, ".ledger")
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Returns `false` only if another holds the lock, so that a file system without locks can still have a cache.
/// The standard library has no file locks on Android, so Unix calls `flock` itself.
fn try_lock(file: &File) -> bool {
    #[cfg(unix)]
    return rustix::fs::flock(file, rustix::fs::FlockOperation::NonBlockingLockExclusive)
        != Err(rustix::io::Errno::WOULDBLOCK);
    #[cfg(not(unix))]
    !matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock))
}

fn unlock(file: &File) {
    #[cfg(unix)]
    let _ = rustix::fs::flock(file, rustix::fs::FlockOperation::Unlock);
    #[cfg(not(unix))]
    let _ = file.unlock();
}
