//! Running other programs.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// The root of the checkout. It is read at run time, since one build of this may serve several checkouts.
pub fn root() -> PathBuf {
    let manifest = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
    Path::new(&manifest).parent().map(Path::to_owned).unwrap_or_default()
}

/// The folder that cargo builds into: this program is in its `debug`.
pub fn target_folder() -> Result<PathBuf> {
    Ok(env::current_exe()?.ancestors().nth(2).context("xtask is not in a target folder")?.to_owned())
}

/// A command in the root of the checkout, with arguments that hold no spaces.
pub fn command(program: impl AsRef<OsStr>, args: &str) -> Command {
    let mut command = Command::new(program);
    command.args(args.split_whitespace()).current_dir(root());
    // Build scripts watch these, so inheriting ours would rebuild what a plain `cargo` has just built.
    let is_ours = |name: &str| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_");
    for (name, _) in env::vars_os() {
        if name.to_str().is_some_and(is_ours) {
            command.env_remove(name);
        }
    }
    command
}

pub fn cargo(args: &str) -> Command {
    command(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()), args)
}

pub fn run(command: &mut Command) -> Result<()> {
    let line = command_line(command);
    eprintln!("$ {line}");
    let status = command.status().with_context(|| format!("`{line}` can't be started"))?;
    ensure!(status.success(), "`{line}` failed");
    Ok(())
}

/// Runs a command, and shows nothing of it unless it fails.
pub fn run_quietly(command: &mut Command) -> Result<()> {
    printed_by(command).map(drop)
}

/// What a command prints. If it fails, the error has all of its output.
pub fn printed_by(command: &mut Command) -> Result<String> {
    let line = command_line(command);
    let output = command.output().with_context(|| format!("`{line}` can't be started"))?;
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    ensure!(output.status.success(), "`{line}` failed:\n{stdout}{stderr}");
    Ok(stdout.trim().to_owned())
}

/// What a command prints, if it can be started and succeeds.
pub fn output(command: &mut Command) -> Option<String> {
    printed_by(command).ok()
}

/// Runs a command quietly, and returns whether it could be started and succeeded.
pub fn succeeds(command: &mut Command) -> bool {
    printed_by(command).is_ok()
}

pub fn is_on_path(program: &str) -> bool {
    let names = ["", ".exe", ".bat"].map(|suffix| format!("{program}{suffix}"));
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .any(|folder| names.iter().any(|name| folder.join(name).is_file()))
}

/// The command as it would be typed, cut short if it is long.
fn command_line(command: &Command) -> String {
    const MAX_CHARACTERS: usize = 300;
    let program = Path::new(command.get_program()).file_name().unwrap_or_default();
    let words: Vec<_> = [program].into_iter().chain(command.get_args()).map(OsStr::to_string_lossy).collect();
    let line = words.join(" ");
    match line.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{} ...", &line[..end]),
        None => line,
    }
}
