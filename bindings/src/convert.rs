//! Between the core's values and those of the shells.

use crate::{ArmedTrack, Bounds, ErrorKind, Failure, Fit, Info, Movie, Stage, Status, TrackId};

impl Failure {
    pub(crate) fn new(kind: ErrorKind, reason: impl ToString) -> Self {
        Self { kind, reason: reason.to_string() }
    }
}

impl From<macf::Error> for Failure {
    fn from(error: macf::Error) -> Self {
        let kind = match error.kind() {
            macf::ErrorKind::Io => ErrorKind::Io,
            macf::ErrorKind::Network => ErrorKind::Network,
            macf::ErrorKind::NotMacf => ErrorKind::NotMacf,
            macf::ErrorKind::Invalid => ErrorKind::Invalid,
            macf::ErrorKind::Limit => ErrorKind::Limit,
            macf::ErrorKind::Gpu => ErrorKind::Gpu,
            macf::ErrorKind::Argument => ErrorKind::Argument,
            _ => ErrorKind::Internal,
        };
        Self::new(kind, error)
    }
}

impl From<Fit> for macf::Fit {
    fn from(fit: Fit) -> Self {
        match fit {
            Fit::Contain => Self::Contain,
            Fit::Cover => Self::Cover,
            Fit::Fill => Self::Fill,
            Fit::Width => Self::Width,
            Fit::Height => Self::Height,
            Fit::Unscaled => Self::None,
        }
    }
}

impl From<macf::Info> for Info {
    fn from(info: macf::Info) -> Self {
        Self {
            name: info.name,
            summary: info.description,
            authors: info.authors,
            language: info.language,
            direction: info.direction.into(),
            movies: info.movies.into_iter().map(|movie| Movie { id: movie.id, seconds: movie.seconds }).collect(),
        }
    }
}

impl Stage {
    pub(crate) fn of(player: &macf::Player) -> Option<Self> {
        let (width, height) = player.stage_size()?;
        let labels = player.labels().into_iter().map(|label| crate::Label { name: label.name, time: label.time });
        Some(Self { width, height, labels: labels.collect() })
    }
}

impl Status {
    pub(crate) fn of(player: &macf::Player) -> Option<Self> {
        let status = player.status()?;
        Some(Self {
            movie: status.movie,
            movie_index: status.movie_index as i32,
            time: status.time,
            is_playing: status.is_playing,
            is_buffering: status.is_buffering,
            has_ended: status.has_ended,
            zoom: player.zoom(),
            position: player.position()?.to_string(),
        })
    }
}

impl From<macf::Bounds> for Bounds {
    fn from(macf::Bounds { x, y, width, height }: macf::Bounds) -> Self {
        Self { x, y, width, height }
    }
}

impl From<TrackId> for macf::TrackId {
    fn from(id: TrackId) -> Self {
        Self { movie: id.movie as u32, object: id.node as u32, track: id.track as u32 }
    }
}

impl ArmedTrack {
    pub(crate) fn new(track: macf::ArmedTrack) -> Self {
        let (gestures, sensor) = match track.trigger {
            macf::Trigger::Gesture(gestures) => (gestures.into_iter().map(Into::into).collect(), None),
            macf::Trigger::Sensor(sensor) => (Vec::new(), Some(sensor.into())),
            _ => (Vec::new(), None),
        };
        Self {
            id: TrackId { movie: track.id.movie as i32, node: track.id.object as i32, track: track.id.track as i32 },
            gestures,
            sensor,
            action: track.action.to_owned(),
            moves_story: track.moves_story,
            text: track.description,
            bounds: track.bounds.into(),
        }
    }
}
