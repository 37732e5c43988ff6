//! Tells the shell of changes in what a comic shows, waits for and sounds, so that it needn't ask each frame.

use std::time::Duration;

use macf::Player;

use crate::{ArmedTrack, Description, Event, Sensor, Settings, Stage};

/// How stale the bounds of something that moves may be.
const REFRESH: Duration = Duration::from_millis(200);

/// What the reader can read and do.
#[derive(Clone, Debug, Default, PartialEq, uniffi::Record)]
pub struct Controls {
    /// The texts of what is on stage, in the order of the file.
    pub descriptions: Vec<Description>,
    /// What the comic waits for.
    pub armed_tracks: Vec<ArmedTrack>,
}

/// What the shell was last told.
#[derive(Default)]
pub(crate) struct Told {
    controls: Controls,
    controls_at: Duration,
    stage: Option<Stage>,
    sensors: Vec<Sensor>,
    sounds: usize,
    is_audible: bool,
}

impl Told {
    /// Adds what has changed to the events of a frame. `will_sleep` says that no frame follows soon.
    pub fn update(
        &mut self,
        player: &Player,
        settings: &Settings,
        now: Duration,
        will_sleep: bool,
        events: &mut Vec<Event>,
    ) {
        for event in events.iter() {
            match event {
                Event::Sound { is_playing: true, .. } => self.sounds += 1,
                Event::Sound { is_playing: false, .. } => self.sounds = self.sounds.saturating_sub(1),
                Event::Changed => self.sounds = 0,
                _ => {}
            }
        }
        if will_sleep || !events.is_empty() || now >= self.controls_at + REFRESH {
            self.controls_at = now;
            if let Some(stage) = changed(&mut self.stage, Stage::of(player)).flatten() {
                events.push(Event::StageChanged { stage });
            }
            let controls = changed(&mut self.controls, Controls::of(player));
            events.extend(controls.map(|controls| Event::ControlsChanged { controls }));
        }
        let needed = player.sensors_needed().into_iter().filter(|_| settings.is_running()).map(Into::into).collect();
        events.extend(changed(&mut self.sensors, needed).map(|sensors| Event::Sensors { sensors }));
        let is_audible = self.sounds > 0 && settings.is_running();
        events.extend(changed(&mut self.is_audible, is_audible).map(|is_audible| Event::Audible { is_audible }));
    }

    /// Takes back whatever a comic that is gone had asked for.
    pub fn withdraw(self, events: &mut Vec<Event>) {
        events.extend((!self.sensors.is_empty()).then(|| Event::Sensors { sensors: Vec::new() }));
        events.extend(self.is_audible.then_some(Event::Audible { is_audible: false }));
        let nothing = Controls::default();
        events.extend((self.controls != nothing).then_some(Event::ControlsChanged { controls: nothing }));
    }
}

fn changed<T: Clone + PartialEq>(told: &mut T, now: T) -> Option<T> {
    (*told != now).then(|| {
        told.clone_from(&now);
        now
    })
}

impl Controls {
    fn of(player: &Player) -> Self {
        let descriptions = player.descriptions().into_iter();
        Self {
            descriptions: descriptions
                .map(|found| Description { text: found.text, bounds: found.bounds.into() })
                .collect(),
            armed_tracks: player.choices().into_iter().map(ArmedTrack::new).collect(),
        }
    }
}
