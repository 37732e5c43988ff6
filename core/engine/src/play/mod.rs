//! The state of play: which movie, at what time, and what is still to happen at this instant.

mod actions;
mod sensors;
mod sounds;
mod step;

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use actions::{Cause, VibrationBudget};
use macf_draw::scene3d::Instance3d;
use macf_draw::{Affine2, Command, Rect};
use macf_format::{Action, Error, Vibration};
use sensors::Sensors;
use sounds::Sounds;
pub use sounds::{SoundCommand, VoiceId};

use crate::scene::{Canvas, Cues, Moment, Trigger};
use crate::{ArmedTrack, Description, Library, Marker, NEVER, Scene, Ticks, TrackId};

/// Something that the host should know of.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The movie at this place in the order of play has begun.
    Movie(usize),
    /// Play crossed an `event` key.
    Marker(Marker),
    /// A `link` action.
    Link {
        /// As the comic gives it.
        url: String,
        /// Whether the reader's touch set it off.
        by_gesture: bool,
    },
    /// A `vibrate` action.
    Vibrate(Vibration),
    /// The sound asset with this index has begun.
    SoundStart(usize),
    /// The sound asset with this index has ended, or was stopped.
    SoundStop(usize),
    /// The last movie has ended.
    Ended,
    /// A chain of actions passed the limit, and the timeline was stopped.
    Error(Error),
}

/// Something with the time at which it happened, on the [`Engine::elapsed`] clock.
#[derive(Clone, Debug, PartialEq)]
pub struct Timed<T> {
    /// When.
    pub at: Ticks,
    /// What.
    pub what: T,
}

/// What the engine must be given before it can go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// The scene of the movie at this place in the order of play, or more of it.
    Scene(usize),
    /// The length of the sound asset with this index.
    Sound(usize),
}

/// Where play is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Playhead {
    /// The place of the movie in the order of play.
    pub movie: usize,
    /// Movie time.
    pub time: Ticks,
    /// The free clock, which loops run on.
    pub free: Ticks,
    /// Whether an action has stopped the timeline.
    pub is_stopped: bool,
    /// Whether the last movie has ended.
    pub has_ended: bool,
}

/// How the playhead got to where it is, which decides what happens there.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Arrival {
    Start,
    Flow,
    /// By an action, which leaves the free clock alone.
    Jump,
    Seek,
}

/// Plays one comic.
#[derive(Debug)]
pub struct Engine {
    library: Arc<Library>,
    scenes: Vec<Option<Arc<Scene>>>,
    playhead: Playhead,
    elapsed: Ticks,
    /// Set until what happens at the playhead has been dealt with.
    arrival: Option<Arrival>,
    /// A seek to a movie's very end shows that instant, until time moves.
    is_parked: bool,
    queue: VecDeque<(Arc<Trigger>, Cause)>,
    /// Actions set off since time last moved.
    chain: u64,
    sensors: Sensors,
    sounds: Sounds,
    vibration: VibrationBudget,
    cues: Cues,
    canvas: Canvas,
    events: Vec<Timed<Event>>,
    /// Whether the first movie follows the last.
    pub repeats: bool,
    /// Whether the picture cuts between resting states instead of moving.
    pub reduces_motion: bool,
}

impl Engine {
    /// Stands at the start of the first movie. Without `with_sound`, no sound is ever needed or started.
    pub fn new(library: Arc<Library>, with_sound: bool) -> Self {
        Self {
            scenes: vec![None; library.movies().len()],
            sounds: Sounds::new(library.assets().len(), with_sound),
            library,
            playhead: Playhead::default(),
            elapsed: 0,
            arrival: Some(Arrival::Start),
            is_parked: false,
            queue: VecDeque::new(),
            chain: 0,
            sensors: Sensors::default(),
            vibration: VibrationBudget::default(),
            cues: Cues::default(),
            canvas: Canvas::default(),
            events: Vec::new(),
            repeats: false,
            reduces_motion: false,
        }
    }

    /// Gives or takes away the scene of a movie.
    pub fn set_scene(&mut self, movie: usize, scene: Option<Arc<Scene>>) {
        self.scenes[movie] = scene;
    }

    /// The scene of a movie, if it has been given.
    pub fn scene(&self, movie: usize) -> Option<&Arc<Scene>> {
        self.scenes.get(movie)?.as_ref()
    }

    /// Gives or takes away the length of a sound asset. One that can't be played has the length 0.
    pub fn set_sound_length(&mut self, asset: usize, length: Option<Ticks>) {
        self.sounds.set_length(asset, length);
    }

    /// Where play is.
    pub fn playhead(&self) -> Playhead {
        self.playhead
    }

    /// How much time has been played in all, whatever the jumps.
    pub fn elapsed(&self) -> Ticks {
        self.elapsed
    }

    /// Plays a movie from its start.
    pub fn start_movie(&mut self, movie: usize) {
        self.queue.clear();
        self.chain = 0;
        self.enter(movie);
    }

    /// Goes to a time in the current movie, on both clocks. It fires no event, and ends a `stop`.
    pub fn seek(&mut self, time: Ticks) {
        let time = time.clamp(0, self.length());
        self.restore(Playhead { movie: self.playhead.movie, time, free: time, ..Playhead::default() });
    }

    /// Goes to a place that [`playhead`](Self::playhead) gave.
    pub fn restore(&mut self, playhead: Playhead) {
        let has_begun = self.arrival != Some(Arrival::Start) && playhead.movie == self.playhead.movie;
        if !has_begun {
            self.enter(playhead.movie);
            self.report(Event::Movie(playhead.movie));
        }
        self.queue.clear();
        self.chain = 0;
        // The comic may have grown since, and then what was its end is not.
        let is_at_the_end = playhead.movie + 1 == self.scenes.len() && playhead.time >= self.length();
        let (time, has_ended) = (playhead.time.clamp(0, self.length()), playhead.has_ended && is_at_the_end);
        self.playhead = Playhead { time, has_ended, ..playhead };
        (self.arrival, self.is_parked) = (Some(Arrival::Seek), true);
    }

    /// Lists the frame at the playhead in [`commands`](Self::commands), and gives how long it stays.
    /// `transform` leads from the stage to the target, of which `window` can be seen.
    pub fn draw(&mut self, transform: Affine2, window: Rect) -> Ticks {
        let moment = self.shown_moment();
        match &self.scenes[self.playhead.movie] {
            Some(scene) => scene.draw(moment, transform, window, &mut self.canvas),
            None => {
                self.canvas.clear();
                NEVER
            }
        }
    }

    /// The list that [`draw`](Self::draw) made.
    pub fn commands(&mut self) -> &mut [Command] {
        &mut self.canvas.commands
    }

    /// That list, and those of its sprites that show 3D assets.
    pub fn commands_and_sightings(&mut self) -> (&mut [Command], &[Instance3d]) {
        (&mut self.canvas.commands, &self.canvas.sightings)
    }

    /// The events since the last call, in order.
    pub fn take_events(&mut self) -> impl Iterator<Item = Timed<Event>> {
        self.events.drain(..)
    }

    /// The commands for the mixer since the last call, in order.
    pub fn take_sound_commands(&mut self) -> impl Iterator<Item = Timed<SoundCommand>> {
        self.sounds.commands.drain(..)
    }

    /// The action tracks whose objects are on stage and visible.
    pub fn armed_tracks(&self) -> Vec<ArmedTrack> {
        let Some(scene) = self.scene(self.playhead.movie) else { return Vec::new() };
        let armed_at = |moment: Moment| scene.root(moment).armed_tracks(self.playhead.movie as u32);
        let mut armed = armed_at(self.shown_moment());
        if self.reduces_motion {
            // A loop that stands still may hide a blinking button for good, and with it the way on.
            let shown: HashSet<TrackId> = armed.iter().map(|track| track.id).collect();
            armed.extend(armed_at(self.moment()).into_iter().filter(|track| !shown.contains(&track.id)));
        }
        armed
    }

    /// Calls `visit` with the action of each armed track, to learn where the story can go.
    pub fn for_each_armed_action(&self, mut visit: impl FnMut(&Action)) {
        if let Some(scene) = self.scene(self.playhead.movie) {
            scene.root(self.moment()).for_each_armed(&mut |_, _, trigger| visit(&trigger.action));
        }
    }

    /// The descriptions of what is on stage, in the order of the file.
    pub fn descriptions(&self) -> Vec<Description> {
        self.scene(self.playhead.movie).map(|scene| scene.root(self.shown_moment()).descriptions()).unwrap_or_default()
    }

    fn length(&self) -> Ticks {
        self.library.movies()[self.playhead.movie].length
    }

    fn moment(&self) -> Moment {
        let Playhead { time, free, is_stopped, has_ended, .. } = self.playhead;
        Moment { time, free, time_runs: !is_stopped && !has_ended, free_runs: !has_ended, still: false }
    }

    /// The moment as the reader sees and touches it.
    fn shown_moment(&self) -> Moment {
        Moment { still: self.reduces_motion, ..self.moment() }
    }

    fn report(&mut self, event: Event) {
        self.events.push(Timed { at: self.elapsed, what: event });
    }

    fn enter(&mut self, movie: usize) {
        self.sounds.stop_where(self.elapsed, &mut self.events, |_| true);
        self.sensors.enter_movie();
        self.playhead = Playhead { movie, ..Playhead::default() };
        (self.arrival, self.is_parked) = (Some(Arrival::Start), false);
    }
}
