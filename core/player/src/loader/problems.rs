//! Reporting what is wrong with a comic: briefly, once, and not before the reader gets there.

use std::collections::HashMap;

use macf_format::Problem;

use crate::event_queue::EventQueue;
use crate::{Error, ErrorKind, EventKind};

const MAX_ERRORS: usize = 20;
pub(super) const MAX_WARNINGS: usize = 3;

/// The events for some problems. Errors come first, and a flood is cut short.
pub(super) fn events_for(problems: &[Problem]) -> Vec<EventKind> {
    let (errors, mut warnings): (Vec<&Problem>, Vec<&Problem>) =
        problems.iter().partition(|problem| problem.is_error());
    // A stale address makes a download slower, which matters more to the host than a missing field.
    warnings.sort_by_key(|warning| !warning.is_stale_address());
    let errors = errors.iter().take(MAX_ERRORS).map(|error| EventKind::Error(Error::new(ErrorKind::Invalid, error)));
    let first_warnings = warnings.iter().take(MAX_WARNINGS).map(|warning| EventKind::Warning(warning.to_string()));
    let mut events: Vec<EventKind> = errors.chain(first_warnings).collect();
    if warnings.len() > MAX_WARNINGS {
        let more = warnings.len() - MAX_WARNINGS;
        events.push(EventKind::Warning(format!("... and {more} more, which `macf validate` lists")));
    }
    events
}

/// The problems of each movie. A movie may be prefetched and never reached, or evicted and loaded again.
#[derive(Default)]
pub(super) struct MovieProblems(HashMap<usize, Report>);

struct Report {
    events: Vec<EventKind>,
    is_sent: bool,
}

impl MovieProblems {
    /// Keeps what a load of a movie found, unless an earlier load found the same.
    pub fn record(&mut self, movie: usize, events: Vec<EventKind>) {
        let is_known = self.0.get(&movie).is_some_and(|report| report.events == events);
        if !is_known && !events.is_empty() {
            self.0.insert(movie, Report { events, is_sent: false });
        }
    }

    /// Reports the problems of a movie that the reader has reached, unless that has been done.
    pub fn report(&mut self, movie: usize, events: &mut EventQueue) {
        let Some(report) = self.0.get_mut(&movie).filter(|report| !report.is_sent) else { return };
        report.is_sent = true;
        events.extend(report.events.iter().cloned());
    }
}
