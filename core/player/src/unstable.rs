//! What the `macf` command, the bindings and our tests need beyond the stable API. It may change in any release.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use macf_format::Source;
use macf_render::GpuOptions;

use crate::download::Asker;
use crate::{Backend, Download, Error, Gpu, Options, Player};

/// How a [`fetch`] ended.
pub enum Fetched {
    /// The bytes are here.
    All,
    /// The file has become another.
    Changed,
    /// The host gave up, for this reason.
    Closed(String),
}

/// The bytes of a download, for reading it without a player.
pub fn source(download: &Download) -> Arc<dyn Source> {
    download.source()
}

/// Goes up whenever the file turns out to be another.
pub fn edition(download: &Download) -> u64 {
    download.edition()
}

/// Wants a range of that edition, and waits for it. `on_news` is called as bytes arrive.
pub fn fetch(download: &Download, range: Range<u64>, edition: u64, on_news: &mut dyn FnMut()) -> Fetched {
    let asker = Asker::new(download);
    asker.want(std::iter::once(range.clone()), false);
    loop {
        let revision = download.revision();
        let end = range.end.min(download.size().unwrap_or(u64::MAX));
        let is_here = download.source().missing(range.start..end).is_none();
        match (download.edition() == edition, is_here, download.closed()) {
            (false, ..) => return Fetched::Changed,
            (_, true, _) => return Fetched::All,
            (_, _, Some(reason)) => return Fetched::Closed(reason),
            _ => on_news(),
        }
        download.wait_for_revision_after(revision);
    }
}

/// Forgets every byte, and gives `true`, if damage to them would explain this fault.
pub fn discard_if_to_blame(download: &Download, fault: &macf_format::Error) -> bool {
    let is_to_blame = download.may_have_caused(fault);
    if is_to_blame {
        download.discard(&(0..u64::MAX));
    }
    is_to_blame
}

/// The most urgent range as soon as there is one, or `None` as soon as the download is closed.
pub fn wait_for_want(download: &Download) -> Option<Range<u64>> {
    download.wait_for_want()
}

/// Says that bytes may come again after a close.
pub fn reopen(download: &Download) {
    download.reopen();
}

/// A temporary download in a folder of the host's, since an Android app can't write to the system's.
pub fn temporary_download(folder: &Path) -> Result<Download, Error> {
    Download::temporary_in(folder)
}

/// A player of a source that has every byte. Like one of a download, it reads nothing until its first frame.
pub fn unopened(source: Arc<dyn Source>, options: Options) -> Player {
    Player::new(source, None, options)
}

/// The error that stands for a caught panic.
pub fn error_of_panic(panic: &(dyn std::any::Any + Send)) -> Error {
    Error::of_panic(panic)
}

/// Whether the player awaits the result of a decoder.
pub fn is_loading(player: &Player) -> bool {
    player.is_loading()
}

/// How many pictures the player has put on the GPU, counting each time.
pub fn uploads(player: &Player) -> u64 {
    player.uploads()
}

/// A shared device that acts as if its textures could be no larger than this.
pub fn gpu_with_max_texture_side(backend: Backend, side: u32) -> Result<Gpu, Error> {
    let mut options = GpuOptions::from(backend);
    options.max_texture_side = Some(side);
    macf_render::Gpu::shared(options).map(Gpu).map_err(Error::of_gpu)
}

/// The renderer's handle, which can simulate faults and count objects.
pub fn raw_gpu(gpu: &Gpu) -> &macf_render::Gpu {
    &gpu.0
}
