//! Which bytes the readers of a download are waiting for.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::Download;
use crate::ranges::Ranges;

/// Ranges with no more than this between them are asked for as one.
const BRIDGE: u64 = 64;

/// What each reader wants, by the order in which they came.
#[derive(Default)]
pub(crate) struct Wants(BTreeMap<u64, Want>);

#[derive(Default)]
struct Want {
    ranges: Vec<Range<u64>>,
    includes_rest: bool,
}

impl Wants {
    /// What is wanted and not `held`, most urgent first. The newest reader goes first.
    pub fn missing(&self, held: &Ranges, size: Option<u64>) -> Vec<Range<u64>> {
        let end = size.unwrap_or(u64::MAX);
        let named = self.0.values().rev().flat_map(|want| want.ranges.iter().cloned());
        let rest = self.0.values().any(|want| want.includes_rest).then_some(0..end);
        let (mut covered, mut list) = (held.clone(), Vec::<Range<u64>>::new());
        for range in named.chain(rest) {
            let range = range.start..range.end.min(end);
            for gap in covered.gaps(range.clone()) {
                match list.last_mut() {
                    Some(last) if (last.end..=last.end.saturating_add(BRIDGE)).contains(&gap.start) => {
                        last.end = gap.end
                    }
                    _ => list.push(gap),
                }
            }
            covered.insert(range);
        }
        list
    }
}

/// One reader of a download. What it wants is forgotten when it is dropped.
pub struct RangeSubscription {
    download: Download,
    id: u64,
}

impl RangeSubscription {
    /// One that wants nothing yet.
    pub fn new(download: &Download) -> Self {
        let wants = &mut download.state().wants.0;
        let id = wants.last_key_value().map_or(0, |(id, _)| id + 1);
        wants.insert(id, Want::default());
        Self { download: download.clone(), id }
    }

    /// Replaces what this reader wants.
    pub fn request(&self, ranges: impl Iterator<Item = Range<u64>>, includes_rest: bool) {
        let want = Want { ranges: ranges.collect(), includes_rest };
        let mut state = self.download.state();
        if !want.ranges.is_empty() || (includes_rest && !state.cache.is_complete()) {
            self.download.shared.changed.notify_all();
        }
        state.wants.0.insert(self.id, want);
    }

    /// Keeps the network free for something urgent that is about to be known.
    pub fn defer_rest(&self) {
        self.download.state().wants.0.entry(self.id).or_default().includes_rest = false;
    }
}

impl Drop for RangeSubscription {
    fn drop(&mut self) {
        self.download.state().wants.0.remove(&self.id);
    }
}
