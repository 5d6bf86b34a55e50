//! Any bytes as a program in `cie`.

#![no_main]

pseudo_fuzz::source_target!(pseudo::Dialect::CIE);
