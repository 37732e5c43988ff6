//! Checking a linked library against the Kotlin that calls it, and against Android's page size.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::files::find;
use crate::shell::{command, printed_by};

const PAGE_SIZE: u64 = 16 * 1024;
/// JNA binds the generated functions, each by its plain name.
const GENERATED_PACKAGE: &str = "dev.macf.core.";

pub fn check(classes: &Path, libraries: &[PathBuf]) -> Result<()> {
    let declared = symbols_declared(&printed_by(command("javap", "-p").args(find(classes, "class")))?);
    let jni = declared.iter().filter(|name| is_jni(name)).count();
    ensure!(0 < jni && jni < declared.len(), "the Kotlin should declare both JNI and UniFFI functions: {declared:?}");
    for library in libraries {
        let symbols = printed_by(command("readelf", "--dyn-syms --wide").arg(library))?;
        let segments = printed_by(command("readelf", "--segments --wide").arg(library))?;
        compare(&declared, &functions_exported(&symbols))
            .and_then(|()| check_alignment(&segments))
            .with_context(|| library.display().to_string())?;
        eprintln!("{}: {jni} JNI and {} UniFFI functions, 16 KB pages", library.display(), declared.len() - jni);
    }
    Ok(())
}

fn is_jni(symbol: &str) -> bool {
    symbol.starts_with("Java_")
}

fn compare(declared: &BTreeSet<String>, exported: &BTreeSet<String>) -> Result<()> {
    let missing: Vec<_> = declared.difference(exported).collect();
    ensure!(missing.is_empty(), "the Kotlin declares what is not exported: {missing:?}");
    let unused: Vec<_> = exported.difference(declared).filter(|name| is_jni(name)).collect();
    ensure!(unused.is_empty(), "no Kotlin declares these JNI exports: {unused:?}");
    Ok(())
}

/// The symbol of each native method in what `javap` prints.
pub fn symbols_declared(listing: &str) -> BTreeSet<String> {
    let mangle = |name: &str| name.replace('_', "_1").replace('$', "_00024").replace('.', "_");
    let mut class = "";
    let mut symbols = BTreeSet::new();
    for line in listing.lines() {
        if let Some((_, rest)) = line.split_once("class ").filter(|_| !line.starts_with(' ')) {
            class = rest.split([' ', '<']).next().unwrap_or_default();
        } else if let Some((head, _)) = line.split_once('(').filter(|(head, _)| head.contains(" native ")) {
            let method = head.rsplit(' ').next().unwrap_or_default();
            if class.starts_with(GENERATED_PACKAGE) {
                symbols.insert(method.to_owned());
            } else {
                symbols.insert(format!("Java_{}_{}", mangle(class), mangle(method)));
            }
        }
    }
    symbols
}

fn functions_exported(symbols: &str) -> BTreeSet<String> {
    let exported = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [_, _, _, "FUNC", "GLOBAL", _, section, name] if section != "UND" => Some(name.to_owned()),
        _ => None,
    };
    symbols.lines().filter_map(exported).collect()
}

fn check_alignment(segments: &str) -> Result<()> {
    let loaded = segments.lines().filter(|line| line.trim_start().starts_with("LOAD"));
    let alignment = loaded.map(|line| u64::from_str_radix(line.rsplit("0x").next()?.trim(), 16).ok()).min().flatten();
    let alignment = alignment.context("its segments can't be read")?;
    ensure!(alignment >= PAGE_SIZE, "a segment is aligned to {alignment} bytes, and Android needs {PAGE_SIZE}");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_function_on_one_side_only_is_an_error() {
        let declared = symbols_declared(
            "final class dev.macf.Jni$In {\n  public static final native long window_of(android.view.Surface);\n  \
             void plain();\n}\nfinal class dev.macf.core.Lib {\n  public static final native void ffi_free(long);\n}",
        );
        let compare_with = |symbols: &[(&str, &str)]| {
            let lines =
                symbols.iter().map(|(section, name)| format!("7: 01f0 8 FUNC GLOBAL DEFAULT {section} {name}\n"));
            compare(&declared, &functions_exported(&lines.collect::<String>()))
        };
        let jni = ("12", "Java_dev_macf_Jni_00024In_window_1of");
        assert!(compare_with(&[jni, ("12", "ffi_free"), ("12", "ffi_other")]).is_ok());
        assert!(compare_with(&[("12", "ffi_free")]).is_err());
        assert!(compare_with(&[jni, ("UND", "ffi_free")]).is_err());
        assert!(compare_with(&[jni, ("12", "ffi_free"), ("12", "Java_dev_macf_Jni_gone")]).is_err());
    }

    #[test]
    fn every_segment_must_be_aligned() {
        let aligned = "  LOAD 0x0 0x0 0x0 0x9c 0x9c R E 0x4000\n  NOTE 0x0 0x0 0x0 0x18 0x18 R 0x4\n";
        assert!(check_alignment(aligned).is_ok());
        assert!(check_alignment(&format!("{aligned}  LOAD 0x0 0x0 0x0 0x9c 0x9c RW 0x1000")).is_err());
        assert!(check_alignment("").is_err());
    }
}
