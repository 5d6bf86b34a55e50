//! Tells the lints what they must know about a dialect.

use pseudo_frontend::Elaborated;
use pseudo_lints::Setting;

use crate::{Compiler, Dialect};

/// Adds the lints to what a compiler made of a text. Whatever only compares or reformats programs
/// has no need of them.
pub fn add_lints(compiler: &Compiler, elaborated: &mut Elaborated) {
    let setting = Setting {
        lexicon: compiler.dialect.0.lexicon,
        arrays_start_at_zero: compiler.dialect != Dialect::CIE,
        defines_initial_values: compiler.dialect != Dialect::CIE,
        resembles_python: compiler.dialect == Dialect::KPCN,
        is_interactive: compiler.options.interactive,
    };
    pseudo_lints::add_to(elaborated, setting);
}
