//! Where a download is kept.

use std::path::Path;

use macf_source::Download;

use crate::protocol::values::{ErrorKind, Failure};

/// Opens a download in `folder`. With a `key` and `cache_bytes` above 0 it stays there, beside that many bytes of
/// others. Otherwise it is temporary. This may wait for the disk.
pub fn open_download(folder: &Path, key: Option<&str>, cache_bytes: i64) -> Result<Download, Failure> {
    let download = match key {
        Some(key) if cache_bytes > 0 => macf_source::open_cached(folder, key, cache_bytes as u64),
        _ => Download::temporary_in(folder),
    };
    download.map_err(|error| Failure::new(ErrorKind::Io, format!("{}: {error}", folder.display())))
}
