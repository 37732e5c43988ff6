//! A stand-in for a platform's shell, whose clock is the test's.

use std::time::{Duration, Instant};

use macf_host::*;
use macf_source::Download;

use crate::support::Comic;

pub const MILLISECOND: i64 = 1_000_000;
pub const SECOND: i64 = 1000 * MILLISECOND;

pub fn options() -> LoadOptions {
    LoadOptions { backend: Backend::Vulkan, plays_sound: false, ..LoadOptions::default() }
}

pub fn visible() -> Settings {
    Settings { is_visible: true, ..Settings::default() }
}

pub fn configure(settings: Settings) -> Command {
    Command::Configure { settings }
}

pub fn go_to(id: &str) -> Command {
    Command::GoToMovie { id: id.to_owned() }
}

pub fn tap() -> Command {
    Command::Perform { gesture: Gesture::Tap, x: 1.0, y: 1.0 }
}

pub fn temperature(celsius: f64) -> Command {
    Command::SetReading { sensor: Sensor::Temperature, values: vec![celsius] }
}

pub struct Shell {
    pub host: Host,
    pub now: i64,
    /// The events of all frames so far.
    pub events: Vec<Event>,
    /// The last frame, without its events.
    pub last: FrameResult,
}

impl Shell {
    /// A visible surface of 400 x 300, the size of the test comics' stage, and no comic.
    pub fn empty() -> Self {
        let mut shell = Self { host: Host::new(macf::Gpu::shared), now: 0, events: vec![], last: Default::default() };
        shell.host.attach(Box::new(Offscreen), [400, 300]);
        shell.send([configure(visible())]);
        shell
    }

    /// No frame has run yet, so the comic is not open.
    pub fn loading(comic: &Comic) -> Self {
        let mut shell = Self::empty();
        shell.host.load(comic.bytes(), &options());
        shell
    }

    pub fn playing(comic: &Comic) -> Self {
        let mut shell = Self::loading(comic);
        shell.settle();
        shell
    }

    /// A download that has no byte yet.
    pub fn streaming() -> (Self, Download) {
        let (mut shell, download) = (Self::empty(), Download::temporary().unwrap());
        shell.host.stream(&download, &options());
        (shell, download)
    }

    pub fn send(&mut self, commands: impl IntoIterator<Item = Command>) {
        self.host.send(self.now, commands.into_iter().collect());
    }

    pub fn frame(&mut self) {
        self.last = self.host.frame(self.now);
        self.events.append(&mut self.last.events);
    }

    pub fn until(&mut self, is_done: impl Fn(&Self) -> bool) {
        let deadline = Instant::now() + macf_tests::host::DEADLINE;
        loop {
            self.frame();
            if is_done(self) {
                return;
            }
            assert!(!self.is_asleep() && Instant::now() < deadline, "it never happened: {:?}", self.events);
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    /// Whether the last frame asked for no other within 100 ms.
    fn is_asleep(&self) -> bool {
        match self.last.wake {
            Wake::Now => false,
            Wake::At { nanoseconds } => nanoseconds > self.now + 100 * MILLISECOND,
            Wake::OnInput => true,
        }
    }

    /// Runs frames, with no time passing, until a still comic has nothing more to do.
    pub fn settle(&mut self) {
        self.until(Self::is_asleep);
    }

    pub fn status(&self) -> &Status {
        self.last.status.as_ref().expect("the comic is open")
    }

    pub fn links(&self) -> Vec<&str> {
        self.pick(|event| if let Event::Link { url, .. } = event { Some(url.as_str()) } else { None })
    }

    pub fn errors(&self) -> Vec<ErrorKind> {
        self.pick(|event| if let Event::Failed { failure } = event { Some(failure.kind) } else { None })
    }

    /// Each time that the controls have changed.
    pub fn all_controls(&self) -> Vec<&Controls> {
        self.pick(|event| if let Event::ControlsChanged { controls } = event { Some(controls) } else { None })
    }

    pub fn controls(&self) -> &Controls {
        self.all_controls().pop().expect("the comic has controls")
    }

    pub fn pick<'a, T>(&'a self, from: impl Fn(&'a Event) -> Option<T>) -> Vec<T> {
        self.events.iter().filter_map(from).collect()
    }
}
