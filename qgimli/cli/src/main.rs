//! The `qgimli` command.

fn main() -> std::process::ExitCode {
    qgimli_cli::run(std::env::args_os()).into()
}
