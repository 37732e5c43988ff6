//! Decides whether a touch is a gesture for the comic, a zoom or pan, or something for the app's own views.

use std::time::Duration;

use macf_draw::Vec2;
use macf_engine::{GestureEvent, GestureRecogniser, Sizes, Timeline, Viewport, ViewportChange};

use crate::{Gesture, Touch, TouchPhase, TrackId};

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

/// What a touch can act on.
pub(crate) struct TouchTargets<'a> {
    /// `None` before the comic is open.
    pub timeline: Option<&'a mut Timeline>,
    /// No new touch hits anything while the comic is paused, or while its picture lags behind its timeline.
    pub is_running: bool,
    pub viewport: &'a mut Viewport,
    /// `None` without a stage or a surface. Points are then stage pixels.
    pub sizes: Option<Sizes>,
}

impl TouchTargets<'_> {
    /// The track that would receive a gesture at this stage point.
    pub fn hit_test(&self, gesture: Gesture, point: Vec2) -> Option<TrackId> {
        if !self.is_running {
            return None;
        }
        self.timeline.as_ref()?.inspect()?.hit_test(gesture, point)
    }

    /// Returns whether the comic took the gesture.
    pub fn deliver(&mut self, gesture: Gesture, hit: Option<TrackId>) -> bool {
        match (&mut self.timeline, hit) {
            (Some(timeline), Some(hit)) => timeline.deliver(gesture, hit),
            _ => false,
        }
    }

    fn to_stage(&self, point: Vec2) -> Vec2 {
        self.sizes.map_or(point, |sizes| self.viewport.transform(sizes).inverse().transform_point2(point))
    }

    /// Returns whether the stage moved.
    fn change_viewport(&mut self, change: ViewportChange) -> bool {
        let Some(sizes) = self.sizes else { return false };
        self.viewport.apply(change, sizes)
    }

    fn can_pan(&self) -> bool {
        self.sizes.is_some_and(|sizes| self.viewport.overflows(sizes))
    }
}

pub(crate) struct TouchRouter {
    recogniser: GestureRecogniser,
    can_zoom: bool,
    /// The track that would receive each gesture, found when the first finger landed: an object may move meanwhile.
    hits: [Option<TrackId>; Gesture::ALL.len()],
    has_panned: bool,
    /// Whether the current touch has been the player's.
    is_claimed: bool,
    last_tap_was_taken: bool,
}

impl Default for TouchRouter {
    fn default() -> Self {
        Self {
            recogniser: GestureRecogniser::default(),
            can_zoom: true,
            hits: Default::default(),
            has_panned: false,
            is_claimed: false,
            last_tap_was_taken: false,
        }
    }
}

impl TouchRouter {
    pub fn set_density(&mut self, density: f32) {
        self.recogniser.density = if density.is_normal() { density.abs() } else { 1.0 };
    }

    pub fn set_zoom_gestures(&mut self, can_zoom: bool) {
        self.can_zoom = can_zoom;
    }

    /// Keeps the current touch from reaching the comic. It can still zoom and pan.
    pub fn cancel_gestures(&mut self) {
        self.hits = Default::default();
    }

    /// When a resting finger becomes a long press that the comic waits for.
    pub fn long_press_deadline(&self) -> Option<Duration> {
        self.hit(Gesture::LongPress).and(self.recogniser.deadline())
    }

    /// Delivers the long press that is due by `now`, if there is one.
    pub fn poll_long_press(&mut self, now: Duration, targets: &mut TouchTargets<'_>) {
        let Some(event) = self.recogniser.poll(now) else { return };
        let is_used = self.route(event, targets);
        if is_used {
            self.is_claimed = true;
        } else {
            self.recogniser.ignore_long_press();
        }
    }

    pub fn touch(&mut self, now: Duration, touch: Touch, targets: &mut TouchTargets<'_>) -> TouchUse {
        let event = self.recogniser.touch(now, touch);
        let (point, fingers) = (Vec2::new(touch.x, touch.y), self.recogniser.fingers());
        // Fingers are counted afterwards, so that one whose lift was never reported also begins a new touch.
        if touch.phase == TouchPhase::Down && point.is_finite() && fingers == 1 {
            let point = targets.to_stage(point);
            self.hits = Gesture::ALL.map(|gesture| targets.hit_test(gesture, point));
            self.has_panned = false;
            self.is_claimed = false;
        }
        if let Some(event) = event {
            self.is_claimed |= self.route(event, targets);
        }
        self.is_claimed |= self.can_zoom && fingers > 1;

        let may_be_used = self.can_zoom || self.hits.iter().any(Option::is_some) || targets.can_pan();
        if self.is_claimed {
            TouchUse::Used
        } else if event.is_none() && fingers > 0 && may_be_used {
            TouchUse::Undecided
        } else {
            TouchUse::Unused
        }
    }

    fn hit(&self, gesture: Gesture) -> Option<TrackId> {
        self.hits[gesture as usize - 1]
    }

    /// Acts on what the fingers did, and returns whether it meant something to the player.
    fn route(&mut self, event: GestureEvent, targets: &mut TouchTargets<'_>) -> bool {
        // A reader who taps quickly through a story doesn't mean to zoom.
        let taps_are_free = self.hit(Gesture::Tap).is_none() && !self.last_tap_was_taken;
        match event {
            GestureEvent::DoubleTap(focus) if self.can_zoom && taps_are_free => {
                let zoom = if targets.viewport.zoom() > 1.0 { 1.0 } else { DOUBLE_TAP_ZOOM };
                targets.change_viewport(ViewportChange::Zoom { zoom, focus });
                true
            }
            GestureEvent::DoubleTap(_) | GestureEvent::Gesture(Gesture::Tap) => {
                self.last_tap_was_taken = targets.deliver(Gesture::Tap, self.hit(Gesture::Tap));
                self.last_tap_was_taken
            }
            GestureEvent::Gesture(_) if self.has_panned => false,
            GestureEvent::Gesture(gesture) => targets.deliver(gesture, self.hit(gesture)),
            GestureEvent::Drag { delta, direction } => {
                // Only a move along the swipe's own axis starts a pan. Otherwise a slightly slanted swipe could never
                // turn a tall page.
                let axis =
                    if matches!(direction, Gesture::SwipeLeft | Gesture::SwipeRight) { Vec2::X } else { Vec2::Y };
                let delta = if self.has_panned { delta } else { delta * axis };
                self.has_panned |= targets.change_viewport(ViewportChange::Pan(delta));
                self.has_panned || self.hit(direction).is_some()
            }
            GestureEvent::Pinch { factor, focus, delta } if self.can_zoom => {
                // The zoom comes first, since it makes the room to pan.
                let zoom = targets.viewport.zoom() * factor;
                targets.change_viewport(ViewportChange::Zoom { zoom, focus: focus - delta });
                targets.change_viewport(ViewportChange::Pan(delta));
                true
            }
            GestureEvent::Pinch { .. } => false,
        }
    }
}
