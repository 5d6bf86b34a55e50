//! `pseudo lsp`.

use pseudo_lsp::Ending;

use crate::exit::{Exit, Result};

#[derive(clap::Args)]
#[command(after_help = "Example, as the command in an editor's settings:
  pseudo lsp")]
pub(crate) struct Lsp {
    /// Some editors add this, and there is no other way
    #[arg(long, hide = true)]
    stdio: bool,
    /// End when this process does
    #[arg(long = "clientProcessId", value_name = "ID")]
    client_process_id: Option<u32>,
}

impl Lsp {
    pub(crate) fn execute(self) -> Result {
        Ok(match pseudo_lsp::serve(self.client_process_id)? {
            Ending::ShutDown => Exit::Done,
            Ending::Abrupt => Exit::Failed,
        })
    }
}
