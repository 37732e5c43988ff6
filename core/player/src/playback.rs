//! The sequencer of the open comic, and what the host asks of it before and after it opens.

use std::sync::Arc;

use macf_engine::{Library, NEVER, Need, Playhead, Scene, Sequencer, Ticks, Timeline, seconds, ticks};

use crate::{Error, ErrorKind, Position};

#[derive(Default)]
pub(crate) struct Playback {
    /// `None` until the manifest has been read.
    sequencer: Option<Sequencer>,
    /// Where to go once the comic is open.
    start: Option<Position>,
    repeats: bool,
    reduces_motion: bool,
    /// The sequencer's count of movies begun, as last seen.
    movies_begun: u64,
}

impl Playback {
    pub fn sequencer(&self) -> Option<&Sequencer> {
        self.sequencer.as_ref()
    }

    pub fn sequencer_mut(&mut self) -> Option<&mut Sequencer> {
        self.sequencer.as_mut()
    }

    pub fn timeline(&self) -> Option<&Timeline> {
        self.sequencer().map(Sequencer::timeline)
    }

    pub fn timeline_mut(&mut self) -> Option<&mut Timeline> {
        self.sequencer_mut().map(Sequencer::timeline_mut)
    }

    /// The scene of the current movie, once that is loaded.
    pub fn scene(&self) -> Option<&Scene> {
        self.timeline()?.scene().map(Arc::as_ref)
    }

    /// Starts to play a comic. The error says why it doesn't start at the position that was asked for.
    pub fn open(&mut self, library: Arc<Library>, with_sound: bool) -> Result<(), Error> {
        let mut sequencer = Sequencer::new(library, with_sound);
        sequencer.set_repeat(self.repeats);
        sequencer.set_reduced_motion(self.reduces_motion);
        self.sequencer = Some(sequencer);
        let restored = match self.start.take() {
            Some(position) => self.restore(&position),
            None => Ok(()),
        };
        // Opening is no change of movie, so a zoom that waits for the first movie is kept.
        self.movies_begun = self.sequencer().map_or(0, Sequencer::movies_begun);
        restored
    }

    /// Drops the comic. If it is opened again, it starts where it was.
    pub fn close(&mut self) {
        self.start = self.position();
        self.sequencer = None;
    }

    pub fn set_repeat(&mut self, repeats: bool) {
        self.repeats = repeats;
        if let Some(sequencer) = &mut self.sequencer {
            sequencer.set_repeat(repeats);
        }
    }

    pub fn set_reduced_motion(&mut self, reduces_motion: bool) {
        self.reduces_motion = reduces_motion;
        if let Some(sequencer) = &mut self.sequencer {
            sequencer.set_reduced_motion(reduces_motion);
        }
    }

    /// Whether a movie has begun since the last call.
    pub fn take_movie_change(&mut self) -> bool {
        let before = self.movies_begun;
        self.movies_begun = self.sequencer().map_or(before, Sequencer::movies_begun);
        self.movies_begun != before
    }

    /// Plays the time that is `remaining`, and leaves there what it couldn't play. It stops on each multiple of `step`.
    pub fn play(&mut self, remaining: &mut Ticks, step: Ticks) -> Result<(), Need> {
        let Some(sequencer) = &mut self.sequencer else { return Ok(()) };
        let until = (sequencer.elapsed() + *remaining).min(NEVER / 2);
        loop {
            let outcome = sequencer.advance(until.min((sequencer.elapsed() / step + 1) * step));
            *remaining = until - sequencer.elapsed();
            if outcome.is_err() || *remaining <= 0 {
                return outcome;
            }
        }
    }

    /// Where the reader is, or where the comic will open.
    pub fn position(&self) -> Option<Position> {
        let Some(sequencer) = &self.sequencer else { return self.start.clone() };
        let playhead = sequencer.timeline().playhead();
        let mut position = Position::new(&*sequencer.library().movies()[playhead.movie].id, seconds(playhead.time));
        position.free = seconds(playhead.free);
        position.stopped = playhead.is_stopped;
        position.ended = playhead.has_ended;
        Some(position)
    }

    /// Goes to a position, or keeps it for when the comic opens.
    pub fn restore(&mut self, position: &Position) -> Result<(), Error> {
        let Some(sequencer) = &mut self.sequencer else {
            self.start = Some(position.clone());
            return Ok(());
        };
        sequencer.restore(Playhead {
            movie: movie_index(sequencer.library(), &position.movie)?,
            time: ticks(position.time),
            free: ticks(position.free),
            is_stopped: position.stopped,
            has_ended: position.ended,
        });
        Ok(())
    }

    /// Returns whether the comic is open, and so has moved.
    pub fn seek(&mut self, seconds: f64) -> bool {
        let Some(sequencer) = &mut self.sequencer else { return false };
        sequencer.seek(ticks(seconds));
        true
    }

    pub fn go_to_movie(&mut self, id: &str) -> Result<(), Error> {
        let sequencer =
            self.sequencer_mut().ok_or_else(|| Error::new(ErrorKind::Argument, "the comic is not open yet"))?;
        sequencer.start_movie(movie_index(sequencer.library(), id)?);
        Ok(())
    }

    /// Plays the movie that lies `step` places on, and returns whether there is one.
    pub fn step_movie(&mut self, step: isize) -> bool {
        let Some(sequencer) = &mut self.sequencer else { return false };
        let Some(movie) = sequencer.neighbour(step) else { return false };
        sequencer.start_movie(movie);
        true
    }
}

fn movie_index(library: &Library, id: &str) -> Result<usize, Error> {
    const MAX_LISTED: usize = 8;
    library.movie_index(id).ok_or_else(|| {
        let movies = library.movies();
        let listed: Vec<String> = movies.iter().take(MAX_LISTED).map(|movie| format!("{:?}", movie.id)).collect();
        let more = if movies.len() > MAX_LISTED { ", ..." } else { "" };
        Error::new(ErrorKind::Argument, format!("the comic has no movie {id:?}; it has {}{more}", listed.join(", ")))
    })
}
