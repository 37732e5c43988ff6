//! Notices when a comic or a project folder has been changed.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const PERIOD: Duration = Duration::from_millis(250);

pub struct Watch {
    path: PathBuf,
    loaded: u64,
    last_seen: u64,
    pub due: Instant,
}

impl Watch {
    pub fn new(path: &Path) -> Self {
        let stamp = stamp(path);
        Self { path: path.to_owned(), loaded: stamp, last_seen: stamp, due: Instant::now() + PERIOD }
    }

    /// Whether it has changed, and has then been left alone for a moment, so that it isn't half written.
    pub fn has_changed(&mut self) -> bool {
        if Instant::now() < self.due {
            return false;
        }
        let stamp = stamp(&self.path);
        self.due = Instant::now() + PERIOD;
        std::mem::replace(&mut self.last_seen, stamp) == stamp && std::mem::replace(&mut self.loaded, stamp) != stamp
    }
}

fn stamp(path: &Path) -> u64 {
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
