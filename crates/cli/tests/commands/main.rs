//! Each command's contract, tested through the `pseudo` binary.

mod check;
mod confinement;
mod encodings;
mod explain;
mod fmt;
mod given;
mod help;
mod limits;
mod marking;
mod repl;
mod run;
mod scratch;
#[cfg(unix)]
mod signals;
mod trace;
mod translate;
