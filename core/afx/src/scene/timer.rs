//! The timing rules of clause 4.7.1.7.3, which a `MovieTexture` follows too.
//!
//! A node keeps no state between frames. Its `set_` events are played again up to the time that is asked for, so a
//! jump in time shows what playing would have.

use macf_draw::scene3d::{Field, Setting};

use super::text::Node;
use crate::Error;

/// Times closer than this are the same, since a sum of frames is never exact.
const INSTANT: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(super) struct Timer {
    loops: bool,
    speed: f64,
    start: f64,
    stop: f64,
    /// Of one cycle at a speed of 1.
    duration: f64,
    now: f64,
    is_active: bool,
    /// Whether its fields have yet to be looked at for a start.
    is_armed: bool,
    /// When it was told to end with the cycle that it was in.
    last_cycle_at: f64,
    /// The seconds that it had played when it ended, and at which speed.
    ended: Option<(f64, f64)>,
}

impl Timer {
    pub fn read(node: &Node, duration: f64) -> Result<Self, Error> {
        let mut timer = Self {
            loops: node.flag("loop", false)?,
            speed: node.number("speed", 1.0)?,
            start: node.number("startTime", 0.0)?,
            stop: node.number("stopTime", 0.0)?,
            duration,
            now: 0.0,
            is_active: false,
            is_armed: true,
            last_cycle_at: f64::NEG_INFINITY,
            ended: None,
        };
        // One that was over before the file was read never becomes active.
        if timer.start < 0.0 && timer.end() <= 0.0 {
            timer.is_armed = false;
            timer.ended = Some((timer.end() - timer.start, timer.speed));
        }
        Ok(timer)
    }

    /// The node at a time. `duration_of` returns the duration of a new `activeUrlIndex`.
    pub fn at(&self, time: f64, settings: &[&Setting], duration_of: impl Fn(&[usize]) -> f64) -> Self {
        let mut timer = self.clone();
        let due = &settings[..settings.partition_point(|setting| setting.time <= time + INSTANT)];
        for together in due.chunk_by(|a, b| a.time == b.time) {
            // What ends at this time ends before the events, and what starts at it starts after them.
            timer.advance(together[0].time, -INSTANT);
            let is_stop = |field: &&Field| matches!(field, Field::StopTime(_));
            let fields = together.iter().map(|setting| &setting.field);

            for field in fields.clone().filter(is_stop).chain(fields.filter(|field| !is_stop(field))) {
                timer.set(field, &duration_of);
            }
            timer.advance(timer.now, INSTANT);
        }
        timer.advance(time, INSTANT);
        timer
    }

    /// Applies one `set_` event.
    fn set(&mut self, field: &Field, duration_of: impl Fn(&[usize]) -> f64) {
        match *field {
            Field::StartTime(_) | Field::Speed(_) if self.is_active => return,
            Field::StopTime(stop) if self.is_active && stop <= self.start => return,
            Field::StartTime(start) => self.start = start,
            Field::StopTime(stop) => self.stop = stop,
            Field::Loop(loops) => {
                if self.is_active && self.loops && !loops {
                    self.last_cycle_at = self.now;
                }
                self.loops = loops;
            }
            Field::Speed(speed) => self.speed = speed,
            Field::ActiveUrlIndex(ref indices) => self.duration = duration_of(indices),
        }
        self.is_armed |= !self.is_active && matches!(field, Field::StartTime(_) | Field::StopTime(_) | Field::Loop(_));
        self.end_if_due(self.now);
    }

    fn advance(&mut self, time: f64, start_slack: f64) {
        if !self.is_active && self.is_armed && self.start <= time + start_slack {
            let begin = self.start.max(self.now);
            self.is_armed = false;
            self.last_cycle_at = f64::NEG_INFINITY;
            if self.end() > begin + INSTANT || self.start >= self.now {
                self.is_active = true;
            }
        }
        self.end_if_due(time);
        self.now = self.now.max(time);
    }

    fn end_if_due(&mut self, time: f64) {
        if self.is_active && self.end() <= time + INSTANT {
            let end = self.end().max(self.now);
            // A shorter stream may have been chosen after the time at which it would have ended.
            let played = end.min(self.last_cycle_end()) - self.start;
            self.is_active = false;
            self.ended = Some((played, self.speed));
        }
    }

    fn cycle(&self) -> f64 {
        if self.speed == 0.0 { f64::INFINITY } else { self.duration / self.speed.abs() }
    }

    fn last_cycle_end(&self) -> f64 {
        let before = ((self.last_cycle_at - self.start + INSTANT) / self.cycle()).floor();
        if self.loops {
            f64::INFINITY
        } else {
            self.start + self.cycle() * if before.is_normal() { before.max(0.0) + 1.0 } else { 1.0 }
        }
    }

    fn end(&self) -> f64 {
        self.last_cycle_end().min(if self.stop > self.start { self.stop } else { f64::INFINITY })
    }

    /// The time that it shows within an animation of that length. `None` until it has started.
    pub fn frame(&self, duration: f64) -> Option<f64> {
        let still = (self.speed == 0.0).then_some((0.0, 0.0));
        let (seconds, speed) =
            if self.is_active { (self.now - self.start, self.speed) } else { still.or(self.ended)? };
        let played = seconds.max(0.0) * speed.abs();
        // At the end of a cycle, one that goes on shows its start, and one that has ended shows its end.
        let slack = if self.is_active || played <= INSTANT { INSTANT } else { -INSTANT };
        let within = if duration > 0.0 { ((played + slack) % duration - slack).clamp(0.0, duration) } else { 0.0 };
        Some(if speed < 0.0 { duration - within } else { within })
    }

    /// How fast its frame moves.
    pub fn rate(&self) -> f64 {
        if self.is_active && self.duration > 0.0 { self.speed } else { 0.0 }
    }

    pub fn runs_backwards(&self) -> bool {
        self.speed < 0.0
    }

    /// Seconds until it starts or ends by itself.
    pub fn seconds_until_change(&self) -> f64 {
        match (self.is_active, self.is_armed) {
            (true, _) => self.end() - self.now,
            (false, true) => self.start - self.now,
            (false, false) => f64::INFINITY,
        }
    }

    /// When it has played once, if it moves at all.
    pub fn first_end(&self) -> Option<f64> {
        Some(self.end().min(self.start + self.cycle()))
            .filter(|end| self.speed != 0.0 && self.duration > 0.0 && *end > 0.0)
    }
}
