//! The events that wait for the host to take them.

use crate::{Event, EventKind};

#[derive(Default)]
pub(crate) struct EventQueue {
    events: Vec<Event>,
    /// The seconds of play so far, with which new events are stamped.
    now: f64,
}

impl EventQueue {
    pub fn set_time(&mut self, seconds: f64) {
        self.now = seconds;
    }

    /// Adds an event. Of several reports of progress in a row, only the last is kept.
    pub fn push(&mut self, kind: EventKind) {
        let is_progress = |kind: &EventKind| matches!(kind, EventKind::Progress { .. });
        if is_progress(&kind) && self.events.last().is_some_and(|last| is_progress(&last.kind)) {
            self.events.pop();
        }
        self.events.push(Event { at: self.now, kind });
    }

    pub fn take(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }
}

impl Extend<EventKind> for EventQueue {
    fn extend<I: IntoIterator<Item = EventKind>>(&mut self, kinds: I) {
        for kind in kinds {
            self.push(kind);
        }
    }
}
