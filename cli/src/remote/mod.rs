//! A comic behind a URL: the command's side of a [`Download`].

mod cache;
mod http;

use std::ops::Range;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use anyhow::{Result, anyhow};
use http::Transfer;
use macf_source::{BlockingFetcher, Download, FetchErrorKind, RangeSubscription};

use crate::args::Input;
use crate::terminal::{self, Progress};

/// The file changed on the server while it was being read.
#[derive(Debug, thiserror::Error)]
#[error("the file changed on the server while it was being read")]
pub struct Changed;

/// Runs a command, and once more if its input changed under it. It must have put out nothing by then.
pub fn again_if_changed(run: impl Fn() -> Result<()>) -> Result<()> {
    run().or_else(|error| {
        if !error.is::<Changed>() {
            return Err(error);
        }
        terminal::say("warning", format_args!("{Changed}; starting again"));
        run()
    })
}

type Listener = OnceLock<Box<dyn Fn() + Send + Sync>>;

pub struct Remote {
    pub download: Download,
    fetcher: Arc<BlockingFetcher>,
    listener: Arc<Listener>,
    /// The generation of the download when it was opened.
    generation: u64,
}

impl Remote {
    /// Asks the server which version it has, and from then on fetches what is wanted.
    pub fn open(url: &str, input: &Input, uses_cache: bool) -> Result<Self> {
        let download = if uses_cache { cache::open(url, input.cache.as_deref())? } else { Download::temporary()? };
        let fetcher = Arc::new(BlockingFetcher::new(&download));
        let mut transfer = Transfer::new(fetcher.clone(), url, Duration::from_secs_f64(input.timeout));
        while !fetcher.is_validated() && fetcher.error().is_none() {
            transfer.step();
        }
        let remote = Self { generation: download.generation(), download, fetcher, listener: Arc::default() };
        match remote.fetcher.error() {
            None => remote.spawn(transfer)?,
            Some(error) if error.kind != FetchErrorKind::Permanent && remote.download.received() > 0 => {
                terminal::say("warning", format_args!("{error}; using what is in the cache"));
            }
            Some(error) => return Err(error.into()),
        }
        Ok(remote)
    }

    fn spawn(&self, mut transfer: Transfer) -> std::io::Result<()> {
        let listener = self.listener.clone();
        let fetch = move || {
            while !transfer.is_done() {
                transfer.step();
                if let Some(request_frame) = listener.get() {
                    request_frame();
                }
            }
        };
        std::thread::Builder::new().name("macf-fetch".into()).spawn(fetch).map(drop)
    }

    /// Calls `request_frame` on the fetching thread whenever the download may have changed.
    pub fn on_change(&self, request_frame: impl Fn() + Send + Sync + 'static) {
        self.listener.get_or_init(|| Box::new(request_frame));
    }

    /// Waits for bytes that are read without a player.
    pub fn fetch(&self, range: Range<u64>) -> Result<()> {
        let mut progress = Progress::new("fetching");
        let download = &self.download;
        let subscription = RangeSubscription::new(download);
        subscription.request(std::iter::once(range.clone()), false);
        loop {
            let revision = download.revision();
            let end = range.end.min(download.size().unwrap_or(u64::MAX));
            let is_here = download.source().missing(range.start..end).is_none();
            if download.generation() != self.generation {
                return Err(Changed.into());
            }
            if is_here {
                return Ok(());
            }
            if let Some(reason) = download.closed() {
                return Err(anyhow!(reason));
            }
            progress.set(download.received(), download.size().unwrap_or(0));
            download.wait_for_revision_after(revision);
        }
    }

    /// Forgets every byte, and returns `true`, if damage to them would explain this error.
    pub fn discard_if_damaged(&self, error: &macf_format::Error) -> bool {
        let is_damaged = self.download.may_have_caused(error);
        if is_damaged {
            self.download.discard(&(0..u64::MAX));
        }
        is_damaged
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        self.fetcher.cancel();
    }
}
