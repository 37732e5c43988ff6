//! What sets off action tracks by hand, and what their actions do.

use macf_draw::Vec2;
use macf_format::{Action, Attribute, Condition, Destination, Gesture, Vibration};

use super::{Arrival, Engine, Event, Need};
use crate::scene::Trigger;
use crate::{Scene, Ticks, TrackId, seconds};

/// Why an action runs. A host opens a link only if the reader asked for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cause {
    Reader,
    Other,
}

fn listens_for(trigger: &Trigger, gesture: Gesture) -> bool {
    matches!(&trigger.condition, Condition::Gesture(gestures) if gestures.contains(&gesture))
}

impl Engine {
    /// The first track of the object that would take a gesture which starts at this stage point.
    pub fn target(&self, gesture: Gesture, point: Vec2) -> Option<TrackId> {
        let listens = |trigger: &Trigger| listens_for(trigger, gesture);
        let scene = self.scene(self.playhead.movie)?;
        let shown = scene.root(self.shown_moment());
        // With reduced motion, what only a running loop would show can still be touched.
        let unseen = self.reduces_motion.then(|| scene.root(self.moment()).target(point, &listens)).flatten();
        let unseen = unseen.filter(|object| shown.armed_of(object.id).is_empty());
        let object = unseen.or_else(|| shown.target(point, &listens))?;
        let track = object.triggers().iter().position(|trigger| listens(trigger))?;
        Some(TrackId { movie: self.playhead.movie as u32, object: object.id, track: track as u32 })
    }

    /// Gives a gesture to its [`target`](Self::target), and tells whether that is still armed.
    /// Its actions run at the start of the next [`advance`](Self::advance).
    pub fn deliver(&mut self, gesture: Gesture, target: TrackId) -> bool {
        self.set_off(target, |trigger, _| listens_for(trigger, gesture))
    }

    /// Sets off a track whatever its condition, with those of its object that have the same
    /// condition, since the real input would set off them all. Gives whether it is armed.
    pub fn fire(&mut self, id: TrackId) -> bool {
        self.set_off(id, |trigger, chosen| trigger.condition == chosen.condition)
    }

    fn set_off(&mut self, id: TrackId, goes_with: impl Fn(&Trigger, &Trigger) -> bool) -> bool {
        let scene = self.scene(self.playhead.movie).filter(|_| id.movie as usize == self.playhead.movie);
        let Some(scene) = scene.cloned() else { return false };
        let mut own = scene.root(self.shown_moment()).armed_of(id.object);
        if own.is_empty() && self.reduces_motion {
            own = scene.root(self.moment()).armed_of(id.object);
        }
        let Some(chosen) = own.get(id.track as usize) else { return false };
        let alike = own.iter().filter(|trigger| goes_with(trigger, chosen));
        self.queue.extend(alike.map(|trigger| ((*trigger).clone(), Cause::Reader)));
        self.chain = 0;
        true
    }

    /// Runs an action, or changes nothing and says what it needs. One that leads nowhere does nothing.
    pub(super) fn run(&mut self, scene: &Scene, trigger: &Trigger, cause: Cause) -> Result<(), Need> {
        match &trigger.action {
            Action::Link(url) => self.report(Event::Link { url: url.clone(), by_gesture: cause == Cause::Reader }),
            Action::GotoAndPlay(destination) => self.jump(scene, destination, false)?,
            Action::GotoAndStop(destination) => self.jump(scene, destination, true)?,
            Action::GotoMovie(id) => {
                if let Some(movie) = self.library.movie_index(id) {
                    self.enter(movie);
                }
            }
            Action::PlaySound(_) => {
                if let Some(asset) = trigger.sound {
                    let stated = |attribute: Attribute| self.library.assets()[asset].attributes.get(attribute);
                    let (count, volume) = (stated(Attribute::Play), stated(Attribute::Volume));
                    scene.cues(self.moment(), &mut self.cues);
                    self.sounds.play(self.elapsed, asset, count, volume, &self.cues.sounds, &mut self.events)?;
                }
            }
            Action::StopSound(_) => {
                let is_meant = |asset: usize| trigger.sound.is_none_or(|named| named == asset);
                self.sounds.stop_where(self.elapsed, &mut self.events, |voice| is_meant(voice.asset));
            }
            Action::Vibrate(vibration) => {
                if self.vibration.allows(self.elapsed, *vibration) {
                    self.report(Event::Vibrate(*vibration));
                }
            }
            Action::Play => self.playhead.is_stopped = false,
            Action::Stop => self.playhead.is_stopped = true,
        }
        Ok(())
    }

    fn jump(&mut self, scene: &Scene, destination: &Destination, stops: bool) -> Result<(), Need> {
        self.playhead.time = match scene.time_of(destination) {
            Some(time) => time,
            None if scene.is_whole() => return Ok(()),
            None => return Err(Need::Scene(self.playhead.movie)),
        };
        (self.playhead.is_stopped, self.playhead.has_ended) = (stops, false);
        (self.arrival, self.is_parked) = (Some(Arrival::Jump), false);
        Ok(())
    }
}

/// Keeps a comic from buzzing without end. Each vibration adds to a debt that time pays off.
#[derive(Debug, Default)]
pub(super) struct VibrationBudget {
    starts: f64,
    seconds: f64,
    at: Ticks,
}

impl VibrationBudget {
    /// A burst may have this many vibrations, and after it come two a second.
    const BURST: f64 = 4.0;
    /// The motor may run this long, and after that half of the time.
    const MAX_RUN: f64 = 20.0;
    const PULSE: f64 = 0.1;

    fn allows(&mut self, now: Ticks, vibration: Vibration) -> bool {
        let passed = seconds(now - std::mem::replace(&mut self.at, now));
        self.starts = (self.starts - passed * 2.0).max(0.0);
        self.seconds = (self.seconds - passed / 2.0).max(0.0);
        let length = vibration.seconds + f64::from(vibration.count) * Self::PULSE;
        let allows = self.starts + 1.0 <= Self::BURST && self.seconds + length <= Self::MAX_RUN;
        if allows {
            self.starts += 1.0;
            self.seconds += length;
        }
        allows
    }
}
