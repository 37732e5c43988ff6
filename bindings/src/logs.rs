//! Keeps what wgpu and the decoders log until a frame takes it along.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Event;

const MAX_LINES: usize = 256;

/// How much a line of the log matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, uniffi::Enum)]
pub enum LogLevel {
    /// Something failed.
    Error,
    /// Something is doubtful.
    Warning,
    /// What is worth knowing, such as the GPU in use.
    Info,
    /// The rest.
    Debug,
}

struct Lines(Mutex<VecDeque<Event>>);

static LINES: Lines = Lines(Mutex::new(VecDeque::new()));

impl Lines {
    fn lock(&self) -> MutexGuard<'_, VecDeque<Event>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl log::Log for Lines {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        let level = match record.level() {
            log::Level::Error => LogLevel::Error,
            log::Level::Warn => LogLevel::Warning,
            log::Level::Info => LogLevel::Info,
            log::Level::Debug | log::Level::Trace => LogLevel::Debug,
        };
        let line = Event::Log { level, text: format!("{}: {}", record.target(), record.args()) };
        let mut lines = self.lock();
        if lines.len() == MAX_LINES {
            lines.pop_front();
        }
        lines.push_back(line);
    }

    fn flush(&self) {}
}

/// Sets the least level that is logged, for the whole process. Until this is called, nothing is.
#[uniffi::export]
pub fn set_log_level(level: LogLevel) {
    // It fails only when the logger is set already.
    let _ = log::set_logger(&LINES);
    log::set_max_level(match level {
        LogLevel::Error => log::LevelFilter::Error,
        LogLevel::Warning => log::LevelFilter::Warn,
        LogLevel::Info => log::LevelFilter::Info,
        LogLevel::Debug => log::LevelFilter::Debug,
    });
}

pub(crate) fn take(events: &mut Vec<Event>) {
    events.extend(LINES.lock().drain(..));
}
