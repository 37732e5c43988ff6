//! What a frame's calls cost through the generated Kotlin and JNA, over the same calls from Rust.

use std::process::Command;

use anyhow::{Result, ensure};

use super::maven::{Maven, javac};
use crate::files::fresh_folder;
use crate::shell::{command, printed_by, root, run_quietly, target_folder};

const MAX_MICROSECONDS: f64 = 50.0;

/// `from_rust` is the twin of `Calls.java`, in a release build.
pub fn measure(mut from_rust: Command) -> Result<()> {
    let maven = Maven::new()?;
    maven.download()?;
    crate::host::build()?;
    maven.prepare()?;
    maven.run("prepare-package")?;
    let folder = maven.out.join("calls");
    fresh_folder(&folder)?;
    crate::host::write_comics(&folder.join("comics"), false)?;
    let (comic, jars) =
        (folder.join("comics/lantern.macf"), ["kotlin-stdlib.jar", "jna.jar"].map(|jar| maven.tools.join(jar)));
    let class_path = [&[folder.clone(), maven.out.join("library")], &jars[..]].concat();
    run_quietly(javac(&class_path, &folder)?.arg(root().join("android/maven/bench/Calls.java")))?;

    let mut from_kotlin = command("java", "-cp");
    from_kotlin.arg(std::env::join_paths(class_path)?);
    from_kotlin.arg(format!("-Djna.library.path={}", target_folder()?.join("release").display())).arg("Calls");
    let microseconds = |program: &mut Command| -> Result<f64> { Ok(printed_by(program.arg(&comic))?.parse()?) };
    let (rust, kotlin) = (microseconds(&mut from_rust)?, microseconds(&mut from_kotlin)?);
    println!("a frame's calls: {rust:.1} µs from Rust and {kotlin:.1} from Kotlin, at most {MAX_MICROSECONDS} more");
    ensure!(kotlin - rust <= MAX_MICROSECONDS, "the calls from Kotlin cost too much");
    Ok(())
}
