//! No source, however wrong, deep or long, crashes the library or escapes its limits.

#[cfg(feature = "native")]
mod engines;
mod exercise;
mod limits;
mod mutate;
mod properties;
mod sources;
