//! Other players, from PyPI. They go into the target folder, where the tests and the benchmarks look for them.

use std::path::PathBuf;

use anyhow::Result;

use crate::shell::{command, run_quietly, succeeds, target_folder};
use crate::system;

/// The engine of dotLottie.
const THORVG: (&str, &str) = ("thorvg_python", "1.1.3");
const SKIA: [(&str, &str); 2] = [("skia_python", "144.1"), ("moderngl", "5.13.0")];

/// Installs the player that the tests compare imported animations with.
pub fn for_tests() -> Result<()> {
    install("thorvg", &[THORVG], "--no-deps").map(drop)
}

/// Installs the players that the benchmarks compare with, and returns their folder.
pub fn for_benchmarks() -> Result<PathBuf> {
    // They load GL by the names that only these packages have.
    system::install(&["libegl-dev", "libgl-dev", "libfontconfig1"])?;
    install("peers", &[&[THORVG], &SKIA[..]].concat(), "")
}

fn install(folder: &str, packages: &[(&str, &str)], options: &str) -> Result<PathBuf> {
    let folder = target_folder()?.join(folder);
    if !succeeds(&mut command("python3", "-m pip --version")) {
        system::install(&["python3-pip"])?;
    }
    if !packages.iter().all(|(name, version)| folder.join(format!("{name}-{version}.dist-info")).is_dir()) {
        let mut pip = command("python3", &format!("-m pip install --upgrade {options} --only-binary :all: --target"));
        run_quietly(pip.arg(&folder).args(packages.iter().map(|(name, version)| format!("{name}=={version}"))))?;
    }
    Ok(folder)
}
