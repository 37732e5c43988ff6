//! Holding a public API against what each release promised, and against its snapshot.

pub mod rust;

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use crate::files::{list, read, write};
use crate::shell::root;

/// What to do with a snapshot that differs from the code.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Check,
    Update,
    /// Nothing: only the promises of the releases are checked.
    Ignore,
}

/// One library's API, as a tool lists it today.
pub struct Listing {
    /// What `cargo xtask api` calls it.
    pub part: &'static str,
    pub text: String,
    /// The path of its snapshot. A release has a file of the same name in its `api` folder.
    pub snapshot: &'static str,
    /// Splits such a text into statements that each hold or not by themselves.
    pub items: fn(&str) -> BTreeSet<String>,
}

impl Listing {
    /// Fails if a released item is gone, in any mode.
    pub fn compare(&self, mode: Mode) -> Result<()> {
        let (snapshot, today) = (root().join(self.snapshot), (self.items)(&self.text));
        let releases = list(&root().join("tests/compat")).into_iter().filter(|path| path.join("api").is_dir());
        for release in releases {
            let promised = release.join("api").join(snapshot.file_name().unwrap_or_default());
            let gone = difference("-", &(self.items)(&read(&promised)?), &today);
            ensure!(gone.is_empty(), "{} promises these, so bring them back:\n{gone}", promised.display());
        }
        match mode {
            Mode::Check => self.check_snapshot(&(self.items)(&read(&snapshot)?), &today),
            Mode::Update => write(&snapshot, &self.text),
            Mode::Ignore => Ok(()),
        }
    }

    fn check_snapshot(&self, before: &BTreeSet<String>, today: &BTreeSet<String>) -> Result<()> {
        let changes = difference("-", before, today) + &difference("+", today, before);
        ensure!(
            changes.is_empty(),
            "the public API differs from {}. If that is meant, run `cargo xtask api {} update`:\n{changes}",
            self.snapshot,
            self.part
        );
        Ok(())
    }
}

fn difference(sign: &str, these: &BTreeSet<String>, without: &BTreeSet<String>) -> String {
    these.difference(without).map(|item| format!("{sign} {item}\n")).collect()
}
