use std::f64::consts::PI;

use super::{ActionTrack, Scalar, Unusable};
use crate::problem::suggest;

/// A behaviour of Table I.1, with the values that make it hold.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    /// One of these gestures starts on the object.
    Gesture(Vec<Gesture>),
    /// A sensor with one number is in range.
    Level(Sensor, Interval),
    /// The compass is in range, in radians clockwise from north. The range wraps.
    Direction(Interval),
    /// Pitch, roll and yaw are in range, in degrees. A range wraps, and `None` is any angle.
    Rotation([Option<Interval>; 3]),
    /// The reader is near a place.
    Location {
        /// Degrees east.
        longitude: f64,
        /// Degrees north.
        latitude: f64,
        /// Metres.
        radius: f64,
    },
    /// Extension: the movie fires one of these events.
    Event(Vec<String>),
}

/// A range with both ends in it. An open end is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// Where it starts.
    pub low: f64,
    /// Where it ends.
    pub high: f64,
}

/// A gesture, with its number in Table I.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gesture {
    /// A swipe leftwards.
    SwipeLeft = 1,
    /// A swipe rightwards.
    SwipeRight = 2,
    /// A swipe downwards.
    SwipeDown = 3,
    /// A swipe upwards.
    SwipeUp = 4,
    /// A touch that is held.
    LongPress = 5,
    /// A short touch.
    Tap = 6,
}

impl Gesture {
    /// All six, in the order of their numbers.
    pub const ALL: [Self; 6] =
        [Self::SwipeLeft, Self::SwipeRight, Self::SwipeDown, Self::SwipeUp, Self::LongPress, Self::Tap];

    /// The gesture with that number in Table I.1.
    pub fn from_number(number: f64) -> Option<Self> {
        Self::ALL.into_iter().find(|gesture| f64::from(*gesture as u8) == number)
    }
}

/// A behaviour of Table I.1 that a sensor measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sensor {
    /// `light_intensity`, 0 to 100.
    Light,
    /// `rotation`: pitch, roll and yaw in degrees.
    Rotation,
    /// `direction`, in radians clockwise from north.
    Direction,
    /// `location`: longitude and latitude in degrees.
    Location,
    /// `air_pressure`, in hPa.
    AirPressure,
    /// `temperature`, in °C.
    Temperature,
    /// `accelerator`, in m/s² without gravity.
    Acceleration,
    /// `angle_accelerator`, in rad/s².
    AngularAcceleration,
}

impl Sensor {
    /// All eight, in the order of Table I.1.
    pub const ALL: [Self; 8] = {
        use Sensor::*;
        [Light, Rotation, Direction, Location, AirPressure, Temperature, Acceleration, AngularAcceleration]
    };

    /// Its name in Table I.1.
    pub fn name(self) -> &'static str {
        match self {
            Self::Light => "light_intensity",
            Self::Rotation => "rotation",
            Self::Direction => "direction",
            Self::Location => "location",
            Self::AirPressure => "air_pressure",
            Self::Temperature => "temperature",
            Self::Acceleration => "accelerator",
            Self::AngularAcceleration => "angle_accelerator",
        }
    }

    /// The sensor of that name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|sensor| sensor.name().eq_ignore_ascii_case(name))
    }
}

impl Condition {
    /// The sensor that it needs.
    pub fn sensor(&self) -> Option<Sensor> {
        match self {
            Self::Level(sensor, _) => Some(*sensor),
            Self::Direction(_) => Some(Sensor::Direction),
            Self::Rotation(_) => Some(Sensor::Rotation),
            Self::Location { .. } => Some(Sensor::Location),
            Self::Gesture(_) | Self::Event(_) => None,
        }
    }
}

impl ActionTrack {
    /// What `condition` and `value` mean.
    pub fn parse_condition(&self) -> Result<Condition, Unusable> {
        let values = self.value.as_slice();
        let (condition, form) = match Sensor::from_name(&self.condition) {
            Some(Sensor::Direction) => (direction(values), "[from, to] or [heading], in radians"),
            Some(Sensor::Rotation) => (rotation(values), "six angles: from and to for pitch, roll and yaw"),
            Some(Sensor::Location) => {
                (location(values), "[longitude, its fraction, latitude, its fraction, radius in metres]")
            }
            Some(sensor) => (level(sensor, values), "[low, high] with low first, and null for an open end"),
            None if self.condition.eq_ignore_ascii_case("gesture") => (gestures(values), "one or more of 1 to 6"),
            None if self.condition.eq_ignore_ascii_case("event") => (events(values), "one or more event values"),
            None => {
                let names: Vec<&str> = Sensor::ALL.iter().map(|s| s.name()).chain(["gesture", "event"]).collect();
                let list = format!("use one of {}", names.join(", "));
                return Err(Unusable::UnknownName(suggest(&self.condition, names, &list)));
            }
        };
        condition.ok_or(Unusable::WrongValues(form))
    }
}

fn gestures(values: &[Scalar]) -> Option<Condition> {
    let gestures: Vec<Gesture> = values.iter().map(|v| Gesture::from_number(v.number()?)).collect::<Option<_>>()?;
    (!gestures.is_empty()).then_some(Condition::Gesture(gestures))
}

fn events(values: &[Scalar]) -> Option<Condition> {
    let usable = !values.is_empty() && !values.contains(&Scalar::Null);
    usable.then(|| Condition::Event(values.iter().map(Scalar::to_string).collect()))
}

/// One end of a range, where `null` stands for `open`.
fn end(value: &Scalar, open: f64) -> Option<f64> {
    if *value == Scalar::Null { Some(open) } else { value.number() }
}

fn level(sensor: Sensor, values: &[Scalar]) -> Option<Condition> {
    let (low, high) = match values {
        [low] => (low.number()?, f64::INFINITY),
        [low, high] => (end(low, f64::NEG_INFINITY)?, end(high, f64::INFINITY)?),
        _ => return None,
    };
    (low <= high).then_some(Condition::Level(sensor, Interval { low, high }))
}

fn direction(values: &[Scalar]) -> Option<Condition> {
    let (low, high) = match values {
        [heading] => (heading.number()? - PI / 16.0, heading.number()? + PI / 16.0),
        [low, high] => (end(low, 0.0)?, end(high, 2.0 * PI)?),
        _ => return None,
    };
    Some(Condition::Direction(Interval { low, high }))
}

fn rotation(values: &[Scalar]) -> Option<Condition> {
    let [a, b, c, d, e, f] = values else { return None };
    let axis = |from: &Scalar, to: &Scalar| {
        let (low, high) = (end(from, -180.0)?, end(to, 180.0)?);
        let is_any = (*from == Scalar::Null && *to == Scalar::Null) || (low == 0.0 && high == 0.0);
        Some((!is_any).then_some(Interval { low, high }))
    };
    Some(Condition::Rotation([axis(a, b)?, axis(c, d)?, axis(e, f)?]))
}

fn location(values: &[Scalar]) -> Option<Condition> {
    let [east, east_fraction, north, north_fraction, radius] = values else { return None };
    let (longitude, latitude) = (degrees(east, east_fraction)?, degrees(north, north_fraction)?);
    let radius = radius.number()?;
    let on_earth = longitude.abs() <= 180.0 && latitude.abs() <= 90.0 && radius >= 0.0;
    on_earth.then_some(Condition::Location { longitude, latitude, radius })
}

fn degrees(whole: &Scalar, fraction: &Scalar) -> Option<f64> {
    let (whole, part) = (whole.number()?, fraction.number()?);
    let size = if part.abs() < 1.0 {
        part.abs()
    } else {
        // Through the text, so that the string "05" keeps its leading zero.
        format!("0.{}", fraction.to_string().trim().trim_start_matches(['-', '+']).replace('.', "")).parse().ok()?
    };
    let sign = if whole.is_sign_negative() || part.is_sign_negative() { -1.0 } else { 1.0 };
    Some(sign * (whole.abs() + size))
}
