//! Touches and sensor readings.

use std::time::Duration;

use macf_draw::Vec2;
use macf_engine::{Motion, Reading, Recogniser, SensorFilter};

use super::Player;
use crate::{DisplayRotation, Error, ErrorKind, EventKind, Gesture, RawReading, Sensor, Touch, TouchPhase, TrackId};

/// How far a double tap zooms in.
const DOUBLE_TAP_ZOOM: f32 = 2.5;

/// What a touch meant to the player, so that a pager or list around it can still scroll.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TouchUse {
    /// Nothing. A parent may take it.
    Unused,
    /// It may yet become something. Keep sending it, but let a parent take it.
    Undecided,
    /// It is the player's. Keep it from the parent.
    Used,
}

pub(super) struct Input {
    recogniser: Recogniser,
    can_zoom: bool,
    /// Who would take each gesture, as it was when the first finger landed: an object may move meanwhile.
    targets: [Option<TrackId>; Gesture::ALL.len()],
    has_panned: bool,
    /// Whether the current touch has been the player's.
    is_claimed: bool,
    last_tap_was_taken: bool,
    filter: SensorFilter,
    movies_begun: u64,
    /// The sensors that were last reported as needed, and those whose reading came from real hardware.
    needed: Vec<Sensor>,
    is_real: [bool; Sensor::ALL.len()],
    /// The latest readings of a pause. Some sensors report only changes, so they wouldn't come again.
    postponed: [Option<Reading>; Sensor::ALL.len()],
}

impl Default for Input {
    fn default() -> Self {
        Self {
            recogniser: Recogniser::default(),
            can_zoom: true,
            targets: Default::default(),
            has_panned: false,
            is_claimed: false,
            last_tap_was_taken: false,
            filter: SensorFilter::default(),
            movies_begun: 0,
            needed: Vec::new(),
            is_real: Default::default(),
            postponed: Default::default(),
        }
    }
}

impl Input {
    fn target(&self, gesture: Gesture) -> Option<TrackId> {
        self.targets[gesture as usize - 1]
    }

    /// When a resting finger becomes a long press that something waits for.
    pub fn deadline(&self) -> Option<Duration> {
        self.target(Gesture::LongPress).and(self.recogniser.deadline())
    }
}

impl Player {
    /// Sets how many surface pixels make a density-independent pixel, in which gestures are measured.
    pub fn set_density(&mut self, density: f32) {
        self.input.recogniser.density = if density.is_normal() { density.abs() } else { 1.0 };
    }

    /// Sets whether pinch and double tap zoom. They do by default.
    pub fn set_zoom_gestures(&mut self, can_zoom: bool) {
        self.input.can_zoom = can_zoom;
    }

    /// Tells which edge of the device is the top of the picture.
    pub fn set_display_rotation(&mut self, rotation: DisplayRotation) {
        self.input.filter.turn_display(rotation);
    }

    /// Takes one report of one finger.
    pub fn touch(&mut self, now: Duration, touch: Touch) -> TouchUse {
        self.catch_up(now);
        let (point, motion) = (Vec2::new(touch.x, touch.y), self.input.recogniser.touch(now, touch));
        // Counted afterwards, a finger whose lift was never reported begins afresh too.
        if touch.phase == TouchPhase::Down && point.is_finite() && self.input.recogniser.fingers() == 1 {
            let point = self.stage_transform().inverse().transform_point2(point);
            self.input.targets = Gesture::ALL.map(|gesture| self.target(gesture, point));
            (self.input.has_panned, self.input.is_claimed) = (false, false);
        }
        let verdict = motion.map(|motion| self.respond(motion));
        self.input.is_claimed |= verdict == Some(true) || (self.input.can_zoom && self.input.recogniser.fingers() > 1);
        let may_matter = self.input.can_zoom || self.input.targets.iter().any(Option::is_some) || self.overflows();
        match (self.input.is_claimed, verdict) {
            (true, _) => TouchUse::Used,
            (false, None) if may_matter && self.input.recogniser.fingers() > 0 => TouchUse::Undecided,
            (false, _) => TouchUse::Unused,
        }
    }

    /// Makes a whole gesture at a point in stage pixels, as a script would. Gives whether an object took it.
    pub fn gesture(&mut self, now: Duration, gesture: Gesture, x: f32, y: f32) -> bool {
        self.catch_up(now);
        self.deliver(gesture, self.target(gesture, Vec2::new(x, y)))
    }

    /// Sets off an [armed track](Self::armed_tracks) whatever its condition, with those of its object
    /// that have the same condition. Gives `false` if it is no longer armed.
    pub fn fire(&mut self, now: Duration, track: TrackId) -> bool {
        self.catch_up(now);
        self.session.as_mut().is_some_and(|session| session.engine.fire(track))
    }

    /// Takes a raw reading, which is converted and filtered. One that isn't finite is ignored.
    pub fn sense(&mut self, now: Duration, raw: RawReading) {
        self.catch_up(now);
        for reading in self.input.filter.convert(now.as_secs_f64(), raw) {
            self.input.is_real[reading.sensor() as usize] = true;
            self.take_reading(reading);
        }
    }

    /// Sets a reading in the units of action tracks, with no filter, as a script or a stand-in for a
    /// missing sensor would. `rotation` has three numbers, `location` two, and the others one.
    pub fn set_reading(&mut self, now: Duration, sensor: Sensor, values: &[f64]) -> Result<(), Error> {
        let wrong = || Error::new(ErrorKind::Argument, format!("{values:?} is no reading of `{}`", sensor.name()));
        let reading = Reading::new(sensor, values).ok_or_else(wrong)?;
        self.catch_up(now);
        self.input.is_real[sensor as usize] = false;
        self.take_reading(reading);
        Ok(())
    }

    fn take_reading(&mut self, reading: Reading) {
        match &mut self.session {
            Some(_) if self.settings.is_paused => self.input.postponed[reading.sensor() as usize] = Some(reading),
            Some(session) => session.engine.sense(reading),
            None => {}
        }
    }

    pub(super) fn take_postponed_readings(&mut self) {
        std::mem::take(&mut self.input.postponed).into_iter().flatten().for_each(|reading| self.take_reading(reading));
    }

    /// A paused comic, and one whose picture is not yet what the engine has, takes no gesture.
    fn target(&self, gesture: Gesture, point: Vec2) -> Option<TrackId> {
        let session = self.session.as_ref().filter(|_| !self.settings.is_paused && !self.clock.is_buffering)?;
        session.engine.target(gesture, point)
    }

    fn deliver(&mut self, gesture: Gesture, target: Option<TrackId>) -> bool {
        self.session.as_mut().zip(target).is_some_and(|(session, target)| session.engine.deliver(gesture, target))
    }

    fn overflows(&self) -> bool {
        self.stage_and_surface()
            .is_some_and(|(stage, surface)| self.stage_transform().transform_vector2(stage).cmpgt(surface + 0.5).any())
    }

    /// Acts on what the fingers did, and gives whether it meant something here.
    fn respond(&mut self, motion: Motion) -> bool {
        let taps = self.input.target(Gesture::Tap);
        match motion {
            // A reader who taps quickly through a story doesn't mean to zoom.
            Motion::DoubleTap(point) if self.input.can_zoom && taps.is_none() && !self.input.last_tap_was_taken => {
                self.set_zoom(if self.zoom() > 1.0 { 1.0 } else { DOUBLE_TAP_ZOOM }, point.x, point.y);
                true
            }
            Motion::DoubleTap(_) | Motion::Gesture(Gesture::Tap) => {
                self.input.last_tap_was_taken = self.deliver(Gesture::Tap, taps);
                self.input.last_tap_was_taken
            }
            Motion::Gesture(gesture) => !self.input.has_panned && self.deliver(gesture, self.input.target(gesture)),
            Motion::Drag { by, towards } => {
                // Only a move along the swipe's own axis pans, or a slightly slanted swipe could never turn a tall page.
                let is_across = matches!(towards, Gesture::SwipeLeft | Gesture::SwipeRight);
                let along = by * if is_across { Vec2::X } else { Vec2::Y };
                let by = if self.input.has_panned { by } else { along };
                self.input.has_panned |= self.pan_by(by.x, by.y);
                self.input.has_panned || self.input.target(towards).is_some()
            }
            Motion::Pinch { factor, focus, by } if self.input.can_zoom => {
                // The zoom comes first, since it makes the room to pan.
                self.set_zoom(self.zoom() * factor, focus.x - by.x, focus.y - by.y);
                self.pan_by(by.x, by.y);
                true
            }
            Motion::Pinch { .. } => false,
        }
    }

    /// Makes the long press that is due by `now`, at its own time.
    pub(super) fn poll_long_press(&mut self, now: Duration) {
        let Some(deadline) = self.input.recogniser.deadline().filter(|deadline| *deadline <= now) else { return };
        if let Some(motion) = self.input.recogniser.poll(now) {
            if self.input.target(Gesture::LongPress).is_some() {
                self.run_until(deadline);
            }
            if self.respond(motion) {
                self.input.is_claimed = true;
            } else {
                self.input.recogniser.pass_over_long_press();
            }
        }
    }

    /// Follows the engine into a new movie, and tells the host which sensors it now needs.
    pub(super) fn follow_engine(&mut self) {
        let Some(session) = &mut self.session else { return };
        let (input, engine) = (&mut self.input, &mut session.engine);
        if std::mem::replace(&mut input.movies_begun, engine.movies_begun()) != engine.movies_begun() {
            input.filter.restart_yaw();
            input.postponed[Sensor::Rotation as usize] = None;
            self.view.reset();
        }
        if !engine.sensors_needed().eq(input.needed.iter().copied()) {
            let needed: Vec<Sensor> = engine.sensors_needed().collect();
            let turned_off = input.needed.iter().filter(|sensor| !needed.contains(sensor));
            for sensor in turned_off.filter(|sensor| input.is_real[**sensor as usize]) {
                engine.forget(*sensor);
                input.postponed[*sensor as usize] = None;
            }
            input.needed.clone_from(&needed);
            self.report(EventKind::Sensors(needed));
        }
    }
}
