//! The build that ships: cargo-ndk for the Rust, then Gradle.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Result, ensure};

use super::inputs;
use crate::files::{find, fresh_folder, list};
use crate::shell::{cargo, command, is_on_path, output, root, run};

/// Each ABI, and its Rust target.
const ABIS: [(&str, &str); 3] = [
    ("arm64-v8a", "aarch64-linux-android"),
    ("armeabi-v7a", "armv7-linux-androideabi"),
    ("x86_64", "x86_64-linux-android"),
];
const DEFAULT_TASKS: [&str; 2] = ["publishAllPublicationsToFolderRepository", ":sample:assembleRelease"];

pub fn build(arguments: &[&str]) -> Result<()> {
    let missing = missing();
    ensure!(
        missing.is_empty(),
        "the Android build needs:\n  - {}\n`cargo xtask test android` checks the code without these.",
        missing.join("\n  - ")
    );
    run(command("rustup", "target add").args(ABIS.map(|(_, target)| target)))?;
    if output(&mut cargo("ndk --version")).is_none() {
        run(&mut cargo("install --locked cargo-ndk"))?;
    }

    let generated = root().join("android/generated");
    fresh_folder(&generated)?;
    crate::host::build()?;
    inputs::write(&generated)?;

    let mut ndk = cargo("ndk --platform 26 -o android/generated/jniLibs");
    ndk.args(ABIS.iter().flat_map(|(abi, _)| ["-t", abi]));
    run(ndk
        .args(["build", "--locked", "--profile", "phone", "-p", "macf-bindings"])
        .args(crate::cross::chosen_features()))?;
    // cargo-ndk copies the shared library of every crate that has one.
    let libraries = find(&generated.join("jniLibs"), "so");
    libraries.iter().filter(|library| !library.ends_with("libmacf_ffi.so")).try_for_each(fs::remove_file)?;

    let mut gradle = command(if cfg!(windows) { "gradle.bat" } else { "gradle" }, "--project-dir android");
    run(gradle.args(if arguments.is_empty() { &DEFAULT_TASKS } else { arguments }))?;
    if arguments.is_empty() {
        println!("The libraries are in android/build/repository, and the app in android/sample/build/outputs/apk");
    }
    Ok(())
}

fn missing() -> Vec<&'static str> {
    let folder_in = |names: &[&str]| names.iter().filter_map(env::var_os).map(PathBuf::from).find(|it| it.is_dir());
    let sdk = folder_in(&["ANDROID_HOME", "ANDROID_SDK_ROOT"]);
    let has_ndk = folder_in(&["ANDROID_NDK_HOME", "ANDROID_NDK_ROOT"]).is_some()
        || sdk.as_ref().is_some_and(|sdk| !list(&sdk.join("ndk")).is_empty());
    let needs = [
        (sdk.is_some(), "the Android SDK, with ANDROID_HOME set to its folder"),
        (has_ndk, "the NDK, r28 or later: install it with the SDK's manager, or set ANDROID_NDK_HOME"),
        (is_on_path("gradle"), "Gradle 9.6 or later on the path, and a JDK 17 or later for it"),
        (is_on_path("rustup"), "rustup, for the phones' standard libraries"),
    ];
    needs.into_iter().filter_map(|(is_there, what)| (!is_there).then_some(what)).collect()
}
