//! The public API of the `macf` crate, as the `public-api` library reads it from rustdoc's JSON.

use std::collections::BTreeSet;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::{Listing, Mode};
use crate::shell::{cargo, command, output, printed_by, run_quietly, target_folder};
use crate::system;

/// The format of the JSON and the paths of the standard library change between compilers.
const TOOLCHAIN: &str = "1.95.0";

pub fn compare(mode: Mode) -> Result<()> {
    system::install(system::TO_PLAY)?;
    // Other systems have items of their own.
    let has_snapshot = cfg!(target_os = "linux");
    ensure!(has_snapshot || mode != Mode::Update, "the snapshot is that of Linux, so update it there");
    let mode = if has_snapshot { mode } else { Mode::Ignore };
    let folder = target_folder()?.join("public-api");
    let tree = printed_by(&mut cargo("tree --locked --package macf --edges normal --prefix none"))?;
    let names = tree.lines().filter_map(|line| line.split(' ').next());
    let ours: BTreeSet<&str> = names.filter(|name| name.starts_with("macf")).collect();

    let mut rustdoc = pinned_cargo("doc --locked --no-deps --lib --target-dir")?;
    rustdoc.arg(&folder).args(ours.iter().flat_map(|name| ["--package", name]));
    // Build scripts watch this variable, which is why the target folder is not the usual one.
    rustdoc.env("RUSTC_BOOTSTRAP", "1").env("RUSTDOCFLAGS", "-Zunstable-options --output-format json");
    run_quietly(&mut rustdoc)?;

    let mut lister = cargo("run --quiet --locked --manifest-path xtask/public-api/Cargo.toml --target-dir");
    let text = printed_by(lister.arg(folder.join("lister")).arg(folder.join("doc")))? + "\n";
    let items = |text: &str| text.lines().map(str::to_owned).collect();
    Listing { part: "rust", text, snapshot: "core/player/public-api.txt", items }.compare(mode)
}

fn pinned_cargo(args: &str) -> Result<Command> {
    let is_in_use = output(&mut command("rustdoc", "--version")).is_some_and(|version| version.contains(TOOLCHAIN));
    if is_in_use {
        return Ok(cargo(args));
    }
    if output(&mut command("rustup", &format!("run {TOOLCHAIN} rustdoc --version"))).is_none() {
        run_quietly(&mut command(
            "rustup",
            &format!("toolchain install {TOOLCHAIN} --profile minimal --no-self-update"),
        ))
        .with_context(|| format!("the snapshot of the public API needs Rust {TOOLCHAIN}"))?;
    }
    Ok(command("rustup", &format!("run {TOOLCHAIN} cargo {args}")))
}
