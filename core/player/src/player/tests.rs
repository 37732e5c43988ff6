//! The player on a platform of the test's own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use macf_audio::{AudioOutput, MixerCommand};
use parking_lot::Mutex;

use super::Player;
use crate::platform::{Executor, FrameQueue, Job, Platform, Priority};
use crate::test_comic::pages;
use crate::{Download, ErrorKind, EventKind, Options, Wake};

/// Writes down what a sound device is asked to do.
#[derive(Clone, Default)]
struct DeviceLog(Arc<Mutex<Vec<&'static str>>>);

struct Device(DeviceLog);

impl AudioOutput for Device {
    fn send(&mut self, command: MixerCommand) {
        if matches!(command, MixerCommand::StopAll) {
            self.0.0.lock().push("stopped");
        }
    }

    fn set_speed(&mut self, _: f64) {}

    fn is_opening(&self) -> bool {
        false
    }

    fn take_error(&mut self) -> Option<String> {
        None
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        self.0.0.lock().push("closed");
    }
}

/// The browser's executor, which can be made to panic in a frame.
#[derive(Default)]
struct Faulty {
    queue: FrameQueue,
    panics: AtomicBool,
}

impl Executor for Faulty {
    fn spawn(&self, priority: Priority, job: Job) {
        self.queue.spawn(priority, job);
    }

    fn run_queued(&self, budget: Duration) {
        assert!(!self.panics.load(Ordering::Relaxed), "a bug");
        self.queue.run_queued(budget);
    }
}

fn platform(executor: Arc<dyn Executor>, log: &DeviceLog) -> Platform {
    Platform { executor, audio: Box::new(Device(log.clone())) }
}

/// Asks for frames at one time until nothing is loading, and returns their events.
fn settle(player: &mut Player, seconds: f64) -> Vec<EventKind> {
    let mut events = Vec::new();
    for _ in 0..100 {
        events.extend(player.frame(Duration::from_secs_f64(seconds)).events.into_iter().map(|event| event.kind));
        if !player.loader.is_loading() {
            return events;
        }
    }
    panic!("the frames don't run the jobs");
}

#[test]
fn a_comic_plays_without_any_thread() {
    let platform = || platform(Arc::<FrameQueue>::default(), &DeviceLog::default());
    let mut by_frames = Player::new(Arc::new(pages(3)), None, Options::default(), platform());
    let events = [0.0, 1.5, 2.5, 3.5].map(|seconds| settle(&mut by_frames, seconds)).concat();
    let movies = events.iter().filter(|kind| matches!(kind, EventKind::Movie { .. }));
    assert_eq!((movies.count(), events.last()), (3, Some(&EventKind::Ended)));

    let mut by_waiting = Player::new(Arc::new(pages(3)), None, Options::default(), platform());
    by_waiting.advance(Duration::ZERO).unwrap();
    by_waiting.advance(Duration::from_millis(2500)).unwrap();
    assert_eq!(by_waiting.status().map(|status| (status.movie_index, status.time)), Some((2, 0.5)));
}

#[test]
fn a_panic_in_a_frame_becomes_an_error_and_stops_the_sound_at_once() {
    let (executor, log) = (Arc::<Faulty>::default(), DeviceLog::default());
    let mut player = Player::new(Arc::new(pages(1)), None, Options::default(), platform(executor.clone(), &log));
    settle(&mut player, 0.0);
    executor.panics.store(true, Ordering::Relaxed);
    let update = player.frame(Duration::ZERO);
    let kinds: Vec<&EventKind> = update.events.iter().map(|event| &event.kind).collect();
    assert!(matches!(kinds[..], [EventKind::Error(error)] if error.kind() == ErrorKind::Internal), "{kinds:?}");
    assert_eq!((update.wake, log.0.lock().clone()), (Wake::OnInput, vec!["stopped"]));
}

#[test]
fn a_changed_file_stops_the_sound_without_waiting_for_the_device_to_close() {
    let (download, log, comic) = (Download::temporary().unwrap(), DeviceLog::default(), pages(1));
    let platform = platform(Arc::<FrameQueue>::default(), &log);
    let mut player = Player::new(download.0.source(), Some(&download.0), Options::default(), platform);
    for version in ["1", "2"] {
        download.begin(Some(comic.len() as u64), Some(version)).unwrap().write(0, &comic).unwrap();
        let events = settle(&mut player, 0.0);
        assert!(events.contains(&EventKind::Opened));
        assert_eq!(events.contains(&EventKind::Changed), version == "2");
    }
    assert_eq!(*log.0.lock(), ["stopped"]);
}
