//! What editors use: the analysis of unfinished text, and the formatter.

mod analysis;
mod layout;
mod suite;
mod typing;
