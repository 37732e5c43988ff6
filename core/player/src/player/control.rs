//! What the host's own buttons do.

use std::time::Duration;

use macf_audio::Order;
use macf_draw::Vec2;
use macf_engine::{Engine, Playhead, ticks};

use super::Player;
use crate::sound::Sink;
use crate::{Error, ErrorKind, Fit, Position};

impl Player {
    /// Goes on after [`pause`](Self::pause). A new player is playing. This doesn't end a comic's own stop.
    pub fn play(&mut self) {
        self.settings.is_paused = false;
        self.take_postponed_readings();
    }

    /// Holds the timeline, loops and sound, from the next frame on.
    pub fn pause(&mut self) {
        self.settings.is_paused = true;
    }

    /// Sets how fast time passes, from 0.1 to 8. Sound keeps in step, and so changes pitch.
    pub fn set_speed(&mut self, speed: f64) {
        self.settings.speed = if speed.is_nan() { 1.0 } else { speed.clamp(0.1, 8.0) };
    }

    /// Sets whether the first movie follows the last.
    pub fn set_repeat(&mut self, repeats: bool) {
        self.settings.repeats = repeats;
    }

    /// Sets whether the picture cuts between resting states instead of moving. Timing, actions and
    /// sound stay as they are.
    pub fn set_reduced_motion(&mut self, reduces_motion: bool) {
        self.settings.reduces_motion = reduces_motion;
    }

    /// Asks for at most this many frames a second, to save battery. `None` lifts the limit.
    pub fn set_frame_rate_limit(&mut self, frames_per_second: Option<u32>) {
        self.settings.shortest_frame =
            frames_per_second.map_or(Duration::ZERO, |rate| Duration::from_secs(1) / rate.max(1));
    }

    /// Sets the master volume, as linear amplitude from 0 to 1.
    pub fn set_volume(&mut self, volume: f32) {
        self.settings.volume = if volume.is_nan() { 1.0 } else { volume.clamp(0.0, 1.0) };
        self.send_volume();
    }

    /// Silences the sound, which goes on unheard.
    pub fn set_muted(&mut self, is_muted: bool) {
        self.settings.is_muted = is_muted;
        self.send_volume();
    }

    pub(super) fn send_volume(&mut self) {
        self.sink.order(Order::Master(if self.settings.is_muted { 0.0 } else { self.settings.volume }));
    }

    /// The sound since the last call, as left and right samples in turn at 48 kHz. It is empty
    /// unless the player was made for [`SoundOutput::Recording`](crate::SoundOutput::Recording).
    pub fn take_samples(&mut self) -> Vec<f32> {
        match &mut self.sink {
            Sink::Recording(recording) => recording.take().into_flattened(),
            Sink::Speaker(_) | Sink::Nowhere => Vec::new(),
        }
    }

    /// Goes to a time in the current movie. It fires no event key, and ends a comic's own stop.
    /// It does nothing before the comic is open; [`restore`](Self::restore) does.
    pub fn seek(&mut self, seconds: f64) {
        self.jump(|engine| engine.seek(ticks(seconds)));
    }

    /// Plays a movie from its start.
    pub fn go_to_movie(&mut self, id: &str) -> Result<(), Error> {
        let movie = self.movie_index(id)?;
        self.jump(|engine| engine.start_movie(movie));
        Ok(())
    }

    /// Plays the next movie. Gives `false` if there is none.
    pub fn next_movie(&mut self) -> bool {
        self.step_movie(1)
    }

    /// Plays the movie before this one. Gives `false` if there is none.
    pub fn previous_movie(&mut self) -> bool {
        self.step_movie(-1)
    }

    fn step_movie(&mut self, step: isize) -> bool {
        let Some(session) = &self.session else { return false };
        let (movie, count) = (session.engine.playhead().movie as isize + step, session.library.movies().len() as isize);
        let exists = self.settings.repeats || (0..count).contains(&movie);
        if exists {
            self.jump(|engine| engine.start_movie(movie.rem_euclid(count) as usize));
        }
        exists
    }

    /// Goes to a saved [`position`](Self::position). Before the comic is open, that is where it opens;
    /// if it then has no such movie, it warns and opens at its start.
    pub fn restore(&mut self, position: &Position) -> Result<(), Error> {
        if self.session.is_none() {
            self.start = Some(position.clone());
            return Ok(());
        }
        let playhead = Playhead {
            movie: self.movie_index(&position.movie)?,
            time: ticks(position.time),
            free: ticks(position.free),
            is_stopped: position.stopped,
            has_ended: position.ended,
        };
        self.jump(|engine| engine.restore(playhead));
        Ok(())
    }

    fn movie_index(&self, id: &str) -> Result<usize, Error> {
        let session =
            self.session.as_ref().ok_or_else(|| Error::new(ErrorKind::Argument, "the comic is not open yet"))?;
        session.library.movie_index(id).ok_or_else(|| {
            let movies = session.library.movies();
            let some: Vec<String> = movies.iter().take(8).map(|movie| format!("{:?}", movie.id)).collect();
            let more = if movies.len() > some.len() { ", ..." } else { "" };
            Error::new(ErrorKind::Argument, format!("the comic has no movie {id:?}; it has {}{more}", some.join(", ")))
        })
    }

    fn jump(&mut self, jump: impl FnOnce(&mut Engine)) {
        if let Some(session) = &mut self.session {
            jump(&mut session.engine);
            session.is_plan_stale = true;
            self.clock.forget_time_asleep();
            self.collect_from_engine();
        }
    }

    /// Sets how the stage is scaled to the surface.
    pub fn set_fit(&mut self, fit: Fit) {
        self.view.fit = fit;
        self.view.reset();
    }

    /// Sets where the stage lies when it doesn't fill the surface, or overflows it: 0 is left or top,
    /// and 1 is right or bottom. The default is the middle.
    pub fn set_alignment(&mut self, x: f32, y: f32) {
        self.view.alignment = Vec2::new(x, y).map(|side| if side.is_nan() { 0.5 } else { side.clamp(0.0, 1.0) });
    }

    /// Zooms to between 1 and 16 times the fitted size, about a point of the surface.
    /// A new movie starts at 1.
    pub fn set_zoom(&mut self, zoom: f32, x: f32, y: f32) {
        if let Some((stage, surface)) = self.stage_and_surface() {
            self.view.zoom_to(zoom, Vec2::new(x, y), stage, surface);
        }
    }

    /// Moves a stage that overflows the surface by surface pixels, as far as its edge.
    /// Gives whether it moved.
    pub fn pan_by(&mut self, x: f32, y: f32) -> bool {
        let sizes = self.stage_and_surface();
        sizes.is_some_and(|(stage, surface)| self.view.pan_by(Vec2::new(x, y), stage, surface).length() > 1e-3)
    }
}
