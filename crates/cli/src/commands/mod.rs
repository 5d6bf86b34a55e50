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

// Building every command's flags would be a tenth of start-up. With `defer`, a doc comment on a
// struct of flags would replace the summary here, so those structs have none.
#[derive(clap::Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Check a program, then run it
    Run(run::Run),
    /// Find every error and warning, with nothing run
    Check(check::Check),
    /// Draft the declarations that an answer uses but leaves out
    Given(given::Given),
    /// Run a program and print its trace table
    Trace(trace::Trace),
    /// Draw a program and its routines as flowcharts
    Flowchart(charts::Flowchart),
    /// Draw which routine calls which, with their parameters and results
    StructureChart(charts::StructureChart),
    /// Mark a class's answers to a question
    Mark(mark::Mark),
    /// Mark programs against pairs of input and expected output
    Test(test::Test),
    /// Print a program as Python
    Translate(translate::Translate),
    /// Rewrite programs in their dialect's own layout and spelling
    Fmt(fmt::Fmt),
    /// Evaluate as you type
    Repl(repl::Repl),
    /// Serve an editor, over standard input and output
    Lsp(lsp::Lsp),
    /// Serve an editor's debugger, over standard input and output
    Dap(dap::Dap),
    /// Explain an error or a warning, with a wrong and a mended example
    Explain(explain::Explain),
    /// Print a script that lets a shell complete commands and flags
    Completions(completions::Completions),
    /// List the dialects, with their file extensions and syllabuses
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
