//! Where loading jobs run.

use std::collections::VecDeque;
use std::time::Duration;

/// A piece of loading. It must not panic.
pub(crate) type Job = Box<dyn FnOnce() + Send>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Priority {
    /// The current instant waits for it.
    Urgent,
    /// It will probably be needed soon.
    Prefetch,
}

pub(crate) trait Executor: Send + Sync {
    /// Queues a job, and returns at once.
    fn spawn(&self, priority: Priority, job: Job);

    /// Lends the calling thread to an executor that has none of its own, for about that long.
    fn run_queued(&self, _budget: Duration) {}
}

/// The jobs that wait to run. Urgent ones go before all others.
#[derive(Default)]
pub(super) struct JobQueue {
    urgent: VecDeque<Job>,
    prefetch: VecDeque<Job>,
}

impl JobQueue {
    pub fn push(&mut self, priority: Priority, job: Job) {
        match priority {
            Priority::Urgent => self.urgent.push_back(job),
            Priority::Prefetch => self.prefetch.push_back(job),
        }
    }

    pub fn pop(&mut self) -> Option<Job> {
        if self.urgent.is_empty() { self.prefetch.pop_front() } else { self.urgent.pop_front() }
    }
}
