//! Checking that an app still plays the sample after R8 has shrunk it with only our consumer rules.

use std::env;

use anyhow::{Result, ensure};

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
    for classes in ["library", "apps/shrunk", "resources/classes/dev/macf"] {
        r8.args(find(&maven.out.join(classes), "class"));
    }
    run(&mut r8)?;

    // These two are bound by name, and only on a device.
    let mapping = read(&mapping)?;
    ensure!(mapping.contains("\ndev.macf.Jni -> dev.macf.Jni:"), "R8 renamed or removed dev.macf.Jni");
    let jni = printed_by(command("javap", "-p -cp").arg(&shrunk).arg("dev.macf.Jni"))?;
    ensure!([" setContext(", " windowOf("].iter().all(|name| jni.contains(name)), "R8 changed dev.macf.Jni:\n{jni}");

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
