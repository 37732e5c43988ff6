//! Tracks in segments: joining them for play, and cutting them for a file.

use std::collections::HashMap;

use super::{Attribute, Key, Movie, Segment, Timeline, TimelineTracks, Track, Tracks};

impl Movie {
    /// Moves the keys of `stream` into the tracks of the clips and objects that they are for.
    pub fn join_stream(&mut self) {
        let stream = std::mem::take(&mut self.stream);
        let by_id = self.clips_by_id();
        let timelines = stream.iter().flat_map(|segment| &segment.timelines);
        let targets: Vec<(Option<usize>, &Timeline)> =
            timelines.map(|timeline| (by_id.get(timeline.clip_id.as_str()).copied(), timeline)).collect();
        for (clip, timeline) in targets {
            for item in &timeline.tracks {
                let owner = match (clip, item.object) {
                    (Some(clip), None) => Some(&mut self.clips[clip].attributes),
                    (Some(clip), Some(object)) => self.clips[clip].objects.get_mut(object).map(|o| &mut o.attributes),
                    (None, None) if timeline.clip_id == self.id => Some(&mut self.attributes),
                    (None, _) => None,
                };
                if let Some(owner) = owner {
                    owner.tracks.join(&item.tracks);
                }
            }
        }
    }

    /// Moves the tracks of the clips into a stream with a segment for about every `period` seconds.
    /// A segment repeats the keys on both sides of it, so it needs no later one.
    pub fn cut_stream(&mut self, length: f64, period: f64) {
        const MAX_SEGMENTS: f64 = 2_000.0;
        let count = (length / period).round().clamp(1.0, MAX_SEGMENTS) as usize;
        let bound = |index: usize| if index == count { length } else { (length * index as f64 / count as f64).round() };
        self.stream = (0..count)
            .map(|index| Segment { time_stamp: format!("{}-{}", bound(index), bound(index + 1)), ..Segment::default() })
            .collect();
        for clip in &mut self.clips {
            let whole = std::mem::take(&mut clip.attributes.tracks.list);
            for (index, segment) in self.stream.iter_mut().enumerate() {
                let start = if index == 0 { f64::NEG_INFINITY } else { bound(index) };
                let end = if index + 1 == count { f64::INFINITY } else { bound(index + 1) };
                let list: Vec<Track> = whole.iter().filter_map(|track| track.slice(start, end)).collect();
                if !list.is_empty() {
                    let tracks = vec![TimelineTracks { object: None, tracks: Tracks { list, ..Tracks::default() } }];
                    segment.timelines.push(Timeline { clip_id: clip.id.clone(), tracks, ..Timeline::default() });
                }
            }
        }
    }

    /// The time up to which the segments that are here decide the movie, if it is progressive.
    pub fn stream_end(&self) -> Option<f64> {
        self.stream.last()?.period()?.1
    }

    /// Whether each segment leaves everything before the end of the one before it as it is.
    pub fn segments_stand_alone(&self) -> bool {
        let mut known: HashMap<(&str, Option<usize>, Attribute), Vec<&Key>> = HashMap::new();
        let mut settled = None;
        for segment in &self.stream {
            for timeline in &segment.timelines {
                for (item, track) in timeline.tracks.iter().flat_map(|i| i.tracks.list.iter().map(move |t| (i, t))) {
                    let keys = known.entry((&timeline.clip_id, item.object, track.attribute)).or_default();
                    for key in &track.keys {
                        let from = keys.partition_point(|known| known.time < key.time);
                        if settled.is_some()
                            && keys[from..].iter().take_while(|k| k.time == key.time).any(|k| *k == key)
                        {
                            continue;
                        }
                        let affects_from = match keys.last() {
                            Some(last) if from < keys.len() && last.time > key.time => f64::NEG_INFINITY,
                            Some(last) if last.curve.is_some() && track.attribute.interpolates() => last.time,
                            Some(_) => key.time,
                            None => f64::NEG_INFINITY,
                        };
                        if settled.is_some_and(|settled| affects_from < settled) {
                            return false;
                        }
                        keys.push(key);
                    }
                }
            }
            let Some((_, Some(end))) = segment.period() else { return false };
            settled = Some(end.max(settled.unwrap_or(end)));
        }
        true
    }
}

impl Track {
    /// The keys from `start` until `end` and their neighbours, unless an earlier slice has them all.
    fn slice(&self, start: f64, end: f64) -> Option<Self> {
        let [first, after] = [start, end].map(|time| self.keys.partition_point(|key| key.time < time));
        if first == after && start.is_finite() {
            return None;
        }
        // Keys at one time stay together, or their order would be lost when the slices are joined.
        let same_time_as = |index: usize| {
            let time = self.keys.get(index).map_or(f64::INFINITY, |key| key.time);
            self.keys.partition_point(|key| key.time < time)..self.keys.partition_point(|key| key.time <= time)
        };
        let keys = self.keys[same_time_as(first.saturating_sub(1)).start..same_time_as(after).end].to_vec();
        Some(Self { attribute: self.attribute, keys })
    }
}
