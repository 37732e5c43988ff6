//! Sensor conditions: the latest readings, and which tracks have fired on them.

use std::f64::consts::TAU;
use std::sync::Arc;

use macf_format::{Condition, Interval, Sensor};

use super::Engine;
use crate::Reading;
use crate::scene::{Instance, Trigger};

const EARTH_RADIUS: f64 = 6_371_008.8;

#[derive(Debug, Default)]
pub(super) struct Sensors {
    readings: [Option<Reading>; Sensor::ALL.len()],
    /// The armed tracks that have fired and not yet been left, as object and track, sorted.
    latched: Vec<(u32, u32)>,
    still_latched: Vec<(u32, u32)>,
    needed: [bool; Sensor::ALL.len()],
    is_due: bool,
    movies_begun: u64,
}

impl Engine {
    /// Takes a filtered reading. What it sets off runs at the start of the next [`advance`](Self::advance).
    pub fn sense(&mut self, reading: Reading) {
        self.sensors.readings[reading.sensor() as usize] = Some(reading);
        self.sensors.is_due = true;
        self.chain = 0;
    }

    /// Forgets the reading of a sensor that has been turned off, and so may be out of date.
    pub fn forget(&mut self, sensor: Sensor) {
        self.sensors.readings[sensor as usize] = None;
    }

    /// The sensors that armed tracks listen to. Yaw counts from the start of a movie, so a movie
    /// that asks for it needs `rotation` throughout.
    pub fn sensors_needed(&self) -> impl Iterator<Item = Sensor> {
        let needs_yaw = self.scene(self.playhead.movie).is_some_and(|scene| scene.asks_for_yaw());
        let is_needed =
            move |sensor: &Sensor| self.sensors.needed[*sensor as usize] || (needs_yaw && *sensor == Sensor::Rotation);
        Sensor::ALL.into_iter().filter(is_needed)
    }

    /// Goes up whenever a movie begins, which is where yaw is measured from.
    pub fn movies_begun(&self) -> u64 {
        self.sensors.movies_begun
    }
}

impl Sensors {
    pub fn is_due(&self) -> bool {
        self.is_due
    }

    pub fn arming_may_have_changed(&mut self) {
        self.is_due = true;
    }

    pub fn check_is_done(&mut self) {
        self.is_due = false;
    }

    pub fn enter_movie(&mut self) {
        self.latched.clear();
        self.movies_begun += 1;
        if let Some(Reading::Rotation { yaw, .. }) = &mut self.readings[Sensor::Rotation as usize] {
            *yaw = 0.0;
        }
    }

    /// Calls `fire` for each armed track whose condition has become true.
    pub fn check(&mut self, movie: &Instance<'_>, mut fire: impl FnMut(&Arc<Trigger>)) {
        self.needed = Default::default();
        self.still_latched.clear();
        movie.for_each_armed(&mut |object, track, trigger| {
            let Some(sensor) = trigger.condition.sensor() else { return };
            self.needed[sensor as usize] = true;
            let was_latched = self.latched.binary_search(&(object, track)).is_ok();
            let reading = self.readings[sensor as usize];
            if reading.map_or(was_latched, |reading| holds(&trigger.condition, reading, was_latched)) {
                self.still_latched.push((object, track));
                if !was_latched {
                    fire(trigger);
                }
            }
        });
        self.still_latched.sort_unstable();
        std::mem::swap(&mut self.latched, &mut self.still_latched);
        self.is_due = false;
    }
}

/// How far a reading must leave its range before the track can fire again.
fn margin(sensor: Sensor) -> f64 {
    match sensor {
        Sensor::Light => 2.0,
        Sensor::Rotation => 3.0,
        Sensor::Direction => 3_f64.to_radians(),
        Sensor::Location => 10.0,
        Sensor::AirPressure => 0.3,
        Sensor::Temperature | Sensor::Acceleration => 0.5,
        Sensor::AngularAcceleration => 2.0,
    }
}

fn holds(condition: &Condition, reading: Reading, with_margin: bool) -> bool {
    let margin = if with_margin { margin(reading.sensor()) } else { 0.0 };
    match (condition, reading) {
        (Condition::Level(_, range), Reading::Level(_, value)) => {
            (range.low - margin..=range.high + margin).contains(&value)
        }
        (Condition::Direction(range), Reading::Direction(heading)) => within_arc(heading, *range, TAU, margin),
        (Condition::Rotation(ranges), Reading::Rotation { pitch, roll, yaw }) => {
            let mut axes = ranges.iter().zip([pitch, roll, yaw]);
            axes.all(|(range, angle)| range.is_none_or(|range| within_arc(angle, range, 360.0, margin)))
        }
        (
            &Condition::Location { longitude, latitude, radius },
            Reading::Location { longitude: east, latitude: north },
        ) => distance([longitude, latitude], [east, north]) <= radius + margin,
        _ => false,
    }
}

/// Whether an angle lies on the way from `low` up to `high`, round the circle if need be.
fn within_arc(angle: f64, Interval { low, high }: Interval, turn: f64, margin: f64) -> bool {
    // An end given as 0.1 must hold for a reading of 0.1, whatever the rounding on the way.
    let margin = margin + 1e-9;
    let width = if high - low >= turn { turn } else { (high - low).rem_euclid(turn) };
    (angle - low + margin).rem_euclid(turn) <= width + 2.0 * margin
}

/// Metres along a great circle, by the haversine formula.
fn distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    let ([east_a, north_a], [east_b, north_b]) = (from.map(f64::to_radians), to.map(f64::to_radians));
    let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
    let chord = haversine(north_b - north_a) + north_a.cos() * north_b.cos() * haversine(east_b - east_a);
    2.0 * EARTH_RADIUS * chord.clamp(0.0, 1.0).sqrt().asin()
}
