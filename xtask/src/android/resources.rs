//! Resources and manifests, compiled with aapt2 into `R` classes and a package for Robolectric.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::maven::{Maven, java, javac};
use crate::files::{find, fresh_folder, list, read, write};
use crate::shell::{command, root, run_quietly};

/// A source set under android/, and its namespace.
type Part = (&'static str, &'static str);

const LIBRARY: Part = ("macf/src/main", "dev.macf");
/// Robolectric gets one app with everything in it. The first with a manifest gives the app its name and theme.
const APP: [Part; 5] = [
    ("sample/src/main", "dev.macf.sample"),
    ("macf/src/androidTest", "dev.macf.test"),
    ("../tests/compat/v1/android", "dev.macf.compat.v1"),
    ("macf-compose/src/main", "dev.macf.compose"),
    LIBRARY,
];

pub fn link(maven: &Maven) -> Result<()> {
    let folder = maven.out.join("resources");
    let classes = folder.join("classes");
    fresh_folder(&classes)?;
    let tools = find(&root().join("android/maven/tools"), "java");
    let tool_jars = ["asm.jar", "asm-tree.jar", "animal-sniffer.jar"].map(|jar| maven.tools.join(jar));
    run_quietly(javac(&tool_jars, &maven.out.join("tools"))?.args(tools))?;

    // The library must link alone. As in any library, its code is compiled against ids that the app decides later.
    run_quietly(&mut linker(maven, "library", &[LIBRARY], &[])?)?;

    let aars: Vec<PathBuf> = list(&maven.aars).into_iter().filter(|aar| !list(&aar.join("res")).is_empty()).collect();
    let mut packages: Vec<String> = APP.iter().map(|(_, namespace)| namespace.to_string()).collect();
    packages.extend(aars.iter().map(|aar| package_of(aar)).collect::<Result<Vec<_>>>()?);
    run_quietly(linker(maven, "app", &APP, &aars)?.arg("--extra-packages").arg(packages.join(":")))?;
    run_quietly(javac(&[], &classes)?.args(find(&folder.join("app"), "java")))?;

    let [manifest, package, assets] = ["resources/app.xml", "resources/app.apk", "test-assets"]
        .map(|name| maven.out.join(name).display().to_string());
    write(
        &classes.join("com/android/tools/test_config.properties"),
        &format!(
            "android_merged_manifest={manifest}\nandroid_resource_apk={package}\nandroid_merged_assets={assets}\n"
        ),
    )
}

/// The command that links `NAME.apk`, and writes its `R.java` under `NAME` and its keep rules to `NAME.pro`.
fn linker(maven: &Maven, name: &str, parts: &[Part], aars: &[PathBuf]) -> Result<Command> {
    let (aapt2, stem) = (maven.tools.join("aapt2"), maven.out.join("resources").join(name));
    let sources = |(folder, _): &Part| root().join("android").join(folder);

    let mut merge = java(&[maven.out.join("tools")])?;
    merge.arg("MergeManifests").arg(stem.with_extension("xml"));
    for part in parts {
        let manifest = sources(part).join("AndroidManifest.xml");
        if manifest.exists() {
            merge.arg(format!("{}={}", part.1, manifest.display()));
        }
    }
    run_quietly(&mut merge)?;

    let mut link = command(&aapt2, "link --min-sdk-version 26 --target-sdk-version 35 --non-final-ids");
    link.arg("--auto-add-overlay").arg("-I").arg(maven.tools.join("android.jar"));
    link.arg("-A").arg(maven.out.join("test-assets")).arg("--manifest").arg(stem.with_extension("xml"));
    link.arg("-A").arg(root().join("tests/compat"));
    // One test comic is stored uncompressed, as in macf/build.gradle.kts.
    link.args(["-0", "stored.macf"]);
    link.arg("--java").arg(&stem).arg("--proguard").arg(stem.with_extension("pro"));
    link.arg("-o").arg(stem.with_extension("apk"));
    // A later one overrides an earlier.
    let folders = aars.iter().cloned().chain(parts.iter().rev().map(sources)).map(|folder| folder.join("res"));
    for (index, folder) in folders.filter(|folder| folder.is_dir()).enumerate() {
        let compiled = stem.with_extension(format!("{index}.zip"));
        run_quietly(command(&aapt2, "compile --dir").arg(folder).arg("-o").arg(&compiled))?;
        link.arg("-R").arg(compiled);
    }
    Ok(link)
}

fn package_of(aar: &Path) -> Result<String> {
    let manifest = read(&aar.join("AndroidManifest.xml"))?;
    let package = manifest.split("package=\"").nth(1).and_then(|rest| rest.split('"').next());
    Ok(package.with_context(|| format!("{} names no package", aar.display()))?.to_owned())
}
