//! What editors use: the analysis of unfinished text, and the formatter.

mod analysis;
mod layout;
mod renaming;
mod suite;
mod typing;
