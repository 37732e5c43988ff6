//! Which movie plays, and the state that outlasts a movie.

use std::sync::Arc;

use crate::output::Output;
use crate::timeline::{Environment, Exit};
use crate::{Event, Library, Need, Playhead, Reading, Scene, SoundCommand, SoundId, Ticks, Timed, Timeline};
use macf_format::Sensor;

/// How many nodes one call may visit, which is about a second's work. The rest of its step then skips the cues,
/// since a comic with that many would otherwise hang its host.
const MAX_WORK: u64 = 30_000_000;
/// What one step costs beside its nodes. This also bounds the events of a call.
const STEP_WORK: u64 = 100;

/// Plays the movies of one comic, in the order of its index or wherever its actions lead.
#[derive(Debug)]
pub struct Sequencer {
    scenes: Vec<Option<Arc<Scene>>>,
    timeline: Timeline,
    environment: Environment,
    output: Output,
    repeats: bool,
    movies_begun: u64,
    /// How many jumps and new scenes there have been.
    changes: u64,
}

impl Sequencer {
    /// Starts at the beginning of the first movie. Without `with_sound`, no sound is ever needed or started.
    pub fn new(library: Arc<Library>, with_sound: bool) -> Self {
        Self {
            scenes: vec![None; library.movies().len()],
            timeline: Timeline::new(0, library.movies()[0].length),
            environment: Environment::new(library, with_sound),
            output: Output::default(),
            repeats: false,
            movies_begun: 0,
            changes: 0,
        }
    }

    /// The comic's assets and list of movies.
    pub fn library(&self) -> &Arc<Library> {
        &self.environment.library
    }

    /// The timeline of the current movie.
    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    /// The timeline of the current movie, to draw it or pass it a gesture.
    pub fn timeline_mut(&mut self) -> &mut Timeline {
        &mut self.timeline
    }

    /// Adds or removes the scene of a movie.
    pub fn set_scene(&mut self, movie: usize, scene: Option<Arc<Scene>>) {
        self.changes += u64::from(scene.is_some());
        if movie == self.timeline.playhead().movie {
            self.timeline.set_scene(scene.clone());
        }
        self.scenes[movie] = scene;
    }

    /// The scene of a movie, if it is loaded.
    pub fn scene(&self, movie: usize) -> Option<&Arc<Scene>> {
        self.scenes.get(movie)?.as_ref()
    }

    /// Sets the length of a sound, or `None` once it is no longer loaded. One that can't be played has the length 0.
    pub fn set_sound_length(&mut self, sound: SoundId, length: Option<Ticks>) {
        self.environment.set_sound_length(sound, length);
    }

    /// Sets whether the first movie follows the last.
    pub fn set_repeat(&mut self, repeats: bool) {
        self.repeats = repeats;
    }

    /// Sets whether the picture cuts between resting states instead of moving.
    pub fn set_reduced_motion(&mut self, reduces_motion: bool) {
        self.timeline.set_reduced_motion(reduces_motion);
    }

    /// How much time has been played in all, whatever the jumps.
    pub fn elapsed(&self) -> Ticks {
        self.output.now
    }

    /// Increases whenever a movie begins.
    pub fn movies_begun(&self) -> u64 {
        self.movies_begun
    }

    /// Increases with each event, jump and new scene. What was predicted before then may be out of date.
    pub fn revision(&self) -> u64 {
        self.changes + self.output.events_reported()
    }

    /// The movie that lies `step` places from the current one in the order of play.
    pub fn neighbour(&self, step: isize) -> Option<usize> {
        let movie = self.timeline.playhead().movie as isize + step;
        let count = self.scenes.len() as isize;
        let exists = self.repeats || (0..count).contains(&movie);
        exists.then(|| movie.rem_euclid(count) as usize)
    }

    /// Plays a movie from its start.
    pub fn start_movie(&mut self, movie: usize) {
        self.changes += 1;
        self.timeline.cancel_actions();
        self.enter(movie);
    }

    /// Goes to a time in the current movie, on both clocks. It fires no event, and ends a `stop`.
    pub fn seek(&mut self, time: Ticks) {
        let movie = self.timeline.playhead().movie;
        let time = time.clamp(0, self.library().movies()[movie].length);
        self.restore(Playhead { movie, time, free: time, ..Playhead::default() });
    }

    /// Goes to a place that [`Timeline::playhead`] returned.
    pub fn restore(&mut self, playhead: Playhead) {
        self.changes += 1;
        if playhead.movie != self.timeline.playhead().movie {
            self.enter(playhead.movie);
        }
        if !self.timeline.has_begun() {
            self.output.report(Event::Movie(playhead.movie));
        }
        // The comic may have grown since the place was saved, and then what was its end no longer is.
        let length = self.library().movies()[playhead.movie].length;
        let is_at_the_end = playhead.movie + 1 == self.scenes.len() && playhead.time >= length;
        self.timeline.seek(Playhead { has_ended: playhead.has_ended && is_at_the_end, ..playhead });
    }

    /// Takes a filtered reading. What it triggers runs at the start of the next [`advance`](Self::advance).
    pub fn sense(&mut self, reading: Reading) {
        self.environment.set_reading(reading.sensor(), Some(reading));
        self.timeline.readings_changed();
    }

    /// Forgets the reading of a sensor that has been switched off, and so may be out of date.
    pub fn forget_reading(&mut self, sensor: Sensor) {
        self.environment.set_reading(sensor, None);
    }

    /// Plays until [`elapsed`](Self::elapsed) is `until`, stepping from one exact moment at which something happens
    /// to the next. If something must be loaded first, it stops at the moment that needs it.
    pub fn advance(&mut self, until: Ticks) -> Result<(), Need> {
        let mut work = 0;
        loop {
            let remaining = until - self.output.now;
            if remaining > 0 {
                self.timeline.unpark();
            }
            self.settle()?;
            if remaining <= 0 {
                return Ok(());
            }
            work += self.timeline.nodes_visited() + STEP_WORK;
            self.output.now += self.timeline.step(self.output.now, remaining, work > MAX_WORK);
            if work > 2 * MAX_WORK {
                self.output.now = until;
            }
        }
    }

    /// After [`advance`](Self::advance): how long until it should be called again, the picture aside.
    pub fn idle_for(&self) -> Ticks {
        self.timeline.idle_for(self.output.now)
    }

    /// The events since the last call, in order.
    pub fn take_events(&mut self) -> impl Iterator<Item = Timed<Event>> {
        self.output.events.drain(..)
    }

    /// The commands for the mixer since the last call, in order.
    pub fn take_sound_commands(&mut self) -> impl Iterator<Item = Timed<SoundCommand>> {
        self.output.sound_commands.drain(..)
    }

    /// Does all that is due at this instant, in as many movies as that leads through.
    fn settle(&mut self) -> Result<(), Need> {
        loop {
            match self.timeline.settle(&self.environment, &mut self.output)? {
                None => return Ok(()),
                Some(Exit::GoToMovie(movie)) => self.enter(movie),
                Some(Exit::Finished) => self.finish_movie(),
            }
        }
    }

    fn finish_movie(&mut self) {
        let next = self.timeline.playhead().movie + 1;
        if next < self.scenes.len() {
            self.enter(next);
        } else if self.repeats && self.library().movies().iter().any(|movie| movie.length > 0) {
            self.enter(0);
        } else {
            self.timeline.end(&mut self.output);
            self.output.report(Event::Ended);
        }
    }

    fn enter(&mut self, movie: usize) {
        self.movies_begun += 1;
        self.environment.reset_yaw();
        let length = self.library().movies()[movie].length;
        self.timeline.restart(movie, length, self.scenes[movie].clone(), &mut self.output);
    }
}
