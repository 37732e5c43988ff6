//! Swift 6: the one on the path, or else Debian 13's in a root of its own, since Debian 12's is too old.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};

use crate::shell::{command, output, root, run, run_quietly, target_folder};
use crate::system::{self, APT_GET, as_root};

const PACKAGES: &str = "swiftlang swiftlang-dev libc6-dev libstdc++-14-dev libasound2t64 mesa-vulkan-drivers";
/// Takes the root, the checkout, the target folder, a user and a command. The mounts end with the command.
const ENTER: &str = r#"set -e; top=$1 checkout=$2 target=$3 user=$4; shift 4
mount -t proc proc "$top/proc"
for folder in /dev "$checkout" "$target"; do mkdir -p "$top$folder"; mount --rbind "$folder" "$top$folder"; done
exec chroot --userspec="$user" "$top" env -C "$checkout/ios" HOME="$target/swift-home" XDG_RUNTIME_DIR=/tmp "$@""#;

fn is_on_path() -> bool {
    let version = output(&mut command("swift", "--version")).unwrap_or_default();
    let major = version.split("Swift version ").nth(1).and_then(|rest| rest.split('.').next()?.parse::<u32>().ok());
    major.is_some_and(|major| major >= 6)
}

/// It takes 3.4 GB, so it lies outside the target folder, which gets cleaned.
fn own_root() -> Result<PathBuf> {
    let in_home = || env::var_os("HOME").map(|home| PathBuf::from(home).join(".cache"));
    let caches = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).or_else(in_home).context("HOME is not set")?;
    Ok(caches.join("macf-swift"))
}

pub fn install() -> Result<()> {
    let top = own_root()?;
    let done = top.with_extension("installed");
    if is_on_path() || (done.exists() && top.exists()) {
        return Ok(());
    }
    system::install(&["debootstrap"])?;
    // debootstrap leaves this folder until it has finished.
    if !top.join("usr/bin/apt-get").exists() || top.join("debootstrap").exists() {
        let debootstrap = "/usr/sbin/debootstrap --variant=minbase trixie";
        run_quietly(as_root(debootstrap).arg(&top).args(mirror())).context("install Swift 6 by hand")?;
    }
    let apt = format!("{APT_GET} -o Dpkg::Options::=--force-unsafe-io install -y --no-install-recommends {PACKAGES}");
    run_quietly(&mut enter("0:0", &apt)?)?;
    run(&mut swift("swift --version")?)?;
    Ok(fs::write(done, "")?)
}

/// The Debian archive that apt uses.
fn mirror() -> Option<String> {
    let mut targets = command("apt-get", "indextargets --format $(REPO_URI)");
    output(targets.args(["Origin: Debian", "Label: Debian"]))?.lines().next().map(str::to_owned)
}

/// A program of the toolchain with its arguments, run in the package's folder.
pub fn swift(line: &str) -> Result<Command> {
    if is_on_path() {
        let mut swift = command("env", line);
        swift.current_dir(root().join("ios"));
        return Ok(swift);
    }
    let id = |which: &str| output(&mut command("id", which)).context("`id` failed");
    fs::create_dir_all(target_folder()?.join("swift-home"))?;
    enter(&format!("{}:{}", id("-u")?, id("-g")?), line)
}

fn enter(user: &str, line: &str) -> Result<Command> {
    let mut enter = as_root("unshare --mount sh -c");
    enter.args([ENTER, "sh"]).args([own_root()?, root(), target_folder()?]).arg(user).args(line.split_whitespace());
    Ok(enter)
}
