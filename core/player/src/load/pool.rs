//! The worker threads that all players of a process share.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

type Work = Box<dyn FnOnce() + Send>;

/// SVG is parsed and drawn by recursion.
const STACK: usize = 16 << 20;

struct Pool {
    urgent: VecDeque<Work>,
    ahead: VecDeque<Work>,
    threads: usize,
    idle: usize,
}

static POOL: Mutex<Pool> = Mutex::new(Pool { urgent: VecDeque::new(), ahead: VecDeque::new(), threads: 0, idle: 0 });
static WORK_ADDED: Condvar = Condvar::new();

fn pool() -> MutexGuard<'static, Pool> {
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work`, which must not panic. Urgent work goes before all other.
pub(super) fn run(is_urgent: bool, work: Work) {
    // Each thread holds a whole decoded picture at times, so more cost memory that a cheap phone lacks.
    const MAX_THREADS: usize = 2;
    let mut pool = pool();
    if pool.idle <= pool.urgent.len() + pool.ahead.len() && pool.threads < MAX_THREADS {
        let thread = std::thread::Builder::new().name("macf-loader".into()).stack_size(STACK);
        pool.threads += usize::from(thread.spawn(serve).is_ok());
    }
    if pool.threads == 0 {
        drop(pool);
        return work();
    }
    if is_urgent { &mut pool.urgent } else { &mut pool.ahead }.push_back(work);
    WORK_ADDED.notify_one();
}

fn serve() {
    loop {
        let mut pool = pool();
        pool.idle += 1;
        let waited = WORK_ADDED.wait_while(pool, |pool| pool.urgent.is_empty() && pool.ahead.is_empty());
        pool = waited.unwrap_or_else(PoisonError::into_inner);
        pool.idle -= 1;
        let work = pool.urgent.pop_front().or_else(|| pool.ahead.pop_front());
        drop(pool);
        work.into_iter().for_each(|work| work());
    }
}
