//! `macf-bindgen kotlin|swift LIBRARY OUT_DIR`, run in the root of the checkout.

use std::path::Path;

use anyhow::{Result, bail};
use uniffi_bindgen::bindings::{GenerateOptions, TargetLanguage, generate_with_bindgen_paths};
use uniffi_bindgen::{BindgenPaths, BindgenPathsLayer};

/// Says where `uniffi.toml` is, which spares building and running `cargo metadata`.
struct Checkout;

impl BindgenPathsLayer for Checkout {
    fn get_crate_root(&self, _: &str) -> Option<camino::Utf8PathBuf> {
        Some("bindings".into())
    }
}

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let (language, library, folder) = match &args[..] {
        [language, library, folder] if language == "kotlin" => (TargetLanguage::Kotlin, library, folder),
        [language, library, folder] if language == "swift" => (TargetLanguage::Swift, library, folder),
        _ => bail!("usage: macf-bindgen kotlin|swift LIBRARY OUT_DIR"),
    };
    if !Path::new("bindings/uniffi.toml").is_file() {
        bail!("there is no bindings/uniffi.toml here; run this in the root of the checkout");
    }
    let mut paths = BindgenPaths::default();
    paths.add_layer(Checkout);
    let options = GenerateOptions {
        languages: vec![language],
        source: library.into(),
        out_dir: folder.into(),
        ..Default::default()
    };
    generate_with_bindgen_paths(options, paths)
}
