use std::io::{self, Write};

use anyhow::{Context, Result};
use macf_format::{Limits, Problem};
use macf_project::{Error, PackOptions, Project};
use serde::Serialize;

use crate::args::Validate;
use crate::error::Reported;
use crate::remote::Changed;
use crate::terminal::{Progress, list_problems, plain, print_json};

#[derive(Serialize)]
struct Report {
    valid: bool,
    errors: usize,
    warnings: usize,
    problems: Vec<Entry>,
}

/// A file that can't be read has one entry, with no table or mend, and with its line and column if it has them.
#[derive(Default, Serialize)]
struct Entry {
    severity: String,
    path: String,
    table: Option<&'static str>,
    message: String,
    mend: Option<String>,
    line: Option<u64>,
    column: Option<u64>,
}

pub fn run(args: &Validate) -> Result<()> {
    let problems = match find_problems(args) {
        Err(error) if args.json && !error.is::<Changed>() => {
            print_json(&Report { valid: false, errors: 1, warnings: 0, problems: vec![unreadable(&error)] })?;
            return Err(error);
        }
        other => other?,
    };
    let errors = problems.iter().filter(|problem| problem.is_error()).count();
    let warnings = problems.len() - errors;
    let valid = errors == 0 && (warnings == 0 || !args.strict);
    let printed = if args.json {
        print_json(&Report { valid, errors, warnings, problems: problems.into_iter().map(entry).collect() })
    } else {
        print(&args.input.name(), &problems, errors).map_err(Into::into)
    };
    if valid { printed } else { Err(Reported.into()) }
}

fn find_problems(args: &Validate) -> Result<Vec<Problem>> {
    let mut progress = Progress::counter("checking");
    if args.input.file.is_dir() {
        return match Project::open(&args.input.file, &PackOptions::default(), &mut progress) {
            Ok(Project { warnings: problems, .. }) | Err(Error::Problems(problems)) => Ok(problems),
            Err(error) => Err(error.into()),
        };
    }
    let comic = args.input.open_uncached()?;
    let validate = |archive| match macf_project::validate(&archive, &Limits::default(), &mut progress) {
        Err(Error::Format(error)) => Err(error.into()),
        other => Ok(other?),
    };
    comic.complete_archive().and_then(validate).with_context(|| args.input.name())
}

fn print(name: &str, problems: &[Problem], errors: usize) -> io::Result<()> {
    let mut out = io::stdout().lock();
    list_problems(&mut out, problems)?;
    let count = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    match problems.len() {
        0 => writeln!(out, "{}: valid", plain(name)),
        all => writeln!(out, "{}: {}, {}", plain(name), count(errors, "error"), count(all - errors, "warning")),
    }
}

fn entry(problem: Problem) -> Entry {
    let Problem { severity, path, table, message, mend, .. } = problem;
    Entry { severity: severity.to_string(), path, table: Some(table), message, mend: Some(mend), ..Entry::default() }
}

fn unreadable(error: &anyhow::Error) -> Entry {
    let (line, column) = match error.downcast_ref() {
        Some(macf_format::Error::Syntax { line, column, .. }) => (Some(*line), Some(*column)),
        _ => (None, None),
    };
    Entry {
        severity: "error".into(),
        path: "$".into(),
        message: error.root_cause().to_string(),
        line,
        column,
        ..Entry::default()
    }
}
