//! The commands. Each module holds one command's flags, help and work.

mod charts;
mod check;
mod completions;
mod dap;
mod dialects;
mod explain;
mod fmt;
mod given;
mod listed_input;
mod lsp;
mod mark;
mod repl;
mod run;
mod test;
mod trace;
mod translate;

use crate::exit::Result;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Run(run::Run),
    Check(check::Check),
    Given(given::Given),
    Trace(trace::Trace),
    Flowchart(charts::Flowchart),
    StructureChart(charts::StructureChart),
    Mark(mark::Mark),
    Test(test::Test),
    Translate(translate::Translate),
    Fmt(fmt::Fmt),
    Repl(repl::Repl),
    Lsp(lsp::Lsp),
    Dap(dap::Dap),
    Explain(explain::Explain),
    Completions(completions::Completions),
    Dialects(dialects::Dialects),
}

impl Command {
    pub(crate) fn execute(self) -> Result {
        match self {
            Command::Run(command) => command.execute(),
            Command::Check(command) => command.execute(),
            Command::Given(command) => command.execute(),
            Command::Trace(command) => command.execute(),
            Command::Flowchart(command) => command.execute(),
            Command::StructureChart(command) => command.execute(),
            Command::Mark(command) => command.execute(),
            Command::Test(command) => command.execute(),
            Command::Translate(command) => command.execute(),
            Command::Fmt(command) => command.execute(),
            Command::Repl(command) => command.execute(),
            Command::Lsp(command) => command.execute(),
            Command::Dap(command) => command.execute(),
            Command::Explain(command) => command.execute(),
            Command::Completions(command) => command.execute(),
            Command::Dialects(command) => command.execute(),
        }
    }
}
