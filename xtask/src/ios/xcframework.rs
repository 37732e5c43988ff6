//! The build that ships: a static library for devices and one for simulators, in an XCFramework.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::{TARGET, generate, package};
use crate::files::fresh_folder;
use crate::host;
use crate::shell::{cargo, command, is_on_path, output, run, target_folder};

const SIMULATORS: [&str; 2] = ["aarch64-apple-ios-sim", "x86_64-apple-ios"];
const LIBRARY: &str = "libmacf_ffi.a";

pub fn build() -> Result<()> {
    let missing = missing();
    ensure!(
        missing.is_empty(),
        "the iOS build needs:\n  - {}\nOn Linux, `cargo xtask test ios` checks the code without these.",
        missing.join("\n  - ")
    );
    run(command("rustup", "target add").arg(TARGET).args(SIMULATORS))?;
    let (generated, work) = (package().join("Generated"), target_folder()?.join("xcframework"));
    [&generated, &work].into_iter().try_for_each(|folder| fresh_folder(folder))?;

    host::build()?;
    // Xcode copies the headers of all XCFrameworks to one folder, where two module maps would collide.
    let headers = work.join("headers");
    generate(&headers.join("MacfFFI"))?;

    let simulators = work.join(LIBRARY);
    let slices: Vec<PathBuf> = SIMULATORS.into_iter().map(static_library).collect::<Result<_>>()?;
    run(command("lipo", "-create").args(slices).arg("-output").arg(&simulators))?;
    let mut create = command("xcodebuild", "-create-xcframework");
    for library in [static_library(TARGET)?, simulators] {
        create.arg("-library").arg(library).arg("-headers").arg(&headers);
    }
    run(create.arg("-output").arg(generated.join("MacfFFI.xcframework")))?;
    println!("The package in ios is ready to be added to an app");
    Ok(())
}

fn static_library(target: &str) -> Result<PathBuf> {
    let args = format!("rustc --locked --profile phone -p macf-bindings --crate-type staticlib --target {target}");
    run(cargo(&args).args(crate::cross::chosen_features()).env("IPHONEOS_DEPLOYMENT_TARGET", "15.0"))?;
    Ok(target_folder()?.join(target).join("phone").join(LIBRARY))
}

fn missing() -> Vec<&'static str> {
    let has_sdk = |name: &str| output(&mut command("xcrun", &format!("--sdk {name} --show-sdk-path"))).is_some();
    let needs = [
        (cfg!(target_os = "macos"), "a Mac, since Apple's SDKs run nowhere else"),
        (has_sdk("iphoneos") && has_sdk("iphonesimulator"), "Xcode 16 or later with iOS, chosen with `xcode-select`"),
        (is_on_path("rustup"), "rustup, for the phones' standard libraries"),
    ];
    needs.into_iter().filter_map(|(is_there, what)| (!is_there).then_some(what)).collect()
}
