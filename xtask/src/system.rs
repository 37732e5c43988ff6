//! Installing Debian packages. On other systems it says what is needed.

use std::process::Command;
use std::sync::Mutex;

use anyhow::{Context, Result};

use crate::shell::{command, output, run, succeeds};

pub const TO_PLAY: &[&str] = &[
    // To build.
    "build-essential",
    "pkg-config",
    "libasound2-dev",
    // Vulkan and GL, on the CPU where there is no GPU.
    "mesa-vulkan-drivers",
    "libvulkan1",
    "libegl1",
    "libgles2",
    "libgl1-mesa-dri",
    // What a window loads at run time on X11.
    "libx11-xcb1",
    "libxcursor1",
    "libxi6",
    "libxkbcommon-x11-0",
];

pub const TO_TEST: &[&str] = &[
    // A display, and a way to move its mouse.
    "xvfb",
    "xdotool",
    "x11-apps",
    // A sound device to record from.
    "pulseaudio",
    "pulseaudio-utils",
    "libasound2-plugins",
    // Independent decoders to compare with.
    "ffmpeg",
    "imagemagick",
    "librsvg2-bin",
    "fonts-dejavu-core",
    "libo3dgc-dev",
    // An independent validator for the JSON Schema.
    "python3-jsonschema",
];

pub const APT_GET: &str = "env DEBIAN_FRONTEND=noninteractive apt-get -qq -o Acquire::Retries=3";

/// A command that goes through `sudo` unless this is root.
pub fn as_root(line: &str) -> Command {
    let is_root = output(&mut command("id", "-u")).is_some_and(|user| user == "0");
    command(if is_root { "env" } else { "sudo" }, line)
}

/// Installs those of the packages that are missing.
pub fn install(packages: &[&str]) -> Result<()> {
    if !succeeds(&mut command("dpkg-query", "--version")) {
        if cfg!(target_os = "linux") {
            eprintln!(
                "this is not Debian; make sure that you have the equivalents of these packages: {}",
                packages.join(" ")
            );
        }
        return Ok(());
    }
    let is_installed = |package: &str| {
        output(command("dpkg-query", "--show --showformat=${db:Status-Status},").arg(package))
            .is_some_and(|statuses| statuses.split(',').any(|status| status == "installed"))
    };
    let missing: Vec<&str> = packages.iter().copied().filter(|package| !is_installed(package)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    // Only one apt can run at a time.
    static APT: Mutex<()> = Mutex::new(());
    let _guard = APT.lock();
    let apt = |args: &str| run(&mut as_root(&format!("{APT_GET} {args}")));
    // One unreachable source fails the update, and the packages may well come from another.
    if let Err(error) = apt("update") {
        eprintln!("warning: {error}");
    }
    let names = missing.join(" ");
    apt(&format!("install -y --no-install-recommends {names}"))
        .with_context(|| format!("install these by hand: {names}"))
}
