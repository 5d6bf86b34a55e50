//! Check, run and trace pseudocode.
