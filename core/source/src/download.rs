//! A comic whose bytes the host fetches.

use std::io;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use macf_format::Source;

use crate::cache::Cache;
use crate::subscription::Wants;

/// The meeting point of a player and the host's network code. Clones share it, from any thread.
///
/// The host asks what is [`wanted`](Self::wanted), makes a request, tells of the answer with
/// [`begin`](Self::begin), and writes its body to the [`Response`]. Bytes may come at any offset and
/// in any order, so a host may as well ignore what is wanted, write one plain stream, and then
/// [`close`](Self::close). They go to a file, not the heap. New bytes are input, and so is a close:
/// call `Player::frame` after them.
#[derive(Clone)]
pub struct Download {
    pub(crate) shared: Arc<Shared>,
    _lease: Option<Arc<Lease>>,
}

/// The right to write the cache. It ends with the host's last clone, even if a decoder is still reading.
struct Lease(Arc<Shared>);

pub(crate) struct Shared {
    state: Mutex<State>,
    pub changed: Condvar,
}

pub(crate) struct State {
    pub cache: Cache,
    pub wants: Wants,
    /// Whether the bytes are known to be of the version that the server has now.
    is_confirmed: bool,
    /// Whether some bytes are from an earlier run.
    is_resumed: bool,
    /// Whether the server has stated the size, which is otherwise only where a stream ended.
    is_size_stated: bool,
    closed: Option<String>,
    /// Goes up whenever a read could have a new result.
    revision: u64,
    /// Goes up whenever the file turns out to be another.
    generation: u64,
}

/// The body of one answer from the server.
pub struct Response {
    download: Download,
    generation: u64,
}

impl std::fmt::Debug for Download {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Download({} of {:?} bytes)", self.received(), self.size())
    }
}

impl Download {
    /// Keeps the bytes at `path`, with a small `path.ledger` beside it, and goes on from what is there.
    /// Use one path for one URL.
    pub fn cached(path: &Path) -> io::Result<Self> {
        Cache::open(path).map(Self::new)
    }

    /// Keeps the bytes in a file in the system's temporary folder, until the last clone is dropped.
    pub fn temporary() -> io::Result<Self> {
        Self::temporary_in(&std::env::temp_dir())
    }

    /// Like [`temporary`](Self::temporary), in a folder of the host's, since an Android app can't write to the system's.
    pub fn temporary_in(folder: &Path) -> io::Result<Self> {
        std::fs::create_dir_all(folder).and_then(|()| Cache::temporary(folder)).map(Self::new)
    }

    fn new(cache: Cache) -> Self {
        let state = State {
            is_resumed: cache.held.total() > 0,
            cache,
            wants: Wants::default(),
            is_confirmed: false,
            is_size_stated: false,
            closed: None,
            revision: 0,
            generation: 0,
        };
        let shared = Arc::new(Shared { state: Mutex::new(state), changed: Condvar::new() });
        Self { _lease: Some(Arc::new(Lease(shared.clone()))), shared }
    }

    /// The missing bytes that the player wants, most urgent first. While the size of the file is
    /// unknown, a range may reach past its end.
    pub fn wanted(&self) -> Vec<Range<u64>> {
        self.state().wanted()
    }

    /// Like [`wanted`](Self::wanted), but sleeps for up to `timeout` while nothing is.
    /// A [`close`](Self::close) on another thread ends the sleep.
    pub fn wait_until_wanted(&self, timeout: Duration) -> Vec<Range<u64>> {
        let state = self.state();
        let was_closed = state.closed.is_some();
        let is_idle = |state: &mut State| state.wanted().is_empty() && (was_closed || state.closed.is_none());
        let waited = self.shared.changed.wait_timeout_while(state, timeout, is_idle);
        waited.unwrap_or_else(PoisonError::into_inner).0.wanted()
    }

    /// The most urgent range as soon as there is one, or `None` as soon as the download is closed.
    pub(crate) fn wait_for_want(&self) -> Option<Range<u64>> {
        let is_idle = |state: &mut State| state.closed.is_none() && state.wanted().is_empty();
        let state = self.shared.changed.wait_while(self.state(), is_idle).unwrap_or_else(PoisonError::into_inner);
        state.wanted().into_iter().next().filter(|_| state.closed.is_none())
    }

    /// Says that bytes may come again after a close.
    pub fn reopen(&self) {
        let _ = self.change(|state| Ok(state.closed.take()));
    }

    /// Starts an answer. `size` is that of the whole file, and `validator` its ETag or else its
    /// Last-Modified. If either differs from before, the file has changed: the old bytes are dropped,
    /// and earlier responses write nothing more. With no validator, bytes of an earlier run are dropped too.
    pub fn begin(&self, size: Option<u64>, validator: Option<&str>) -> io::Result<Response> {
        self.change(|state| {
            let cache = &mut state.cache;
            let size_differs = size.is_some_and(|size| {
                cache.size.is_some_and(|known| known != size) || cache.held.iter().any(|held| held.end > size)
            });
            let is_same =
                !size_differs && cache.validator.as_deref() == validator && (validator.is_some() || state.is_confirmed);
            if !is_same {
                // Nothing has been read yet in a fresh cache, so there is no change to tell of.
                state.generation += u64::from(state.is_confirmed || cache.held.total() > 0);
                state.is_resumed = false;
                cache.clear()?;
            }
            (cache.size, cache.validator) = (size.or(cache.size), validator.map(str::to_owned));
            state.is_size_stated = size.is_some() || (is_same && state.is_size_stated);
            (state.is_confirmed, state.closed) = (true, None);
            Ok(Response { download: self.clone(), generation: state.generation })
        })
    }

    /// Says that no more bytes will come, and why. A player that needs more then reports an error
    /// with that reason, and goes on if the host [begins](Self::begin) again.
    pub fn close(&self, reason: &str) {
        // A ledger that can't be saved only costs the next run some bytes.
        let _ = self.change(|state| {
            state.closed = Some(reason.to_owned());
            state.cache.save()
        });
    }

    /// How many bytes are here.
    pub fn received(&self) -> u64 {
        self.state().cache.held.total()
    }

    /// The size of the whole file, once that is known.
    pub fn size(&self) -> Option<u64> {
        self.state().cache.size
    }

    /// Whether every byte is here, so that the comic plays offline.
    pub fn is_complete(&self) -> bool {
        self.state().cache.is_complete()
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.shared.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn change<T>(&self, change: impl FnOnce(&mut State) -> io::Result<T>) -> io::Result<T> {
        let mut state = self.state();
        state.revision += 1;
        self.shared.changed.notify_all();
        change(&mut state).map_err(|error| io::Error::other(format!("the cache can't be written: {error}")))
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

    /// Sleeps while the [`revision`](Self::revision) is this one.
    #[cfg(not(target_family = "wasm"))]
    pub fn wait_for_revision_after(&self, revision: u64) {
        drop(self.shared.changed.wait_while(self.state(), |state| state.revision == revision));
    }

    /// Whether bytes that were spoilt on their way, or on the disk, would explain this fault.
    pub fn may_have_caused(&self, fault: &macf_format::Error) -> bool {
        use macf_format::Error::{Damaged, NotMacf, Syntax};
        let state = self.state();
        // After a power cut, a file may hold zeros where its ledger promises bytes.
        let is_damage =
            matches!(fault, Damaged(_) | Syntax { .. }) || (matches!(fault, NotMacf(_)) && state.is_resumed);
        is_damage && state.closed.is_none()
    }

    /// Forgets bytes that are damaged, so that they are wanted again.
    pub fn discard(&self, range: &Range<u64>) {
        let _ = self.change(|state| {
            state.cache.held.remove(range);
            // A stream without a stated size looks the same when it is cut as when it ends.
            state.cache.size.take_if(|size| !state.is_size_stated && range.end >= *size);
            state.cache.save()
        });
    }

    /// A clone that doesn't keep the cache from being opened again, for work that may outlast its player.
    pub fn without_lease(&self) -> Self {
        Self { shared: self.shared.clone(), _lease: None }
    }

    /// The bytes, for reading.
    pub fn source(&self) -> Arc<dyn Source> {
        self.shared.clone()
    }
}

impl Response {
    /// Takes bytes of the file, from `offset` on. Gives `false` if the file has changed since this
    /// response began, so that it can be dropped.
    pub fn write(&self, offset: u64, bytes: &[u8]) -> io::Result<bool> {
        self.download.change(|state| {
            let is_current = state.generation == self.generation;
            let end = offset.saturating_add(bytes.len() as u64).min(state.cache.size.unwrap_or(u64::MAX));
            // Bytes that are here stay as they are, since a decoder may be reading them.
            let gaps: Vec<Range<u64>> = state.cache.held.gaps(offset..end).filter(|_| is_current).collect();
            for gap in gaps {
                state.cache.write(gap.start, &bytes[(gap.start - offset) as usize..(gap.end - offset) as usize])?;
            }
            Ok(is_current)
        })
    }

    /// Gives the size of a file that was sent without one, once its stream has ended cleanly.
    pub fn finish(self, size: u64) -> io::Result<()> {
        self.download.change(|state| {
            if state.generation == self.generation {
                state.cache.size.get_or_insert(size);
            }
            state.cache.save()
        })
    }
}

impl State {
    fn wanted(&self) -> Vec<Range<u64>> {
        self.wants.missing(&self.cache.held, self.cache.size)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.0.state.lock().unwrap_or_else(PoisonError::into_inner).cache.release();
    }
}

impl Source for Shared {
    fn size(&self) -> Option<u64> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner).cache.size
    }

    fn available(&self, offset: u64) -> u64 {
        self.state.lock().unwrap_or_else(PoisonError::into_inner).cache.held.run_from(offset)
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner).cache.read(offset, buffer)
    }
}
