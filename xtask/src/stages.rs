//! Timing the stages of a long run.

use std::thread::ScopedJoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};

/// Prints how long each stage took when it is dropped, so also after a failure.
#[derive(Default)]
pub struct Stages(Vec<(&'static str, Duration)>);

impl Stages {
    pub fn run<T>(&mut self, name: &'static str, stage: impl FnOnce() -> Result<T>) -> Result<T> {
        eprintln!("\n== {name}");
        let started = Instant::now();
        let result = stage().context(name);
        self.0.push((name, started.elapsed()));
        result
    }

    /// Waits for a stage that has run beside the last ones. Only the wait counts as its time.
    pub fn finish<T>(&mut self, name: &'static str, stage: ScopedJoinHandle<'_, Result<T>>) -> Result<T> {
        self.run(name, || stage.join().map_err(|_| anyhow!("it panicked"))?)
    }
}

impl Drop for Stages {
    fn drop(&mut self) {
        let total = ("total", self.0.iter().map(|(_, time)| *time).sum());
        eprintln!();
        for (name, time) in self.0.iter().chain([&total]) {
            eprintln!("{:3}:{:02}  {name}", time.as_secs() / 60, time.as_secs() % 60);
        }
    }
}
