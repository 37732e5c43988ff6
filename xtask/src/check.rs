//! Everything that CI runs, in its order.

use std::thread;

use anyhow::Result;

use crate::shell::{run, target_folder};
use crate::skips::SkipLog;
use crate::stages::Stages;
use crate::{android, api, host, ios, lint, peers, system, web};

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Rust,
    Android,
    Ios,
}

impl Part {
    pub const ALL: [Self; 3] = [Self::Rust, Self::Android, Self::Ios];

    fn install(self) -> Result<()> {
        match self {
            Self::Rust => {
                system::install(system::TO_TEST)?;
                peers::for_tests()
            }
            Self::Android => android::install(),
            Self::Ios => ios::install(),
        }
    }
}

pub fn setup() -> Result<()> {
    system::install(system::TO_PLAY)?;
    Part::ALL.into_iter().try_for_each(Part::install)
}

pub fn test(parts: &[Part]) -> Result<()> {
    // Made first, so that it is dropped last and its report ends the output.
    let skips = SkipLog::create(target_folder()?.join("skipped-tests.txt"))?;
    let stages = &mut Stages::default();
    let has_rust = parts.contains(&Part::Rust);
    stages.run("install, to build", install_to_build)?;
    thread::scope(|scope| {
        // These mostly wait for the network and the disk.
        let installs = scope.spawn(|| parts.iter().copied().try_for_each(Part::install));
        if has_rust {
            build_and_lint(stages)?;
        } else {
            stages.run("Rust: build", host::build)?;
        }
        stages.finish("install, to test", installs)
    })?;
    if has_rust {
        stages.run("Rust: tests", || {
            run(lint::linting_cargo("test --workspace --locked --no-fail-fast")?.envs(skips.variable()))
        })?;
        stages.run("Rust: public API", || api::rust::compare(api::Mode::Check))?;
        stages.run("Web: lint the Rust", web::lint_rust)?;
    }
    if parts.contains(&Part::Android) {
        android::test(stages)?;
    }
    if parts.contains(&Part::Ios) {
        ios::test(stages)?;
    }
    Ok(())
}

pub fn lint() -> Result<()> {
    let stages = &mut Stages::default();
    stages.run("install, to build", install_to_build)?;
    build_and_lint(stages)?;
    stages.run("Android: lint and link the Rust", android::native::lint_and_link)?;
    stages.run("iOS: lint the Rust", ios::lint_rust)?;
    stages.run("Web: lint the Rust", web::lint_rust)
}

fn install_to_build() -> Result<()> {
    system::install(system::TO_PLAY)?;
    lint::install()
}

fn build_and_lint(stages: &mut Stages) -> Result<()> {
    stages.run("Rust: format", lint::format)?;
    stages.run("Rust: build, with clippy and rustdoc", || {
        run(&mut lint::linting_cargo("build --workspace --lib --bins --tests --keep-going --locked")?)
    })?;
    stages.run("Rust: lint the fuzz targets", lint::fuzz_targets)
}
