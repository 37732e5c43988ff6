//! Compiling the Rust for Android without the NDK. What it links can be inspected, but not loaded.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

use super::shipped;
use crate::files::write;
use crate::shell::{command, is_on_path, run_quietly, target_folder};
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

/// Runs a build with those features and compiler flags, and returns the folder of the target.
fn link(mut build: Command, features: &str, flags: &[&str]) -> Result<PathBuf> {
    let folder = target_folder()?.join(TARGET);
    let stubs = folder.join("stubs");
    NDK_LIBRARIES.split(' ').try_for_each(|name| write(&stubs.join(format!("lib{name}.a")), "!<arch>\n"))?;
    let (linking, libraries) =
        (format!("-Clink-args=--target={TARGET}26 -fuse-ld=lld -nostdlib"), format!("-Lnative={}", stubs.display()));
    let flags = [flags, &["-Clinker=clang", &linking, &libraries]].concat();
    build
        .args(["--no-default-features", "--features", features, "--config"])
        .arg(format!("target.{TARGET}.rustflags={flags:?}"));
    // Either variable would replace those flags. Oboe's C++ needs the NDK, and DOCS_RS skips it.
    run_quietly(build.env_remove("RUSTFLAGS").env_remove("CARGO_ENCODED_RUSTFLAGS").env("DOCS_RS", "1"))?;
    Ok(folder)
}

/// Builds the library through clippy, with and without `oboe`, and returns the two files.
pub fn lint_and_link() -> Result<Vec<PathBuf>> {
    install()?;
    let build = |(name, features): (&str, &str)| {
        // The host's build has `svg` and `3d`, so this is the one without. The flags override the profile: it never runs.
        let folder =
            link(cross::linting("build", cross::BINDINGS, TARGET), features, &["-Copt-level=0", "-Cdebuginfo=0"])?;
        let library = folder.join(format!("libmacf_ffi-{name}.so"));
        fs::copy(folder.join("debug/libmacf_ffi.so"), &library)?;
        Ok(library)
    };
    [("cpal", ""), ("oboe", "oboe")].into_iter().map(build).collect()
}

/// Builds the library as it ships, without and with its features, and holds each to its size.
pub fn measure_sizes() -> Result<()> {
    install()?;
    let flags = shipped::compiler_flags()?;
    let mut is_met = true;
    let flags: Vec<&str> = flags.iter().map(String::as_str).collect();
    for (name, features, max_size, max_gzipped) in
        [("without SVG and 3D", "", 5.0, Some(2.2)), ("with everything", "3d,svg", 7.0, None)]
    {
        let library = link(cross::with_own_standard_library(shipped::ARGUMENTS, TARGET)?, features, &flags)?
            .join("phone/libmacf_ffi.so");
        let gzipped = command("gzip", "-9 -c").arg(&library).output()?.stdout.len() as f64 / 1e6;
        let size = library.metadata()?.len() as f64 / 1e6;
        let gzip_target = max_gzipped.map_or(String::new(), |max_size| format!(", at most {max_size:.1}"));
        println!("arm64, {name}: {size:.2} MB, at most {max_size:.1}; gzipped {gzipped:.2} MB{gzip_target}");
        is_met &= size <= max_size && max_gzipped.is_none_or(|max_size| gzipped <= max_size);
    }
    ensure!(is_met, "the library is too large");
    Ok(())
}
