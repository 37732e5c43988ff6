//! A comic behind a URL: the command's side of a [`Download`].

mod cache;
mod http;

use std::ops::Range;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use anyhow::{Result, anyhow};
use macf_source::{Download, Fetcher, RangeSubscription, Stop};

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

type OnNews = OnceLock<Box<dyn Fn() + Send + Sync>>;

pub struct Remote {
    pub download: Download,
    stop: Stop,
    on_news: Arc<OnNews>,
    generation: u64,
}

impl Remote {
    /// Asks the server which version it has, and from then on fetches what is wanted.
    pub fn open(url: &str, input: &Input, uses_cache: bool) -> Result<Self> {
        let download = if uses_cache { cache::open(url, input.cache.as_deref())? } else { Download::temporary()? };
        let (stop, on_news) = (Stop::default(), Arc::<OnNews>::default());
        let client = http::Client::new(url, Duration::from_secs_f64(input.timeout));
        let mut fetcher = Fetcher::new(download.clone(), stop.clone());
        let mut body = client.next_body(&mut fetcher);
        match fetcher.failure() {
            None => {
                let on_news = on_news.clone();
                let tell = move || on_news.get().into_iter().for_each(|wake| wake());
                std::thread::Builder::new().name("macf-fetch".into()).spawn(move || {
                    while let Some(current) = body {
                        http::read(current, &mut fetcher, &tell);
                        body = client.next_body(&mut fetcher);
                        tell();
                    }
                })?;
            }
            Some(failure) if failure.is_worth_retrying && download.received() > 0 => {
                terminal::say("warning", format_args!("{}; using what is in the cache", failure.reason));
            }
            Some(failure) => return Err(anyhow!(failure.reason.clone())),
        }
        Ok(Self { generation: download.generation(), download, stop, on_news })
    }

    /// Calls `wake` on the fetching thread whenever the download has changed.
    pub fn on_change(&self, wake: impl Fn() + Send + Sync + 'static) {
        self.on_news.get_or_init(|| Box::new(wake));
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
        self.stop.end(&self.download);
    }
}
