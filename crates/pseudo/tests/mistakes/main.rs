//! What people are told of their mistakes. `docs/diagnostics.md` gives the figures, which
//! `--nocapture` prints.

mod corpus;
mod detection;
mod slips;
