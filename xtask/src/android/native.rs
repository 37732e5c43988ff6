//! Compiling the Rust for Android without the NDK. What it links can be inspected, but not loaded.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use crate::files::write;
use crate::shell::{is_on_path, run_quietly, target_folder};
use crate::{cross, system};

const TARGET: &str = "aarch64-linux-android";
/// Empty archives stand in for these, and their symbols stay undefined.
const NDK_LIBRARIES: &str = "aaudio android c dl log m mediandk nativewindow unwind";

pub fn install() -> Result<()> {
    if !["clang", "ld.lld", "readelf"].into_iter().all(is_on_path) {
        system::install(&["clang", "lld", "binutils"])?;
    }
    cross::install(TARGET)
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
        let mut build = cross::linting("build", TARGET);
        build
            .args(["--no-default-features", "--features", features, "--config"])
            .arg(format!("target.{TARGET}.rustflags={flags:?}"));
        // Either variable would replace those flags. Oboe's C++ needs the NDK, and DOCS_RS skips it.
        run_quietly(build.env_remove("RUSTFLAGS").env_remove("CARGO_ENCODED_RUSTFLAGS").env("DOCS_RS", "1"))?;
        let library = folder.join(format!("libmacf_ffi-{name}.so"));
        fs::copy(folder.join("debug/libmacf_ffi.so"), &library)?;
        Ok(library)
    };
    [("cpal", ""), ("oboe", "oboe")].into_iter().map(link).collect()
}
