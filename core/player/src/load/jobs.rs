//! One player's work in the pool: what runs, and what waits for which bytes.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Weak};

use macf_format::ReadError;
use macf_source::Download;

use super::{Comic, Loaded, pool};
use crate::Error;

/// Something to load. A movie goes by its place in the order of play, and the rest by its asset's index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Task {
    Manifest,
    Scene(usize),
    Pictures(usize),
    Sound(usize),
}

/// Whether a try could get further than the last.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Prospect {
    None,
    /// Other bytes than it asked for have come, which help if an address is stale or a part is enough.
    Slight,
    /// It is untried, or what it asked for is here.
    Good,
}

impl Prospect {
    /// While bytes flow, every waiting task has a slight prospect. Those must not starve the others.
    pub const BEST_FIRST: [Self; 2] = [Self::Good, Self::Slight];
}

enum Outcome {
    Done(Result<Loaded, Error>),
    Wants(Range<u64>),
}

#[derive(Default)]
struct State {
    is_running: bool,
    /// What its last try lacked, and the revision of the download when that try began.
    wants: Option<Range<u64>>,
    revision: u64,
}

pub(crate) struct Jobs {
    pub comic: Arc<Comic>,
    states: HashMap<Task, State>,
    running: usize,
    sender: Sender<(Task, Outcome)>,
    receiver: Receiver<(Task, Outcome)>,
    received: VecDeque<(Task, Outcome)>,
}

impl Jobs {
    pub fn new(comic: Comic) -> Self {
        let ((sender, receiver), comic) = (channel(), Arc::new(comic));
        Self { comic, states: HashMap::new(), running: 0, sender, receiver, received: VecDeque::new() }
    }

    /// How many tasks run, or have a result that hasn't been taken.
    pub fn running(&self) -> usize {
        self.running
    }

    fn revision(&self) -> u64 {
        self.comic.download.as_ref().map_or(0, Download::revision)
    }

    pub fn prospect(&self, task: Task) -> Prospect {
        let Some(state) = self.states.get(&task) else { return Prospect::Good };
        if state.is_running || state.revision == self.revision() {
            return Prospect::None;
        }
        let wanted = self.comic.download.as_ref().zip(state.wants.clone());
        let is_lacking = wanted.is_some_and(|(download, wants)| download.source().missing(wants).is_some());
        if is_lacking { Prospect::Slight } else { Prospect::Good }
    }

    /// The bytes that a task waits for.
    pub fn wants(&self, task: Task) -> Option<Range<u64>> {
        self.states.get(&task)?.wants.clone()
    }

    pub fn start(
        &mut self,
        task: Task,
        is_urgent: bool,
        load: impl FnOnce(&Comic) -> Result<Loaded, ReadError> + Send + 'static,
    ) {
        let revision = self.revision();
        let state = self.states.entry(task).or_default();
        (state.is_running, state.revision) = (true, revision);
        self.running += 1;
        // Work that is still queued when its player closes is dropped.
        let (comic, sender): (Weak<Comic>, _) = (Arc::downgrade(&self.comic), self.sender.clone());
        let work = move || {
            let Some(comic) = comic.upgrade() else { return };
            let outcome = match catch_unwind(AssertUnwindSafe(|| load(&comic))) {
                Ok(Ok(loaded)) => Outcome::Done(Ok(loaded)),
                Ok(Err(ReadError::NeedBytes(range))) => Outcome::Wants(range),
                Ok(Err(ReadError::Failed(error))) => Outcome::Done(Err(Error::of_format(error))),
                Err(panic) => Outcome::Done(Err(Error::of_panic(&*panic))),
            };
            drop(comic);
            let _ = sender.send((task, outcome));
        };
        pool::run(is_urgent, Box::new(work));
    }

    /// The next task that has ended, without waiting.
    pub fn take(&mut self) -> Option<(Task, Result<Loaded, Error>)> {
        loop {
            let (task, outcome) = self.received.pop_front().or_else(|| self.receiver.try_recv().ok())?;
            self.running -= 1;
            let wants = match &outcome {
                Outcome::Wants(range) | Outcome::Done(Ok(Loaded::Scene { rest: Some(range), .. })) => {
                    Some(range.clone())
                }
                Outcome::Done(_) => None,
            };
            match self.states.get_mut(&task).filter(|_| wants.is_some()) {
                Some(state) => (state.is_running, state.wants) = (false, wants),
                None => _ = self.states.remove(&task),
            }
            if let Outcome::Done(result) = outcome {
                return Some((task, result));
            }
        }
    }

    /// Forgets that a task waited, since its result is wanted afresh.
    pub fn forget(&mut self, task: Task) {
        if self.states.get(&task).is_some_and(|state| !state.is_running) {
            self.states.remove(&task);
        }
    }

    /// Why these tasks will never end: each waits for bytes that the host has given up on.
    pub fn dead_end(&self, tasks: &[Task]) -> Option<String> {
        let reason = self.comic.download.as_ref()?.closed()?;
        let is_stuck =
            |task: &Task| self.states.get(task).is_some_and(|s| !s.is_running && s.revision == self.revision());
        (!tasks.is_empty() && tasks.iter().all(is_stuck)).then_some(reason)
    }

    /// Sleeps until a task ends, or until bytes arrive if none runs.
    pub fn wait(&mut self, tasks: &[Task]) {
        if self.running > self.received.len() {
            self.received.extend(self.receiver.recv());
        } else if let Some(download) = &self.comic.download {
            let revisions = tasks.iter().map(|task| self.states.get(task).map(|state| state.revision));
            revisions.min().flatten().into_iter().for_each(|oldest| download.wait_for_revision_after(oldest));
        }
    }
}
