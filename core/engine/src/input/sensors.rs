//! Raw sensor readings, converted and smoothed.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DMat3, DQuat, DVec3};
use macf_format::Sensor;

/// What a phone's sensor reports.
///
/// Device axes are those of Android and iOS alike: with the phone upright in its natural
/// orientation, x points right, y up, and z out of the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RawReading {
    /// Ambient light in lux.
    Lux(f64),
    /// The quaternion `[x, y, z, w]` that rotates device axes into east, north and up.
    /// It serves both `rotation` and `direction`.
    Attitude([f64; 4]),
    /// Such a quaternion from a phone without a compass, whose north is anywhere. It serves `rotation` only.
    AttitudeWithoutNorth([f64; 4]),
    /// A bare accelerometer and magnetometer, in place of an attitude. Without `field` it serves pitch and roll only.
    Gravity {
        /// Acceleration with gravity along each device axis, which points up when the phone is at rest.
        up: [f64; 3],
        /// The magnetic field along each device axis, in any unit.
        field: Option<[f64; 3]>,
    },
    /// The way that the reader faces, in radians clockwise from north.
    Heading(f64),
    /// The gyroscope's rate about each device axis, in rad/s.
    RotationRate([f64; 3]),
    /// Acceleration without gravity along each device axis, in m/s².
    Acceleration([f64; 3]),
    /// A bare accelerometer in m/s², in place of [`Acceleration`](Self::Acceleration). Gravity is filtered out.
    AccelerationWithGravity([f64; 3]),
    /// Air pressure in hPa.
    Pressure(f64),
    /// Ambient temperature in °C.
    Temperature(f64),
    /// A position in degrees.
    Position {
        /// East is positive.
        longitude: f64,
        /// North is positive.
        latitude: f64,
    },
}

/// Which edge of the device is the top of the picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DisplayRotation {
    /// The natural orientation.
    #[default]
    Upright,
    /// The device is rotated a quarter turn anticlockwise, so its right edge is the top. Android's `ROTATION_90`.
    TurnedLeft,
    /// Its bottom edge is the top.
    UpsideDown,
    /// The device is rotated a quarter turn clockwise, so its left edge is the top. Android's `ROTATION_270`.
    TurnedRight,
}

/// A reading in the units that action tracks use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    /// A sensor with one plain number.
    Level(Sensor, f64),
    /// Radians clockwise from north.
    Direction(f64),
    /// Degrees.
    Rotation {
        /// Positive as the top edge rises.
        pitch: f64,
        /// Positive as the left edge rises.
        roll: f64,
        /// Clockwise from where the movie began.
        yaw: f64,
    },
    /// Degrees.
    Location {
        /// East is positive.
        longitude: f64,
        /// North is positive.
        latitude: f64,
    },
}

impl Reading {
    /// The reading of a sensor from its numbers, if they are finite and as many as it has.
    pub fn new(sensor: Sensor, values: &[f64]) -> Option<Self> {
        let reading = match (sensor, values) {
            (Sensor::Rotation, &[pitch, roll, yaw]) => Self::Rotation { pitch, roll, yaw },
            (Sensor::Location, &[longitude, latitude]) => Self::Location { longitude, latitude },
            (Sensor::Rotation | Sensor::Location, _) => return None,
            (Sensor::Direction, &[heading]) => Self::Direction(heading),
            (_, &[value]) => Self::Level(sensor, value),
            _ => return None,
        };
        values.iter().all(|value| value.is_finite()).then_some(reading)
    }

    /// The sensor that it is from.
    pub fn sensor(&self) -> Sensor {
        match self {
            Self::Level(sensor, _) => *sensor,
            Self::Direction(_) => Sensor::Direction,
            Self::Rotation { .. } => Sensor::Rotation,
            Self::Location { .. } => Sensor::Location,
        }
    }
}

/// A first-order low-pass filter that doesn't depend on the sample rate.
#[derive(Clone, Copy, Debug, Default)]
struct LowPass(Option<(f64, DVec3)>);

impl LowPass {
    /// Sensors that stream do so many times a second. After a longer gap the old value says nothing.
    const MAX_GAP: f64 = 0.5;

    /// The time since the last sample, if that is still of use.
    fn gap(&self, time: f64) -> Option<f64> {
        self.0.map(|(last, _)| time - last).filter(|gap| (0.0..Self::MAX_GAP).contains(gap))
    }

    fn add(&mut self, time: f64, sample: DVec3, time_constant: f64) -> DVec3 {
        let keep = self.gap(time).map_or(0.0, |gap| (-gap / time_constant).exp());
        let value = sample.lerp(self.0.map_or(sample, |(_, value)| value), keep);
        self.0 = Some((time, value));
        value
    }
}

/// Converts raw readings. Only the noisy streams are smoothed: light and temperature are reported
/// when they change, so a filter would stop half way, and the platforms fuse attitude already.
#[derive(Debug, Default)]
pub struct SensorFilter {
    display: DisplayRotation,
    acceleration: LowPass,
    rate: LowPass,
    pressure: LowPass,
    gravity: LowPass,
    up: LowPass,
    field: LowPass,
    /// Where the reader faced when the movie began.
    first_heading: Option<f64>,
}

impl SensorFilter {
    /// Sets which edge of the device is the top. The reader hasn't turned when only the picture rotates, so yaw
    /// starts again from 0.
    pub fn set_display_rotation(&mut self, display: DisplayRotation) {
        if display != self.display {
            self.display = display;
            self.reset_yaw();
        }
    }

    /// Measures yaw from the next attitude on.
    pub fn reset_yaw(&mut self) {
        self.first_heading = None;
    }

    /// The readings that follow from a raw one taken at `time` seconds. One that isn't finite has none.
    pub fn convert(&mut self, time: f64, raw: RawReading) -> impl Iterator<Item = Reading> + use<> {
        let level = |sensor: Sensor, value: f64| [Reading::new(sensor, &[value]), None];
        let usable = |vector: [f64; 3]| time.is_finite() && DVec3::from(vector).length().is_finite();
        let readings = match raw {
            RawReading::Lux(lux) if !lux.is_nan() => {
                level(Sensor::Light, (20.0 * (1.0 + lux.max(0.0)).log10()).min(100.0))
            }
            RawReading::Attitude(quaternion) => self.attitude(DQuat::from_array(quaternion)),
            RawReading::Acceleration(vector) if usable(vector) => {
                level(Sensor::Acceleration, self.acceleration.add(time, vector.into(), 0.02).length())
            }
            RawReading::AttitudeWithoutNorth(quaternion) => [self.attitude(DQuat::from_array(quaternion))[0], None],
            RawReading::Gravity { up, field } if usable(up) && field.is_none_or(usable) => {
                self.gravity(time, up, field)
            }
            RawReading::Heading(heading) => level(Sensor::Direction, heading.rem_euclid(TAU)),
            RawReading::AccelerationWithGravity(vector) if usable(vector) => {
                let moved = DVec3::from(vector) - self.gravity.add(time, vector.into(), 0.4);
                level(Sensor::Acceleration, self.acceleration.add(time, moved, 0.02).length())
            }
            RawReading::RotationRate(vector) if usable(vector) && self.rate.gap(time) != Some(0.0) => {
                let before = self.rate.gap(time).zip(self.rate.0);
                let rate = self.rate.add(time, vector.into(), 0.03);
                let change = before.map_or(f64::NAN, |(gap, (_, before))| (rate - before).length() / gap);
                level(Sensor::AngularAcceleration, change)
            }
            RawReading::Pressure(pressure) if usable([pressure; 3]) => {
                level(Sensor::AirPressure, self.pressure.add(time, DVec3::splat(pressure), 0.25).x)
            }
            RawReading::Temperature(celsius) => level(Sensor::Temperature, celsius),
            RawReading::Position { longitude, latitude } => {
                [Reading::new(Sensor::Location, &[longitude, latitude]), None]
            }
            _ => [None, None],
        };
        readings.into_iter().flatten()
    }

    fn gravity(&mut self, time: f64, up: [f64; 3], field: Option<[f64; 3]>) -> [Option<Reading>; 2] {
        // In free fall there is no up.
        let Some(up) = self.up.add(time, up.into(), 0.15).try_normalize() else { return [None, None] };
        let east = field.and_then(|field| self.field.add(time, field.into(), 0.15).cross(up).try_normalize());
        if let Some(east) = east {
            return self.attitude(DQuat::from_mat3(&DMat3::from_cols(east, up.cross(east), up).transpose()));
        }
        let tilt = |reading: Reading| match reading {
            Reading::Rotation { pitch, roll, .. } => Reading::Rotation { pitch, roll, yaw: 0.0 },
            other => other,
        };
        let rotation = self.attitude(DQuat::from_rotation_arc(up, DVec3::Z))[0].map(tilt);
        self.reset_yaw();
        [rotation, None]
    }

    fn attitude(&mut self, device: DQuat) -> [Option<Reading>; 2] {
        if !device.length().is_normal() {
            return [None, None];
        }
        let screen = device.normalize() * DQuat::from_rotation_z(-FRAC_PI_2 * f64::from(self.display as u8));
        let [right, top, out] = [DVec3::X, DVec3::Y, DVec3::Z].map(|axis| screen * axis);
        // Pitch goes all the way round and roll only to ±90°, so both are steady for a phone held
        // upright, which is how comics are read.
        let roll = (-right.z).clamp(-1.0, 1.0).asin();
        let pitch = if right.z.abs() < 0.9999 { top.z.atan2(out.z) } else { 0.0 };
        // The reader faces a quarter turn from the right edge, whether the phone lies flat or stands.
        // On its side the right edge has no heading, and the top edge serves.
        let ahead = if right.z.abs() < 0.99 { DVec3::Z.cross(right) } else { top };
        let heading = ahead.x.atan2(ahead.y).rem_euclid(TAU);
        let yaw = heading - *self.first_heading.get_or_insert(heading);
        let yaw = (yaw.to_degrees() + 180.0).rem_euclid(360.0) - 180.0;
        [
            Some(Reading::Rotation { pitch: pitch.to_degrees(), roll: roll.to_degrees(), yaw }),
            Some(Reading::Direction(heading)),
        ]
    }
}
