//! Small comics, and a reader whose events come back as lines of text.

use std::path::Path;
use std::process::{Command, Output};
use std::time::Duration;

use macf::{Backend, Event, EventKind, Gesture, Player, Sensor, SoundOutput, Update};
use serde_json::{Value, json};

pub const NOTHING: [&str; 0] = [];

pub fn at(seconds: f64) -> Duration {
    Duration::from_secs_f64(seconds)
}

/// `base` with the keys of `more`.
pub fn with(mut base: Value, more: Value) -> Value {
    base.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    base
}

pub fn track(condition: &str, value: Value, action: &str, params: Value) -> Value {
    json!({"condition": condition, "value": value, "action": action, "params": params})
}

/// A track that shows itself as a link.
pub fn link(condition: &str, value: Value, url: &str) -> Value {
    track(condition, value, "link", json!([url]))
}

pub fn on(gesture: Gesture, action: &str, params: Value) -> Value {
    track("gesture", json!([gesture as u8]), action, params)
}

pub fn on_event(value: &str, action: &str, params: Value) -> Value {
    track("event", json!([value]), action, params)
}

/// Keys that hold their value.
pub fn keys<T: Into<Value> + Copy>(keys: &[(f64, T)]) -> Value {
    keys.iter().map(|&(time, value)| json!({"time": time, "value": value.into()})).collect()
}

/// Keys with straight lines between them.
pub fn ramp(keys: &[(f64, f64)]) -> Value {
    keys.iter().map(|(time, value)| json!({"time": time, "value": value, "curve": []})).collect()
}

/// A movie with a stage of 400 x 300.
pub fn movie(id: &str, seconds: f64, more: Value) -> Value {
    with(json!({"id": id, "totaltime": seconds, "width": 400, "height": 300}), more)
}

/// The 100 x 100 picture, with its top left corner there, which links to `name` when tapped.
pub fn button(name: &str, x: f64, y: f64) -> Value {
    json!({"assetId": "box", "x": x, "y": y, "actionTracks": [on(Gesture::Tap, "link", json!([name]))]})
}

/// A comic as its project folder has it.
#[derive(Clone, Debug)]
pub struct Comic {
    pub document: Value,
    files: Vec<(&'static str, Vec<u8>)>,
}

impl Comic {
    /// It has the asset `box`, a picture of 100 x 100 whose pivot is its top left corner.
    pub fn new(movies: impl IntoIterator<Item = Value>) -> Self {
        let head = json!({
            "name": "Test", "volumeCount": "1", "volume": "1", "keyword": ["test"], "language": "English",
            "description": "A test", "author": ["a"], "date": "2026-01-01", "producer": ["a"],
            "produceDate": "2026-01-01", "publisher": ["a"], "publishDate": "2026-01-01", "copyright": "none",
        });
        let picture = json!({"id": "box", "type": "picture", "fileId": "box.png", "pivotX": 0, "pivotY": 0});
        let document = json!({"head": head, "assets": [picture], "movies": Value::from_iter(movies)});
        Self { document, files: vec![("box.png", macf_tests::png(100, 100, |_, _| [255, 0, 0, 255]))] }
    }

    /// One movie `a` of 10 seconds.
    pub fn of(more: Value) -> Self {
        Self::new([movie("a", 10.0, more)])
    }

    /// One movie with these objects in one clip.
    pub fn of_objects(objects: Value) -> Self {
        Self::of(json!({"movieClips": [{"id": "c", "objects": objects}]}))
    }

    pub fn asset(mut self, asset: Value) -> Self {
        self.document["assets"].as_array_mut().unwrap().push(asset);
        self
    }

    pub fn sound(self, id: &'static str, file: Vec<u8>) -> Self {
        self.sound_with(id, file, json!({}))
    }

    pub fn sound_with(mut self, id: &'static str, file: Vec<u8>, more: Value) -> Self {
        self.files.push((id, file));
        self.asset(with(json!({"id": id, "type": "sound", "fileId": id}), more))
    }

    pub fn bytes(&self) -> Vec<u8> {
        macf_tests::pack(&self.document, &self.files)
    }

    /// A reader who has not begun yet.
    pub fn open(&self, sound: SoundOutput) -> Reader {
        Reader { player: Player::from_bytes(self.bytes(), macf_tests::options(sound)).unwrap() }
    }

    /// A reader at the time 0, whose events so far have been dropped.
    pub fn read(&self) -> Reader {
        let mut reader = self.open(SoundOutput::Silent);
        reader.until(0.0);
        reader
    }

    /// Likewise, with a surface of that size.
    pub fn show(&self, width: u32, height: u32) -> Reader {
        let mut reader = self.read();
        reader.player.attach_offscreen(&macf_tests::gpu(Backend::Vulkan), width, height);
        reader
    }
}

pub struct Reader {
    pub player: Player,
}

impl Reader {
    /// Plays to that time, and returns the events since the last call.
    pub fn until(&mut self, seconds: f64) -> Vec<String> {
        self.player.advance(at(seconds)).unwrap();
        lines(&self.player.take_events())
    }

    pub fn gesture(&mut self, seconds: f64, gesture: Gesture, x: f32, y: f32) -> Vec<String> {
        self.player.advance(at(seconds)).unwrap();
        self.player.gesture(at(seconds), gesture, x, y);
        self.until(seconds)
    }

    pub fn tap(&mut self, seconds: f64) -> Vec<String> {
        self.gesture(seconds, Gesture::Tap, 50.0, 50.0)
    }

    pub fn reading(&mut self, seconds: f64, sensor: Sensor, values: &[f64]) -> Vec<String> {
        self.player.set_reading(at(seconds), sensor, values).unwrap();
        self.until(seconds)
    }

    /// The movie, its time, and whether it plays.
    pub fn state(&self) -> (String, f64, bool) {
        let status = self.player.status().unwrap();
        (status.movie, status.time, status.is_playing)
    }

    /// The frame at that time once nothing is being decoded any more, with the events of all tries.
    pub fn settled_frame(&mut self, seconds: f64) -> Update {
        let (mut events, mut drew) = (Vec::new(), false);
        for _ in 0..60_000 {
            let mut update = self.player.frame(at(seconds));
            events.append(&mut update.events);
            drew |= update.drew;
            if !macf::unstable::is_loading(&self.player) {
                (update.events, update.drew) = (events, drew);
                return update;
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        panic!("the player never stops loading");
    }
}

pub fn playing(movie: &str, time: f64) -> (String, f64, bool) {
    (movie.to_owned(), time, true)
}

pub fn stopped(movie: &str, time: f64) -> (String, f64, bool) {
    (movie.to_owned(), time, false)
}

/// The events of the story, each as its time and a few words.
pub fn lines(events: &[Event]) -> Vec<String> {
    let line = |event: &Event| {
        let what = match &event.kind {
            EventKind::Movie { id } => format!("movie {id}"),
            EventKind::Marker { value, .. } => format!("marker {value}"),
            EventKind::Link { url, .. } => format!("link {url}"),
            EventKind::Vibrate { count, seconds } => format!("vibrate {count} {seconds}"),
            EventKind::SoundStart { asset } => format!("start {asset}"),
            EventKind::SoundStop { asset } => format!("stop {asset}"),
            EventKind::Ended => "ended".to_owned(),
            EventKind::ResourceFailed { asset, .. } => format!("failed {asset}"),
            EventKind::Error(error) => format!("error {error}"),
            _ => return None,
        };
        Some(format!("{} {what}", event.at))
    };
    events.iter().filter_map(line).collect()
}

/// Runs the `macf` command in a folder.
pub fn macf(folder: &Path, call: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_macf-under-test")).current_dir(folder).args(call.split(' ')).output().unwrap()
}

/// The standard output of a run that must succeed.
pub fn success(output: Output) -> Vec<u8> {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}
