//! The `macf` command, built with the tests so that they always run the current one.

fn main() -> std::process::ExitCode {
    macf_cli::main()
}
