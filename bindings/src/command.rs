//! What a shell tells the player between two frames.

use std::time::Duration;

use macf::{Player, Position, RawReading, Touch};

use crate::values::mirror;
use crate::{Event, Failure, Gesture, Sensor, Settings, TrackId};

mirror! {
    /// What a finger does.
    TouchPhase = TouchPhase {
        /// It lands.
        Down,
        /// It moves.
        Move,
        /// It lifts.
        Up,
        /// The system or a parent took it.
        Cancel,
    }
}

/// Times are nanoseconds on the clock of the frames, and points are pixels of the surface.
#[derive(Clone, Debug, PartialEq, uniffi::Enum)]
#[expect(missing_docs, reason = "the fields are told with their variant")]
pub enum Command {
    /// Replaces every setting.
    Configure { settings: Settings },
    /// One report of one finger. Its `serial` comes back with what it meant, by when the next touch may have begun.
    Touch { serial: i64, at: i64, pointer: i64, phase: TouchPhase, x: f32, y: f32 },
    /// One sample of a sensor.
    Sense { at: i64, reading: Reading },
    /// A reading in the units of action tracks, unfiltered.
    SetReading { sensor: Sensor, values: Vec<f64> },
    /// A whole gesture at a point in stage pixels.
    Perform { gesture: Gesture, x: f32, y: f32 },
    /// Sets off an armed track.
    Fire { track: TrackId },
    /// Goes to a time in the current movie.
    Seek { seconds: f64 },
    /// Plays a movie from its start.
    GoToMovie { id: String },
    /// Plays the next movie, if there is one.
    NextMovie,
    /// Plays the movie before, if there is one.
    PreviousMovie,
    /// Goes to a stored position.
    Restore { position: String },
    /// Zooms about a point.
    Zoom { factor: f32, x: f32, y: f32 },
    /// Moves a stage that overflows the surface.
    Pan { x: f32, y: f32 },
    /// Asks for a picture, which comes as an event with the same ticket.
    Snapshot { ticket: i64, width: i32, height: i32 },
    /// Frees what the picture on screen doesn't need.
    TrimMemory,
}

/// A raw sample. Vectors are along the device's axes: x to the right, y up, and z out of the screen.
#[derive(Clone, Copy, Debug, PartialEq, uniffi::Enum)]
#[expect(missing_docs, reason = "the fields are told with their variant")]
pub enum Reading {
    /// Ambient light.
    Light { lux: f64 },
    /// The quaternion from device axes to east, north and up. Without a compass, that north is anywhere.
    Attitude { x: f64, y: f64, z: f64, w: f64, has_north: bool },
    /// A bare accelerometer, which points up at rest, in place of an attitude.
    Tilt { x: f64, y: f64, z: f64 },
    /// The same, with the magnetic field.
    TiltAndField { x: f64, y: f64, z: f64, field_x: f64, field_y: f64, field_z: f64 },
    /// The way that the reader faces, clockwise from north.
    Heading { radians: f64 },
    /// The gyroscope, in rad/s.
    RotationRate { x: f64, y: f64, z: f64 },
    /// In m/s².
    Acceleration { x: f64, y: f64, z: f64, includes_gravity: bool },
    /// The barometer.
    Pressure { hectopascals: f64 },
    /// Ambient temperature.
    Temperature { celsius: f64 },
    /// In degrees east and north.
    Location { longitude: f64, latitude: f64 },
}

impl From<Reading> for RawReading {
    fn from(reading: Reading) -> Self {
        match reading {
            Reading::Light { lux } => Self::Lux(lux),
            Reading::Attitude { x, y, z, w, has_north: true } => Self::Attitude([x, y, z, w]),
            Reading::Attitude { x, y, z, w, has_north: false } => Self::AttitudeWithoutNorth([x, y, z, w]),
            Reading::Tilt { x, y, z } => Self::Gravity { up: [x, y, z], field: None },
            Reading::TiltAndField { x, y, z, field_x, field_y, field_z } => {
                Self::Gravity { up: [x, y, z], field: Some([field_x, field_y, field_z]) }
            }
            Reading::Heading { radians } => Self::Heading(radians),
            Reading::RotationRate { x, y, z } => Self::RotationRate([x, y, z]),
            Reading::Acceleration { x, y, z, includes_gravity: false } => Self::Acceleration([x, y, z]),
            Reading::Acceleration { x, y, z, includes_gravity: true } => Self::AccelerationWithGravity([x, y, z]),
            Reading::Pressure { hectopascals } => Self::Pressure(hectopascals),
            Reading::Temperature { celsius } => Self::Temperature(celsius),
            Reading::Location { longitude, latitude } => Self::Position { longitude, latitude },
        }
    }
}

pub(crate) fn time(nanoseconds: i64) -> Duration {
    Duration::from_nanos(nanoseconds.max(0) as u64)
}

impl Command {
    /// Whether it would be lost on a comic whose start has not been read yet.
    pub(crate) fn needs_open_comic(&self) -> bool {
        use Command::{GoToMovie, NextMovie, PreviousMovie, Seek, SetReading};
        matches!(self, Seek { .. } | GoToMovie { .. } | NextMovie | PreviousMovie | SetReading { .. })
    }

    /// Does what concerns the comic alone. Gives what a touch meant.
    pub(crate) fn run(self, player: &mut Player, now: Duration) -> Result<Option<Event>, Failure> {
        // A sample that claims to be from the future must not move the clock there.
        let past = |at: i64| time(at).min(now);
        match self {
            Self::Touch { serial, at, pointer, phase, x, y } => {
                let touch = Touch { pointer: pointer as u64, phase: phase.into(), x, y };
                return Ok(Some(Event::Touched { serial, meaning: player.touch(past(at), touch).into() }));
            }
            Self::Sense { at, reading } => player.sense(past(at), reading.into()),
            Self::SetReading { sensor, values } => player.set_reading(now, sensor.into(), &values)?,
            Self::Perform { gesture, x, y } => _ = player.gesture(now, gesture.into(), x, y),
            Self::Fire { track } => _ = player.fire(now, track.into()),
            Self::Seek { seconds } => player.seek(seconds),
            Self::GoToMovie { id } => player.go_to_movie(&id)?,
            Self::NextMovie => _ = player.next_movie(),
            Self::PreviousMovie => _ = player.previous_movie(),
            Self::Restore { position } => player.restore(&position.parse::<Position>()?)?,
            Self::Zoom { factor, x, y } => player.set_zoom(factor, x, y),
            Self::Pan { x, y } => _ = player.pan_by(x, y),
            Self::TrimMemory => player.trim_memory(),
            Self::Configure { .. } | Self::Snapshot { .. } => {}
        }
        Ok(None)
    }
}
