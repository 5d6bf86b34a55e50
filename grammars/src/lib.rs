//! The parsers that pest derives from the grammars in this folder. Internal to `pseudo`.
//!
//! Each grammar's `line` rule matches one statement, block opener or block closer. A file is a run
//! of such lines, read one at a time so that a mistake on one does not hide those on the next.

macro_rules! grammar {
    ($module:ident, $file:literal) => {
        pub mod $module {
            #[derive(pest_derive::Parser)]
            #[grammar = $file]
            pub struct Parser;
        }
    };
}

grammar!(arrow, "arrow.pest");
grammar!(avp, "avp.pest");
grammar!(cie, "cie.pest");
grammar!(colon, "colon.pest");
grammar!(kpcn, "kpcn.pest");
