//! The Maven build that stands in for Gradle: its folders, its downloads and its goals.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::{inputs, resources};
use crate::files::{fresh_folder, list, read, write};
use crate::shell::{command, is_on_path, root, run, run_quietly, target_folder};
use crate::system;

/// These JVMs end before optimising their code would pay.
const SHORT_LIVED: &str = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xms512m";

/// The folders that pom.xml names too.
pub struct Maven {
    folder: PathBuf,
    /// Made anew by each build.
    pub out: PathBuf,
    /// The downloaded jars, and aapt2.
    pub tools: PathBuf,
    /// A folder for each unpacked AAR.
    pub aars: PathBuf,
    /// The classes of all AndroidX libraries.
    pub androidx: PathBuf,
}

impl Maven {
    pub fn new() -> Result<Self> {
        let folder = target_folder()?.join("maven");
        let [tools, aars, androidx] = ["tools", "aars", "classes"].map(|name| folder.join("downloads").join(name));
        Ok(Self { out: folder.join("build"), folder, tools, aars, androidx })
    }

    /// Installs Java and Maven, and fetches and unpacks all that pom.xml names, unless that is done.
    pub fn download(&self) -> Result<()> {
        ensure!(cfg!(target_os = "linux"), "the Maven build needs Linux; elsewhere use `cargo xtask android`");
        if !["javac", "mvn", "unzip"].into_iter().all(is_on_path) {
            system::install(&["default-jdk-headless", "maven", "unzip"])?;
        }
        let downloads = self.folder.join("downloads");
        let (pom, done_for) = (read(&root().join("android/maven/pom.xml"))?, downloads.join("pom.xml"));
        if read(&done_for).is_ok_and(|text| text == pom) {
            return Ok(());
        }
        fresh_folder(&downloads)?;
        // A goal that is skipped still fetches its plugin.
        let mut fetch = self.goals(
            "dependency:copy@tools dependency:copy@androidx kotlin:test-compile surefire:test ktlint:check \
             -Dmaven.test.skip -Dktlint.skip",
        );
        // Decrypting and hashing 900 MB is the one job here that the JVM's optimiser speeds up.
        run_quietly(fetch.env("MAVEN_OPTS", env::var_os("MAVEN_OPTS").unwrap_or_default()))?;

        unzip(&self.tools.join("aapt2.jar"), &self.tools)?;
        run_quietly(command("chmod", "+x").arg(self.tools.join("aapt2")))?;
        fresh_folder(&self.aars)?;
        for library in list(&downloads.join("androidx")) {
            if library.extension().is_some_and(|extension| extension == "jar") {
                unzip(&library, &self.androidx)?;
                continue;
            }
            let aar = self.aars.join(library.file_stem().unwrap_or_default());
            unzip(&library, &aar)?;
            unzip(&aar.join("classes.jar"), &self.androidx)?;
        }
        write(&done_for, &pom)
    }

    /// Makes all that the Kotlin needs to compile and run. The host's Rust must be built.
    pub fn prepare(&self) -> Result<()> {
        fresh_folder(&self.out)?;
        inputs::write(&self.out)?;
        resources::link(self)?;
        let properties = [
            ("jna.library.path", target_folder()?.join("debug")),
            // Maven has fetched Robolectric's Android jars, through whatever mirror it is set to.
            ("robolectric.dependency.dir", self.tools.clone()),
        ];
        let properties = properties.map(|(name, path)| format!("\"-D{name}={}\"", path.display())).join(" ");
        let shared = read(&root().join("android/maven/robolectric/jvm.options"))?;
        let options = format!("{shared}\n{SHORT_LIVED} -Drobolectric.offline=true {properties}\n");
        write(&self.out.join("robolectric.options"), &options)
    }

    pub fn run(&self, goals: &str) -> Result<()> {
        run(&mut self.goals(goals))
    }

    fn goals(&self, goals: &str) -> Command {
        let mut maven = command("mvn", &format!("--batch-mode --no-transfer-progress -f android/maven {goals}"));
        let options = format!("{SHORT_LIVED} {}", env::var("MAVEN_OPTS").unwrap_or_default());
        maven.arg(format!("-Dmacf.folder={}", self.folder.display())).env("MAVEN_OPTS", options);
        maven
    }
}

pub fn java(class_path: &[PathBuf]) -> Result<Command> {
    let mut java = command("java", SHORT_LIVED);
    java.arg("-cp").arg(env::join_paths(class_path)?);
    Ok(java)
}

pub fn javac(class_path: &[PathBuf], into: &Path) -> Result<Command> {
    let mut javac = command("javac", "-J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC -proc:none -d");
    javac.arg(into).arg("-cp").arg(env::join_paths(class_path)?);
    Ok(javac)
}

/// The folder of the JDK on the path.
pub fn jdk() -> Result<PathBuf> {
    let settings = command("java", "-XshowSettings:properties -version").output()?.stderr;
    let settings = String::from_utf8_lossy(&settings);
    let home = settings.lines().find_map(|line| line.trim().strip_prefix("java.home = "));
    Ok(home.context("java doesn't say where it is")?.into())
}

fn unzip(archive: &Path, into: &Path) -> Result<()> {
    run_quietly(command("unzip", "-qo").arg(archive).arg("-d").arg(into))
}
