//! A test that lacks its third-party data says so.

use std::process::{Command, Output};

use crate::support::TempFolder;

const NEEDS_DATA: &str = "panels::the_panels_of_a_real_episode_are_found";

/// Runs that test of this binary in a process that has no test data.
fn run_without_data(folder: &TempFolder, is_ci: bool) -> Output {
    let mut test = Command::new(std::env::current_exe().unwrap());
    test.args(["--exact", NEEDS_DATA]).env_remove("CI").env_remove("RUST_TEST_NOCAPTURE");
    test.env("MACF_TEST_DATA", folder.path("absent")).env("MACF_SKIP_LOG", folder.path("log"));
    if is_ci {
        test.env("CI", "true");
    }
    test.output().unwrap()
}

#[test]
fn a_test_without_its_data_is_named_on_the_terminal_and_in_the_log() {
    let folder = TempFolder::with(&[]);
    let output = run_without_data(&folder, false);
    let line = format!("SKIPPED {NEEDS_DATA}: the test data is missing from {}\n", folder.path("absent").display());
    assert!(output.status.success(), "{output:?}");
    assert_eq!(String::from_utf8(output.stderr).unwrap(), line);
    assert_eq!(std::fs::read_to_string(folder.path("log")).unwrap(), line);
}

#[test]
fn a_test_without_its_data_fails_in_ci() {
    let output = run_without_data(&TempFolder::with(&[]), true);
    assert!(!output.status.success());
    assert!(String::from_utf8(output.stdout).unwrap().contains("the test data is missing"));
}
