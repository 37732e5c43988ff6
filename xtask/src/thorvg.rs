//! ThorVG, an independent Lottie player that the tests compare imported animations with.

use anyhow::Result;

use crate::shell::{command, output, run_quietly, target_folder};
use crate::system;

const VERSION: &str = "1.1.3";

/// Installs it into the target folder, where the tests look for it.
pub fn install() -> Result<()> {
    let folder = target_folder()?.join("thorvg");
    if output(&mut command("python3", "-m pip --version")).is_none() {
        system::install(&["python3-pip"])?;
    }
    if folder.join(format!("thorvg_python-{VERSION}.dist-info")).is_dir() {
        return Ok(());
    }
    let pip = format!("-m pip install --upgrade --no-deps --only-binary :all: thorvg-python=={VERSION} --target");
    run_quietly(command("python3", &pip).arg(folder))
}
