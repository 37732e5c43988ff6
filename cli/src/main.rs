//! The `macf` command.

fn main() -> std::process::ExitCode {
    macf_cli::main()
}
