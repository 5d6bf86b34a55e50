//! `pseudo completions`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

use crate::Cli;
use crate::exit::{Exit, Result};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pseudo completions bash > ~/.local/share/bash-completion/completions/pseudo
  pseudo completions fish > ~/.config/fish/completions/pseudo.fish")]
pub(crate) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub(crate) fn execute(self) -> Result {
        // The generator panics if a write fails, which one to memory cannot.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "pseudo", &mut script);
        io::stdout().write_all(&script)?;
        Ok(Exit::Done)
    }
}
