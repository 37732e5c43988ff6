//! What goes to people: warnings, problems and progress. A comic's text can't steer their terminal.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use macf::{Event, EventKind};
use macf_format::Problem;

/// The text with its control characters spelt out, and those that reorder a line too.
pub fn plain(text: impl Display) -> String {
    let steers = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.to_string().chars().map(|c| if steers(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// Writes a line to standard error, which may be closed.
pub fn say(label: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{label}: {}", plain(message));
}

/// Lists problems. Of one that comes again and again, only the first few places are shown.
pub fn list_problems(out: &mut dyn Write, problems: &[Problem]) -> io::Result<()> {
    const MAX_ALIKE: usize = 10;
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for problem in problems {
        let count = counts.entry(&problem.message).or_default();
        *count += 1;
        if *count <= MAX_ALIKE {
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
    let left_out: usize = counts.values().map(|count| count.saturating_sub(MAX_ALIKE)).sum();
    if left_out > 0 {
        writeln!(out, "... and {left_out} more of the same; `macf validate --json` lists them all")?;
    }
    Ok(())
}

/// Says what a player's event has to say, and gives an error back for the caller to act on.
pub fn tell(event: &Event) -> Result<(), macf::Error> {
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
    pub fn new(doing: &'static str) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% ({eta} left)");
        let bar = ProgressBar::hidden()
            .with_message(doing)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Self { bar, hidden_since: Some(Instant::now()) }
    }

    pub fn set(&mut self, done: u64, total: u64) {
        if self.hidden_since.take_if(|since| since.elapsed() > Duration::from_millis(300)).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_length(total);
        self.bar.set_position(done);
    }

    /// For the libraries, which count resources.
    pub fn counter(doing: &'static str) -> impl FnMut(usize, usize) {
        let mut progress = Self::new(doing);
        move |done, total| progress.set(done as u64, total as u64)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
