//! A folder of downloads.

use std::fs;
use std::path::Path;

use macf_format::md5_hex;

use crate::Download;

const EXTENSION: &str = "macf-download";

/// The download for `key`, which is usually its URL. Of the others in the folder, those that were used longest ago are
/// deleted until `max_bytes` are left.
pub fn open_cached(folder: &Path, key: &str, max_bytes: u64) -> std::io::Result<Download> {
    let path = folder.join(md5_hex(key.as_bytes())).with_extension(EXTENSION);
    prune(folder, &path, max_bytes);
    Download::cached(&path)
}

/// Deletes only what has our extension, since the folder may be the user's own.
fn prune(folder: &Path, wanted: &Path, max_bytes: u64) {
    let ledger_of = |path: &Path| path.with_extension(format!("{EXTENSION}.ledger"));
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let ours = paths.filter(|path| path != wanted && path.extension().is_some_and(|extension| extension == EXTENSION));
    let used = |path: &Path| ledger_of(path).metadata().and_then(|ledger| ledger.modified()).ok();
    let mut downloads: Vec<_> =
        ours.filter_map(|path| Some((used(&path), path.metadata().ok()?.len(), path))).collect();
    downloads.sort();
    let mut kept = 0;
    for (_, size, path) in downloads.into_iter().rev() {
        kept += size;
        if kept > max_bytes {
            // One that can't be deleted now is tried again the next time.
            let _ = (fs::remove_file(ledger_of(&path)), fs::remove_file(path));
        }
    }
}
