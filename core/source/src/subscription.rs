//! One reader's interest in a download.

use std::ops::Range;

use crate::download::Download;
use crate::requested_ranges::Requested;

/// One reader of a download. What it has requested is forgotten when it is dropped. No method waits for the store.
///
/// It holds a clone of the download, and so keeps the cache open.
pub struct RangeSubscription {
    download: Download,
    id: u64,
}

impl RangeSubscription {
    /// One that has requested nothing yet.
    pub fn new(download: &Download) -> Self {
        let id = download.state().requested.subscribe();
        Self { download: download.clone(), id }
    }

    /// Replaces what this reader waits for: these ranges, most urgent first, and then perhaps the rest of the file.
    pub fn request(&self, ranges: impl Iterator<Item = Range<u64>>, includes_rest: bool) {
        let requested = Requested { ranges: ranges.collect(), includes_rest };
        let mut state = self.download.state();
        let may_need_bytes = !requested.ranges.is_empty() || (includes_rest && !state.index.is_complete());
        *state.requested.of(self.id) = requested;
        if may_need_bytes {
            self.download.notify(&mut state);
        }
    }

    /// Withdraws the rest of the file, to keep the network free for something urgent that is about to be known.
    pub fn defer_rest(&self) {
        self.download.state().requested.of(self.id).includes_rest = false;
    }
}

impl Drop for RangeSubscription {
    fn drop(&mut self) {
        self.download.state().requested.unsubscribe(self.id);
    }
}
