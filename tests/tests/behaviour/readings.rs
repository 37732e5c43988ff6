//! Raw readings, as a phone gives them.

use macf::{DisplayRotation, RawReading, Sensor};
use macf_engine::{Reading, SensorFilter};
use serde_json::{Value, json};

use crate::support::*;

const EAST: usize = 0;
const NORTH: usize = 1;
const UP: usize = 2;

/// A device that lies face up with its top to the north, and is then turned about the world's axes,
/// each time by the right-hand rule.
fn pose(turns: &[(usize, f64)]) -> RawReading {
    RawReading::Attitude(turns.iter().fold([0.0, 0.0, 0.0, 1.0], |[x, y, z, w], &(axis, degrees)| {
        let (sine, d) = (degrees.to_radians() / 2.0).sin_cos();
        let [a, b, c] = [EAST, NORTH, UP].map(|other| if other == axis { sine } else { 0.0 });
        [
            d * x + a * w + b * z - c * y,
            d * y - a * z + b * w + c * x,
            d * z + a * y - b * x + c * w,
            d * w - a * x - b * y - c * z,
        ]
    }))
}

fn reader(sensor: Sensor, value: Value) -> Reader {
    Comic::of(json!({"actionTracks": [link(sensor.name(), value, "hit")]})).read()
}

fn fires(reader: &mut Reader, seconds: f64, raw: RawReading) -> bool {
    reader.player.sense(at(seconds), raw);
    reader.until(seconds).iter().any(|line| line.ends_with("hit"))
}

#[test]
fn physical_poses_give_the_same_angles_in_each_display_rotation() {
    // What the reader does to the picture, and its pitch, roll and compass heading.
    type Turns = &'static [(usize, f64)];
    let poses: [(&str, Turns, [f64; 3]); 12] = [
        ("flat", &[], [0.0, 0.0, 0.0]),
        ("top edge raised", &[(EAST, 30.0)], [30.0, 0.0, 0.0]),
        ("top edge lowered", &[(EAST, -30.0)], [-30.0, 0.0, 0.0]),
        ("left edge raised", &[(NORTH, 20.0)], [0.0, 20.0, 0.0]),
        ("right edge raised far", &[(NORTH, -85.0)], [0.0, -85.0, 0.0]),
        ("flat, facing east", &[(UP, -90.0)], [0.0, 0.0, 90.0]),
        ("upright", &[(EAST, 90.0)], [90.0, 0.0, 0.0]),
        ("upright, facing west", &[(EAST, 90.0), (UP, 90.0)], [90.0, 0.0, 270.0]),
        ("overhead", &[(EAST, 150.0)], [150.0, 0.0, 0.0]),
        ("tilted, facing south-east", &[(EAST, 45.0), (UP, -135.0)], [45.0, 0.0, 135.0]),
        ("upright, steered right", &[(EAST, 90.0), (NORTH, 25.0)], [90.0, 25.0, 0.0]),
        ("upright, steered far left", &[(EAST, 90.0), (NORTH, -70.0)], [90.0, -70.0, 0.0]),
    ];
    use DisplayRotation::*;
    for (display, turn) in [(Upright, 0.0), (TurnedLeft, 90.0), (UpsideDown, 180.0), (TurnedRight, -90.0)] {
        for (name, turns, [pitch, roll, heading]) in poses {
            let near = |angle: f64| [angle - 0.01, angle + 0.01];
            let rotation = json!([near(pitch), near(roll), near(heading)].concat());
            let direction = json!(near(heading).map(f64::to_radians));
            for (sensor, value) in [(Sensor::Rotation, rotation), (Sensor::Direction, direction)] {
                let mut reader = reader(sensor, value);
                reader.player.set_display_rotation(display);
                let is_flat_north = pitch == 0.0 && roll == 0.0 && heading == 0.0;
                let at_first = fires(&mut reader, 0.0, pose(&[(UP, turn)]));
                assert_eq!(at_first, is_flat_north || (sensor == Sensor::Direction && heading == 0.0), "{name}");
                fires(&mut reader, 0.5, pose(&[(UP, turn + 33.0)]));
                let attitude = pose(&[&[(UP, turn)], turns].concat());
                assert!(fires(&mut reader, 1.0, attitude), "{name}, {display:?}, {sensor:?}");
            }
        }
    }
}

#[test]
fn yaw_counts_from_where_each_movie_began() {
    let turned = json!({"actionTracks": [link("rotation", json!([0, 0, 0, 0, 80, 100]), "hit")]});
    let mut reader = Comic::new([movie("a", 2.0, turned.clone()), movie("b", 9.0, turned)]).read();
    let facing = |heading: f64| pose(&[(UP, -heading)]);
    assert!(!fires(&mut reader, 0.0, facing(300.0)));
    assert!(!fires(&mut reader, 0.5, facing(210.0)));
    assert!(fires(&mut reader, 1.0, facing(30.0)));
    assert!(!fires(&mut reader, 2.5, facing(30.0)));
    assert!(fires(&mut reader, 3.0, facing(120.0)));
}

#[test]
fn light_is_twenty_times_the_logarithm_of_one_plus_lux() {
    for (lux, light) in [(0.0, 0.0), (-3.0, 0.0), (9.0, 20.0), (999.0, 60.0), (99_999.0, 100.0), (1e7, 100.0)] {
        let mut reader = reader(Sensor::Light, json!([light - 1e-6, light + 1e-6]));
        assert!(fires(&mut reader, 1.0, RawReading::Lux(lux)), "{lux}");
    }
}

#[test]
fn plain_readings_pass_in_their_own_units() {
    assert!(fires(&mut reader(Sensor::AirPressure, json!([990, 990])), 1.0, RawReading::Pressure(990.0)));
    assert!(fires(&mut reader(Sensor::Temperature, json!([-4, -4])), 1.0, RawReading::Temperature(-4.0)));
    let place = RawReading::Position { longitude: 116.397, latitude: 39.908 };
    assert!(fires(&mut reader(Sensor::Location, json!([116, 397, 39, 908, 1])), 1.0, place));
    let push = RawReading::Acceleration([3.0, -4.0, 12.0]);
    assert!(fires(&mut reader(Sensor::Acceleration, json!([12.99, 13.01])), 1.0, push));
}

#[test]
fn a_shake_fires_at_any_sample_rate_and_one_stray_sample_does_not() {
    for rate in [50, 100, 400] {
        let fired = |strength: &dyn Fn(i32) -> f64| {
            let mut reader = reader(Sensor::Acceleration, json!([12]));
            let sample = |index| (f64::from(index) / f64::from(rate), RawReading::Acceleration([strength(index); 3]));
            (0..rate).map(sample).filter(|(time, raw)| fires(&mut reader, *time, *raw)).count()
        };
        assert_eq!(fired(&|index| if index == 10 { 9.0 } else { 0.0 }), 0, "{rate} Hz");
        assert_eq!(fired(&|index| if (10..10 + rate / 10).contains(&index) { 9.0 } else { 0.0 }), 1, "{rate} Hz");
    }
}

#[test]
fn angular_acceleration_is_the_change_of_the_rate_and_not_the_rate() {
    for rate in [50, 200] {
        let last = |spin: &dyn Fn(f64) -> [f64; 3]| {
            let mut filter = SensorFilter::default();
            let times = (0..rate).map(|index| f64::from(index) / f64::from(rate));
            match times.flat_map(|time| filter.convert(time, RawReading::RotationRate(spin(time)))).last() {
                Some(Reading::Level(Sensor::AngularAcceleration, value)) => value,
                other => panic!("{other:?}"),
            }
        };
        assert!(last(&|_| [9.0, 0.0, 3.0]) < 1e-6);
        assert!((last(&|time| [6.0 * time, 0.0, -8.0 * time]) - 10.0).abs() < 1e-6);
    }
}

#[test]
fn readings_that_are_not_finite_change_nothing() {
    let mut reader = reader(Sensor::Acceleration, json!([5, 6]));
    for bad in [f64::NAN, f64::INFINITY] {
        for raw in [RawReading::Acceleration([bad; 3]), RawReading::Attitude([bad; 4]), RawReading::Attitude([0.0; 4])]
        {
            assert!(!fires(&mut reader, 1.0, raw));
        }
    }
    assert!(fires(&mut reader, 1.01, RawReading::Acceleration([5.5, 0.0, 0.0])));
}

#[test]
fn a_sensor_that_was_turned_off_does_not_fire_with_its_old_reading() {
    let clip = json!({"id": "c", "life": [0, 2, 4], "actionTracks": [link("light_intensity", json!([0, 1]), "hit")]});
    let mut reader = Comic::of(json!({"movieClips": [clip]})).read();
    assert!(fires(&mut reader, 1.0, RawReading::Lux(0.0)));
    assert_eq!([reader.until(3.0), reader.until(5.0)].concat(), NOTHING);
    assert!(fires(&mut reader, 6.0, RawReading::Lux(0.0)));
}

#[test]
fn a_bare_accelerometer_and_magnetometer_give_the_angles_of_the_pose() {
    // The field points north and down. With the top edge 30° up and facing east, north is to the left.
    let (sine, cosine) = 30f64.to_radians().sin_cos();
    let (up, field) = ([0.0, 9.8 * sine, 9.8 * cosine], [-20.0, -40.0 * sine, -40.0 * cosine]);
    let convert = |field| SensorFilter::default().convert(0.0, RawReading::Gravity { up, field }).collect::<Vec<_>>();
    let is_tilted = |reading: Reading| matches!(reading, Reading::Rotation { pitch, roll, yaw } if (pitch - 30.0).abs() + roll.abs() + yaw.abs() < 1e-9);
    let [rotation, Reading::Direction(heading)] = convert(Some(field))[..] else { panic!("it gave no direction") };
    assert!(is_tilted(rotation) && (heading.to_degrees() - 90.0).abs() < 1e-9);
    assert!(matches!(convert(None)[..], [rotation] if is_tilted(rotation)));
}

#[test]
fn gravity_alone_is_no_shake() {
    let mut reader = reader(Sensor::Acceleration, json!([8]));
    let samples = |z: f64, from: u32| (from..from + 5).map(move |index| (f64::from(index) * 0.02, [0.0, 0.0, z]));
    let mut shakes = |(time, vector)| fires(&mut reader, time, RawReading::AccelerationWithGravity(vector));
    assert!(!samples(9.8, 0).any(&mut shakes));
    assert!(samples(25.0, 5).any(&mut shakes));
}
