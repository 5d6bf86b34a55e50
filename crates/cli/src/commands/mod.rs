//! The commands. Each module holds one command's flags, help and work.

mod check;
mod dialects;
mod run;

use crate::exit::Result;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Run(run::Run),
    Check(check::Check),
    Dialects(dialects::Dialects),
}

impl Command {
    pub(crate) fn execute(self) -> Result {
        match self {
            Command::Run(command) => command.execute(),
            Command::Check(command) => command.execute(),
            Command::Dialects(command) => command.execute(),
        }
    }
}
