//! Everything that CI runs.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::shell::{cargo, command, output, run, target_folder};
use crate::system;

/// The code that only another target compiles.
const OTHER_TARGETS: [(&str, &str); 1] = [("aarch64-linux-android", "-p macf-audio --features oboe")];

pub fn test() -> Result<()> {
    system::install(&[system::TO_PLAY, system::TO_TEST].concat())?;
    run(&mut cargo("test --workspace --locked --no-fail-fast"))
}

pub fn lint() -> Result<()> {
    system::install(system::TO_PLAY)?;
    if ["fmt --version", "clippy --version"].iter().any(|args| output(&mut cargo(args)).is_none()) {
        run(&mut command("rustup", "component add rustfmt clippy"))?;
    }
    for manifest in ["Cargo.toml", "tests/fuzz/Cargo.toml"] {
        run(&mut cargo(&format!("fmt --all --check --manifest-path {manifest}")))?;
        let mut clippy = cargo(&format!(
            "clippy --manifest-path {manifest} --workspace --all-targets --keep-going --locked -- -D warnings"
        ));
        run(clippy.env("CARGO_TARGET_DIR", target_folder()?))?;
    }
    run(&mut cargo("clippy -p macf-picture --no-default-features --locked -- -D warnings"))?;
    run(cargo("doc --workspace --no-deps --locked").env("RUSTDOCFLAGS", "-D warnings"))?;
    OTHER_TARGETS.into_iter().try_for_each(|(target, what)| {
        let mut clippy = clippy_for(target)?;
        clippy.args(format!("{what} --locked --target {target} -- -D warnings").split_whitespace());
        // Oboe's C++ needs the NDK. This skips it, and its Rust side is checked all the same.
        run(clippy.env("DOCS_RS", "1").env("CARGO_TARGET_DIR", target_folder()?.join("phones")))
    })
}

/// Clippy with a standard library for the target: rustup's if it can be had, or else Debian's, from source.
fn clippy_for(target: &str) -> Result<Command> {
    const DEBIAN_CARGO: &str = "/usr/bin/cargo";
    let library = output(&mut command("rustc", &format!("--print target-libdir --target {target}")));
    let is_there = library.is_some_and(|folder| Path::new(&folder).is_dir());
    if is_there || output(&mut command("rustup", &format!("target add {target}"))).is_some() {
        return Ok(cargo("clippy"));
    }
    system::install(&["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"])?;
    let mut clippy = command("/usr/bin/cargo-clippy", "clippy -Zbuild-std");
    clippy.env("CARGO", DEBIAN_CARGO).env("RUSTC", "/usr/bin/rustc").env("RUSTC_BOOTSTRAP", "1");
    // These would lead Debian's clippy to rustup's standard library.
    for name in ["RUSTUP_HOME", "RUSTUP_TOOLCHAIN", "LD_LIBRARY_PATH"] {
        clippy.env_remove(name);
    }
    Ok(clippy)
}
