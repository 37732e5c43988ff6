//! Reporting the tests that were skipped. The test harness counts them as passed.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use crate::files::write;

/// A file to which each test that lacks its data appends a line. It is printed when dropped, so also after a failure.
pub struct SkipLog(PathBuf);

impl SkipLog {
    /// Starts an empty log.
    pub fn create(path: PathBuf) -> Result<Self> {
        write(&path, "")?;
        Ok(Self(path))
    }

    /// The environment variable that tells the tests where the log is.
    pub fn variable(&self) -> [(&str, &PathBuf); 1] {
        [("MACF_SKIP_LOG", &self.0)]
    }
}

impl Drop for SkipLog {
    fn drop(&mut self) {
        if let Some(summary) = summary(&fs::read_to_string(&self.0).unwrap_or_default()) {
            eprintln!("\n{summary}");
        }
    }
}

fn summary(log: &str) -> Option<String> {
    // A test that asks for several files reports each time.
    let mut lines: Vec<&str> = log.lines().collect();
    lines.sort_unstable();
    lines.dedup();
    if lines.is_empty() {
        return None;
    }
    Some(format!(
        "{}\nwarning: the tests above were skipped, in whole or in part; see tests/README.md",
        lines.join("\n")
    ))
}

#[cfg(test)]
mod tests {
    use super::summary;

    #[test]
    fn each_skipped_test_is_listed_once_and_a_full_run_prints_nothing() {
        let summary_of_two = summary("SKIPPED b: no data\nSKIPPED a: no data\nSKIPPED b: no data\n").unwrap();
        assert!(summary_of_two.starts_with("SKIPPED a: no data\nSKIPPED b: no data\nwarning: "), "{summary_of_two}");
        assert_eq!(summary(""), None);
    }
}
