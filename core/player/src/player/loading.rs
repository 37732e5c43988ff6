//! Starting loads, and telling a download what they wait for.

use macf_engine::Ticks;

use super::{Player, Session};
use crate::SoundOutput;
use crate::load::{Comic, Prospect, Task};

/// Each holds a decoded picture until it is taken, so this bounds the memory in flight.
const MAX_RUNNING: usize = 4;
/// How many later things may wait for bytes at once. They give the host its queue of requests.
const MAX_WAITING: usize = 8;
/// A long movie is compiled again with its new segments when play is this near the end of the old ones.
const NEAR_HORIZON: Ticks = 10_000_000_000;

impl Player {
    /// Whether the start of the file has been read. If not, that is urgent.
    pub(super) fn need_front(&mut self) -> bool {
        self.urgent.extend((self.session.is_none() && !self.is_broken()).then_some(Task::Manifest));
        self.session.is_some()
    }

    pub(crate) fn is_loading(&self) -> bool {
        self.jobs.running() > 0
    }

    fn start(&mut self, task: Task, is_urgent: bool) {
        let Some(session) = &self.session else { return self.jobs.start(task, true, Comic::manifest) };
        let library = session.library.clone();
        match task {
            Task::Manifest => {}
            Task::Scene(movie) => self.jobs.start(task, is_urgent, move |comic| comic.scene(&library, movie)),
            Task::Sound(asset) => self.jobs.start(task, is_urgent, move |comic| comic.sound(&library.assets()[asset])),
            Task::Pictures(asset) => {
                let requests = session.requests(asset);
                self.jobs.start(task, is_urgent, move |comic| comic.pictures(&library.assets()[asset], &requests));
            }
        }
    }

    pub(super) fn load_urgent(&mut self) {
        for prospect in Prospect::BEST_FIRST {
            for index in 0..self.urgent.len() {
                let task = self.urgent[index];
                if self.jobs.running() < MAX_RUNNING && self.jobs.prospect(task) >= prospect {
                    self.start(task, true);
                }
            }
        }
    }

    /// Loads what comes next, if `is_playing`. Gives whether a decoder's result is awaited.
    pub(super) fn load_ahead(&mut self, is_playing: bool) -> bool {
        let mut tasks = if is_playing { self.unmet_plan() } else { Vec::new() };
        let last = tasks.iter().enumerate().filter(|(_, task)| self.jobs.wants(**task).is_some()).nth(MAX_WAITING - 1);
        tasks.truncate(last.map_or(usize::MAX, |(index, _)| index + 1));
        // One at a time leaves a thread for what turns out to be urgent.
        if !self.is_loading() {
            let first = |prospect: Prospect| {
                tasks.iter().copied().find(|task| self.jobs.prospect(*task) >= prospect && !self.is_too_early(*task))
            };
            if let Some(task) = Prospect::BEST_FIRST.into_iter().find_map(first) {
                self.start(task, false);
            }
        }
        // The rest would take the network from a task that is about to say what it wants.
        let is_all_known =
            !self.is_loading() || self.urgent.iter().chain(&tasks).all(|t| self.jobs.wants(*t).is_some());
        self.publish_wants(&tasks, is_playing && is_all_known && self.options.fetch_everything);
        self.is_loading()
    }

    /// Whether more of the current movie can wait, since compiling it for each segment would be wasteful.
    fn is_too_early(&self, task: Task) -> bool {
        let Some((session, scene)) = self.session.as_ref().zip(self.scene()) else { return false };
        let playhead = session.engine.playhead();
        task == Task::Scene(playhead.movie) && scene.horizon() - playhead.time > NEAR_HORIZON
    }

    pub(super) fn publish_wants(&self, later: &[Task], wants_the_rest: bool) {
        let Some(asker) = &self.asker else { return };
        // A want that is known only in part would go out as many small requests.
        if self.urgent.iter().any(|task| self.jobs.wants(*task).is_none()) && self.jobs.running() > 0 {
            return asker.defer_rest();
        }
        let mut urgent: Vec<_> = self.urgent.iter().filter_map(|task| self.jobs.wants(*task)).collect();
        urgent.sort_by_key(|range| range.start);
        asker.request(urgent.into_iter().chain(later.iter().filter_map(|task| self.jobs.wants(*task))), wants_the_rest);
    }

    /// Brings the plan up to date, makes room, and gives what the plan still lacks.
    fn unmet_plan(&mut self) -> Vec<Task> {
        let budget = self.options.memory_budget;
        let kinds = [self.screen.size().is_some(), self.options.sound != SoundOutput::Off];
        self.with_session(|session| session.plan(budget, kinds));
        self.make_room(budget, true);
        self.session.as_mut().map(Session::unmet).unwrap_or_default()
    }
}
