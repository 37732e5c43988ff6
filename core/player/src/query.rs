//! From the engine's answers to the public types in which a host gets them.

use macf_draw::{Rect, Vec2};
use macf_engine::{Inspector, Library, Scene, Sequencer, Viewport, seconds};
use macf_format::{Action, Condition};

use crate::clock::Clock;
use crate::{ArmedTrack, Bounds, Description, Direction, Info, Label, MovieInfo, Status, Trigger};

pub(crate) fn info(library: &Library) -> Info {
    let head = &library.manifest().head;
    let movies = library.movies().iter();
    Info {
        name: head.name.clone(),
        description: head.description.clone(),
        authors: head.authors.iter().map(|author| author.name()).collect(),
        language: head.language.clone(),
        direction: head.direction.as_deref().and_then(Direction::from_name).unwrap_or_default(),
        movies: movies.map(|movie| MovieInfo { id: movie.id.to_string(), seconds: seconds(movie.length) }).collect(),
    }
}

pub(crate) fn status(sequencer: &Sequencer, clock: &Clock) -> Status {
    let playhead = sequencer.timeline().playhead();
    Status {
        movie: sequencer.library().movies()[playhead.movie].id.to_string(),
        movie_index: playhead.movie,
        time: seconds(playhead.time),
        is_playing: !clock.is_paused() && !playhead.is_stopped && !playhead.has_ended,
        is_paused: clock.is_paused(),
        is_buffering: clock.is_buffering(),
        has_ended: playhead.has_ended,
    }
}

pub(crate) fn labels(scene: &Scene) -> Vec<Label> {
    scene.labels().into_iter().map(|(name, time)| Label { name, time }).collect()
}

/// Lists what is on stage, with bounds in surface pixels.
pub(crate) struct StageQuery<'a> {
    pub inspector: Inspector<'a>,
    pub viewport: &'a Viewport,
    /// Without a surface, bounds stay in stage pixels.
    pub sizes: Option<macf_engine::Sizes>,
}

impl StageQuery<'_> {
    pub fn armed_tracks(&self) -> Vec<ArmedTrack> {
        self.inspector.armed_tracks().iter().filter_map(|track| self.public_track(track)).collect()
    }

    /// Of each object's tracks with one condition, the first that moves the story, or else the first.
    pub fn choices(&self) -> Vec<ArmedTrack> {
        let mut choices: Vec<macf_engine::ArmedTrack> = Vec::new();
        for track in self.inspector.armed_tracks() {
            let mut of_object = choices.iter_mut().rev().take_while(|choice| choice.id.object == track.id.object);
            match of_object.find(|choice| choice.condition == track.condition) {
                Some(choice) if moves_story(&track.action) && !moves_story(&choice.action) => *choice = track,
                Some(_) => {}
                None => choices.push(track),
            }
        }
        choices.iter().filter_map(|track| self.public_track(track)).collect()
    }

    pub fn descriptions(&self) -> Vec<Description> {
        let descriptions = self.inspector.descriptions().into_iter();
        descriptions
            .map(|found| Description { text: found.text.to_string(), bounds: self.bounds(found.bounds) })
            .collect()
    }

    /// `None` for a track that waits for an event key, which a reader can't trigger.
    fn public_track(&self, track: &macf_engine::ArmedTrack) -> Option<ArmedTrack> {
        let trigger = match &track.condition {
            Condition::Gesture(gestures) => Trigger::Gesture(gestures.clone()),
            other => Trigger::Sensor(other.sensor()?),
        };
        Some(ArmedTrack {
            id: track.id,
            trigger,
            action: track.action.name(),
            moves_story: moves_story(&track.action),
            description: track.description.as_deref().map(str::to_owned),
            bounds: self.bounds(track.bounds),
        })
    }

    fn bounds(&self, on_stage: Rect) -> Bounds {
        let rect = self.sizes.map_or(on_stage, |sizes| {
            on_stage.transformed(&self.viewport.transform(sizes)).intersection(Rect::new(Vec2::ZERO, sizes.surface))
        });
        if rect.is_empty() {
            return Bounds::default();
        }
        Bounds { x: rect.min.x, y: rect.min.y, width: rect.size().x, height: rect.size().y }
    }
}

fn moves_story(action: &Action) -> bool {
    matches!(action, Action::GotoAndPlay(_) | Action::GotoAndStop(_) | Action::GotoMovie(_) | Action::Play)
}
