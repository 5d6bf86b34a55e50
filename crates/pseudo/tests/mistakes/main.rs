//! What people are told of their mistakes. `docs/diagnostics.md` says how to measure it.

mod corpus;
mod detection;
mod explanations;
mod fixes;
mod habits;
mod slips;
