//! Checking that the compiled Kotlin uses nothing that API 26 lacks, except behind a version check.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

use super::maven::{Maven, java};
use crate::files::read;
use crate::shell::{root, run};

/// Code whose lines that must be named, and no others, end in [`MARK`].
const CASES: &str = "android/maven/cases/ApiCases.kt";
const MARK: &str = "// error";
const CASES_PACKAGE: &str = "apps/cases";

pub fn check(maven: &Maven) -> Result<()> {
    check_the_checker(maven)?;
    run(&mut checker(maven, &["library", "apps/dev"])?)
}

fn check_the_checker(maven: &Maven) -> Result<()> {
    let output = checker(maven, &[CASES_PACKAGE])?.output()?;
    let report = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    ensure!(!output.status.success(), "the check passes {CASES}:\n{report}");
    for (line, number) in read(&root().join(CASES))?.lines().zip(1..) {
        let is_named = report.contains(&format!("ApiCases.kt:{number}:"));
        ensure!(is_named == line.ends_with(MARK), "the check is wrong about {CASES}:{number}:\n{report}");
    }
    Ok(())
}

fn checker(maven: &Maven, folders: &[&str]) -> Result<Command> {
    let jars = ["asm.jar", "asm-tree.jar", "animal-sniffer.jar", "kotlin-stdlib.jar", "jna.jar"];
    let mut class_path: Vec<PathBuf> = jars.map(|jar| maven.tools.join(jar)).into();
    class_path.extend([maven.out.join("tools"), maven.out.join("resources/classes"), maven.androidx.clone()]);
    let mut checker = java(&class_path)?;
    checker.arg("ApiCheck").arg(maven.tools.join("api-26.signature"));
    checker.args(folders.iter().map(|folder| maven.out.join(folder)));
    Ok(checker)
}
