//! Any bytes as a program in `colon`.

#![no_main]

pseudo_fuzz::source_target!(pseudo::Dialect::COLON);
