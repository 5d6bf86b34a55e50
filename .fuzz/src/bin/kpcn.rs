//! Any bytes as a program in `kpcn`.

#![no_main]

pseudo_fuzz::source_target!(pseudo::Dialect::KPCN);
