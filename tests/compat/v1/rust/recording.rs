//! A folder of `expected`: a script, the events that it led to, and frames that are named for their time.

use std::ffi::OsStr;
use std::fs;

use macf::{EventKind, Gesture, Gpu, Player, Sensor};
use serde_json::{Value, json};

use super::expected::{Frame, assert_json_is, json_values};
use super::{path, read_text, run, seconds};

pub struct Recording {
    name: &'static str,
    /// In rising order.
    frame_times: Vec<f64>,
    end: f64,
}

impl Recording {
    pub fn named(name: &'static str) -> Self {
        let files = fs::read_dir(path(&format!("expected/{name}"))).unwrap();
        let mut frame_times: Vec<f64> = files
            .filter_map(|file| Some(file.unwrap().file_name().to_str()?.strip_suffix(".png")?.parse().unwrap()))
            .collect();
        frame_times.sort_by(f64::total_cmp);
        assert!(frame_times.len() >= 2, "expected/{name} lacks its frames");
        let events = json_values(&read_text(&format!("expected/{name}/events.jsonl")));
        let end = events.as_array().unwrap().last().unwrap()["at"].as_f64().unwrap();
        Self { name, frame_times, end }
    }

    /// Plays the script up to a time, from the start.
    pub fn play_until(&self, player: &mut Player, time: f64) {
        player.advance(seconds(0.0)).unwrap();
        self.play(player, -1.0, time);
    }

    fn play(&self, player: &mut Player, after: f64, until: f64) {
        let script: Vec<Value> =
            serde_json::from_str(&read_text(&format!("expected/{}/script.json", self.name))).unwrap();
        for input in script {
            let number = |key: &str| input[key].as_f64().unwrap();
            if number("at") <= after || number("at") > until {
                continue;
            }
            let at = seconds(number("at"));
            player.advance(at).unwrap();
            if let Some(name) = input["sensor"].as_str() {
                let values: Vec<f64> = serde_json::from_value(input["value"].clone()).unwrap();
                player.set_reading(at, Sensor::from_name(name).unwrap(), &values).unwrap();
            } else {
                let gesture = Gesture::from_number(number("gesture")).unwrap();
                player.gesture(at, gesture, number("x") as f32, number("y") as f32);
            }
        }
        player.advance(seconds(until)).unwrap();
    }

    pub fn check_player(&self, mut player: Player, gpu: &Gpu) {
        player.advance(seconds(0.0)).unwrap();
        let mut played = -1.0;
        for &time in &self.frame_times {
            self.play(&mut player, played, time);
            played = time;
            stage_frame(&mut player, gpu).assert_is(&format!("{}/{time}.png", self.name));
        }
        self.play(&mut player, played, self.end);
        assert_json_is(&trace(&mut player, self.end), &format!("{}/events.jsonl", self.name));
    }

    /// `input` is a comic, a project folder or a URL, with any flags.
    pub fn check_command(&self, input: &[&dyn AsRef<OsStr>]) {
        let (name, scratch) = (self.name, tempfile::tempdir().unwrap());
        let script = format!("--script expected/{name}/script.json");
        let events = run(&format!("trace {script} --until {}", self.end), input);
        assert_json_is(&json_values(&events), &format!("{name}/events.jsonl"));
        for time in &self.frame_times {
            let png = scratch.path().join(format!("{time}.png"));
            run(&format!("render {script} --time {time}"), &[input, &[&"-o", &png]].concat());
            Frame::read(&png).assert_is(&format!("{name}/{time}.png"));
        }
    }
}

/// The current instant, at the size of the stage.
pub fn stage_frame(player: &mut Player, gpu: &Gpu) -> Frame {
    let (width, height) = player.stage_size().unwrap();
    Frame::of(player.snapshot(gpu, width as u32, height as u32).unwrap())
}

/// The events so far and the state, as `macf trace` prints them. A warning or an error fails the test.
pub fn trace(player: &mut Player, now: f64) -> Value {
    let mut lines = Vec::new();
    for event in player.take_events() {
        let mut line = match event.kind {
            EventKind::Movie { id } => json!({"event": "movie", "id": id}),
            EventKind::Marker { value, number: None } => json!({"event": "marker", "value": value}),
            EventKind::Marker { value, .. } => json!({"event": "marker", "value": json_values(&value)[0]}),
            EventKind::Link { url, .. } => json!({"event": "link", "url": url}),
            EventKind::Vibrate { count, seconds } => json!({"event": "vibrate", "count": count, "seconds": seconds}),
            EventKind::SoundStart { asset } => json!({"event": "sound_start", "asset": asset}),
            EventKind::SoundStop { asset } => json!({"event": "sound_stop", "asset": asset}),
            EventKind::Ended => json!({"event": "ended"}),
            EventKind::Warning(_) | EventKind::Error(_) | EventKind::ResourceFailed { .. } | EventKind::Changed => {
                panic!("the comic didn't open whole: {event:?}")
            }
            _ => continue,
        };
        line["at"] = json!(event.at);
        lines.push(line);
    }
    let status = player.status().unwrap();
    lines.push(json!({
        "at": now, "event": "state", "movie": status.movie, "time": status.time, "playing": status.is_playing,
    }));
    Value::Array(lines)
}
