//! Keeps what wgpu and the decoders log until a frame returns it.

use std::collections::VecDeque;

use macf_host::{Event, LogLevel};
use parking_lot::Mutex;

const MAX_LINES: usize = 256;

struct LogBuffer(Mutex<VecDeque<Event>>);

static LOG_BUFFER: LogBuffer = LogBuffer(Mutex::new(VecDeque::new()));

impl log::Log for LogBuffer {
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
        let mut lines = self.0.lock();
        if lines.len() == MAX_LINES {
            lines.pop_front();
        }
        lines.push_back(line);
    }

    fn flush(&self) {}
}

/// Sets the lowest level that is logged, for the whole process. Until this is called, nothing is.
#[uniffi::export]
pub fn set_log_level(level: LogLevel) {
    // It fails only when the logger is set already.
    let _ = log::set_logger(&LOG_BUFFER);
    log::set_max_level(match level {
        LogLevel::Error => log::LevelFilter::Error,
        LogLevel::Warning => log::LevelFilter::Warn,
        LogLevel::Info => log::LevelFilter::Info,
        LogLevel::Debug => log::LevelFilter::Debug,
    });
}

pub(crate) fn drain_into(events: &mut Vec<Event>) {
    events.extend(LOG_BUFFER.0.lock().drain(..));
}
