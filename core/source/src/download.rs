//! The bytes that have arrived, shared between a player and the host's network code.
//!
//! There are two locks. `state` guards the bookkeeping and is never held during I/O, so a frame may take it. `storage`
//! guards the store and is taken first. Whoever changes the index holds `storage` throughout, which keeps two rules:
//!
//! - The index, saved or not, never claims a byte before the store has it.
//! - The generation goes up before the store loses an old file's bytes, so a reader that got bytes of two files, or an
//!   error, finds a new generation afterwards.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use macf_format::Source;
use parking_lot::{Mutex, MutexGuard};

use crate::cache_index::CacheIndex;
use crate::requested_ranges::RequestedRanges;
use crate::store::ByteStore;

/// The index is saved after this many new bytes, so a killed process loses no more.
const MAX_UNSAVED_BYTES: u64 = 256 << 10;

/// A comic whose bytes the host fetches. Clones share it, from any thread. `macf::Download` is its public form.
///
/// Only [`begin`](Self::begin), [`close`](Self::close), [`discard`](Self::discard), a [`Response`], reading bytes and
/// dropping the last clone use the store. A frame may call anything else that isn't named `wait`.
#[derive(Clone)]
pub struct Download {
    shared: Arc<Shared>,
    _lease: Option<Arc<Lease>>,
}

/// The body of one response from the server.
pub struct Response {
    download: Download,
    generation: u64,
}

/// The right to write the cache. It ends with the host's last clone, even if a decoder is still reading.
struct Lease(Arc<Shared>);

struct Shared {
    storage: Mutex<Storage>,
    state: Mutex<State>,
    #[cfg(not(target_family = "wasm"))]
    changed: parking_lot::Condvar,
}

struct Storage {
    store: Box<dyn ByteStore>,
    unsaved_bytes: u64,
}

#[derive(Default)]
pub(crate) struct State {
    pub index: CacheIndex,
    pub requested: RequestedRanges,
    /// Whether the bytes are known to be of the version that the server has now.
    is_validated: bool,
    /// Whether some bytes are from an earlier run.
    is_resumed: bool,
    /// Whether the server has stated the size, which is otherwise only where a stream ended.
    is_size_stated: bool,
    closed: Option<String>,
    revision: u64,
    generation: u64,
    /// Goes up with the revision, and whenever a reader may have requested missing bytes.
    notifications: u64,
}

impl std::fmt::Debug for Download {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Download({} of {:?} bytes)", self.received(), self.size())
    }
}

impl Download {
    /// Keeps the bytes in `store`, which already holds what `index` says.
    pub fn new(store: impl ByteStore + 'static, index: CacheIndex) -> Self {
        let mut state = State::default();
        state.resume(index);
        let shared = Arc::new(Shared {
            storage: Mutex::new(Storage { store: Box::new(store), unsaved_bytes: 0 }),
            state: Mutex::new(state),
            #[cfg(not(target_family = "wasm"))]
            changed: parking_lot::Condvar::new(),
        });
        Self { _lease: Some(Arc::new(Lease(shared.clone()))), shared }
    }

    /// Keeps the bytes until the last clone is dropped: in the system's temporary folder, or in memory on WebAssembly.
    pub fn temporary() -> io::Result<Self> {
        #[cfg(target_family = "wasm")]
        return Ok(Self::new(crate::store::memory::MemoryStore::default(), CacheIndex::default()));
        #[cfg(not(target_family = "wasm"))]
        Self::temporary_in(&std::env::temp_dir())
    }

    /// The missing bytes that readers have requested, most urgent first. While the size of the file is unknown, a range
    /// may reach past its end.
    pub fn wanted(&self) -> Vec<Range<u64>> {
        self.state().wanted()
    }

    /// How many bytes are here.
    pub fn received(&self) -> u64 {
        self.state().index.ranges.total()
    }

    /// The size of the whole file, once that is known.
    pub fn size(&self) -> Option<u64> {
        self.state().index.size
    }

    /// Whether every byte is here, so that the comic plays offline.
    pub fn is_complete(&self) -> bool {
        self.state().index.is_complete()
    }

    /// Goes up whenever a read could have a new result.
    pub fn revision(&self) -> u64 {
        self.state().revision
    }

    /// Goes up whenever the file turns out to be another.
    pub fn generation(&self) -> u64 {
        self.state().generation
    }

    /// Why no more bytes will come, if the host has said so.
    pub fn closed(&self) -> Option<String> {
        self.state().closed.clone()
    }

    /// Whether bytes that were damaged on their way, or on the disk, would explain this error.
    pub fn may_have_caused(&self, error: &macf_format::Error) -> bool {
        use macf_format::Error::{Damaged, NotMacf, Syntax};
        let state = self.state();
        // After a power cut, a file may hold zeros where its index claims bytes.
        let is_damage =
            matches!(error, Damaged(_) | Syntax { .. }) || (matches!(error, NotMacf(_)) && state.is_resumed);
        is_damage && state.closed.is_none()
    }

    /// A clone that doesn't keep the cache from being opened again, for work that may outlast its player.
    pub fn without_lease(&self) -> Self {
        Self { shared: self.shared.clone(), _lease: None }
    }

    /// The bytes, for reading. Only `read` and `read_at` wait for the store.
    pub fn source(&self) -> Arc<dyn Source> {
        self.shared.clone()
    }

    /// Starts a response. `size` is that of the whole file, and `validator` its ETag or else its Last-Modified. If
    /// either differs from before, the file has changed: the old bytes are dropped, and earlier responses write nothing
    /// more. With no validator, bytes of an earlier run are dropped too.
    pub fn begin(&self, size: Option<u64>, validator: Option<&str>) -> io::Result<Response> {
        self.retry_open();
        let mut storage = self.shared.storage.lock();
        let is_same_file = self.state().is_same_file(size, validator);
        if !is_same_file {
            // The saved index is emptied first, so that a kill can't leave new bytes under the old validator.
            storage.save(&CacheIndex::default()).map_err(write_error)?;
        }
        let generation = self.update(|state| {
            if !is_same_file {
                state.forget_file();
            }
            state.validate(size, validator);
            state.generation
        });
        if !is_same_file {
            storage.store.clear().map_err(write_error)?;
        }
        Ok(Response { download: self.clone(), generation })
    }

    /// Says that no more bytes will come, and why. A later [`begin`](Self::begin) resumes.
    pub fn close(&self, reason: &str) {
        self.retry_open();
        self.update(|state| state.closed = Some(reason.to_owned()));
        // An index that can't be saved only costs the next run some bytes.
        let _ = self.shared.save_index(&mut self.shared.storage.lock());
    }

    /// Says that bytes may come again after a close.
    pub fn reopen(&self) {
        self.update(|state| state.closed = None);
    }

    /// Forgets bytes that are damaged, so that they are wanted again.
    pub fn discard(&self, range: &Range<u64>) {
        let mut storage = self.shared.storage.lock();
        self.update(|state| {
            state.index.ranges.remove(range);
            // A stream without a stated size looks the same when it is cut as when it ends.
            let includes_end = state.index.size.is_some_and(|size| range.end >= size);
            if includes_end && !state.is_size_stated {
                state.index.size = None;
            }
        });
        // If the index can't be saved, the next run finds the same damage and discards it again.
        let _ = self.shared.save_index(&mut storage);
    }

    /// Takes over a cache that was in use when this download was opened, if its owner has ended and no response has
    /// begun. So a comic that is opened while its last player is still closing finds its cache, and nobody sleeps.
    pub(crate) fn retry_open(&self) {
        if self.state().is_validated {
            return;
        }
        let mut storage = self.shared.storage.lock();
        // A response may have begun while this waited for the lock.
        if self.state().is_validated {
            return;
        }
        let cached = storage.store.retry_open();
        if let Some(index) = cached {
            self.update(|state| state.resume(index));
        }
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.shared.state.lock()
    }

    /// Wakes whoever waits for the state to change.
    pub(crate) fn notify(&self, state: &mut State) {
        state.notifications += 1;
        #[cfg(not(target_family = "wasm"))]
        self.shared.changed.notify_all();
    }

    /// Changes the bookkeeping, as a new revision. `change` must do no I/O.
    fn update<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let mut state = self.state();
        state.revision += 1;
        self.notify(&mut state);
        change(&mut state)
    }
}

/// What needs files or threads.
#[cfg(not(target_family = "wasm"))]
impl Download {
    /// Keeps the bytes at `path`, with the index in `path.ledger`, and resumes from what is there.
    pub fn cached(path: &std::path::Path) -> io::Result<Self> {
        let (store, index) = crate::store::file::FileStore::open(path)?;
        Ok(Self::new(store, index))
    }

    /// Like [`temporary`](Self::temporary), in a folder of the host's: an Android app can't write to the system's.
    pub fn temporary_in(folder: &std::path::Path) -> io::Result<Self> {
        Ok(Self::new(crate::store::file::FileStore::temporary(folder)?, CacheIndex::default()))
    }

    /// Like [`wanted`](Self::wanted), but sleeps for up to `timeout` while nothing is.
    /// A [`close`](Self::close) on another thread ends the sleep.
    pub fn wait_until_wanted(&self, timeout: std::time::Duration) -> Vec<Range<u64>> {
        let mut state = self.state();
        let was_closed = state.closed.is_some();
        let is_idle = |state: &mut State| state.wanted().is_empty() && (was_closed || state.closed.is_none());
        self.shared.changed.wait_while_for(&mut state, is_idle, timeout);
        state.wanted()
    }

    /// Sleeps while the [`revision`](Self::revision) is this one.
    pub fn wait_for_revision_after(&self, revision: u64) {
        self.shared.changed.wait_while(&mut self.state(), |state| state.revision == revision);
    }

    pub(crate) fn notifications(&self) -> u64 {
        self.state().notifications
    }

    /// Sleeps while the number of [`notifications`](Self::notifications) is `seen`, or until `timeout` has passed.
    pub(crate) fn wait_for_notification_after(&self, seen: u64, timeout: std::time::Duration) {
        self.shared.changed.wait_while_for(&mut self.state(), |state| state.notifications == seen, timeout);
    }
}

impl Response {
    /// Takes bytes of the file, from `offset` on. Returns `false` if the file has changed since this response began, so
    /// that it can be dropped.
    pub fn write(&self, offset: u64, bytes: &[u8]) -> io::Result<bool> {
        let download = &self.download;
        let mut storage = download.shared.storage.lock();
        if download.generation() != self.generation {
            return Ok(false);
        }
        let end = offset.saturating_add(bytes.len() as u64).min(download.size().unwrap_or(u64::MAX));
        // Bytes that are here stay as they are, since a decoder may be reading them.
        let gaps: Vec<Range<u64>> = download.state().index.ranges.gaps(offset..end).collect();
        for gap in gaps {
            let part = &bytes[(gap.start - offset) as usize..(gap.end - offset) as usize];
            storage.store.write_at(gap.start, part).map_err(write_error)?;
            storage.unsaved_bytes += part.len() as u64;
            download.update(|state| state.index.ranges.insert(gap));
            if storage.unsaved_bytes >= MAX_UNSAVED_BYTES || download.is_complete() {
                download.shared.save_index(&mut storage).map_err(write_error)?;
            }
        }
        Ok(true)
    }

    /// Sets the size of a file that was sent without one, once its stream has ended cleanly.
    pub fn finish(self, size: u64) -> io::Result<()> {
        let shared = &self.download.shared;
        let mut storage = shared.storage.lock();
        self.download.update(|state| {
            if state.generation == self.generation && state.index.size.is_none() {
                state.index.size = Some(size);
            }
        });
        shared.save_index(&mut storage).map_err(write_error)
    }
}

fn write_error(error: io::Error) -> io::Error {
    io::Error::other(format!("the cache can't be written: {error}"))
}

impl State {
    fn wanted(&self) -> Vec<Range<u64>> {
        self.requested.missing(&self.index)
    }

    fn resume(&mut self, index: CacheIndex) {
        self.is_resumed = index.ranges.total() > 0;
        self.index = index;
    }

    fn is_same_file(&self, size: Option<u64>, validator: Option<&str>) -> bool {
        let can_compare = validator.is_some() || self.is_validated;
        can_compare
            && self.index.validator.as_deref() == validator
            && size.is_none_or(|size| self.index.fits_size(size))
    }

    fn forget_file(&mut self) {
        // Nothing can have been read from a fresh cache, so there is no change to report.
        if self.is_validated || self.index.ranges.total() > 0 {
            self.generation += 1;
        }
        self.index = CacheIndex::default();
        self.is_resumed = false;
        self.is_size_stated = false;
    }

    fn validate(&mut self, size: Option<u64>, validator: Option<&str>) {
        if size.is_some() {
            self.index.size = size;
            self.is_size_stated = true;
        }
        self.index.validator = validator.map(str::to_owned);
        self.is_validated = true;
        self.closed = None;
    }
}

impl Storage {
    fn save(&mut self, index: &CacheIndex) -> io::Result<()> {
        self.unsaved_bytes = 0;
        self.store.save_index(index)
    }
}

impl Shared {
    fn save_index(&self, storage: &mut Storage) -> io::Result<()> {
        let index = self.state.lock().index.clone();
        storage.save(&index)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        let mut storage = self.0.storage.lock();
        // An index that can't be saved only costs the next run some bytes.
        let _ = self.0.save_index(&mut storage);
        storage.store.release();
    }
}

impl Source for Shared {
    fn size(&self) -> Option<u64> {
        self.state.lock().index.size
    }

    fn available(&self, offset: u64) -> u64 {
        self.state.lock().index.ranges.run_from(offset)
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.storage.lock().store.read_at(offset, buffer)
    }
}

#[cfg(test)]
mod tests;
