//! The `fewhops` command.

fn main() -> std::process::ExitCode {
    fewhops::main(std::env::args_os(), &[])
}
