//! What the host can ask.

use macf_draw::{Affine2, Rect, Vec2};
use macf_engine::{Scene, seconds};
use macf_format::{Action, Condition};

use super::Player;
use crate::{
    ArmedTrack, Bounds, Description, Direction, FrameStats, Info, Label, MovieInfo, Position, Sensor, Status, Trigger,
};

fn moves_story(action: &Action) -> bool {
    matches!(action, Action::GotoAndPlay(_) | Action::GotoAndStop(_) | Action::GotoMovie(_) | Action::Play)
}

impl Player {
    /// What the comic says of itself, once it is open.
    pub fn info(&self) -> Option<Info> {
        let library = &self.session.as_ref()?.library;
        let head = &library.manifest().head;
        Some(Info {
            name: head.name.clone(),
            description: head.description.clone(),
            authors: head.authors.iter().map(|author| author.name()).collect(),
            language: head.language.clone(),
            direction: head.direction.as_deref().and_then(Direction::from_name).unwrap_or_default(),
            movies: library
                .movies()
                .iter()
                .map(|m| MovieInfo { id: m.id.to_string(), seconds: seconds(m.length) })
                .collect(),
        })
    }

    /// Where play is, once the comic is open.
    pub fn status(&self) -> Option<Status> {
        let session = self.session.as_ref()?;
        let playhead = session.engine.playhead();
        Some(Status {
            movie: session.library.movies()[playhead.movie].id.to_string(),
            movie_index: playhead.movie,
            time: seconds(playhead.time),
            is_playing: !self.settings.is_paused && !playhead.is_stopped && !playhead.has_ended,
            is_paused: self.settings.is_paused,
            is_buffering: self.clock.is_buffering,
            has_ended: playhead.has_ended,
        })
    }

    /// Where the reader is, to [`restore`](Self::restore) later.
    pub fn position(&self) -> Option<Position> {
        let Some(session) = &self.session else { return self.start.clone() };
        let playhead = session.engine.playhead();
        let mut position = Position::new(&*session.library.movies()[playhead.movie].id, seconds(playhead.time));
        (position.free, position.stopped, position.ended) =
            (seconds(playhead.free), playhead.is_stopped, playhead.has_ended);
        Some(position)
    }

    /// The width and height of the current movie's stage, once that movie is loaded.
    pub fn stage_size(&self) -> Option<(f32, f32)> {
        self.scene().map(|scene| scene.stage().into())
    }

    /// How much larger than fitted the stage is shown.
    pub fn zoom(&self) -> f32 {
        self.view.zoom()
    }

    /// The labels of the current movie, in order of time.
    pub fn labels(&self) -> Vec<Label> {
        self.scene()
            .map(Scene::labels)
            .unwrap_or_default()
            .into_iter()
            .map(|(name, time)| Label { name, time })
            .collect()
    }

    /// The action tracks that wait for a gesture or a sensor, in the order of the file. With
    /// [`fire`](Self::fire), a reader can go on who lacks a sensor or uses a screen reader.
    pub fn armed_tracks(&self) -> Vec<ArmedTrack> {
        let tracks = self.session.iter().flat_map(|session| session.engine.armed_tracks());
        tracks.filter_map(|track| self.for_the_reader(&track)).collect()
    }

    /// One armed track for each group that [`fire`](Self::fire) sets off together.
    pub fn choices(&self) -> Vec<ArmedTrack> {
        let mut groups: Vec<macf_engine::ArmedTrack> = Vec::new();
        for track in self.session.iter().flat_map(|session| session.engine.armed_tracks()) {
            let mut of_object = groups.iter_mut().rev().take_while(|group| group.id.object == track.id.object);
            match of_object.find(|group| group.condition == track.condition) {
                Some(group) if moves_story(&track.action) && !moves_story(&group.action) => *group = track,
                Some(_) => {}
                None => groups.push(track),
            }
        }
        groups.iter().filter_map(|group| self.for_the_reader(group)).collect()
    }

    fn for_the_reader(&self, track: &macf_engine::ArmedTrack) -> Option<ArmedTrack> {
        let trigger = match &track.condition {
            Condition::Gesture(gestures) => Trigger::Gesture(gestures.clone()),
            other => Trigger::Sensor(other.sensor()?),
        };
        let (description, bounds) = (track.description.as_deref().map(str::to_owned), self.bounds(track.bounds));
        Some(ArmedTrack {
            id: track.id,
            trigger,
            action: track.action.name(),
            description,
            bounds,
            moves_story: moves_story(&track.action),
        })
    }

    /// The descriptions of what is on stage, in the order of the file.
    pub fn descriptions(&self) -> Vec<Description> {
        let descriptions = self.session.iter().flat_map(|session| session.engine.descriptions());
        descriptions
            .map(|found| Description { text: found.text.to_string(), bounds: self.bounds(found.bounds) })
            .collect()
    }

    /// The sensors that should be on now. [`EventKind::Sensors`](crate::EventKind::Sensors) tells of each change.
    pub fn sensors_needed(&self) -> Vec<Sensor> {
        self.session.iter().flat_map(|session| session.engine.sensors_needed()).collect()
    }

    /// The sensors that any movie of the comic uses, so that the host can ask for permission in good
    /// time. It reads every movie, so don't call it on the frame thread of a long comic. It gives
    /// `None` until a download has them all.
    pub fn sensors_used(&self) -> Option<Vec<Sensor>> {
        let session = self.session.as_ref()?;
        self.jobs.comic.sensors(&session.library)
    }

    /// What the last picture took, and what is held.
    pub fn stats(&self) -> FrameStats {
        FrameStats { memory: self.session.as_ref().map_or(0, |session| session.store.bytes()), ..self.screen.stats }
    }

    pub(super) fn scene(&self) -> Option<&Scene> {
        let engine = &self.session.as_ref()?.engine;
        engine.scene(engine.playhead().movie).map(|scene| &**scene)
    }

    pub(super) fn stage_and_surface(&self) -> Option<(Vec2, Vec2)> {
        Some((self.scene()?.stage(), self.screen.size()?))
    }

    /// From stage pixels to those of the surface, if there is one.
    pub(super) fn stage_transform(&self) -> Affine2 {
        self.stage_and_surface().map_or(Affine2::IDENTITY, |(stage, surface)| self.view.transform(stage, surface))
    }

    fn bounds(&self, on_stage: Rect) -> Bounds {
        let surface = self.screen.size().map_or(Rect::EVERYTHING, |size| Rect::new(Vec2::ZERO, size));
        let rect = on_stage.transformed(&self.stage_transform()).intersection(surface);
        if rect.is_empty() {
            return Bounds::default();
        }
        Bounds { x: rect.min.x, y: rect.min.y, width: rect.size().x, height: rect.size().y }
    }
}
