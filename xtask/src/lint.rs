//! Linting Rust.
//!
//! `cargo clippy` and `cargo doc` would go through every dependency once more, which takes minutes. So clippy and
//! rustdoc run as part of the build instead: cargo calls a copy of this program in place of rustc for our own crates.

use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::Result;

use crate::files::fresh_folder;
use crate::shell::{cargo, command, run, succeeds, target_folder};

const WRAPPER_NAME: &str = "lint-rustc";

pub fn install() -> Result<()> {
    let is_installed = succeeds(&mut cargo("fmt --version")) && succeeds(&mut cargo("clippy --version"));
    if !is_installed {
        run(&mut command("rustup", "component add rustfmt clippy"))?;
    }
    // A copy, since the build replaces this program.
    fresh_folder(&target_folder()?.join("lint"))?;
    fs::copy(env::current_exe()?, wrapper_path()?)?;
    Ok(())
}

pub fn format() -> Result<()> {
    for manifest in ["Cargo.toml", "tests/fuzz/Cargo.toml", "xtask/public-api/Cargo.toml"] {
        run(&mut cargo(&format!("fmt --all --check --manifest-path {manifest}")))?;
    }
    Ok(())
}

pub fn fuzz_targets() -> Result<()> {
    let mut clippy = cargo("clippy --manifest-path tests/fuzz/Cargo.toml --bins --keep-going --locked -- -D warnings");
    // Nothing is linked, so libFuzzer's C++ needn't be compiled.
    run(clippy.env("CUSTOM_LIBFUZZER_PATH", "unused/libfuzzer.a").env("CARGO_TARGET_DIR", target_folder()?))
}

/// A cargo that fails on any warning of clippy or rustdoc about what it builds. It needs [`install`].
pub fn linting_cargo(args: &str) -> Result<Command> {
    let mut cargo = cargo(args);
    lint_with(&mut cargo, wrapper_path()?);
    Ok(cargo)
}

/// Has a cargo command compile our crates with that clippy, as `cargo clippy -- -D warnings` does.
pub fn lint_with(cargo: &mut Command, driver: impl AsRef<OsStr>) {
    cargo.env("RUSTC_WORKSPACE_WRAPPER", driver).env("CLIPPY_ARGS", "-Dwarnings");
}

fn wrapper_path() -> Result<PathBuf> {
    Ok(target_folder()?.join(format!("lint/{WRAPPER_NAME}{EXE_SUFFIX}")))
}

/// If cargo called this program in place of rustc, does that job and returns its exit code.
pub fn run_as_rustc_wrapper() -> Option<ExitCode> {
    let program =
        env::current_exe().ok().filter(|program| program.file_stem().is_some_and(|name| name == WRAPPER_NAME))?;
    let args: Vec<String> = env::args().skip(1).collect();
    let mut clippy = Command::new("clippy-driver");
    clippy.args(&args);
    let mut linters = vec![clippy];
    if let Some(rustdoc) = rustdoc(&args, &program.with_file_name("doc")) {
        linters.push(rustdoc);
    }
    for mut linter in linters {
        match linter.status() {
            Ok(status) if status.success() => {}
            Ok(_) => return Some(ExitCode::FAILURE),
            Err(error) => {
                eprintln!("{linter:?}: {error}");
                return Some(ExitCode::FAILURE);
            }
        }
    }
    Some(ExitCode::SUCCESS)
}

/// The call that documents what rustc compiles with these arguments, if that is a library or a program.
fn rustdoc(args: &[String], into: &Path) -> Option<Command> {
    let is_of_type = |kind: &&str| args.windows(2).any(|pair| pair == ["--crate-type", kind]);
    let kind = ["lib", "bin"].into_iter().find(is_of_type)?;
    let source = args.iter().find(|arg| arg.ends_with(".rs"))?;
    let mut rustdoc = Command::new("rustdoc");
    rustdoc.arg(source).args(["--crate-type", kind, "-Dwarnings", "-o"]).arg(into);
    if kind == "bin" {
        rustdoc.args(["--document-private-items", "-Arustdoc::private-intra-doc-links"]);
    }
    rustdoc.args(args.iter().filter(|arg| arg.starts_with("--edition=")));
    let is_shared = |flag: &str| ["--crate-name", "--cfg", "--check-cfg", "--extern", "-L"].contains(&flag);
    rustdoc.args(args.windows(2).filter(|pair| is_shared(&pair[0])).flatten());
    Some(rustdoc)
}
