//! Reading an archive whose bytes may have been damaged on their way.

use std::collections::HashMap;
use std::sync::Arc;

use macf_format::{Archive, Error, Limits, Manifest, Movie, Payload, Problem, ReadError, Source};
use macf_source::Download;
use parking_lot::Mutex;

/// An archive that has a download fetch a damaged part once more, before it believes the damage.
pub(super) struct RefetchingArchive {
    archive: Archive,
    pub limits: Limits,
    download: Option<Download>,
    /// By the id of the damaged resource, or `None` for the JSON around the resources.
    refetched: Mutex<HashMap<Option<String>, Refetch>>,
}

struct Refetch {
    error: Error,
    /// The download's revision once the damaged bytes had been discarded.
    revision: u64,
}

impl RefetchingArchive {
    pub fn new(source: Arc<dyn Source>, download: Option<&Download>, limits: Limits) -> Self {
        // A job may outlast its player, and must not keep the cache from being opened again.
        let download = download.map(Download::without_lease);
        Self { archive: Archive::new(source, limits), limits, download, refetched: Mutex::default() }
    }

    /// The archive itself, for reads that never fetch anything again.
    pub fn raw(&self) -> &Archive {
        &self.archive
    }

    pub fn manifest(&self) -> Result<Arc<Manifest>, ReadError> {
        self.read(None, || self.archive.manifest())
    }

    pub fn movie(&self, id: &str) -> Result<(Movie, Vec<Problem>), ReadError> {
        self.read(None, || self.archive.movie(id))
    }

    pub fn resource(&self, id: &str) -> Result<Payload, ReadError> {
        self.read(Some(id), || self.archive.resource(id))
    }

    fn read<T>(&self, resource: Option<&str>, read: impl Fn() -> Result<T, ReadError>) -> Result<T, ReadError> {
        let Some(download) = &self.download else { return read() };
        loop {
            let revision = download.revision();
            let failure = match read() {
                Ok(value) => return Ok(value),
                Err(failure) => failure,
            };
            let mut refetched = self.refetched.lock();
            let span = resource.and_then(|id| self.archive.resource_span(id));
            let key = resource.filter(|_| span.is_some()).map(str::to_owned);
            let is_open = download.closed().is_none();
            match (failure, refetched.get(&key)) {
                // The second copy will never come, so the first error stands.
                (ReadError::NeedBytes(_), Some(earlier)) if !is_open => return Err(earlier.error.clone().into()),
                // Another job met the same damage while this one was reading.
                (ReadError::Failed(_), Some(earlier)) if revision < earlier.revision => {}
                (ReadError::Failed(error), None) => {
                    // An indexed resource that has no data, or can't be found, may have a damaged key or id.
                    let may_have_damaged_key = matches!(error, Error::Invalid(_)) && span.is_some() && is_open;
                    if !download.may_have_caused(&error) && !may_have_damaged_key {
                        return Err(error.into());
                    }
                    download.discard(&span.unwrap_or(0..u64::MAX));
                    self.archive.forget_scan();
                    refetched.insert(key, Refetch { error, revision: download.revision() });
                }
                (failure, _) => return Err(failure),
            }
        }
    }
}
