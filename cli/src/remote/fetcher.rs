//! The thread that fetches what a download wants, most urgent first.

use std::io::Read;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use macf::{Download, Response};
use macf_format::FIRST_REQUEST;

use super::Link;
use super::http::{Answer, Client, Failure};

/// Tries in a row that bring no new byte. The pause after each doubles.
const MOST_TRIES: u32 = 5;
const FIRST_PAUSE: Duration = Duration::from_millis(150);
/// A server whose file is another at every request will never be done.
const MOST_CHANGES: u32 = 4;
const LONGEST_REQUEST: u64 = 16 << 20;
/// Reading this much that isn't urgent is quicker than a new connection.
const SHORT_TAIL: u64 = 32 << 10;

pub(super) struct Fetcher {
    client: Client,
    download: Download,
    link: Arc<Link>,
    tries: u32,
    changes: u32,
}

/// An answer whose body is still to be read.
pub(super) struct Transfer {
    /// The first byte that was asked for.
    asked: u64,
    answer: Answer,
    response: Response,
}

impl Fetcher {
    pub fn new(client: Client, download: Download, link: Arc<Link>) -> Self {
        Self { client, download, link, tries: 0, changes: 0 }
    }

    /// Makes the first request, which tells whether the cache is still good.
    pub fn greet(&mut self) -> Result<Transfer, Failure> {
        let is_cached = self.download.received() > 0;
        loop {
            match self.request(&(0..if is_cached { 1 } else { FIRST_REQUEST })) {
                Err(failure) if failure.is_unreachable && self.download.is_complete() => return Err(failure),
                Err(failure) => self.back_off(failure)?,
                transfer => return transfer,
            }
        }
    }

    pub fn run(mut self, first: Transfer) {
        let mut transfer = Ok(first);
        loop {
            let before = (self.download.received(), self.download.size());
            let outcome = transfer.and_then(|transfer| self.read(transfer));
            if (self.download.received(), self.download.size()) != before {
                self.tries = 0;
            } else if outcome.is_ok() {
                self.tries += 1;
            }
            let fruitless = || {
                if self.tries > MOST_TRIES {
                    Err(Failure::lasting("the server sends other bytes than were asked for"))
                } else {
                    Ok(())
                }
            };
            if let Err(failure) = outcome.and_then(|()| fruitless()).or_else(|failure| self.back_off(failure)) {
                self.download.close(&failure.reason);
                return self.tell();
            }
            let Some(range) = self.wait_for_want() else { return };
            transfer = self.request(&(range.start..range.end.min(range.start.saturating_add(LONGEST_REQUEST))));
        }
    }

    fn tell(&self) {
        self.link.on_news.get().inspect(|wake| wake());
    }

    /// The most urgent range, or `None` once nobody is listening.
    fn wait_for_want(&self) -> Option<Range<u64>> {
        let is_listened_to = || !self.link.is_dropped.load(Ordering::Relaxed);
        let looks =
            std::iter::from_fn(|| is_listened_to().then(|| self.download.wait_until_wanted(Duration::from_secs(5))));
        looks.flatten().next().filter(|_| is_listened_to())
    }

    fn back_off(&mut self, failure: Failure) -> Result<(), Failure> {
        self.tries += 1;
        if !failure.is_worth_retrying {
            return Err(failure);
        }
        if self.tries >= MOST_TRIES {
            return Err(Failure { reason: format!("{} ({MOST_TRIES} tries)", failure.reason), ..failure });
        }
        // A transfer that broke off after bringing something goes on at once.
        std::thread::sleep(FIRST_PAUSE * (1 << self.tries >> 1) * u32::from(self.tries > 1));
        Ok(())
    }

    fn request(&mut self, range: &Range<u64>) -> Result<Transfer, Failure> {
        let answer = self.client.get(range)?;
        let edition = macf::unstable::edition(&self.download);
        let response = self.download.begin(answer.size, answer.validator.as_deref()).map_err(Failure::lasting)?;
        self.changes += u32::from(macf::unstable::edition(&self.download) != edition);
        self.tell();
        match self.changes > MOST_CHANGES {
            true => Err(Failure::lasting("the file keeps changing on the server")),
            false => Ok(Transfer { asked: range.start, answer, response }),
        }
    }

    /// Reads a body for as long as that is the quickest way to what is wanted.
    fn read(&mut self, Transfer { asked, mut answer, response }: Transfer) -> Result<(), Failure> {
        let span = answer.range.clone().unwrap_or(0..answer.size.unwrap_or(u64::MAX));
        let (mut position, mut buffer) = (span.start, vec![0; 64 << 10]);
        while position < span.end {
            let is_still_best = match answer.range {
                // A plain stream can't be asked for again from here, so it waits until more is wanted.
                None => self.wait_for_want().is_some_and(|want| want.start >= position),
                Some(_) if span.end - position <= SHORT_TAIL => true,
                Some(_) => {
                    let near = position..position.max(asked).saturating_add(SHORT_TAIL).min(span.end);
                    self.download.wanted().first().is_none_or(|want| near.contains(&want.start))
                }
            };
            if !is_still_best || self.link.is_dropped.load(Ordering::Relaxed) {
                // A change of mind is no fault of the server's, but an answer that lacks what was asked for is.
                self.tries = self.tries.saturating_sub(u32::from(span.contains(&asked)));
                return Ok(());
            }
            let most = (span.end - position).min(buffer.len() as u64) as usize;
            let count = answer.body.read(&mut buffer[..most]).map_err(Failure::of_body)?;
            if count == 0 && span.end == u64::MAX {
                response.finish(position).map_err(Failure::lasting)?;
                self.tell();
                return Ok(());
            } else if count == 0 {
                return Err(Failure::passing("the transfer broke off"));
            }
            response.write(position, &buffer[..count]).map_err(Failure::lasting)?;
            position += count as u64;
            self.tell();
        }
        // Reading on to the end lets the connection be used again.
        let _ = answer.body.read(&mut buffer);
        Ok(())
    }
}
