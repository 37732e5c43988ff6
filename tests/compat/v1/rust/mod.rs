//! What release 0.1.0 promised to Rust programs, to callers of the command, and about stored files.

mod api;
mod cache;
mod command;
mod expected;
mod play;
mod recording;
mod server;
mod stored;

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use macf::{Backend, Gpu, Options, SoundOutput};

/// A path in this release's folder.
fn path(relative: &str) -> PathBuf {
    crate::suite_folder().join("v1").join(relative)
}

fn read(relative: &str) -> Vec<u8> {
    fs::read(path(relative)).unwrap_or_else(|error| panic!("{relative}: {error}"))
}

fn read_text(relative: &str) -> String {
    String::from_utf8(read(relative)).unwrap()
}

fn seconds(seconds: f64) -> Duration {
    Duration::from_secs_f64(seconds)
}

fn gpu() -> Gpu {
    Gpu::shared(Backend::Auto).unwrap()
}

fn options(sound: SoundOutput) -> Options {
    let mut options = Options::default();
    options.sound = sound;
    options
}

/// Repeats a step until it returns `true`. The deadline only ends a test that has already failed.
#[track_caller]
fn wait_until(what: &str, mut step: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !step() {
        assert!(Instant::now() < deadline, "timed out waiting for {what}");
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// The command, in this release's folder.
fn macf() -> Command {
    let mut command = Command::new(crate::MACF);
    command.current_dir(path("")).env("NO_PROXY", "127.0.0.1").env("no_proxy", "127.0.0.1");
    command
}

/// Runs the command with the words of `line` and then `more`. It must succeed. Returns what it printed.
#[track_caller]
fn run(line: &str, more: &[&dyn AsRef<OsStr>]) -> String {
    let output = macf().args(line.split_whitespace()).args(more).output().unwrap();
    assert!(output.status.success(), "macf {line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
