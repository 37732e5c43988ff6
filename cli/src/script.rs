//! Gestures and sensor readings from a file, played at their times.

use std::collections::VecDeque;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use macf::{Gesture, Player, Sensor};
use serde::Deserialize;
use serde_json::Value;

use crate::args::MAX_SECONDS;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Line {
    at: f64,
    gesture: Option<f64>,
    x: Option<f32>,
    y: Option<f32>,
    sensor: Option<String>,
    value: Option<Value>,
}

#[derive(Clone, Debug)]
enum ScriptInput {
    Gesture(Gesture, f32, f32),
    Reading(Sensor, Vec<f64>),
}

/// The inputs that are still to come, in order of time.
#[derive(Clone, Debug, Default)]
pub struct Script(VecDeque<(Duration, ScriptInput)>);

impl Script {
    pub fn load(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path else { return Ok(Self::default()) };
        let parse = || Self::parse(&macf_format::json_text(std::fs::read(path)?)?);
        parse().with_context(|| format!("the script {}", path.display()))
    }

    fn parse(json: &str) -> Result<Self> {
        let lines: Vec<Line> = serde_json::from_str(json)?;
        let inputs =
            lines.into_iter().enumerate().map(|(index, line)| line.input().with_context(|| format!("$[{index}]")));
        let mut inputs: Vec<(Duration, ScriptInput)> = inputs.collect::<Result<_>>()?;
        inputs.sort_by_key(|(at, _)| *at);
        Ok(Self(inputs.into()))
    }

    /// The time of the last input.
    pub fn end(&self) -> Option<Duration> {
        self.0.back().map(|(at, _)| *at)
    }

    /// Plays up to `now`, with each input at its exact time.
    pub fn play(&mut self, player: &mut Player, now: Duration) -> Result<(), macf::Error> {
        while let Some((at, input)) = self.0.front().filter(|(at, _)| *at <= now).cloned() {
            self.0.pop_front();
            player.advance(at)?;
            match input {
                ScriptInput::Gesture(gesture, x, y) => {
                    player.gesture(at, gesture, x, y);
                }
                ScriptInput::Reading(sensor, values) => player.set_reading(at, sensor, &values)?,
            }
        }
        player.advance(now)
    }
}

impl Line {
    fn input(self) -> Result<(Duration, ScriptInput)> {
        ensure!((0.0..=MAX_SECONDS).contains(&self.at), "`at` must be from 0 to {MAX_SECONDS} seconds");
        let input = match (self.gesture, self.sensor) {
            (Some(number), None) => {
                let gesture =
                    Gesture::from_number(number).ok_or_else(|| anyhow!("{number} is no gesture; use 1 to 6"))?;
                ScriptInput::Gesture(gesture, self.x.unwrap_or(0.0), self.y.unwrap_or(0.0))
            }
            (None, Some(name)) => {
                let names = Sensor::ALL.map(Sensor::name).join(", ");
                let sensor =
                    Sensor::from_name(&name).ok_or_else(|| anyhow!("{name:?} is no sensor; use one of {names}"))?;
                let values: Option<Vec<f64>> = match self.value {
                    Some(Value::Array(values)) => values.iter().map(Value::as_f64).collect(),
                    single => single.and_then(|value| value.as_f64()).map(|value| vec![value]),
                };
                let (count, form) = match sensor {
                    Sensor::Rotation => (3, "[pitch, roll, yaw]"),
                    Sensor::Location => (2, "[longitude, latitude]"),
                    _ => (1, "one number"),
                };
                let values = values.filter(|values| values.len() == count);
                ScriptInput::Reading(
                    sensor,
                    values.ok_or_else(|| anyhow!("the `value` of `{}` must be {form}", sensor.name()))?,
                )
            }
            _ => bail!("an input needs either `gesture` or `sensor`"),
        };
        Ok((Duration::from_secs_f64(self.at), input))
    }
}
