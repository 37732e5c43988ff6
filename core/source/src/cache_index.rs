//! What a store holds, and its form as JSON.

use serde::{Deserialize, Serialize};

use crate::ranges::Ranges;

const VERSION: u32 = 1;

/// Which bytes of which version of a file are in a [`ByteStore`](crate::ByteStore). The default is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CacheIndex {
    pub(crate) ranges: Ranges,
    pub(crate) size: Option<u64>,
    /// What the server calls this version of the file.
    pub(crate) validator: Option<String>,
}

/// Users have these on disk, as `.ledger` files.
#[derive(Serialize, Deserialize)]
struct Json {
    version: u32,
    size: Option<u64>,
    validator: Option<String>,
    ranges: Vec<[u64; 2]>,
}

impl CacheIndex {
    /// Returns `None` if the JSON is broken, is of another version, or claims bytes past `stored_length`.
    pub fn from_json(json: &[u8], stored_length: u64) -> Option<Self> {
        let json: Json = serde_json::from_slice(json).ok()?;
        if json.version != VERSION || json.ranges.iter().any(|[_, end]| *end > stored_length) {
            return None;
        }
        let mut ranges = Ranges::default();
        for [start, end] in json.ranges {
            ranges.insert(start..end);
        }
        Some(Self { ranges, size: json.size, validator: json.validator })
    }

    /// The form that [`from_json`](Self::from_json) reads.
    pub fn to_json(&self) -> std::io::Result<Vec<u8>> {
        let ranges = self.ranges.iter().map(|range| [range.start, range.end]).collect();
        Ok(serde_json::to_vec(&Json { version: VERSION, size: self.size, validator: self.validator.clone(), ranges })?)
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.size.is_some_and(|size| self.ranges.run_from(0) >= size)
    }

    /// Whether the bytes here could be from a file of that size.
    pub(crate) fn fits_size(&self, size: u64) -> bool {
        self.size.is_none_or(|known| known == size) && self.ranges.iter().all(|range| range.end <= size)
    }
}
