//! Compiling the Rust for Android without the NDK. What it links can be inspected, but not loaded.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::files::write;
use crate::lint::lint_with;
use crate::shell::{command, is_on_path, output, run_quietly, target_folder};
use crate::system;

const TARGET: &str = "aarch64-linux-android";
/// Empty archives stand in for these, and their symbols stay undefined.
const NDK_LIBRARIES: &str = "aaudio android c dl log m mediandk nativewindow unwind";

pub fn install() -> Result<()> {
    if !["clang", "ld.lld", "readelf"].into_iter().all(is_on_path) {
        system::install(&["clang", "lld", "binutils"])?;
    }
    if !has_standard_library() && output(&mut command("rustup", &format!("target add {TARGET}"))).is_none() {
        system::install(&["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"])?;
    }
    Ok(())
}

/// Builds the library through clippy, with and without `oboe`, and gives the two files.
pub fn lint_and_link() -> Result<Vec<PathBuf>> {
    install()?;
    let folder = target_folder()?.join(TARGET);
    let stubs = folder.join("stubs");
    NDK_LIBRARIES.split(' ').try_for_each(|name| write(&stubs.join(format!("lib{name}.a")), "!<arch>\n"))?;
    let flags = [
        // These override the profile: the code never runs.
        "-Copt-level=0".into(),
        "-Cdebuginfo=0".into(),
        "-Clinker=clang".into(),
        format!("-Clink-args=--target={TARGET}26 -fuse-ld=lld -nostdlib"),
        format!("-Lnative={}", stubs.display()),
    ];
    let link = |(name, features): (&str, &str)| {
        // The host's build has `svg`, so this is the one without it.
        let mut build = linting_build();
        build.args(["-p", "macf-bindings", "--quiet", "--locked", "--target", TARGET, "--no-default-features"]);
        build.args(["--features", features, "--config"]).arg(format!("target.{TARGET}.rustflags={flags:?}"));
        // Either variable would replace those flags. Oboe's C++ needs the NDK, and DOCS_RS skips it.
        run_quietly(build.env_remove("RUSTFLAGS").env_remove("CARGO_ENCODED_RUSTFLAGS").env("DOCS_RS", "1"))?;
        let library = folder.join(format!("libmacf_ffi-{name}.so"));
        fs::copy(folder.join("debug/libmacf_ffi.so"), &library)?;
        Ok(library)
    };
    [("cpal", ""), ("oboe", "oboe")].into_iter().map(link).collect()
}

fn has_standard_library() -> bool {
    output(&mut command("rustc", &format!("--print target-libdir --target {TARGET}")))
        .is_some_and(|folder| Path::new(&folder).is_dir())
}

/// `cargo build` with a standard library for the target: rustup's, or else Debian's, from source. It gives way
/// to the tests that run beside it.
fn linting_build() -> Command {
    if has_standard_library() {
        let mut build = command("nice", "cargo build");
        lint_with(&mut build, "clippy-driver");
        return build;
    }
    let mut build = command("nice", "/usr/bin/cargo build -Zbuild-std");
    lint_with(&mut build, "/usr/bin/clippy-driver");
    build.env("RUSTC", "/usr/bin/rustc").env("RUSTC_BOOTSTRAP", "1");
    // These would lead Debian's clippy to rustup's standard library.
    for name in ["CARGO", "RUSTUP_HOME", "RUSTUP_TOOLCHAIN", "LD_LIBRARY_PATH"] {
        build.env_remove(name);
    }
    build
}
