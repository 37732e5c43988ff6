//! The loader's end of a download: it requests ranges, and notices new bytes and a new version of the file.

use std::ops::Range;

use macf_source::{Download, RangeSubscription};

use crate::EventKind;

pub(super) struct DownloadLink {
    pub download: Download,
    subscription: RangeSubscription,
    /// Which version of the file is being played.
    generation: u64,
    /// The bytes received and the size, as last reported.
    progress: (u64, Option<u64>),
}

impl DownloadLink {
    /// Requests the start of the file at once.
    pub fn new(download: &Download) -> Self {
        let subscription = RangeSubscription::new(download);
        subscription.request(std::iter::once(0..macf_format::FIRST_REQUEST), false);
        Self { download: download.clone(), subscription, generation: download.generation(), progress: (0, None) }
    }

    /// Whether the file has become another since the last call.
    pub fn take_change(&mut self) -> bool {
        let before = self.generation;
        self.generation = self.download.generation();
        self.generation != before
    }

    /// An event for the bytes that have arrived since the last call, if any have.
    pub fn take_progress(&mut self) -> Option<EventKind> {
        let (received, total) = (self.download.received(), self.download.size());
        if (received, total) == self.progress {
            return None;
        }
        self.progress = (received, total);
        Some(EventKind::Progress { received, total })
    }

    /// Replaces the requested ranges. The urgent ones go first, in the order of the file.
    pub fn request(&self, mut urgent: Vec<Range<u64>>, later: impl Iterator<Item = Range<u64>>, includes_rest: bool) {
        urgent.sort_by_key(|range| range.start);
        self.subscription.request(urgent.into_iter().chain(later), includes_rest);
    }

    /// Keeps the network free for an urgent range that is about to be known.
    pub fn defer_rest(&self) {
        self.subscription.defer_rest();
    }
}
