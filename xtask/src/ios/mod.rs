//! The iOS package: its real build, and its checks on Linux.

mod toolchain;
pub mod xcframework;

use std::path::{Path, PathBuf};
use std::{fs, thread};

use anyhow::{Result, ensure};
use toolchain::swift;

use crate::files::{find, fresh_folder, write};
use crate::shell::{root, run, run_quietly, target_folder};
use crate::stages::Stages;
use crate::{cross, host};

const TARGET: &str = "aarch64-apple-ios";
const OUR_SWIFT: [&str; 4] = ["Package.swift", "Sources", "Tests", "Sample"];

/// Installs what [`test()`] needs.
pub fn install() -> Result<()> {
    cross::install(TARGET)?;
    toolchain::install()
}

/// Runs every check. The host's Rust must be built.
pub fn test(stages: &mut Stages) -> Result<()> {
    thread::scope(|scope| {
        let rust = scope.spawn(lint_rust);
        stages.run("iOS: parse and lint the Swift", lint_swift)?;
        stages.run("iOS: swift test", || test_on_linux("."))?;
        stages.run("iOS: compatibility programs", compat_on_linux)?;
        stages.finish("iOS: lint the Rust", rust)
    })
}

pub fn lint_rust() -> Result<()> {
    cross::install(TARGET)?;
    run_quietly(&mut cross::linting("check", cross::BINDINGS, TARGET))
}

/// Runs the tests whose names match a regular expression.
pub fn swift_test(filter: &str) -> Result<()> {
    toolchain::install()?;
    host::build()?;
    test_on_linux(filter)
}

/// Runs the frozen programs of tests/compat.
pub fn swift_compat() -> Result<()> {
    toolchain::install()?;
    host::build()?;
    compat_on_linux()
}

pub fn format() -> Result<()> {
    toolchain::install()?;
    run(swift("swift format --in-place --recursive")?.args(OUR_SWIFT))
}

fn lint_swift() -> Result<()> {
    run(swift("swift format lint --strict --recursive")?.args(OUR_SWIFT))?;
    // The parser reads what `#if canImport` leaves out too.
    let sources = OUR_SWIFT.iter().flat_map(|folder| find(&package().join(folder), "swift"));
    run_quietly(swift("swiftc -frontend -parse -swift-version 6")?.args(sources))
}

fn test_on_linux(filter: &str) -> Result<()> {
    run_tests(&["-Xswiftc", "-warnings-as-errors", "--filter", filter], "swift")
}

/// Warnings pass here, so that a deprecation never forces an edit of a frozen file.
fn compat_on_linux() -> Result<()> {
    run_tests(&["--package-path", "../tests/compat"], "swift-compat")
}

fn run_tests(arguments: &[&str], scratch_folder: &str) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "this runs on Linux. On a Mac, docs/ios.md says how to test in a simulator");
    generate(&package().join("Generated/MacfFFI"))?;
    let libraries = host::folder()?;
    let mut test = swift("swift test --scratch-path")?;
    test.arg(target_folder()?.join(scratch_folder)).args(arguments);
    for flag in ["-L", "-rpath"] {
        test.args(["-Xlinker", flag, "-Xlinker"]).arg(&libraries);
    }
    run(&mut test)
}

fn package() -> PathBuf {
    root().join("ios")
}

/// Writes the package's generated Swift and comics, and into `headers` what describes the library.
fn generate(headers: &Path) -> Result<()> {
    let generated = package().join("Generated");
    let swift = generated.join("MacfCore");
    host::write_bindings("swift", &swift)?;
    host::write_comics(&generated.join("Comics"), true)?;
    fresh_folder(headers)?;
    fs::copy(swift.join("MacfFFI.h"), headers.join("MacfFFI.h"))?;
    // UniFFI's own names modules that only some toolchains have.
    write(&headers.join("module.modulemap"), "module MacfFFI {\n    header \"MacfFFI.h\"\n    export *\n}\n")?;
    Ok(["MacfFFI.h", "MacfFFI.modulemap"].into_iter().try_for_each(|name| fs::remove_file(swift.join(name)))?)
}
