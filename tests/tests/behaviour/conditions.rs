//! Sensor conditions at their edges.

use std::f64::consts::{PI, TAU};

use macf::{ErrorKind, EventKind, Sensor};
use serde_json::{Value, json};

use crate::support::*;

fn comic(sensor: Sensor, value: Value) -> Comic {
    Comic::of(json!({"actionTracks": [link(sensor.name(), value, "hit")]}))
}

/// Each reading is the first of a fresh player, so no margin applies.
#[track_caller]
fn check<const N: usize>(sensor: Sensor, value: Value, inside: &[[f64; N]], outside: &[[f64; N]]) {
    let bytes = comic(sensor, value.clone()).bytes();
    for (readings, expected) in [(inside, &["0 link hit"][..]), (outside, &[])] {
        for reading in readings {
            let mut reader = Reader { player: macf_tests::player(&bytes) };
            reader.until(0.0);
            assert_eq!(reader.reading(0.0, sensor, reading), expected, "{reading:?} against {value}");
        }
    }
}

#[test]
fn a_level_holds_at_both_ends_and_an_open_end_is_open() {
    use Sensor::*;
    for sensor in [Light, AirPressure, Temperature, Acceleration, AngularAcceleration] {
        check(sensor, json!([10, 20]), &[[10.0], [15.0], [20.0]], &[[9.999], [20.001]]);
        check(sensor, json!([null, 20]), &[[-1e9], [20.0]], &[[20.001]]);
        check(sensor, json!([10, null]), &[[10.0], [1e9]], &[[9.999]]);
        check(sensor, json!([10]), &[[10.0], [1e9]], &[[9.999]]);
    }
    check(Temperature, json!(["-5", "0"]), &[[-5.0], [0.0]], &[[0.1]]);
}

#[test]
fn a_direction_wraps_at_north() {
    let sensor = Sensor::Direction;
    check(sensor, json!([6.0, 0.5]), &[[6.0], [0.0], [TAU], [0.5], [-0.1]], &[[5.99], [0.51], [PI]]);
    check(sensor, json!([0.5, 6.0]), &[[0.5], [PI], [6.0]], &[[0.0], [6.01]]);
    check(sensor, json!([0]), &[[PI / 16.0], [TAU - PI / 16.0]], &[[0.2], [TAU - 0.2]]);
    check(sensor, json!([0, TAU]), &[[0.0], [PI], [TAU - 0.003]], &[]);
}

#[test]
fn a_rotation_needs_all_three_angles_and_each_wraps() {
    let sensor = Sensor::Rotation;
    let outside = [[9.0, 0.0, 90.0], [15.0, 6.0, 90.0], [15.0, 0.0, 101.0]];
    check(sensor, json!([10, 20, -5, 5, 80, 100]), &[[10.0, -5.0, 80.0], [20.0, 5.0, 100.0]], &outside);
    let inside = [[33.0, -70.0, 170.0], [0.0, 0.0, 180.0], [0.0, 0.0, -180.0], [0.0, 0.0, -170.0]];
    check(sensor, json!([0, 0, null, null, 170, -170]), &inside, &[[0.0, 0.0, 169.0], [0.0, 0.0, -169.0], [0.0; 3]]);
    check(sensor, json!([0, 0, 0, 0, 260, 280]), &[[0.0, 0.0, -90.0]], &[[0.0, 0.0, 90.0]]);
    check(sensor, json!([30, null, 0, 0, 0, 0]), &[[179.0, 0.0, 0.0]], &[[29.0, 0.0, 0.0], [-90.0, 0.0, 0.0]]);
}

#[test]
fn a_location_is_a_great_circle_distance_even_across_the_date_line_and_the_pole() {
    // A thousandth of a degree is 111.2 m along the equator or a meridian, and half of that at 60° north.
    let sensor = Sensor::Location;
    check(sensor, json!([0, 0, 0, 0, 112]), &[[0.001, 0.0], [0.0, -0.001]], &[[0.00101, 0.0], [180.0, 0.0]]);
    check(sensor, json!([10, 0, 60, 0, 56]), &[[10.001, 60.0]], &[[10.0, 60.001]]);
    check(sensor, json!([179, 0.9995, 0, 0, 112]), &[[-179.9995, 0.0], [180.0, 0.0]], &[[-179.999, 0.0]]);
    check(sensor, json!([0, 0, 89, 0.9995, 112]), &[[180.0, 89.9995]], &[[180.0, 89.999]]);
}

#[test]
fn a_fraction_of_a_degree_is_read_in_each_of_its_forms() {
    for (value, place) in [
        (json!([116, 397, 39, 908, 5]), [116.397, 39.908]),
        (json!([116, 0.397, 39, 0.908, 5]), [116.397, 39.908]),
        (json!([116, "05", 39, 0.05, 5]), [116.05, 39.05]),
        (json!([-73, 985, 33, -857, 5]), [-73.985, -33.857]),
        (json!([0, -1276, -0.0, 0.5, 5]), [-0.1276, -0.5]),
    ] {
        check(Sensor::Location, value, &[place], &[[-place[0], place[1]], [place[0], -place[1]]]);
    }
}

#[test]
fn noise_at_the_edge_fires_once_and_leaving_by_the_margin_arms_again() {
    // The readings at the edge, just within the margin, and just past it.
    let cases: [(Sensor, Value, [&[f64]; 3]); 8] = [
        (Sensor::Light, json!([null, 10]), [&[10.0], &[11.9], &[12.1]]),
        (Sensor::AirPressure, json!([1000]), [&[1000.0], &[999.71], &[999.69]]),
        (Sensor::Temperature, json!([30]), [&[30.0], &[29.51], &[29.49]]),
        (Sensor::Acceleration, json!([12]), [&[12.0], &[11.51], &[11.49]]),
        (Sensor::AngularAcceleration, json!([40]), [&[40.0], &[38.1], &[37.9]]),
        (Sensor::Direction, json!([0, 1]), [&[0.0], &[TAU - 0.052], &[TAU - 0.053]]),
        (
            Sensor::Rotation,
            json!([0, 0, 0, 0, 90, 180]),
            [&[0.0, 0.0, 180.0], &[0.0, 0.0, -177.1], &[0.0, 0.0, -176.9]],
        ),
        (Sensor::Location, json!([0, 0, 0, 0, 112]), [&[0.001, 0.0], &[0.00109, 0.0], &[0.00111, 0.0]]),
    ];
    for (sensor, value, [edge, near, far]) in cases {
        let mut reader = comic(sensor, value).read();
        let noise: Vec<String> = [edge, near].repeat(20).iter().flat_map(|r| reader.reading(1.0, sensor, r)).collect();
        assert_eq!(noise, ["1 link hit"], "{sensor:?}");
        assert_eq!(reader.reading(2.0, sensor, far), NOTHING);
        assert_eq!(reader.reading(3.0, sensor, near), NOTHING, "the margin doesn't widen the way in");
        assert_eq!(reader.reading(4.0, sensor, edge), ["4 link hit"], "{sensor:?}");
    }
}

#[test]
fn a_track_that_is_armed_while_its_condition_holds_fires_at_that_instant() {
    let visible = keys(&[(0.0, 1), (3.0, 0), (3.5, 1)]);
    let tracks = [link("light_intensity", json!([null, 10]), "dark")];
    let object = json!({"assetId": "box", "actionTracks": tracks, "tracks": {"visible": visible}});
    let mut reader = Comic::of(json!({"movieClips": [{"id": "c", "life": [2, 4, 6], "objects": [object]}]})).read();
    assert_eq!(reader.reading(1.0, Sensor::Light, &[5.0]), NOTHING);
    assert_eq!(reader.until(9.0), ["2 link dark", "3.5 link dark", "6 link dark"]);
}

#[test]
fn a_reading_during_a_pause_counts_when_play_goes_on() {
    let mut reader = comic(Sensor::Light, json!([null, 10])).read();
    reader.player.pause();
    reader.until(1.0);
    assert_eq!(reader.reading(2.0, Sensor::Light, &[5.0]), NOTHING);
    reader.player.play();
    assert_eq!(reader.until(3.0), ["1 link hit"]);
}

#[test]
fn a_reading_of_the_wrong_shape_is_refused() {
    let mut reader = comic(Sensor::Light, json!([0])).read();
    for (sensor, values) in [(Sensor::Light, &[][..]), (Sensor::Light, &[f64::NAN]), (Sensor::Rotation, &[1.0])] {
        assert_eq!(reader.player.set_reading(at(0.0), sensor, values).unwrap_err().kind(), ErrorKind::Argument);
    }
}

#[test]
fn the_host_learns_which_sensors_are_needed_now_and_by_the_whole_comic() {
    let clip = |id: &str, life: Value, sensor: &str| json!({"id": id, "life": life, "actionTracks": [link(sensor, json!([1]), "x")]});
    let clips = [clip("c", json!([1, 3]), "accelerator"), clip("d", json!([2, 4]), "light_intensity")];
    let second = movie("b", 5.0, json!({"movieClips": [{"id": "c", "objects": [{"assetId": "compass"}]}]}));
    let compass = json!({"id": "compass", "type": "movieClip", "actionTracks": [link("direction", json!([1]), "x")]});
    let mut player = Comic::new([movie("a", 5.0, json!({"movieClips": clips})), second]).asset(compass).read().player;
    assert_eq!(player.sensors_used().unwrap(), [Sensor::Light, Sensor::Direction, Sensor::Acceleration]);
    assert_eq!(player.sensors_needed(), []);
    let (light, shake) = (Sensor::Light, Sensor::Acceleration);
    for (time, needed) in (1..).zip([&[shake][..], &[light, shake], &[light], &[], &[Sensor::Direction]]) {
        player.advance(at(time.into())).unwrap();
        assert_eq!(player.sensors_needed(), needed);
        assert!(player.take_events().iter().any(|event| event.kind == EventKind::Sensors(needed.to_vec())));
    }
}
