//! What goes to people: warnings, problems and progress. A comic's text can't control their terminal.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use macf::{Event, EventKind};
use macf_format::Problem;
use serde::Serialize;

/// The text with its control characters spelt out, and those that reorder a line too.
pub fn plain(text: impl Display) -> String {
    let is_special = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.to_string()
        .chars()
        .map(|c| if is_special(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// Writes a line to standard error, which may be closed.
pub fn say(label: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{label}: {}", plain(message));
}

/// Writes a value to standard output, for programs.
pub fn print_json(value: &impl Serialize) -> anyhow::Result<()> {
    Ok(writeln!(io::stdout(), "{}", serde_json::to_string_pretty(value)?)?)
}

/// Lists problems. Of one that comes again and again, only the first few places are shown.
pub fn list_problems(out: &mut dyn Write, problems: &[Problem]) -> io::Result<()> {
    const MAX_REPEATS: usize = 10;
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for problem in problems {
        let count = counts.entry(&problem.message).or_default();
        *count += 1;
        if *count <= MAX_REPEATS {
            writeln!(
                out,
                "{}: {}: {} (Table {})",
                problem.severity,
                plain(&problem.path),
                plain(&problem.message),
                problem.table
            )?;
            writeln!(out, "  mend: {}", plain(&problem.mend))?;
        }
    }
    let left_out: usize = counts.values().map(|count| count.saturating_sub(MAX_REPEATS)).sum();
    if left_out > 0 {
        writeln!(out, "... and {left_out} more of the same; `macf validate --json` lists them all")?;
    }
    Ok(())
}

/// Prints an event that is a warning. One that is an error is returned, for the caller to act on.
pub fn report_event(event: &Event) -> Result<(), macf::Error> {
    match &event.kind {
        EventKind::Warning(warning) => say("warning", warning),
        EventKind::ResourceFailed { asset, cause } => {
            say("warning", format_args!("the asset {asset:?} is left out: {cause}"))
        }
        EventKind::Error(error) => return Err(error.clone()),
        _ => {}
    }
    Ok(())
}

/// A progress bar that shows only on a terminal, and only once the work has turned out to be long.
pub struct Progress {
    bar: ProgressBar,
    hidden_since: Option<Instant>,
}

impl Progress {
    pub fn new(label: &'static str) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% ({eta} left)");
        let bar = ProgressBar::hidden()
            .with_message(label)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Self { bar, hidden_since: Some(Instant::now()) }
    }

    pub fn set(&mut self, done: u64, total: u64) {
        if self.hidden_since.is_some_and(|since| since.elapsed() > Duration::from_millis(300)) {
            self.hidden_since = None;
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_length(total);
        self.bar.set_position(done);
    }

    /// For the libraries, which count resources.
    pub fn counter(label: &'static str) -> impl FnMut(usize, usize) {
        let mut progress = Self::new(label);
        move |done, total| progress.set(done as u64, total as u64)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
