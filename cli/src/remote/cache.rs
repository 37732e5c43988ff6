//! Where the command keeps its downloads.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use macf::Download;
use macf_format::md5_hex;

use crate::terminal;

/// Beyond this, the downloads that were used longest ago are deleted.
const MOST_BYTES: u64 = 2 << 30;
const EXTENSION: &str = "macf-download";

fn default_folder() -> Option<PathBuf> {
    let variable = |name: &str| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let in_home =
        || variable("HOME").map(|home| home.join(if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" }));
    Some(variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA")).or_else(in_home)?.join("macf"))
}

pub(super) fn open(url: &str, folder: Option<&Path>) -> Result<Download> {
    let Some(folder) = folder.map(Path::to_owned).or_else(default_folder) else { return Ok(Download::temporary()?) };
    let path = folder.join(md5_hex(url.as_bytes())).with_extension(EXTENSION);
    prune(&folder, &path);
    Download::cached(&path).or_else(|error| {
        terminal::say("warning", format_args!("nothing is cached, since {} can't be used: {error}", folder.display()));
        Ok(Download::temporary()?)
    })
}

/// Deletes only what has our extension, since the folder may be the user's own.
fn prune(folder: &Path, wanted: &Path) {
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
        if kept > MOST_BYTES {
            // One that can't be deleted now is tried again the next time.
            let _ = (fs::remove_file(ledger_of(&path)), fs::remove_file(path));
        }
    }
}
