//! The project's tasks: `cargo xtask <task>`.

mod check;
mod demo;
mod fuzz;
mod shell;
mod system;

use std::process::ExitCode;

use anyhow::Result;
use shell::{cargo, run};

const USAGE: &str = "\
usage: cargo xtask <task>

  demo            install what is missing, pack the sample comic and play it; with no display, render it
  test            install what is missing, run every test, lint, and type-check for Android
  lint            only lint, and type-check for Android
  setup           only install what the tests need
  bench           measure streaming and memory against their targets, in a release build
  fuzz [SECONDS]  run each fuzz target for that long (default 600); needs a nightly toolchain
  gif             render the README's picture of the sample again";

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let done: Result<()> = match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["demo"] => demo::play(),
        ["test"] => check::test().and_then(|()| check::lint()),
        ["lint"] => check::lint(),
        ["setup"] => system::install(&[system::TO_PLAY, system::TO_TEST].concat()),
        ["bench"] => system::install(system::TO_PLAY)
            .and_then(|()| run(&mut cargo("run --release -p macf-tests --bin streaming-bench"))),
        ["fuzz"] => fuzz::run_all("600"),
        ["fuzz", seconds] => fuzz::run_all(seconds),
        ["gif"] => demo::readme_gif(),
        [] | ["help" | "-h" | "--help"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    done.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
