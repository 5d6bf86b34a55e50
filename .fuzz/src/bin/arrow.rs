//! Any bytes as a program in `arrow`.

#![no_main]

pseudo_fuzz::source_target!(pseudo::Dialect::ARROW);
