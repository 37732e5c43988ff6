//! Fuzzing with cargo-fuzz.

use anyhow::Result;

use crate::shell::{cargo, command, root, run, succeeds};

pub fn run_all(seconds: &str) -> Result<()> {
    if !succeeds(&mut cargo("fuzz --version")) {
        run(&mut cargo("install cargo-fuzz"))?;
    }
    let comics = ["read", "play"].map(|target| (target, "cases"));
    let assets_3d = ["mesh", "skeleton", "bones", "model", "scene", "gltf"].map(|target| (target, "scene3d"));
    for (target, seeds) in comics.into_iter().chain(assets_3d) {
        let corpus = format!("tests/fuzz/corpus/{target}");
        std::fs::create_dir_all(root().join(&corpus))?;
        // What is fuzzed has no `unsafe`, so a sanitizer would only slow it down. Overflow checks are on.
        let args = format!(
            "run nightly cargo fuzz run --fuzz-dir tests/fuzz --sanitizer none {target} {corpus} tests/fuzz/{seeds} -- \
             -max_total_time={seconds} -timeout=20 -rss_limit_mb=2048 -max_len=16384 -dict=tests/fuzz/words.txt"
        );
        run(&mut command("rustup", &args))?;
    }
    Ok(())
}
