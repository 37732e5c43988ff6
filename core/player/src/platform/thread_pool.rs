//! The worker threads that all players of a process share.

use std::sync::LazyLock;

use parking_lot::{Condvar, Mutex};

use super::executor::{Executor, Job, JobQueue, Priority};

/// Each thread holds a whole decoded picture at times, so more would cost memory that a cheap phone lacks.
const MAX_THREADS: usize = 2;
/// SVG is parsed and drawn by recursion.
const STACK_BYTES: usize = 16 << 20;

#[derive(Default)]
struct State {
    queue: JobQueue,
    threads: usize,
    /// The jobs that are queued or running.
    unfinished: usize,
}

static STATE: LazyLock<Mutex<State>> = LazyLock::new(Mutex::default);
static JOB_ADDED: Condvar = Condvar::new();

/// Runs jobs on threads that start when they are first needed, and then stay.
pub(super) struct ThreadPool;

impl Executor for ThreadPool {
    fn spawn(&self, priority: Priority, job: Job) {
        let mut state = STATE.lock();
        if state.unfinished >= state.threads && state.threads < MAX_THREADS {
            let thread = std::thread::Builder::new().name("macf-loader".into()).stack_size(STACK_BYTES).spawn(work);
            state.threads += usize::from(thread.is_ok());
        }
        if state.threads == 0 {
            // The system refuses us a thread, and a late frame is better than none.
            drop(state);
            return job();
        }
        state.unfinished += 1;
        state.queue.push(priority, job);
        JOB_ADDED.notify_one();
    }
}

fn work() {
    let mut state = STATE.lock();
    loop {
        let Some(job) = state.queue.pop() else {
            JOB_ADDED.wait(&mut state);
            continue;
        };
        drop(state);
        job();
        state = STATE.lock();
        state.unfinished -= 1;
    }
}
