//! What both phones' builds take from this machine's Rust build: the generated bindings and the packed comics.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::files::{fresh_folder, list};
use crate::shell::{cargo, command, root, run, run_quietly, target_folder};
use crate::system;

/// Builds the library and the programs that the rest of this uses.
pub fn build() -> Result<()> {
    system::install(system::TO_PLAY)?;
    run(&mut cargo("build --workspace --lib --bin macf --bin macf-bindgen"))
}

pub fn folder() -> Result<PathBuf> {
    Ok(target_folder()?.join("debug"))
}

pub fn write_bindings(language: &str, into: &Path) -> Result<()> {
    fresh_folder(into)?;
    // The interface is read from symbols, which the phones' libraries are stripped of.
    let library = folder()?.join(format!("{DLL_PREFIX}macf_ffi{DLL_SUFFIX}"));
    run(command(folder()?.join("macf-bindgen"), language).arg(library).arg(into))
}

/// Packs the sample, and with `for_tests` the comics of the phones' tests too.
pub fn write_comics(into: &Path, for_tests: bool) -> Result<()> {
    fresh_folder(into)?;
    let others = list(&root().join("tests/comics")).into_iter().filter(|path| for_tests && path.is_dir());
    for project in others.chain([root().join("samples/lantern")]) {
        let comic = into.join(project.file_name().unwrap_or_default()).with_extension("macf");
        run_quietly(command(folder()?.join("macf"), "pack").arg(project).arg("-o").arg(comic))?;
    }
    Ok(())
}
