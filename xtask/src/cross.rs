//! Cargo for a phone's target, on a machine that may lack its standard library.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::lint::lint_with;
use crate::shell::{command, output};
use crate::system;

/// Gets a standard library for the target: rustup's, or else the source of Debian's.
pub fn install(target: &str) -> Result<()> {
    if has_standard_library(target) || output(&mut command("rustup", &format!("target add {target}"))).is_some() {
        return Ok(());
    }
    system::install(&["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"])
}

/// `cargo build` or `cargo check` of the bindings, through clippy. It gives way to the tests that run beside it.
pub fn linting(action: &str, target: &str) -> Command {
    let mut cargo = bindings(action, target);
    lint_with(&mut cargo, if has_standard_library(target) { "clippy-driver" } else { "/usr/bin/clippy-driver" });
    cargo
}

/// The same, with no linter.
pub fn bindings(action: &str, target: &str) -> Command {
    let args = format!("{action} -p macf-bindings --quiet --locked --target {target}");
    if has_standard_library(target) {
        return command("nice", &format!("cargo {args}"));
    }
    let mut cargo = command("nice", &format!("/usr/bin/cargo {args} -Zbuild-std"));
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
