//! Each command's contract, tested through the `pseudo` binary.

mod calls;
mod charts;
mod check;
mod confinement;
mod dap;
mod documents;
mod editor;
mod encodings;
mod exam;
mod explain;
mod fmt;
mod given;
#[cfg(unix)]
mod guides;
mod help;
mod limits;
#[cfg(unix)]
mod lsp;
mod mark;
mod repl;
mod run;
mod scratch;
#[cfg(unix)]
mod signals;
mod test;
mod trace;
mod translate;
