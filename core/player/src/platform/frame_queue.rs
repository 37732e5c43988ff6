//! Jobs without threads, for a browser.

use std::time::Duration;

use parking_lot::Mutex;
use web_time::Instant;

use super::executor::{Executor, Job, JobQueue, Priority};

/// Runs jobs at the end of each frame, on the thread of the frames.
#[derive(Default)]
pub(crate) struct FrameQueue(Mutex<JobQueue>);

impl Executor for FrameQueue {
    fn spawn(&self, priority: Priority, job: Job) {
        self.0.lock().push(priority, job);
    }

    /// A job can't be interrupted, so it runs at least one, and starts no other once the budget is spent.
    fn run_queued(&self, budget: Duration) {
        let began = Instant::now();
        loop {
            let Some(job) = self.0.lock().pop() else { return };
            job();
            if began.elapsed() >= budget {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::channel;

    use super::*;

    #[test]
    fn urgent_jobs_run_first_and_a_spent_budget_still_runs_one() {
        let (queue, (sender, ran)) = (FrameQueue::default(), channel());
        for (name, priority) in [("a", Priority::Prefetch), ("b", Priority::Urgent), ("c", Priority::Urgent)] {
            let sender = sender.clone();
            queue.spawn(priority, Box::new(move || sender.send(name).unwrap()));
        }
        assert_eq!(ran.try_iter().count(), 0);
        queue.run_queued(Duration::ZERO);
        assert_eq!(Vec::from_iter(ran.try_iter()), ["b"]);
        queue.run_queued(Duration::MAX);
        assert_eq!(Vec::from_iter(ran.try_iter()), ["c", "a"]);
    }
}
