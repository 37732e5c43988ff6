//! Linker options that make the Android library smaller.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "android") {
        // Android reads packed relocations from API 23 on, and Rust promises no function an address of its own.
        println!("cargo::rustc-link-arg-cdylib=-Wl,--pack-dyn-relocs=android,--icf=all");
    }
}
