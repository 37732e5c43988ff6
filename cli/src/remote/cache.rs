//! Where the command keeps its downloads.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::Result;
use macf_source::Download;

use crate::terminal;

/// Beyond this, the least recently used downloads are deleted.
const MAX_BYTES: u64 = 2 << 30;

/// The `dirs` crate would ignore `XDG_CACHE_HOME` on macOS and Windows, and so lose the caches of users who set it.
fn default_folder() -> Option<PathBuf> {
    let variable = |name: &str| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let in_home =
        || variable("HOME").map(|home| home.join(if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" }));
    Some(variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA")).or_else(in_home)?.join("macf"))
}

pub(super) fn open(url: &str, folder: Option<&Path>) -> Result<Download> {
    let Some(folder) = folder.map(Path::to_owned).or_else(default_folder) else { return Ok(Download::temporary()?) };
    macf_source::open_cached(&folder, url, MAX_BYTES).or_else(|error| {
        terminal::say("warning", format_args!("nothing is cached, since {} can't be used: {error}", folder.display()));
        Ok(Download::temporary()?)
    })
}
