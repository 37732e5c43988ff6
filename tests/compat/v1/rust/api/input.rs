//! Touches, gestures, sensors and armed tracks.

use std::f64::consts::FRAC_1_SQRT_2;

use macf::{
    ArmedTrack, Bounds, Description, DisplayRotation, ErrorKind, EventKind, Gesture, Player, RawReading, Sensor, Touch,
    TouchPhase, TouchUse, TrackId, Trigger,
};

use super::super::{gpu, seconds};
use super::{at_movie, movie, take_kinds};

fn take_links(player: &mut Player, now: f64) -> Vec<(String, bool)> {
    player.advance(seconds(now)).unwrap();
    let link = |kind: EventKind| match kind {
        EventKind::Link { url, by_gesture } => Some((url, by_gesture)),
        _ => None,
    };
    take_kinds(player).into_iter().filter_map(link).collect()
}

fn touch(player: &mut Player, now: f64, phase: TouchPhase, x: f32) -> TouchUse {
    player.touch(seconds(now), Touch { pointer: 7_u64, phase, x, y: 100.0_f32 })
}

fn on_surface(id: &str) -> Player {
    let mut player = at_movie(id);
    player.attach_offscreen(&gpu(), 400, 200);
    player
}

#[test]
fn each_whole_gesture_reaches_its_track() {
    let mut player = at_movie("gestures");
    for gesture in Gesture::ALL {
        assert!(player.gesture(seconds(1.0), gesture, 10.0_f32, 10.0_f32));
        assert_eq!(take_links(&mut player, 1.0), [(format!("gesture:{}", gesture as u8), true)]);
    }
    assert!(!at_movie("green").gesture(seconds(0.0), Gesture::Tap, 10.0, 10.0));
}

#[test]
fn touches_become_gestures_in_density_independent_pixels() {
    let mut player = on_surface("gestures");
    assert_eq!(touch(&mut player, 1.0, TouchPhase::Down, 200.0), TouchUse::Undecided);
    assert_eq!(touch(&mut player, 1.1, TouchPhase::Move, 150.0), TouchUse::Used);
    touch(&mut player, 1.2, TouchPhase::Up, 140.0);
    assert_eq!(take_links(&mut player, 2.0), [("gesture:1".to_owned(), true)]);

    // The same 60 pixels are now 6 dp, which is within a tap.
    player.set_density(10.0_f32);
    touch(&mut player, 3.0, TouchPhase::Down, 200.0);
    touch(&mut player, 3.2, TouchPhase::Up, 140.0);
    assert_eq!(take_links(&mut player, 4.0), [("gesture:6".to_owned(), true)]);

    touch(&mut player, 5.0, TouchPhase::Down, 200.0);
    touch(&mut player, 5.1, TouchPhase::Cancel, 200.0);
    assert_eq!(take_links(&mut player, 7.0), []);
}

#[test]
fn a_double_tap_zooms_unless_that_is_off() {
    for (can_zoom, first_use, zoom) in [(true, TouchUse::Undecided, 2.5), (false, TouchUse::Unused, 1.0)] {
        let mut player = on_surface("slide");
        player.set_zoom_gestures(can_zoom);
        assert_eq!(touch(&mut player, 1.0, TouchPhase::Down, 200.0), first_use);
        touch(&mut player, 1.05, TouchPhase::Up, 200.0);
        touch(&mut player, 1.1, TouchPhase::Down, 200.0);
        touch(&mut player, 1.15, TouchPhase::Up, 200.0);
        assert_eq!(player.zoom(), zoom);
    }
}

#[test]
fn an_armed_track_is_listed_and_fired() {
    let mut player = at_movie("halves");
    let square = Bounds { x: 0.0, y: 0.0, width: 20.0, height: 20.0 };
    let descriptions: Vec<(String, Bounds)> =
        player.descriptions().into_iter().map(|Description { text, bounds, .. }| (text, bounds)).collect();
    assert_eq!(descriptions, [("A red square".to_owned(), square)]);

    let [ArmedTrack { id, trigger, action, description, bounds, .. }] = player.armed_tracks().try_into().unwrap();
    let action: &'static str = action;
    assert_eq!((trigger, action), (Trigger::Gesture(vec![Gesture::Tap]), "gotoMovie"));
    assert_eq!((description, bounds), (Some("A red square".to_owned()), square));
    let object: u32 = id.object;
    assert_eq!(id, TrackId { movie: 0_u32, object, track: 0_u32 });

    assert!(player.fire(seconds(1.0), id));
    player.advance(seconds(1.0)).unwrap();
    assert_eq!(movie(&player), "green");
    assert!(!player.fire(seconds(2.0), id));
}

#[test]
fn the_sensors_are_announced_and_can_be_stood_in_for() {
    let mut player = at_movie("halves");
    assert_eq!((player.sensors_needed(), player.sensors_used()), (vec![], Some(Sensor::ALL.to_vec())));
    player.go_to_movie("dark").unwrap();
    player.advance(seconds(0.0)).unwrap();
    assert!(take_kinds(&mut player).contains(&EventKind::Sensors(vec![Sensor::Light])));
    assert_eq!(player.sensors_needed(), [Sensor::Light]);
    assert_eq!(player.armed_tracks()[0].trigger, Trigger::Sensor(Sensor::Light));

    assert_eq!(player.set_reading(seconds(1.0), Sensor::Light, &[]).unwrap_err().kind(), ErrorKind::Argument);
    player.set_reading(seconds(1.0), Sensor::Light, &[5.0_f64]).unwrap();
    player.advance(seconds(1.0)).unwrap();
    assert_eq!(movie(&player), "green");
}

/// The sensors whose tracks fire after `first`, and then `rest` each 20 ms for a second.
fn fired_by(rotation: DisplayRotation, first: RawReading, rest: RawReading) -> Vec<String> {
    let mut player = at_movie("sensors");
    player.set_display_rotation(rotation);
    player.sense(seconds(0.0), first);
    for step in 1..=50 {
        player.sense(seconds(f64::from(step) * 0.02), rest);
    }
    let links = take_links(&mut player, 2.0);
    assert!(links.iter().all(|(_, by_gesture)| !by_gesture));
    links.into_iter().map(|(url, _)| url.replace("sensor:", "")).collect()
}

/// The top edge of the device is 45 degrees up, and points north.
fn pitched() -> [f64; 4] {
    let (sine, cosine) = 22.5_f64.to_radians().sin_cos();
    [sine, 0.0, 0.0, cosine]
}

#[test]
fn each_raw_reading_reaches_its_track() {
    let up = [0.0, 9.8 * FRAC_1_SQRT_2, 9.8 * FRAC_1_SQRT_2];
    let steady = [
        (RawReading::Lux(1.0_f64), "light_intensity"),
        (RawReading::Attitude(pitched()), "rotation"),
        (RawReading::AttitudeWithoutNorth(pitched()), "rotation"),
        (RawReading::Gravity { up, field: None }, "rotation"),
        // The device lies flat with north to its left, so it points east.
        (RawReading::Gravity { up: [0.0, 0.0, 9.8], field: Some([-20.0_f64, 0.0, -40.0]) }, "direction"),
        (RawReading::Heading(1.5_f64), "direction"),
        (RawReading::Position { longitude: -5.25_f64, latitude: 49.5_f64 }, "location"),
        (RawReading::Pressure(850.0_f64), "air_pressure"),
        (RawReading::Temperature(45.0_f64), "temperature"),
        (RawReading::Acceleration([20.0_f64, 0.0, 0.0]), "accelerator"),
    ];
    for (reading, sensor) in steady {
        assert_eq!(fired_by(DisplayRotation::Upright, reading, reading), [sensor], "{reading:?}");
    }
    let [at_rest, shaken] = [0.0_f64, 40.0].map(|x| RawReading::AccelerationWithGravity([x, 0.0, 9.8]));
    assert_eq!(fired_by(DisplayRotation::Upright, at_rest, shaken), ["accelerator"]);
    let [still, twisted] = [0.0_f64, 5.0].map(|z| RawReading::RotationRate([0.0, 0.0, z]));
    assert_eq!(fired_by(DisplayRotation::Upright, still, twisted), ["angle_accelerator"]);
}

#[test]
fn pitch_is_that_of_the_top_of_the_picture() {
    let tilt = 9.8 * FRAC_1_SQRT_2;
    let raised_edges = [
        (DisplayRotation::Upright, [0.0, tilt, tilt]),
        (DisplayRotation::TurnedLeft, [tilt, 0.0, tilt]),
        (DisplayRotation::UpsideDown, [0.0, -tilt, tilt]),
        (DisplayRotation::TurnedRight, [-tilt, 0.0, tilt]),
    ];
    for (rotation, _) in raised_edges {
        for (edge, up) in raised_edges {
            let reading = RawReading::Gravity { up, field: None };
            assert_eq!(fired_by(rotation, reading, reading) == ["rotation"], edge == rotation);
        }
    }
}
