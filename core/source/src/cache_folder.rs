//! A folder of downloads.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use macf_format::md5_hex;

use crate::download::Download;
use crate::store::file::index_path;

const EXTENSION: &str = "macf-download";

/// The download for `key`, which is usually its URL. Of the others in the folder, the least recently used are
/// deleted until `max_bytes` are left.
pub fn open_cached(folder: &Path, key: &str, max_bytes: u64) -> io::Result<Download> {
    let path = folder.join(md5_hex(key.as_bytes())).with_extension(EXTENSION);
    prune(folder, &path, max_bytes);
    Download::cached(&path)
}

/// Deletes only what has our extension, since the folder may be the user's own.
fn prune(folder: &Path, keep: &Path, max_bytes: u64) {
    let Ok(entries) = fs::read_dir(folder) else { return };
    let mut downloads: Vec<(Option<SystemTime>, u64, PathBuf)> = Vec::new();
    for entry in entries.flatten() {
        let path = entry.path();
        if path == keep || path.extension().is_none_or(|extension| extension != EXTENSION) {
            continue;
        }
        let Ok(metadata) = path.metadata() else { continue };
        let last_used = index_path(&path).metadata().and_then(|index| index.modified()).ok();
        downloads.push((last_used, metadata.len(), path));
    }
    downloads.sort();
    let mut total: u64 = 0;
    for (_, size, path) in downloads.into_iter().rev() {
        total = total.saturating_add(size);
        if total > max_bytes {
            // One that can't be deleted now is tried again the next time.
            let _ = fs::remove_file(index_path(&path));
            let _ = fs::remove_file(path);
        }
    }
}
