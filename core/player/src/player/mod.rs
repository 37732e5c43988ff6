//! The public player. Each file here has one side of it.

mod control;
mod frame;
mod gpu;
mod input;
mod loading;
mod memory;
mod query;
mod results;
mod screen;
mod session;
mod views;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use frame::Clock;
pub use gpu::Gpu;
use input::Input;
pub use input::TouchUse;
use macf_engine::View;
use macf_format::{FileSource, Source};
use macf_source::RangeSubscription;
use screen::Screen;
use session::Session;
use views::Views;

use crate::load::{Comic, Jobs, Task};
use crate::sound::Sink;
use crate::{Download, Error, Event, EventKind, Options, Position};

/// Plays one comic.
///
/// There are two ways to drive it. An app attaches a window and calls [`frame`](Self::frame), which
/// never waits. A tool calls [`advance`](Self::advance) and [`snapshot`](Self::snapshot), which wait
/// for whatever they need, and always give the same result.
///
/// Each time is on one clock of the host's choice, which may start anywhere. After any call that
/// changes the player, a frame is due.
pub struct Player {
    options: Options,
    jobs: Jobs,
    /// `None` for a comic that has every byte.
    asker: Option<RangeSubscription>,
    /// Which version of a download is being played.
    edition: u64,
    /// `None` until the start of the file has been read.
    session: Option<Session>,
    /// What is needed for the current instant, as last seen.
    urgent: Vec<Task>,
    /// Why the comic can't be played at all, or why the last wait was in vain.
    failure: Option<Error>,
    /// Whether a call that waits for decoders also waits for the network.
    waits_for_bytes: bool,
    /// Where to go once the comic is open.
    start: Option<Position>,
    settings: Settings,
    clock: Clock,
    view: View,
    screen: Screen,
    input: Input,
    sink: Sink,
    events: Vec<Event>,
    /// The bytes and the size of a download, as last reported.
    progress: (u64, Option<u64>),
}

/// What the host has chosen.
struct Settings {
    is_paused: bool,
    speed: f64,
    repeats: bool,
    reduces_motion: bool,
    volume: f32,
    is_muted: bool,
    shortest_frame: Duration,
}

impl std::fmt::Debug for Player {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Player").field("status", &self.status()).finish_non_exhaustive()
    }
}

impl Player {
    /// Opens a file. Only its start is read now.
    pub fn open(path: impl AsRef<Path>, options: Options) -> Result<Self, Error> {
        Self::local(Arc::new(FileSource::open(path.as_ref()).map_err(Error::of_io)?), options)
    }

    /// Opens a comic that is in memory.
    pub fn from_bytes(bytes: Vec<u8>, options: Options) -> Result<Self, Error> {
        Self::local(Arc::new(bytes), options)
    }

    /// Plays a comic while the host fetches it. The first bytes are wanted at once.
    pub fn stream(download: &Download, options: Options) -> Self {
        let mut player = Self::new(download.0.source(), Some(&download.0), options);
        player.asker.iter().for_each(|asker| asker.request(std::iter::once(0..macf_format::FIRST_REQUEST), false));
        player.edition = download.0.generation();
        player
    }

    /// Plays a comic whose bytes the app supplies. It reads nothing before the first frame, so it returns at once,
    /// and a comic that can't be opened is reported as an [`EventKind::Error`].
    pub fn from_source(source: impl crate::ByteSource, options: Options) -> Self {
        Self::new(Arc::new(crate::byte_source::Complete(source)), None, options)
    }

    fn local(source: Arc<dyn Source>, options: Options) -> Result<Self, Error> {
        let mut player = Self::new(source, None, options);
        player.wait_until_open()?;
        Ok(player)
    }

    pub(crate) fn new(source: Arc<dyn Source>, download: Option<&macf_source::Download>, options: Options) -> Self {
        Self {
            jobs: Jobs::new(Comic::new(source, download, options.limits)),
            asker: download.map(RangeSubscription::new),
            sink: Sink::new(options.sound),
            options,
            edition: 0,
            session: None,
            urgent: Vec::new(),
            failure: None,
            waits_for_bytes: true,
            start: None,
            settings: Settings {
                is_paused: false,
                speed: 1.0,
                repeats: false,
                reduces_motion: false,
                volume: 1.0,
                is_muted: false,
                shortest_frame: Duration::ZERO,
            },
            clock: Clock::default(),
            view: View::default(),
            screen: Screen::default(),
            input: Input::default(),
            events: Vec::new(),
            progress: (0, None),
        }
    }

    /// The events since the last call or [`frame`](Self::frame), in order.
    pub fn take_events(&mut self) -> Vec<Event> {
        self.collect_from_engine();
        std::mem::take(&mut self.events)
    }

    fn report(&mut self, kind: EventKind) {
        self.collect_from_engine();
        let at = self.session.as_ref().map_or(0.0, |session| macf_engine::seconds(session.engine.elapsed()));
        self.events.push(Event { at, kind });
    }
}
