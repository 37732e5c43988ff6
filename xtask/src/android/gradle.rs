//! The build that ships: cargo-ndk for the Rust, then Gradle.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Result, ensure};

use super::{inputs, shipped};
use crate::cross;
use crate::files::{fresh_folder, list};
use crate::shell::{cargo, command, is_on_path, output, root, run, target_folder};

/// Each ABI, and its Rust target.
const ABIS: [(&str, &str); 3] = [
    ("arm64-v8a", "aarch64-linux-android"),
    ("armeabi-v7a", "armv7-linux-androideabi"),
    ("x86_64", "x86_64-linux-android"),
];
const LIBRARY: &str = "libmacf_ffi.so";
const DEFAULT_TASKS: [&str; 2] = ["publishAllPublicationsToFolderRepository", ":sample:assembleRelease"];

pub fn build(arguments: &[&str]) -> Result<()> {
    let missing = missing();
    ensure!(
        missing.is_empty(),
        "the Android build needs:\n  - {}\n`cargo xtask test android` checks the code without these.",
        missing.join("\n  - ")
    );
    run(command("rustup", "target add").args(ABIS.map(|(_, target)| target)))?;
    run(&mut command("rustup", "component add rust-src"))?;
    if output(&mut cargo("ndk --version")).is_none() {
        run(&mut cargo("install --locked cargo-ndk"))?;
    }

    let generated = root().join("android/generated");
    fresh_folder(&generated)?;
    crate::host::build()?;
    inputs::write(&generated)?;

    for (abi, target) in ABIS {
        let mut ndk = cargo(&format!("ndk --platform 26 -t {abi} {} --locked -p macf-bindings", shipped::ARGUMENTS));
        let flags = format!("target.{target}.rustflags={:?}", shipped::compiler_flags()?);
        run(ndk.env("RUSTC_BOOTSTRAP", "1").args(cross::chosen_features()).args(["--config", &flags]))?;
        let folder = generated.join("jniLibs").join(abi);
        fresh_folder(&folder)?;
        fs::copy(target_folder()?.join(target).join("phone").join(LIBRARY), folder.join(LIBRARY))?;
    }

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
