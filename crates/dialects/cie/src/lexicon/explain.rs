//! Explanations of bad lines that are particular to Cambridge.
