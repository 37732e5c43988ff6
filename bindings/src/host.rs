//! One comic after another, on one surface after another.

use std::sync::Arc;
use std::time::Duration;

use macf::{Backend, Player};
use macf_source::Download;

use crate::controls::Told;
use crate::snapshots::Snapshots;
use crate::window::Window;
use crate::{Command, Event, Failure, Frame, NativeFetch, Settings, Setup, Source, Status, TouchUse, Wake, logs};

#[derive(Default)]
pub(crate) struct Host {
    comic: Option<Comic>,
    window: Option<Window>,
    settings: Settings,
    snapshots: Snapshots,
    events: Vec<Event>,
}

struct Comic {
    player: Player,
    backend: Backend,
    transfer: Option<Transfer>,
    /// Whether it has been given the window. That waits until the view shows, as it may open the GPU.
    has_window: bool,
    /// Commands that came before the comic had opened.
    early: Vec<Command>,
    has_failed: bool,
    told: Told,
}

struct Transfer {
    download: Download,
    fetch: Arc<NativeFetch>,
}

impl Drop for Transfer {
    fn drop(&mut self) {
        self.fetch.cancel();
    }
}

impl Host {
    pub fn fail(&mut self, failure: Failure) {
        self.events.push(Event::Failed { failure });
    }

    pub fn load(&mut self, source: Source, setup: &Setup) -> Option<Arc<NativeFetch>> {
        self.unload();
        let (mut player, download) = source.open(setup.into()).map_err(|failure| self.fail(failure)).ok()?;
        self.settings.apply(&mut player, None);
        let transfer = download.map(|download| Transfer { fetch: NativeFetch::new(&download), download });
        let fetch = transfer.as_ref().map(|transfer| transfer.fetch.clone());
        let (backend, early, told) = (setup.backend.into(), Vec::new(), Told::default());
        self.comic = Some(Comic { player, backend, transfer, has_window: false, early, has_failed: false, told });
        fetch
    }

    pub fn unload(&mut self) {
        self.comic.take().into_iter().for_each(|comic| comic.told.withdraw(&mut self.events));
        self.snapshots.refuse(&mut self.events);
    }

    pub fn retry(&mut self) -> Option<Arc<NativeFetch>> {
        let transfer = self.comic.as_mut()?.transfer.as_mut().filter(|transfer| transfer.fetch.has_given_up())?;
        transfer.fetch.cancel();
        transfer.download.reopen();
        transfer.fetch = NativeFetch::new(&transfer.download);
        Some(transfer.fetch.clone())
    }

    pub fn set_window(&mut self, window: Option<Window>) {
        if let Some(comic) = &mut self.comic {
            comic.player.detach();
            comic.has_window = false;
        }
        self.window = window;
    }

    pub fn resize(&mut self, size: [u32; 2]) {
        self.window.iter_mut().for_each(|window| window.size = size);
        self.tell_size();
    }

    /// A hidden view counts as one of size 0, to which nothing is drawn.
    fn tell_size(&mut self) {
        if let Some((comic, window)) = self.comic.as_mut().zip(self.window.as_ref()) {
            let [width, height] = if self.settings.is_visible { window.size } else { [0, 0] };
            comic.player.resize(width, height);
        }
    }

    pub fn run(&mut self, command: Command, now: Duration) {
        match (command, &mut self.comic) {
            (Command::Configure { settings }, comic) => {
                let before = std::mem::replace(&mut self.settings, settings);
                comic.iter_mut().for_each(|comic| self.settings.apply(&mut comic.player, Some(&before)));
                if before.is_visible != self.settings.is_visible {
                    self.tell_size();
                }
            }
            (Command::Snapshot { ticket, width, height }, _) => self.snapshots.ask(ticket, [width, height]),
            (command, Some(comic)) if command.needs_open_comic() && comic.player.status().is_none() => {
                comic.early.push(command);
            }
            (command, Some(comic)) => match command.run(&mut comic.player, now) {
                Ok(None) => {}
                Ok(Some(touched)) => {
                    self.events.pop_if(|last| matches!(last, Event::Touched { .. }));
                    self.events.push(touched);
                }
                Err(failure) => self.fail(failure),
            },
            (Command::Touch { serial, .. }, None) => {
                self.events.push(Event::Touched { serial, meaning: TouchUse::Unused })
            }
            (_, None) => {}
        }
    }

    pub fn frame(&mut self, now: Duration) -> Frame {
        self.offer_window();
        let mut wake = self.play(now);
        if let Some(comic) =
            self.comic.as_mut().filter(|comic| !comic.early.is_empty() && comic.player.status().is_some())
        {
            std::mem::take(&mut comic.early).into_iter().for_each(|command| self.run(command, now));
            wake = self.play(now);
        }
        if self.take_snapshots() {
            // Drawing one takes in results, and may open the comic. That news goes with it.
            wake = self.play(now);
        }
        match &mut self.comic {
            Some(comic) => comic.told.update(&comic.player, &self.settings, now, wake != Wake::Now, &mut self.events),
            None => self.snapshots.refuse(&mut self.events),
        }
        logs::take(&mut self.events);
        let status = self.comic.as_ref().and_then(|comic| Status::of(&comic.player));
        Frame { events: std::mem::take(&mut self.events), wake, status }
    }

    /// Gives whether the last that was awaited has been answered now.
    fn take_snapshots(&mut self) -> bool {
        // A jump that waits for the comic to open comes first, unless the comic never will.
        let comic = self.comic.as_mut().filter(|comic| comic.early.is_empty() || comic.has_failed);
        let Some(comic) = comic.filter(|_| self.snapshots.are_awaited()) else { return false };
        self.snapshots.take(&mut comic.player, comic.backend, &mut self.events);
        !self.snapshots.are_awaited()
    }

    fn offer_window(&mut self) {
        let Some((comic, window)) = self.comic.as_mut().zip(self.window.as_ref()) else { return };
        if self.settings.is_visible && !std::mem::replace(&mut comic.has_window, true) {
            window.attach(&mut comic.player, comic.backend).unwrap_or_else(|failure| self.fail(failure));
        }
    }

    fn play(&mut self, now: Duration) -> Wake {
        let Some(comic) = &mut self.comic else { return Wake::OnInput };
        let update = comic.player.frame(now);
        self.events.extend(update.events.into_iter().filter_map(|event| Event::of(event.kind, &comic.player)));
        comic.has_failed |= self.events.iter().any(|event| matches!(event, Event::Failed { .. }));
        update.wake.into()
    }
}
