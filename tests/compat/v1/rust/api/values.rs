//! The plain types: their variants, fields, constants and traits.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use std::time::Duration;

use macf::{
    ArmedTrack, Backend, Bounds, Description, Direction, DisplayRotation, Download, Error, ErrorKind, Event, EventKind,
    Fit, FrameStats, Gesture, Gpu, Image, Info, Label, Limits, MovieInfo, Options, Player, Position, RawReading,
    Response, Sensor, SoundOutput, Status, Touch, TouchPhase, TouchUse, TrackId, Trigger, Update, Wake,
};

/// Compiles only if each type has each trait.
macro_rules! implement {
    ([$($bounds:tt)+]: $($type:ty),+ $(,)?) => {
        const _: () = {
            const fn check<T: $($bounds)+>() {}
            $(check::<$type>();)+
        };
    };
}

implement!([Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static]:
    ArmedTrack, Backend, Bounds, Description, Direction, DisplayRotation, Download, Error, ErrorKind, Event, EventKind,
    Fit, FrameStats, Gesture, Image, Info, Label, Limits, MovieInfo, Options, Position, RawReading, Sensor, SoundOutput,
    Status, Touch, TouchPhase, TouchUse, TrackId, Trigger, Update, Wake,
);
implement!([PartialEq]:
    ArmedTrack, Bounds, Description, Event, EventKind, FrameStats, Info, Label, MovieInfo, Position, RawReading, Status,
    Touch, Trigger, Update,
);
implement!([Copy + Eq]:
    Backend, Direction, DisplayRotation, ErrorKind, Fit, Gesture, Limits, Sensor, SoundOutput, TouchPhase, TouchUse,
    TrackId, Wake,
);
implement!([Copy]: Bounds, FrameStats, RawReading, Touch);
implement!([Eq]: Error, Image);
implement!([Ord]: Sensor, Wake);
implement!([Hash]: Gesture, Sensor, TrackId);
implement!([Default]: Backend, Bounds, Direction, DisplayRotation, Fit, FrameStats, Limits, Options);
implement!([std::error::Error]: Error);
implement!([Display + FromStr<Err = Error>]: Position);
implement!([Clone + Debug + Send + Sync + Unpin + 'static]: Gpu);
implement!([Debug + Send + Unpin + 'static]: Player);
implement!([Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static]: Response);

#[test]
fn gestures_have_the_numbers_of_the_standard() {
    let all: [Gesture; 6] = Gesture::ALL;
    for (gesture, expected) in all.into_iter().zip(1..) {
        let number: u8 = match gesture {
            Gesture::SwipeLeft => 1,
            Gesture::SwipeRight => 2,
            Gesture::SwipeDown => 3,
            Gesture::SwipeUp => 4,
            Gesture::LongPress => 5,
            Gesture::Tap => 6,
        };
        assert_eq!((number, gesture as u8), (expected, expected));
        assert_eq!(Gesture::from_number(f64::from(number)), Some(gesture));
    }
    assert_eq!(Gesture::from_number(7.0), None);
}

#[test]
fn sensors_have_the_names_and_the_order_of_the_standard() {
    let all: [Sensor; 8] = Sensor::ALL;
    assert!(all.is_sorted());
    for (index, sensor) in all.into_iter().enumerate() {
        let expected: (usize, &'static str) = match sensor {
            Sensor::Light => (0, "light_intensity"),
            Sensor::Rotation => (1, "rotation"),
            Sensor::Direction => (2, "direction"),
            Sensor::Location => (3, "location"),
            Sensor::AirPressure => (4, "air_pressure"),
            Sensor::Temperature => (5, "temperature"),
            Sensor::Acceleration => (6, "accelerator"),
            Sensor::AngularAcceleration => (7, "angle_accelerator"),
        };
        assert_eq!((index, sensor.name()), expected);
        assert_eq!(Sensor::from_name(&sensor.name().to_uppercase()), Some(sensor));
    }
    assert_eq!(Sensor::from_name("smell"), None);
}

#[test]
fn directions_have_their_names() {
    for direction in [Direction::LeftToRight, Direction::RightToLeft, Direction::TopToBottom] {
        let name = match direction {
            Direction::LeftToRight => "ltr",
            Direction::RightToLeft => "rtl",
            Direction::TopToBottom => "ttb",
        };
        assert_eq!((direction.name(), Direction::from_name(name)), (name, Some(direction)));
    }
}

/// A variant that was added to one of these would break the match of a released program.
fn match_exhaustively(phase: TouchPhase, usage: TouchUse, rotation: DisplayRotation, wake: Wake) {
    let (TouchPhase::Down | TouchPhase::Move | TouchPhase::Up | TouchPhase::Cancel) = phase;
    let (TouchUse::Unused | TouchUse::Undecided | TouchUse::Used) = usage;
    let (DisplayRotation::Upright
    | DisplayRotation::TurnedLeft
    | DisplayRotation::UpsideDown
    | DisplayRotation::TurnedRight) = rotation;
    let (Wake::Now | Wake::At(_) | Wake::OnInput) = wake;
}

#[test]
fn the_earliest_wake_is_the_least() {
    let wakes = [Wake::Now, Wake::At(Duration::ZERO), Wake::At(Duration::MAX), Wake::OnInput];
    assert!(wakes.is_sorted_by(|earlier, later| earlier < later));
}

#[test]
fn the_defaults() {
    let Options { memory_budget, sound, fetch_everything, limits, .. } = Options::default();
    assert_eq!((memory_budget, sound, fetch_everything), (128_usize << 20, SoundOutput::Device, true));
    assert_eq!(limits, Limits::default());
    let Limits { resource_bytes, picture_pixels, clip_depth, objects, points, actions, .. } = limits;
    let limits: [u64; 6] = [resource_bytes, picture_pixels, clip_depth, objects, points, actions];
    assert_eq!(limits, [256 << 20, 128_000_000, 64, 1_000_000, 100_000, 1_000]);

    assert_eq!(Backend::default(), Backend::Auto);
    assert_eq!(Fit::default(), Fit::Contain);
    assert_eq!(Direction::default(), Direction::LeftToRight);
    assert_eq!(DisplayRotation::default(), DisplayRotation::Upright);
    assert_eq!(Bounds::default(), Bounds { x: 0.0_f32, y: 0.0_f32, width: 0.0_f32, height: 0.0_f32 });
    let FrameStats { draw_calls, update, memory, .. } = FrameStats::default();
    assert_eq!((draw_calls, update, memory), (0_u32, Duration::ZERO, 0_usize));
}

#[test]
fn a_position_survives_as_text_and_through_serde() {
    let position = Position::new(String::from("slide"), 2.5);
    assert_eq!((position.movie(), position.time()), ("slide", 2.5_f64));
    assert_eq!(position.to_string().parse(), Ok(position.clone()));
    let value = serde_json::to_value(&position).unwrap();
    assert_eq!(serde_json::from_value::<Position>(value).unwrap(), position);

    let error = Position::from_str("no position").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Argument);
    assert!(!error.to_string().is_empty());
}
