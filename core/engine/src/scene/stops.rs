//! Where a movie can come to a stop, and how a reader can leave it.

use std::collections::BTreeSet;

use macf_format::{Action, Condition, Destination};

use super::Scene;
use super::cues::Cues;
use super::instance::{Instance, Moment};
use super::node::Trigger;
use crate::{Ticks, ticks};

/// A time at which an action can stop the timeline.
#[derive(Clone, Debug, PartialEq)]
pub struct Stop {
    /// Movie time.
    pub time: Ticks,
    /// The conditions of the tracks that are armed there and move the story on.
    pub exits: Vec<Condition>,
}

impl Scene {
    /// Every stop, in order of time. Of a movie too large to search, the first ones.
    pub fn stops(&self) -> Vec<Stop> {
        const MAX_WORK: u64 = 5_000_000;
        let (mut cues, mut times, mut work) = (Cues::default(), BTreeSet::new(), 0);
        let mut moment = Moment { time_runs: true, ..Moment::default() };
        while moment.time <= self.length && work < MAX_WORK {
            self.find_cues(moment, &mut cues);
            self.root(moment).for_each_armed(&mut |_, _, trigger| {
                let waits_for_event = matches!(trigger.condition, Condition::Event(_));
                if waits_for_event && !cues.markers.iter().any(|marker| trigger.waits_for(marker)) {
                    return;
                }
                match &trigger.action {
                    Action::Stop => {
                        times.insert(moment.time);
                    }
                    Action::GotoAndStop(destination) => times.extend(self.time_of(destination)),
                    _ => {}
                }
            });
            work += cues.nodes_visited * 8;
            moment.time += cues.next;
        }
        let mut looping = BTreeSet::new();
        looping_events(&self.root(Moment::default()), false, &mut looping);
        times.into_iter().map(|time| Stop { time, exits: self.exits(time, &looping) }).collect()
    }

    /// Where a jump lands, unless it names a label that isn't known.
    pub fn time_of(&self, destination: &Destination) -> Option<Ticks> {
        let time = match destination {
            Destination::Time(time) => ticks(*time),
            Destination::Label(label) => *self.labels.get(label.as_str()).filter(|time| **time < self.horizon)?,
        };
        Some(time.clamp(0, self.length))
    }

    fn exits(&self, time: Ticks, looping: &BTreeSet<&str>) -> Vec<Condition> {
        let mut cues = Cues::default();
        self.find_cues(Moment { time, time_runs: true, ..Moment::default() }, &mut cues);
        let can_fire =
            |value: &String| looping.contains(value.as_str()) || cues.markers.iter().any(|m| *m.text == **value);
        let is_exit = |trigger: &Trigger| match (&trigger.action, &trigger.condition) {
            (_, Condition::Event(values)) if !values.iter().any(can_fire) => false,
            (Action::GotoAndStop(destination), _) => self.time_of(destination).is_some_and(|other| other != time),
            (action, _) => matches!(action, Action::Play | Action::GotoAndPlay(_) | Action::GotoMovie(_)),
        };
        let mut exits = Vec::new();
        // A button may blink, so it is looked for at several points of any loop.
        for free in (0..6).map(|step| time + step * 370_000_000) {
            self.root(Moment { time, free, ..Moment::default() }).for_each_armed(&mut |_, _, trigger| {
                if is_exit(trigger) && !exits.contains(&trigger.condition) {
                    exits.push(trigger.condition.clone());
                }
            });
        }
        exits
    }
}

/// Collects the events that go on firing while the timeline is stopped.
fn looping_events<'a>(instance: &Instance<'a>, is_in_loop: bool, found: &mut BTreeSet<&'a str>) {
    let loops = is_in_loop || instance.extras().is_some_and(|extras| extras.period.is_some());
    let events = instance.extras().and_then(|extras| extras.events.as_ref());
    if let Some(events) = events.filter(|events| if events.of_asset { loops } else { is_in_loop }) {
        found.extend(events.keys.iter().map(|(_, marker)| &*marker.text));
    }
    for child in instance.children().filter(|child| child.node.has_cues) {
        looping_events(&child, loops, found);
    }
}
