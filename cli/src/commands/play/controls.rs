//! What the keys do.

use std::io::{self, Write};
use std::time::Duration;

use macf::{ArmedTrack, Gesture, Player, Trigger};
use winit::keyboard::{Key, NamedKey};

use super::simulated_sensors::SimulatedSensors;
use crate::args::Play;
use crate::terminal::{self, plain};

/// What the keys have set, which is kept when the comic is reloaded.
pub struct KeyboardControls {
    is_paused: bool,
    is_muted: bool,
    repeats: bool,
    speed: f64,
    sensors: SimulatedSensors,
}

impl KeyboardControls {
    pub fn new(args: &Play) -> Self {
        Self {
            is_paused: false,
            is_muted: args.mute,
            repeats: args.repeat,
            speed: 1.0,
            sensors: SimulatedSensors::new(args.location),
        }
    }

    pub fn apply(&self, player: &mut Player) {
        player.set_muted(self.is_muted);
        player.set_repeat(self.repeats);
        player.set_speed(self.speed);
        if self.is_paused { player.pause() } else { player.play() }
    }

    /// The settings that differ from the defaults, for the title bar.
    pub fn summary(&self) -> String {
        let speed = format!("{}x", self.speed);
        let notes = [
            (self.is_paused, "paused"),
            (self.is_muted, "muted"),
            (self.repeats, "repeat"),
            (self.speed != 1.0, &speed),
        ];
        notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| format!(" ({note})")).collect()
    }

    pub fn press(&mut self, key: &Key, player: &mut Player, now: Duration) {
        match key {
            Key::Named(NamedKey::Space) => self.is_paused = !self.is_paused,
            Key::Named(NamedKey::ArrowRight | NamedKey::PageDown) => {
                player.next_movie();
            }
            Key::Named(NamedKey::ArrowLeft | NamedKey::PageUp) => {
                player.previous_movie();
            }
            Key::Named(NamedKey::Home) => {
                if let Some(info) = player.info() {
                    // The id is the comic's own, so it is not refused.
                    let _ = player.go_to_movie(&info.movies[0].id);
                }
            }
            Key::Named(NamedKey::Tab) => {
                // A closed terminal must not end playback.
                let _ = print_tracks(&player.armed_tracks());
            }
            Key::Character(text) => {
                for character in text.chars() {
                    self.type_character(character, player, now);
                }
            }
            _ => {}
        }
        self.apply(player);
    }

    fn type_character(&mut self, character: char, player: &mut Player, now: Duration) {
        let time = player.status().map_or(0.0, |status| status.time);
        match character {
            ',' => player.seek(time - 1.0),
            '.' => player.seek(time + 1.0),
            '[' => self.speed = (self.speed / 2.0).max(0.125),
            ']' => self.speed = (self.speed * 2.0).min(8.0),
            'm' | 'M' => self.is_muted = !self.is_muted,
            'r' | 'R' => self.repeats = !self.repeats,
            '1'..='9' => {
                if let Some(track) = player.armed_tracks().get(character as usize - '1' as usize) {
                    player.fire(now, track.id);
                }
            }
            _ => {
                let Some((sensor, readings)) = self.sensors.press(character) else { return };
                terminal::say(sensor.name(), format_args!("{:.2?}", readings[0]));
                // The readings are finite and of the right length, so none is refused.
                for values in &readings {
                    let _ = player.set_reading(now, sensor, values);
                }
            }
        }
    }
}

/// An author needs every track with its action, so this is not the reader's list of buttons that the phones build.
fn print_tracks(tracks: &[ArmedTrack]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    writeln!(out, "armed tracks: {}", tracks.len())?;
    for (number, track) in (1..).zip(tracks) {
        let trigger = match &track.trigger {
            Trigger::Gesture(gestures) => {
                gestures.iter().map(|gesture| name(*gesture)).collect::<Vec<_>>().join(" or ")
            }
            Trigger::Sensor(sensor) => sensor.name().to_owned(),
            other => format!("{other:?}"),
        };
        let macf::Bounds { x, y, width, height } = track.bounds;
        let about = track.description.as_ref().map(|text| format!(": {}", plain(text))).unwrap_or_default();
        writeln!(out, "  {number}  {trigger} -> {}, {width:.0} x {height:.0} at {x:.0}, {y:.0}{about}", track.action)?;
    }
    Ok(())
}

fn name(gesture: Gesture) -> &'static str {
    match gesture {
        Gesture::SwipeLeft => "swipe left",
        Gesture::SwipeRight => "swipe right",
        Gesture::SwipeDown => "swipe down",
        Gesture::SwipeUp => "swipe up",
        Gesture::LongPress => "long press",
        Gesture::Tap => "tap",
    }
}
