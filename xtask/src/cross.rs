//! Cargo for a phone's or a browser's target, on a machine that may lack its standard library.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::lint::lint_with;
use crate::shell::{command, output, succeeds};
use crate::system;

/// The package that the phones' libraries are built from.
pub const BINDINGS: &str = "macf-bindings";
const DEBIANS_RUST: &[&str] = &["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"];

/// Installs a standard library for the target: rustup's, or else the source of Debian's.
pub fn install(target: &str) -> Result<()> {
    if has_standard_library(target) {
        return Ok(());
    }
    let was_added = succeeds(&mut command("rustup", &format!("target add {target}")));
    if was_added { Ok(()) } else { system::install(DEBIANS_RUST) }
}

/// `cargo build` or `cargo check` of a package, through clippy. It runs at a low priority, beside the tests.
pub fn linting(action: &str, package: &str, target: &str) -> Command {
    let args = arguments(action, package, target);
    let (mut cargo, clippy) = if has_standard_library(target) {
        (command("nice", &format!("cargo {args}")), "clippy-driver")
    } else {
        (debians_cargo(&format!("{args} -Zbuild-std")), "/usr/bin/clippy-driver")
    };
    lint_with(&mut cargo, clippy);
    cargo
}

/// A cargo that can build the standard library from its source: rustup's, or else Debian's.
pub fn with_own_standard_library(action: &str, target: &str) -> Result<Command> {
    let has_source = succeeds(&mut command("rustup", "component add rust-src"));
    if !has_source {
        system::install(DEBIANS_RUST)?;
        return Ok(debians_cargo(&arguments(action, BINDINGS, target)));
    }
    let mut cargo = command("cargo", &arguments(action, BINDINGS, target));
    cargo.env("RUSTC_BOOTSTRAP", "1");
    Ok(cargo)
}

fn arguments(action: &str, package: &str, target: &str) -> String {
    format!("{action} -p {package} --quiet --locked --target {target}")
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
    match std::env::var("MACF_FEATURES") {
        Ok(names) => vec!["--no-default-features".to_owned(), format!("--features={names}")],
        Err(_) => Vec::new(),
    }
}

fn has_standard_library(target: &str) -> bool {
    output(&mut command("rustc", &format!("--print target-libdir --target {target}")))
        .is_some_and(|folder| Path::new(&folder).is_dir())
}
