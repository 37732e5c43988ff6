//! How the library that ships is made small. `docs/performance.md` has what that saves and costs.
//!
//! The `-Z` options need `RUSTC_BOOTSTRAP=1` on a stable compiler.

use std::env;
use std::path::PathBuf;

use anyhow::Result;

use crate::files::list;
use crate::shell::{cargo, run_quietly};

/// For cargo. It leaves out link-time optimisation, without a word, when it builds an rlib beside the shared library.
/// The standard library is built without its reader of debug information, which a stripped library has none of.
pub const ARGUMENTS: &str = "rustc --profile phone --crate-type cdylib -Zbuild-std -Zbuild-std-features=panic-unwind";

pub fn compiler_flags() -> Result<Vec<String>> {
    let for_size = [
        // A panic keeps its message, and loses its file and line.
        "-Zlocation-detail=none",
        // A derived `Debug` prints only the name of its type or variant.
        "-Zfmt-debug=shallow",
        // A function that a panic can pass through still gets its table.
        "-Cforce-unwind-tables=no",
        // Each piece of code that is shared out costs about 30 bytes of tables.
        "-Cllvm-args=-outliner-benefit-threshold=40",
    ];
    // Lines of the log name their source files.
    run_quietly(&mut cargo("fetch --locked"))?;
    let home = env::var_os("CARGO_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".cargo")));
    let sources = home.iter().flat_map(|home| list(&home.join("registry/src")));
    let short_paths = sources.map(|folder| format!("--remap-path-prefix={}=", folder.display()));
    Ok(for_size.map(str::to_owned).into_iter().chain(short_paths).collect())
}
