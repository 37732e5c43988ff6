//! Runs the frozen programs of `tests/compat` against today's code.
//!
//! They reach whatever may change, such as paths and third-party crates, only through this file.

mod checksums;
// Neither the formatter nor a new lint or deprecation may force an edit of a frozen file.
#[rustfmt::skip]
#[allow(warnings, clippy::all, clippy::undocumented_unsafe_blocks)]
#[path = "../../compat/v1/rust/mod.rs"]
mod v1;

use std::path::{Path, PathBuf};

use md5::{Digest, Md5};

/// Today's command.
const MACF: &str = env!("CARGO_BIN_EXE_macf-under-test");

/// The folder with the releases in it.
fn suite_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("compat")
}

/// Returns the size and the straight-alpha RGBA pixels of a PNG, or of a GIF's first frame.
fn decode_picture(bytes: &[u8]) -> ([u32; 2], Vec<u8>) {
    let picture = image::load_from_memory(bytes).expect("the picture decodes").into_rgba8();
    ([picture.width(), picture.height()], picture.into_raw())
}

fn md5_hex(bytes: &[u8]) -> String {
    Md5::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
