//! Moving time forward, from one exact moment at which something happens to the next.

use std::sync::Arc;

use macf_format::{Condition, Limit};

use super::{Arrival, Cause, Engine, Event, Need};
use crate::{NEVER, Scene, Ticks};

/// How many nodes one call may look at, about a second's work. The rest of its step is then
/// crossed without cues, since a comic with that many would otherwise hang its host.
const MAX_WORK: u64 = 30_000_000;
/// What one stop on the way costs, in nodes. It bounds the events of a call too.
const STOP_WORK: u64 = 100;
/// How often the mixer is told the volume of a sound that fades.
const FADE_STEP: Ticks = 20_000_000;

impl Engine {
    /// Plays until [`elapsed`](Self::elapsed) is `until`. If something is needed first, it waits at
    /// the exact moment of that need.
    pub fn advance(&mut self, until: Ticks) -> Result<(), Need> {
        let mut work = 0;
        loop {
            self.is_parked &= until <= self.elapsed;
            let scene = self.settle()?;
            scene.cues(self.moment(), &mut self.cues);
            self.sounds.follow_volumes(self.elapsed, &self.cues.sounds);
            if until <= self.elapsed {
                return Ok(());
            }
            work += self.cues.cost + STOP_WORK;
            let is_spent = work > MAX_WORK;
            let next = if is_spent { self.until_end(&scene) } else { self.until_next_cue(&scene) };
            let step = next.min(until - self.elapsed);
            let moment = self.moment();
            self.elapsed += step;
            self.playhead.time += if moment.time_runs { step } else { 0 };
            self.playhead.free += if moment.free_runs { step } else { 0 };
            self.chain = 0;
            self.arrival = (step == next || is_spent).then_some(Arrival::Flow);
            if work > 2 * MAX_WORK {
                self.elapsed = until;
            }
        }
    }

    /// After [`advance`](Self::advance): how long until it should be called again, the picture aside.
    pub fn quiet_for(&self) -> Ticks {
        let Some(scene) = self.scene(self.playhead.movie) else { return NEVER };
        let fade = if self.sounds.is_fading(&self.cues.sounds) { FADE_STEP } else { NEVER };
        self.until_next_cue(scene).min(fade)
    }

    fn until_end(&self, scene: &Scene) -> Ticks {
        self.moment().wait(self.length().min(scene.horizon()) - self.playhead.time)
    }

    fn until_next_cue(&self, scene: &Scene) -> Ticks {
        self.cues.next.min(self.until_end(scene)).min(self.sounds.until_next_end(self.elapsed))
    }

    /// Does all that is due at this instant. A need leaves the rest for the next call.
    fn settle(&mut self) -> Result<Arc<Scene>, Need> {
        loop {
            let scene = self.scene(self.playhead.movie).filter(|scene| self.playhead.time < scene.horizon());
            let scene = scene.cloned().ok_or(Need::Scene(self.playhead.movie))?;
            if let Some(arrival) = self.arrival {
                self.arrive(&scene, arrival)?;
                self.arrival = None;
            } else if let Some((trigger, cause)) = self.queue.front().cloned() {
                if self.chain_holds() {
                    self.run(&scene, &trigger, cause)?;
                    self.queue.pop_front();
                    self.chain += 1;
                }
            } else if self.sensors.is_due() {
                let movie = scene.root(self.moment());
                self.sensors.check(&movie, |trigger| self.queue.push_back((trigger.clone(), Cause::Other)));
            } else if self.moment().time_runs && self.playhead.time >= self.length() && !self.is_parked {
                self.finish_movie();
            } else {
                return Ok(scene);
            }
        }
    }

    fn arrive(&mut self, scene: &Scene, arrival: Arrival) -> Result<(), Need> {
        let moment = self.moment();
        scene.cues(moment, &mut self.cues);
        let lands_after_the_end = self.playhead.has_ended && arrival == Arrival::Seek;
        let sounds = if lands_after_the_end { &[][..] } else { &self.cues.sounds };
        self.sounds.check_lengths(sounds)?;
        if arrival == Arrival::Start {
            self.events.push(super::Timed { at: self.elapsed, what: Event::Movie(self.playhead.movie) });
        }
        self.sounds.arrive(self.elapsed, arrival, sounds, &mut self.events);
        self.sensors.arming_may_have_changed();
        if matches!(arrival, Arrival::Jump | Arrival::Seek) {
            return Ok(());
        }
        for index in 0..self.cues.markers.len() {
            let marker = self.cues.markers[index].clone();
            scene.root(moment).for_each_armed(&mut |_, _, trigger| {
                if matches!(&trigger.condition, Condition::Event(values) if values.iter().any(|v| **v == *marker.text))
                {
                    self.queue.push_back((trigger.clone(), Cause::Other));
                }
            });
            self.report(Event::Marker(marker));
        }
        Ok(())
    }

    fn finish_movie(&mut self) {
        let next = self.playhead.movie + 1;
        if next < self.scenes.len() {
            self.enter(next);
        } else if self.repeats && self.library.movies().iter().any(|movie| movie.length > 0) {
            self.enter(0);
        } else {
            self.sounds.stop_where(self.elapsed, &mut self.events, |_| true);
            self.playhead.has_ended = true;
            self.report(Event::Ended);
        }
    }

    /// Whether one more action is within the limit. If not, the chain is cut and the timeline stops.
    fn chain_holds(&mut self) -> bool {
        let movie = &self.library.movies()[self.playhead.movie].id;
        let what = || format!("an endless chain of actions in the movie {movie:?}");
        let Err(error) = self.library.limits().check(Limit::Actions, self.chain + 1, what) else { return true };
        self.queue.clear();
        self.sensors.check_is_done();
        self.playhead.is_stopped = true;
        self.report(Event::Error(error));
        false
    }
}
