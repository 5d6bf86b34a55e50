//! Lints: warnings about programs that run, but surely do not do what was meant. Internal to
//! `pseudo`.
//!
//! They are found on the IR, so each serves every dialect. A false alarm costs more than a miss:
//! wherever a mistake and an idiom look alike, a lint stays quiet.

mod comments;
mod conditions;
mod counters;
mod files;
mod indexes;
mod linter;
mod loops;
mod predicates;
mod routines;
mod stores;
mod variables;

use pseudo_analysis::control_flow::loop_body;
use pseudo_frontend::lexicon::Lexicon;
use pseudo_frontend::{Elaborated, with_deep_stack};
use pseudo_ir::visit::Part;
use pseudo_ir::{Owner, Stmt};
use pseudo_source::Diagnostic;
use pseudo_source::sorting::sort_by_rank;

use crate::linter::Linter;
use crate::loops::Loop;

/// What the lints must know beyond the IR.
#[derive(Clone, Copy)]
pub struct Setting {
    pub lexicon: &'static Lexicon,
    /// Whether every array starts at index 0.
    pub arrays_start_at_zero: bool,
    /// Whether the language promises a declared variable's initial value.
    pub defines_initial_values: bool,
    /// Whether its users come from Python, where `//` divides.
    pub resembles_python: bool,
    /// The text is a session so far, so more is to come.
    pub is_interactive: bool,
}

/// Adds the lints to a program's diagnostics, unless it has errors.
pub fn add_to(elaborated: &mut Elaborated, setting: Setting) {
    if elaborated.diagnostics.iter().any(Diagnostic::is_error) {
        return;
    }
    let lints = with_deep_stack(|| find(elaborated, setting));
    if !lints.is_empty() {
        elaborated.diagnostics.extend(lints);
        sort_by_rank(&mut elaborated.diagnostics, |diagnostic| {
            diagnostic.primary.span.start.into()
        });
    }
}

fn find(elaborated: &Elaborated, setting: Setting) -> Vec<Diagnostic> {
    let (program, cx) = (&elaborated.program, &Linter::new(elaborated, setting));
    let functions = || program.functions.iter().filter(|(_, function)| !function.is_made_up());
    let bodies = functions().map(|(id, function)| (Owner::Function(id), &function.body));
    for (owner, body) in bodies.chain([(Owner::Main, &program.main)]) {
        check_block(cx, body);
        indexes::check(cx, owner, body);
        files::check_routine(cx, owner, body);
    }
    functions().for_each(|(id, _)| routines::check(cx, id));
    routines::uncalled_main(cx);
    variables::check(cx);
    comments::division(cx);
    cx.take_found()
}

/// Runs the lints that look at one statement and its neighbours.
fn check_block<'a>(cx: &Linter<'a>, block: &'a [Stmt]) {
    routines::unreachable_code(cx, block);
    stores::swap_with_no_temporary(cx, block);
    for (position, statement) in block.iter().enumerate() {
        if let Some(body) = loop_body(statement) {
            let it = Loop::new(cx, &block[..position], statement, body);
            loops::check(cx, &it);
            counters::check(cx, &it);
            stores::reset_in_loop(cx, &it);
            files::emptied_in_loop(cx, &it);
        }
        conditions::covered_branch(cx, statement);
        statement.each_part(|part| match part {
            Part::Expr(expr) => {
                conditions::constant_parts(cx, expr);
                routines::missing_result(cx, expr);
            }
            Part::Block(inner) => check_block(cx, inner),
        });
    }
}
