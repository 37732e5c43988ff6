//! What either Android build needs from the host's Rust: the generated Kotlin and the packed comics.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::Path;

use anyhow::Result;

use crate::files::{fresh_folder, list};
use crate::shell::{cargo, command, root, run, target_folder};
use crate::system;

/// Builds the library and the programs that [`write`] uses.
pub fn build() -> Result<()> {
    system::install(system::TO_PLAY)?;
    run(&mut cargo("build --workspace --lib --bin macf --bin macf-bindgen"))
}

/// Writes the folders `bindings`, `assets` (the sample's) and `test-assets`.
pub fn write(folder: &Path) -> Result<()> {
    let host = target_folder()?.join("debug");
    let [bindings, assets, test_assets] = ["bindings", "assets", "test-assets"].map(|name| folder.join(name));
    [&bindings, &assets, &test_assets].into_iter().try_for_each(|folder| fresh_folder(folder))?;

    // The interface is read from symbols, which the phones' libraries are stripped of.
    let library = host.join(format!("{DLL_PREFIX}macf_ffi{DLL_SUFFIX}"));
    run(command(host.join("macf-bindgen"), "kotlin").arg(library).arg(bindings))?;

    let pack = |project: &Path, into: &Path| {
        let comic = into.join(project.file_name().unwrap_or_default()).with_extension("macf");
        run(command(host.join("macf"), "pack").arg(project).arg("-o").arg(comic))
    };
    let sample = root().join("samples/lantern");
    pack(&sample, &assets)?;
    pack(&sample, &test_assets)?;
    let test_comics = list(&root().join("android/macf/src/testComics"));
    test_comics.iter().filter(|path| path.is_dir()).try_for_each(|project| pack(project, &test_assets))
}
