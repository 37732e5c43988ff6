//! How long tracks and movies last. It lies above `read`, since 3D tracks have to be parsed for it.

use crate::{Movie, Tracks, Tracks3d};

impl Tracks {
    /// The time of the last key of any track.
    pub fn end(&self) -> f64 {
        let lasts = self.list.iter().filter_map(|track| track.keys.last());
        lasts.fold(Tracks3d::end_of(&self.extra), |end, key| key.time.max(end))
    }
}

impl Movie {
    /// The movie's own `totaltime`, or else the time of the last thing that happens in it.
    pub fn natural_length(&self) -> f64 {
        self.total_time.unwrap_or_else(|| {
            let lives = self.lives().into_iter().flatten().copied();
            let periods = self.stream.iter().filter_map(|segment| segment.period()?.1);
            self.all_tracks().map(Tracks::end).chain(lives).chain(periods).fold(0.0, f64::max)
        })
    }
}
