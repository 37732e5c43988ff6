//! A comic behind a URL: the command's side of a [`Download`].

mod cache;
mod fetcher;
mod http;

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use anyhow::{Result, anyhow};
use fetcher::Fetcher;
use macf::Download;
use macf::unstable::Fetched;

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

/// What the command and its fetching thread share.
#[derive(Default)]
struct Link {
    is_dropped: AtomicBool,
    on_news: OnceLock<Box<dyn Fn() + Send + Sync>>,
}

pub struct Remote {
    pub download: Download,
    link: Arc<Link>,
    edition: u64,
}

impl Remote {
    /// Asks the server which version it has, and from then on fetches what is wanted.
    pub fn open(url: &str, input: &Input, uses_cache: bool) -> Result<Self> {
        let download = if uses_cache { cache::open(url, input.cache.as_deref())? } else { Download::temporary()? };
        let link = Arc::<Link>::default();
        let client = http::Client::new(url, Duration::from_secs_f64(input.timeout));
        let mut fetcher = Fetcher::new(client, download.clone(), link.clone());
        match fetcher.greet() {
            Ok(answer) => {
                _ = std::thread::Builder::new().name("macf-fetch".into()).spawn(move || fetcher.run(answer))?
            }
            Err(failure) if failure.is_worth_retrying && download.received() > 0 => {
                terminal::say("warning", format_args!("{}; using what is in the cache", failure.reason));
                download.close(&failure.reason);
            }
            Err(failure) => return Err(anyhow!(failure.reason)),
        }
        Ok(Self { edition: macf::unstable::edition(&download), download, link })
    }

    /// Calls `wake` on the fetching thread whenever the download has changed.
    pub fn on_news(&self, wake: impl Fn() + Send + Sync + 'static) {
        self.link.on_news.get_or_init(|| Box::new(wake));
    }

    /// Waits for bytes that are read without a player.
    pub fn fetch(&self, range: Range<u64>) -> Result<()> {
        let mut progress = Progress::new("fetching");
        let mut show = || progress.set(self.download.received(), self.download.size().unwrap_or(0));
        match macf::unstable::fetch(&self.download, range, self.edition, &mut show) {
            Fetched::All => Ok(()),
            Fetched::Changed => Err(Changed.into()),
            Fetched::Closed(reason) => Err(anyhow!(reason)),
        }
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        self.link.is_dropped.store(true, Ordering::Relaxed);
        self.download.close("the download was ended");
    }
}
