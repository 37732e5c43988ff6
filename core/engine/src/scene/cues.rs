//! What happens at a moment, apart from the picture: events, sounds, and changes in what is armed.

use super::Scene;
use super::instance::{Instance, Moment};
use super::node::{Marker, NodeKind};
use super::slot::Slot;
use crate::{NEVER, SoundId, Ticks};

/// The cues of a scene at one moment. Its buffers are reused.
#[derive(Debug, Default)]
pub(crate) struct Cues {
    /// The `event` keys at exactly this moment whose clock runs.
    pub markers: Vec<Marker>,
    /// The sounds whose clip is alive, by ascending `object`.
    pub sounds: Vec<SoundState>,
    /// How long until the next moment at which something here can happen.
    pub next: Ticks,
    /// How many nodes were visited.
    pub nodes_visited: u64,
}

/// What the tracks say of one sound object.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SoundState {
    pub object: u32,
    pub sound: SoundId,
    /// Linear, 0 to 1.
    pub gain: f32,
    pub is_fading: bool,
    /// The `play` key that it last met.
    pub key: Option<PlayKey>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PlayKey {
    /// Its time on its own clock, which tells it from the object's other keys.
    pub time: Ticks,
    /// How long ago it was met.
    pub age: Ticks,
    /// How often to play: 0 is for ever, and less stops.
    pub count: f32,
    pub clock_runs: bool,
    pub is_in_loop: bool,
}

/// What a node inherits.
#[derive(Clone, Copy)]
struct Context {
    movie: Moment,
    is_alive: bool,
    /// The movie time at which its clip last appeared.
    appeared: Ticks,
    /// The sum of the `startTime`s around it, outside any loop.
    delay: Ticks,
    /// The length of the innermost loop around it.
    period: Option<Ticks>,
}

impl Scene {
    pub(crate) fn find_cues(&self, moment: Moment, cues: &mut Cues) {
        cues.markers.clear();
        cues.sounds.clear();
        cues.next = NEVER;
        cues.nodes_visited = 1;
        cues.visit(&self.root(moment), Context { movie: moment, is_alive: true, appeared: 0, delay: 0, period: None });
        cues.sounds.sort_unstable_by_key(|sound| sound.object);
    }
}

impl Cues {
    fn next_within(&mut self, wait: Ticks) {
        self.next = self.next.min(wait);
    }

    fn visit(&mut self, instance: &Instance<'_>, mut outer: Context) {
        self.nodes_visited += 1;
        if !instance.node.has_cues {
            return;
        }
        let (is_alive, life_valid_for) = instance.life();
        outer.is_alive &= is_alive;
        self.next_within(life_valid_for);
        let mut inner = outer;
        if let Some(extras) = instance.extras() {
            let passed = &extras.life[..extras.life.partition_point(|time| *time <= outer.movie.time)];
            outer.appeared = passed.last().map_or(outer.appeared, |time| outer.appeared.max(*time));
            let delay = outer.delay + if outer.period.is_none() { extras.start } else { 0 };
            inner = Context { delay, period: extras.period.or(outer.period), ..outer };
        }
        // A loop would otherwise go on firing after its clip has gone.
        let is_active = |context: &Context| context.is_alive || context.period.is_none();
        if let Some(events) = instance.extras().and_then(|extras| extras.events.as_ref())
            && is_active(if events.of_asset { &inner } else { &outer })
        {
            self.events(&events.keys, instance.clocks(events.of_asset));
        }
        if !is_active(&inner) {
            return;
        }
        self.next_within(instance.until_wrap().min(instance.value(Slot::Visible).valid_for));
        if let NodeKind::Sound { id, plays } = instance.node.kind
            && outer.is_alive
        {
            self.sound(instance, id, plays, [outer, inner]);
        }
        for child in instance.children() {
            self.visit(&child, inner);
        }
    }

    fn events(&mut self, keys: &[(Ticks, Marker)], clocks: &Moment) {
        for (time, marker) in &keys[keys.partition_point(|(time, _)| *time < clocks.time)..] {
            if *time > clocks.time {
                return self.next_within(clocks.wait(time - clocks.time));
            }
            if clocks.time_runs {
                self.markers.push(marker.clone());
            }
        }
    }

    fn sound(&mut self, instance: &Instance<'_>, sound: SoundId, plays: Option<f32>, [outer, inner]: [Context; 2]) {
        let key = match (instance.channel(Slot::Play), plays) {
            (Some(channel), _) => {
                let (clocks, keys) = (instance.clocks(channel.of_asset), instance.scene.keys.of(channel));
                let context = if channel.of_asset { inner } else { outer };
                self.next_within(instance.value(Slot::Play).valid_for);
                let last_by = |time: Ticks| keys[..keys.partition_point(|key| key.time <= time)].last();
                let this_loop = last_by(clocks.time).map(|key| (key, clocks.time - key.time));
                let loop_before = || context.period.and_then(|p| last_by(p - 1).map(|k| (k, clocks.time + p - k.time)));
                // A key that was met before the clip appeared started nothing.
                // Once the two clocks differ, a loop can't tell when that was.
                let Moment { time, free, .. } = context.movie;
                let max_age = if context.period.is_some() && free != time { free } else { time - context.appeared };
                this_loop.or_else(loop_before).filter(|(_, age)| *age <= max_age).map(|(key, age)| PlayKey {
                    time: key.time,
                    age,
                    count: key.value,
                    clock_runs: clocks.time_runs,
                    is_in_loop: context.period.is_some(),
                })
            }
            (None, Some(count)) => {
                let (time, movie) = (inner.appeared.max(inner.delay), inner.movie);
                self.next_within(if movie.time < time { movie.wait(time - movie.time) } else { NEVER });
                let key =
                    PlayKey { time, age: movie.time - time, count, clock_runs: movie.time_runs, is_in_loop: false };
                (key.age >= 0).then_some(key)
            }
            (None, None) => None,
        };
        let volume = instance.value(Slot::Volume);
        self.next_within(if volume.valid_for > 0 { volume.valid_for } else { NEVER });
        let gain = volume.value.clamp(0.0, 100.0) / 100.0;
        self.sounds.push(SoundState { object: instance.id, sound, gain, is_fading: volume.valid_for == 0, key });
    }
}
