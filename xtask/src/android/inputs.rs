//! What either Android build needs beside its sources.

use std::path::Path;

use anyhow::Result;

use crate::host;

/// Writes the folders `bindings`, `assets` (the sample's) and `test-assets`. The host's Rust must be built.
pub fn write(folder: &Path) -> Result<()> {
    host::write_bindings("kotlin", &folder.join("bindings"))?;
    host::write_comics(&folder.join("assets"), false)?;
    host::write_comics(&folder.join("test-assets"), true)
}
