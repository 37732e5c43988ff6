//! Key frames, and the value of a track at a time.

use std::ops::Range;

use super::slot::Slot;
use crate::{NEVER, Ticks, ticks};

/// One track of a node.
#[derive(Clone, Debug)]
pub(super) struct Channel {
    pub slot: Slot,
    /// An asset's track runs on the clock inside the object, and an object's on the one around it.
    pub of_asset: bool,
    pub keys: Range<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Key {
    pub time: Ticks,
    pub value: f32,
    interpolation: Interpolation,
}

/// How a value gets to the next key.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Interpolation {
    Hold,
    Linear,
    Ease { first: u32, count: u32 },
}

/// One cubic of an easing, as polynomials from the constant term up.
#[derive(Debug)]
struct Cubic {
    x: [f32; 4],
    y: [f32; 4],
}

/// The keys of all tracks of a scene.
#[derive(Debug, Default)]
pub(super) struct Keys {
    keys: Vec<Key>,
    cubics: Vec<Cubic>,
}

/// A value, and how long it stays: 0 while it moves.
pub(super) struct Sample {
    pub value: f32,
    pub valid_for: Ticks,
}

/// A track from one key to the next.
pub(super) struct Segment {
    pub start: Ticks,
    pub from: f32,
    /// `None` if the value holds.
    pub movement: Option<Movement>,
}

#[derive(Clone, Copy)]
pub(super) struct Movement {
    pub duration: Ticks,
    pub to: f32,
    /// The linear and square terms of the easing's x and y. An easing of several cubics has none.
    pub easing: Option<[f32; 4]>,
}

/// The terms of an easing that is a straight line.
pub(super) const LINEAR: [f32; 4] = [1.0, 0.0, 1.0, 0.0];

impl Segment {
    pub fn constant(value: f32) -> Self {
        Self { start: Ticks::MIN, from: value, movement: None }
    }
}

impl Keys {
    /// Adds a track that has at least one key.
    pub fn add(&mut self, keys: &[macf_format::Key], interpolates: bool) -> Range<u32> {
        let first = self.keys.len() as u32;
        let value = |key: &macf_format::Key| finite(key.value.number().unwrap_or(0.0));
        for (index, key) in keys.iter().enumerate() {
            let changes = keys.get(index + 1).is_some_and(|next| value(next) != value(key));
            let interpolation = match &key.curve {
                Some(curve) if interpolates && changes => self.add_curve(curve),
                _ => Interpolation::Hold,
            };
            self.keys.push(Key { time: ticks(key.time), value: value(key), interpolation });
        }
        first..self.keys.len() as u32
    }

    /// A curve of the wrong length has been reported, and plays as a line.
    fn add_curve(&mut self, curve: &[f64]) -> Interpolation {
        if curve.len() % 6 != 4 {
            return Interpolation::Linear;
        }
        let inner = curve.as_chunks().0.iter().map(|[x, y]| [x.clamp(0.0, 1.0) as f32, finite(*y)]);
        let points: Vec<[f32; 2]> = [[0.0; 2]].into_iter().chain(inner).chain([[1.0; 2]]).collect();
        let first = self.cubics.len() as u32;
        self.cubics.extend(points.windows(4).step_by(3).map(|points| {
            let [x, y] = [0, 1].map(|axis| {
                let [a, b, c, d] = [0, 1, 2, 3].map(|index| points[index][axis]);
                [a, 3.0 * (b - a), 3.0 * (a - 2.0 * b + c), d - a + 3.0 * (b - c)]
            });
            Cubic { x, y }
        }));
        Interpolation::Ease { first, count: self.cubics.len() as u32 - first }
    }

    #[inline]
    pub fn of(&self, channel: &Channel) -> &[Key] {
        &self.keys[channel.keys.start as usize..channel.keys.end as usize]
    }

    /// All of a track, from before its first key to after its last.
    pub fn segments(&self, channel: &Channel) -> impl Iterator<Item = Segment> {
        let keys = self.of(channel);
        let segment = |(index, key): (usize, &Key)| {
            let easing = match key.interpolation {
                Interpolation::Ease { first, count } => {
                    let Cubic { x, y } = &self.cubics[first as usize];
                    (count == 1).then_some([x[1], x[2], y[1], y[2]])
                }
                Interpolation::Hold | Interpolation::Linear => Some(LINEAR),
            };
            let next =
                keys.get(index + 1).filter(|next| key.interpolation != Interpolation::Hold && next.time > key.time);
            Segment {
                start: key.time,
                from: key.value,
                movement: next.map(|next| Movement { duration: next.time - key.time, to: next.value, easing }),
            }
        };
        [Segment::constant(keys[0].value)].into_iter().chain(keys.iter().enumerate().map(segment))
    }

    #[inline]
    pub fn sample(&self, channel: &Channel, time: Ticks) -> Sample {
        let keys = self.of(channel);
        let passed = keys.partition_point(|key| key.time <= time);
        let from = &keys[passed.saturating_sub(1)];
        let Some(to) = keys.get(passed) else { return Sample { value: from.value, valid_for: NEVER } };
        if passed == 0 || from.interpolation == Interpolation::Hold {
            return Sample { value: from.value, valid_for: to.time - time };
        }
        let mut progress = (time - from.time) as f32 / (to.time - from.time) as f32;
        if let Interpolation::Ease { first, count } = from.interpolation {
            let cubics = &self.cubics[first as usize..][..count as usize];
            progress = cubics[cubics[1..].partition_point(|cubic| cubic.x[0] <= progress)].y_at(progress);
        }
        Sample { value: from.value + (to.value - from.value) * progress, valid_for: 0 }
    }

    /// For reduced motion: a move becomes a cut at its middle. A run of quick moves is one move,
    /// since a cut for each would flicker.
    pub fn sample_reduced(&self, channel: &Channel, time: Ticks) -> Sample {
        const QUICK: Ticks = 500_000_000;
        let keys = self.of(channel);
        let passed = keys.partition_point(|key| key.time <= time);
        if passed == 0 || passed == keys.len() || keys[passed - 1].interpolation == Interpolation::Hold {
            return self.sample(channel, time);
        }
        let is_quick =
            |pair: &&[Key]| pair[0].interpolation != Interpolation::Hold && pair[1].time - pair[0].time < QUICK;
        let (mut from, mut to) = (passed - 1, passed);
        if channel.slot < Slot::Alpha && is_quick(&&keys[from..=to]) {
            from -= keys[..=from].windows(2).rev().take_while(is_quick).count();
            to += keys[to..].windows(2).take_while(is_quick).count();
        }
        let cut = keys[from].time.midpoint(keys[to].time);
        if time < cut {
            Sample { value: keys[from].value, valid_for: cut - time }
        } else {
            Sample { value: keys[to].value, valid_for: keys[to].time - time }
        }
    }
}

impl Cubic {
    /// Newton's method, kept inside a shrinking bracket because the slope may be 0.
    #[inline]
    fn y_at(&self, x: f32) -> f32 {
        let at = |[a, b, c, d]: [f32; 4], t: f32| a + t * (b + t * (c + t * d));
        let [start, b, c, d] = self.x;
        let (mut low, mut high) = (0.0, 1.0);
        let mut t = ((x - start) / (b + c + d).max(f32::MIN_POSITIVE)).clamp(0.0, 1.0);
        for _ in 0..24 {
            let error = at(self.x, t) - x;
            if error.abs() < 2e-7 {
                break;
            }
            (low, high) = if error < 0.0 { (t, high) } else { (low, t) };
            let newton = t - error / (b + t * (2.0 * c + t * 3.0 * d));
            t = if low < newton && newton < high { newton } else { (low + high) / 2.0 };
        }
        at(self.y, t)
    }
}

/// Clamps absurd numbers to a size whose sums and squares stay finite.
pub(super) fn finite(value: f64) -> f32 {
    value.clamp(-1e12, 1e12) as f32
}
