//! Cargo for a phone's target, on a machine that may lack its standard library.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::lint::lint_with;
use crate::shell::{command, output};
use crate::system;

const DEBIANS_RUST: &[&str] = &["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"];

/// Gets a standard library for the target: rustup's, or else the source of Debian's.
pub fn install(target: &str) -> Result<()> {
    if has_standard_library(target) || output(&mut command("rustup", &format!("target add {target}"))).is_some() {
        return Ok(());
    }
    system::install(DEBIANS_RUST)
}

/// `cargo build` or `cargo check` of the bindings, through clippy. It gives way to the tests that run beside it.
pub fn linting(action: &str, target: &str) -> Command {
    let args = for_bindings(action, target);
    let (mut cargo, clippy) = match has_standard_library(target) {
        true => (command("nice", &format!("cargo {args}")), "clippy-driver"),
        false => (debians_cargo(&format!("{args} -Zbuild-std")), "/usr/bin/clippy-driver"),
    };
    lint_with(&mut cargo, clippy);
    cargo
}

/// A cargo that can build the standard library from its source: rustup's, or else Debian's.
pub fn with_own_standard_library(action: &str, target: &str) -> Result<Command> {
    if output(&mut command("rustup", "component add rust-src")).is_none() {
        return system::install(DEBIANS_RUST).map(|()| debians_cargo(&for_bindings(action, target)));
    }
    let mut cargo = command("cargo", &for_bindings(action, target));
    cargo.env("RUSTC_BOOTSTRAP", "1");
    Ok(cargo)
}

fn for_bindings(action: &str, target: &str) -> String {
    format!("{action} -p macf-bindings --quiet --locked --target {target}")
}

fn debians_cargo(args: &str) -> Command {
    let mut cargo = command("nice", &format!("/usr/bin/cargo {args}"));
    cargo.env("RUSTC", "/usr/bin/rustc").env("RUSTC_BOOTSTRAP", "1");
    // These would lead Debian's clippy to rustup's standard library.
    for name in ["CARGO", "RUSTUP_HOME", "RUSTUP_TOOLCHAIN", "LD_LIBRARY_PATH"] {
        cargo.env_remove(name);
    }
    cargo
}

/// The arguments that choose the cargo features of a library that ships: those in `MACF_FEATURES`, if that is set.
pub fn chosen_features() -> Vec<String> {
    let chosen = std::env::var("MACF_FEATURES").ok();
    chosen.into_iter().flat_map(|names| ["--no-default-features".to_owned(), format!("--features={names}")]).collect()
}

fn has_standard_library(target: &str) -> bool {
    output(&mut command("rustc", &format!("--print target-libdir --target {target}")))
        .is_some_and(|folder| Path::new(&folder).is_dir())
}
