//! The `loshu` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    loshu::cli::run(std::env::args_os()).into()
}
