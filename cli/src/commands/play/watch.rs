//! Notices when a comic or a project folder has been changed.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const POLL_PERIOD: Duration = Duration::from_millis(250);

pub struct Watch {
    path: PathBuf,
    loaded: u64,
    last_seen: u64,
    pub due: Instant,
}

impl Watch {
    pub fn new(path: &Path) -> Self {
        let fingerprint = fingerprint(path);
        Self { path: path.to_owned(), loaded: fingerprint, last_seen: fingerprint, due: Instant::now() + POLL_PERIOD }
    }

    /// Returns whether it has changed, and has then been left alone for a moment, so that it isn't half written.
    pub fn poll(&mut self) -> bool {
        if Instant::now() < self.due {
            return false;
        }
        let fingerprint = fingerprint(&self.path);
        self.due = Instant::now() + POLL_PERIOD;
        let is_settled = fingerprint == self.last_seen;
        self.last_seen = fingerprint;
        let has_changed = is_settled && fingerprint != self.loaded;
        if has_changed {
            self.loaded = fingerprint;
        }
        has_changed
    }
}

fn fingerprint(path: &Path) -> u64 {
    let (mut hasher, mut pending) = (DefaultHasher::new(), vec![path.to_owned()]);
    while let Some(next) = pending.pop() {
        let Ok(metadata) = next.metadata() else { continue };
        if metadata.is_file() {
            (&next, metadata.len(), metadata.modified().ok()).hash(&mut hasher);
        } else if next == path || !next.is_symlink() {
            // Hidden files are an editor's or git's.
            let entries = next.read_dir().into_iter().flatten().flatten();
            pending.extend(
                entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')).map(|entry| entry.path()),
            );
        }
    }
    hasher.finish()
}
