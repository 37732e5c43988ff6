//! The player in a browser, which so far is only type-checked.

use anyhow::Result;

use crate::cross;
use crate::shell::run_quietly;

const TARGET: &str = "wasm32-unknown-unknown";

pub fn lint_rust() -> Result<()> {
    cross::install(TARGET)?;
    // The host crate depends on `macf`, so that is checked too.
    run_quietly(&mut cross::linting("check", "macf-host", TARGET))
}
