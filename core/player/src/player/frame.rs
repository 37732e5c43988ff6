//! Time passing: the call that never waits, and those that do.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use macf_engine::{NEVER, Need, Ticks, seconds};

use super::Player;
use crate::load::Task;
use crate::sound::{RECORDING_STEP, Sink};
use crate::{Error, ErrorKind, Event, EventKind, Update, Wake};

/// How often to look for the result of a decoder, which can't call back.
const POLL: Duration = Duration::from_millis(8);

/// Turns the host's time into time played.
#[derive(Default)]
pub(super) struct Clock {
    last: Option<Duration>,
    /// How fast time has passed since `last`. A new speed or a pause counts from the next call, since
    /// only then is the time known.
    rate: f64,
    pub is_buffering: bool,
}

impl Clock {
    fn passed(&mut self, now: Duration) -> Ticks {
        let passed = self.last.map_or(Duration::ZERO, |last| now.saturating_sub(last));
        self.last = self.last.max(Some(now));
        if self.rate == 1.0 {
            passed.as_nanos().min(1 << 56) as Ticks
        } else {
            macf_engine::ticks(passed.as_secs_f64() * self.rate)
        }
    }

    /// After a jump, the time that the player slept before it must not be played.
    pub fn forget_time_asleep(&mut self) {
        self.last = None;
    }
}

impl Player {
    /// Plays up to `now`, and draws if the picture has changed. It never waits: while something is
    /// missing, the last picture stays and time stands still.
    ///
    /// Without a surface the comic plays unseen, so pause it or don't call this.
    pub fn frame(&mut self, now: Duration) -> Update {
        let (wake, drew) = catch_unwind(AssertUnwindSafe(|| self.try_frame(now))).unwrap_or_else(|panic| {
            self.session = None;
            self.give_up(Error::of_panic(&*panic));
            (Wake::OnInput, false)
        });
        Update { events: self.take_events(), wake, drew }
    }

    fn try_frame(&mut self, now: Duration) -> (Wake, bool) {
        let began = Instant::now();
        self.take_results(!self.clock.is_buffering);
        let is_settled = self.catch_up(now);
        let shown = is_settled.then(|| self.show(began)).flatten();
        if shown.is_some() {
            self.forget_network_failure();
        }
        if shown.is_none() != std::mem::replace(&mut self.clock.is_buffering, shown.is_none()) && self.failure.is_none()
        {
            self.report(if shown.is_none() { EventKind::Buffering } else { EventKind::Resumed });
        }
        self.keep_time();
        self.load_urgent();
        let is_loading = self.load_ahead(shown.is_some());
        if let Some(error) = self.dead_end().filter(|error| shown.is_none() && self.failure.as_ref() != Some(error)) {
            self.give_up(error);
        }

        let (steady_for, drew) = shown.unwrap_or((NEVER, false));
        let quiet_for = self.session.as_ref().map_or(NEVER, |session| session.engine.quiet_for().min(steady_for));
        let by_comic = match quiet_for {
            _ if self.screen.must_retry() => Wake::At(now + POLL * 2),
            wait if wait >= NEVER / 2 || self.clock.rate == 0.0 => Wake::OnInput,
            0 if self.settings.shortest_frame.is_zero() => Wake::Now,
            wait => Wake::At(
                now + Duration::from_nanos((wait as f64 / self.clock.rate).ceil() as u64)
                    .max(self.settings.shortest_frame),
            ),
        };
        let others = [is_loading.then(|| now + POLL), self.input.deadline(), self.complaint_due(now)];
        (others.into_iter().flatten().map(Wake::At).fold(by_comic, Wake::min), drew)
    }

    /// Plays up to `now`, and waits for every movie and sound that this takes. The first call only
    /// starts the clock. It fails if the comic can't be read that far.
    pub fn advance(&mut self, now: Duration) -> Result<(), Error> {
        self.wait_until_open()?;
        self.clock.is_buffering = false;
        if let Some(deadline) = self.input.deadline().filter(|deadline| *deadline <= now) {
            self.advance_to(deadline)?;
        }
        self.poll_long_press(now);
        self.advance_to(now)
    }

    fn advance_to(&mut self, now: Duration) -> Result<(), Error> {
        let mut left = self.clock.passed(now);
        self.keep_time();
        self.wait_for(|player| {
            let is_done = player.run(&mut left);
            player.make_room(player.options.memory_budget, false);
            is_done
        })
    }

    /// Waits until a download has the start of the comic, so that [`info`](Self::info) is known.
    pub fn wait_until_open(&mut self) -> Result<(), Error> {
        self.wait_for(|player| player.need_front())
    }

    /// Repeats a step, which notes what is urgent, until it gives `true`.
    pub(super) fn wait_for(&mut self, mut step: impl FnMut(&mut Self) -> bool) -> Result<(), Error> {
        loop {
            if let Some(error) = self.take_results(false) {
                return Err(error);
            }
            if let Some(error) = self.failure.clone().filter(|_| self.is_broken()) {
                return Err(error);
            }
            self.urgent.clear();
            let is_done = step(self);
            self.load_urgent();
            self.publish_wants(&[], false);
            if is_done {
                return Ok(());
            }
            self.dead_end().map_or(Ok(()), Err)?;
            if !self.waits_for_bytes && !self.is_loading() && self.asker.is_some() {
                return Err(Error::new(ErrorKind::Network, "the bytes have not come yet"));
            }
            self.jobs.wait(&self.urgent);
        }
    }

    /// Plays up to `now` as far as it can without waiting, and gives whether it got there.
    pub(super) fn catch_up(&mut self, now: Duration) -> bool {
        self.poll_long_press(now);
        self.run_until(now)
    }

    pub(super) fn run_until(&mut self, now: Duration) -> bool {
        self.urgent.clear();
        let mut left = self.clock.passed(now);
        self.run(&mut left)
    }

    /// Plays the time that is `left`, and gives whether that was all done.
    pub(super) fn run(&mut self, left: &mut Ticks) -> bool {
        if !self.need_front() {
            return false;
        }
        let Some(session) = &mut self.session else { return false };
        let engine = &mut session.engine;
        (engine.repeats, engine.reduces_motion) = (self.settings.repeats, self.settings.reduces_motion);
        let until = (engine.elapsed() + *left).min(NEVER / 2);
        let step = if matches!(self.sink, Sink::Recording { .. }) { RECORDING_STEP } else { NEVER };
        let outcome = loop {
            let outcome = engine.advance(until.min((engine.elapsed() / step + 1) * step));
            if outcome.is_err() || engine.elapsed() >= until {
                break outcome;
            }
        };
        *left = until - engine.elapsed();
        self.urgent.extend(outcome.err().map(|need| match need {
            Need::Scene(movie) => Task::Scene(movie),
            Need::Sound(asset) => Task::Sound(asset),
        }));
        self.collect_from_engine();
        self.follow_engine();
        outcome.is_ok()
    }

    /// Lets time and sound run or stand from now on, together.
    fn keep_time(&mut self) {
        self.clock.rate = if self.settings.is_paused || self.clock.is_buffering { 0.0 } else { self.settings.speed };
        if let Sink::Speaker(speaker) = &mut self.sink {
            speaker.set_speed(self.clock.rate);
            if let Some(cause) = speaker.take_complaint() {
                self.report(EventKind::Warning(format!("the comic plays without sound: {cause}")));
            }
        }
    }

    /// A player that sleeps must still learn whether the sound device opened.
    fn complaint_due(&self, now: Duration) -> Option<Duration> {
        matches!(&self.sink, Sink::Speaker(speaker) if speaker.is_opening()).then(|| now + POLL * 8)
    }

    pub(super) fn collect_from_engine(&mut self) {
        let Some(session) = &mut self.session else { return };
        let (library, now) = (&session.library, session.engine.elapsed());
        for command in session.engine.take_sound_commands() {
            self.sink.command(command, now, |asset| session.store.sound(asset).cloned());
        }
        self.sink.record_until(now);
        for event in session.engine.take_events() {
            use macf_engine::Event::{Ended, Error as Failed, Link, Marker, Movie, SoundStart, SoundStop, Vibrate};
            session.is_plan_stale = true;
            let kind = match event.what {
                Movie(movie) => EventKind::Movie { id: library.movies()[movie].id.to_string() },
                Marker(marker) => EventKind::Marker { value: marker.text.to_string(), number: marker.number },
                Link { url, by_gesture } => EventKind::Link { url, by_gesture },
                Vibrate(vibration) => EventKind::Vibrate { count: vibration.count, seconds: vibration.seconds },
                SoundStart(asset) => EventKind::SoundStart { asset: library.assets()[asset].id.clone() },
                SoundStop(asset) => EventKind::SoundStop { asset: library.assets()[asset].id.clone() },
                Ended => EventKind::Ended,
                Failed(error) => EventKind::Error(Error::of_format(error)),
            };
            self.events.push(Event { at: seconds(event.at), kind });
        }
    }
}
