//! The `pseudo` command: a front door to the `pseudo` library.

mod commands;
mod exit;
mod folders;
mod harness;
mod marking;
mod options;
mod report;
mod source;
mod streams;
mod system;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

/// Runs, checks and traces pseudocode in five dialects.
#[derive(Parser)]
#[command(name = "pseudo", version, args_override_self = true)]
#[command(after_help = "Example:\n  pseudo run homework.cie\n\n\
    `pseudo help COMMAND` gives each command's flags, with examples.")]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    streams::interrupt::survive_size_limit();
    // One deep stack for the whole command is cheaper than one for each pass.
    let done = pseudo::internal::with_deep_stack(execute);
    done.unwrap_or_else(report::giving_up).into()
}

fn execute() -> exit::Result {
    // The shells of Windows leave wildcards to the command.
    match Cli::try_parse_from(wild::args_os()) {
        Ok(cli) => cli.command.execute(),
        Err(mistake) if mistake.use_stderr() => mistake.exit(),
        Err(help) => {
            help.print()?;
            io::stdout().flush()?;
            Ok(exit::Exit::Done)
        }
    }
}
