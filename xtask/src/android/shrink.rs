//! Checking that an app still plays the sample after R8 has shrunk it with only our consumer rules.

use std::env;
use std::path::Path;

use anyhow::{Result, ensure};

use super::exports::symbols_declared;
use super::maven::{Maven, java, javac, jdk};
use crate::files::{find, fresh_folder, read};
use crate::shell::{command, printed_by, root, run, run_quietly};

pub fn check(maven: &Maven) -> Result<()> {
    let (sources, folder) = (root().join("android/maven/shrunk"), maven.out.join("shrunk"));
    let (shrunk, mapping) = (folder.join("app.jar"), folder.join("mapping.txt"));
    let android = maven.tools.join("android.jar");
    fresh_folder(&folder)?;

    let mut r8 = java(&[maven.tools.join("r8.jar")])?;
    r8.args(["com.android.tools.r8.R8", "--release", "--classfile", "--output"]).arg(&shrunk);
    r8.arg("--pg-conf").arg(root().join("android/macf/consumer-rules.pro"));
    r8.arg("--pg-conf").arg(sources.join("app.pro")).arg("--pg-map-output").arg(&mapping);
    r8.arg("--lib").arg(jdk()?).arg("--lib").arg(&android);
    r8.args(["kotlin-stdlib.jar", "jna.jar"].map(|jar| maven.tools.join(jar)));
    // What the library needs of AndroidX is shrunk with it, as in an app.
    for package in ["customview/widget", "core", "collection"] {
        r8.args(find(&maven.androidx.join("androidx").join(package), "class"));
    }
    for classes in ["library", "apps/shrunk", "resources/classes/dev/macf", "resources/classes/androidx/core"] {
        r8.args(find(&maven.out.join(classes), "class"));
    }
    run(&mut r8)?;

    // Only a device calls these, so playing here wouldn't miss them.
    let natives_in = |classes: &Path| {
        let listing = printed_by(command("javap", "-p -cp").arg(classes).arg("dev.macf.Jni"));
        listing.map(|listing| symbols_declared(&listing))
    };
    let (before, after) = (natives_in(&maven.out.join("library"))?, natives_in(&shrunk)?);
    ensure!(before == after, "R8 changed the JNI functions from {before:?} to {after:?}");

    // None of the library's own classes are here, except as R8 wrote them.
    let mut class_path = vec![folder.clone(), shrunk];
    class_path.extend(env::split_paths(&read(&maven.out.join("robolectric.path"))?));
    class_path.extend([maven.out.join("resources/classes"), maven.androidx.clone()]);
    class_path.extend([maven.tools.join("kotlin-stdlib.jar"), android]);
    run_quietly(javac(&class_path, &folder)?.arg(sources.join("ShrunkTest.java")))?;
    let mut test = java(&class_path)?;
    test.arg(format!("@{}", maven.out.join("robolectric.options").display()));
    run(test.args(["org.junit.runner.JUnitCore", "ShrunkTest"]))
}
