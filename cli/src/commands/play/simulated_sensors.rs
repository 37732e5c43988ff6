//! Keys in the place of the sensors that a desktop lacks.

use macf::Sensor;

/// The readings so far. Each key moves one by a step, and the other way with Shift.
pub struct SimulatedSensors {
    light: f64,
    temperature: f64,
    pressure: f64,
    compass: f64,
    rotation: [f64; 3],
    location: [f64; 2],
    is_at_location: bool,
}

impl SimulatedSensors {
    pub fn new(location: [f64; 2]) -> Self {
        Self {
            light: 50.0,
            temperature: 20.0,
            pressure: 1010.0,
            compass: 0.0,
            rotation: [0.0; 3],
            location,
            is_at_location: false,
        }
    }

    /// The readings that a key makes, in order. The first is the one to show.
    pub fn press(&mut self, key: char) -> Option<(Sensor, Vec<Vec<f64>>)> {
        let sign = if key.is_uppercase() { -1.0 } else { 1.0 };
        let step = |value: &mut f64, step: f64, low: f64, high: f64| {
            *value = (*value + step * sign).clamp(low, high);
            vec![vec![*value]]
        };
        // A jolt dies away through every strength, so that it meets any range.
        let jolt = |peak: u8| (0..=peak).rev().map(|strength| vec![f64::from(strength)]).collect();
        Some(match key.to_ascii_lowercase() {
            'l' => (Sensor::Light, step(&mut self.light, -25.0, 0.0, 100.0)),
            't' => (Sensor::Temperature, step(&mut self.temperature, 5.0, -50.0, 60.0)),
            'p' => (Sensor::AirPressure, step(&mut self.pressure, -10.0, 300.0, 1100.0)),
            'c' => {
                self.compass = (self.compass + 22.5 * sign).rem_euclid(360.0);
                (Sensor::Direction, vec![vec![self.compass.to_radians()]])
            }
            axis @ ('x' | 'y' | 'z') => {
                let angle = &mut self.rotation[axis as usize - 'x' as usize];
                *angle = (*angle + 15.0 * sign + 180.0).rem_euclid(360.0) - 180.0;
                (Sensor::Rotation, vec![self.rotation.to_vec()])
            }
            's' => (Sensor::Acceleration, jolt(40)),
            'g' => (Sensor::AngularAcceleration, jolt(100)),
            'o' => {
                self.is_at_location = !self.is_at_location;
                let [longitude, latitude] = self.location;
                let opposite = vec![longitude - 180.0_f64.copysign(longitude), -latitude];
                (Sensor::Location, vec![if self.is_at_location { self.location.to_vec() } else { opposite }])
            }
            _ => return None,
        })
    }
}
