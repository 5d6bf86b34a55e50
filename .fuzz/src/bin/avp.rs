//! Any bytes as a program in `avp`.

#![no_main]

pseudo_fuzz::source_target!(pseudo::Dialect::AVP);
