//! The action tracks that wait for a sensor: when they fire, and when they may fire again.

use std::f64::consts::TAU;
use std::sync::Arc;

use macf_format::{Condition, Interval, Sensor};

use super::environment::Environment;
use crate::Reading;
use crate::scene::{Instance, Trigger};

const EARTH_RADIUS: f64 = 6_371_008.8;

#[derive(Debug, Default)]
pub(super) struct SensorTracks {
    /// The armed tracks that have fired and whose condition still holds, as object and track, sorted.
    latched: Vec<(u32, u32)>,
    /// The buffer in which the next `latched` is built.
    next_latched: Vec<(u32, u32)>,
    has_listener: [bool; Sensor::ALL.len()],
    needs_check: bool,
}

impl SensorTracks {
    /// Whether an armed track waited for this sensor at the last check.
    pub fn listens_to(&self, sensor: Sensor) -> bool {
        self.has_listener[sensor as usize]
    }

    pub fn needs_check(&self) -> bool {
        self.needs_check
    }

    /// Call it when a reading has changed, or the set of armed tracks may have.
    pub fn request_check(&mut self) {
        self.needs_check = true;
    }

    pub fn cancel_check(&mut self) {
        self.needs_check = false;
    }

    /// Lets every track fire again.
    pub fn release_all(&mut self) {
        self.latched.clear();
    }

    /// Calls `fire` for each armed track whose condition has become true.
    pub fn check(&mut self, movie: &Instance<'_>, environment: &Environment, mut fire: impl FnMut(&Arc<Trigger>)) {
        self.has_listener = Default::default();
        self.next_latched.clear();
        movie.for_each_armed(&mut |object, track, trigger| {
            let Some(sensor) = trigger.condition.sensor() else { return };
            self.has_listener[sensor as usize] = true;
            let was_latched = self.latched.binary_search(&(object, track)).is_ok();
            let reading = environment.reading(sensor);
            if reading.map_or(was_latched, |reading| holds(&trigger.condition, reading, was_latched)) {
                self.next_latched.push((object, track));
                if !was_latched {
                    fire(trigger);
                }
            }
        });
        self.next_latched.sort_unstable();
        std::mem::swap(&mut self.latched, &mut self.next_latched);
        self.needs_check = false;
    }
}

/// How far a reading must leave its range before the track can fire again.
fn hysteresis(sensor: Sensor) -> f64 {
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

fn holds(condition: &Condition, reading: Reading, is_latched: bool) -> bool {
    let margin = if is_latched { hysteresis(reading.sensor()) } else { 0.0 };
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
fn within_arc(angle: f64, Interval { low, high }: Interval, full_circle: f64, margin: f64) -> bool {
    // An end stated as 0.1 must hold for a reading of 0.1, whatever the rounding on the way.
    let margin = margin + 1e-9;
    let width = if high - low >= full_circle { full_circle } else { (high - low).rem_euclid(full_circle) };
    (angle - low + margin).rem_euclid(full_circle) <= width + 2.0 * margin
}

/// Metres along a great circle, by the haversine formula.
fn distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    let ([east_a, north_a], [east_b, north_b]) = (from.map(f64::to_radians), to.map(f64::to_radians));
    let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
    let chord = haversine(north_b - north_a) + north_a.cos() * north_b.cos() * haversine(east_b - east_a);
    2.0 * EARTH_RADIUS * chord.clamp(0.0, 1.0).sqrt().asin()
}
