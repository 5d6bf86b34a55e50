//! Which of Python's own forms behave as the program does: its loops, lists, sets and parameters.
//! What holds whatever the target language comes from `pseudo_analysis`.

mod arrays;
mod classes;
mod fields;
mod forms;
mod limits;
mod loops;
mod order;
mod parts;
mod references;
mod sets;

use pseudo_analysis::{CallGraph, Copies, Effects, Types, Usage};
use pseudo_ir::visit::{self, Part};
use pseudo_ir::{ExprSet, Program, Stmt};

pub(crate) use self::arrays::Arrays;
pub(crate) use self::classes::{Classes, class_of};
pub(crate) use self::fields::FieldSetup;
pub(crate) use self::forms::{
    are_alike, assignment, integer, is_literal, is_receiver, literal_integer, numbers, split_offset,
};
pub(crate) use self::loops::{Loops, Stepped};
pub(crate) use self::order::{Definition, Entry, arrange, defined_at};
pub(crate) use self::parts::{MOST_PARTS, may_contain};
pub(crate) use self::references::{Passing, References};

pub(crate) struct Facts<'a> {
    pub shapes: Types<'a>,
    pub usage: Usage<'a>,
    pub effects: Effects<'a>,
    pub classes: Classes<'a>,
    /// For each class, the setup of each of its own fields.
    pub field_setups: Vec<Vec<FieldSetup>>,
    pub copies: Copies,
    pub arrays: Arrays,
    pub references: References,
    pub loops: Loops<'a>,
    /// The new sets whose order nothing can see.
    pub unordered_sets: ExprSet,
    /// Whether vectors can be lists, for nothing converts their items or asks which is which.
    pub has_plain_vectors: bool,
    pub may_make_huge_integers: bool,
    pub may_outgrow_reals: bool,
}

impl<'a> Facts<'a> {
    pub(crate) fn of(program: &'a Program) -> Facts<'a> {
        let usage = Usage::of(program);
        let shapes = Types::of(program, numbers(program));
        let effects = Effects::of(program, CallGraph::of(program, &shapes), &usage);
        let classes = Classes::of(program);
        let references = References::of(program, &usage, &effects, &classes);
        let loops = Loops::of(program, &shapes, &usage, &effects);
        Facts {
            field_setups: fields::setups(program, &classes),
            copies: Copies::of(program),
            arrays: Arrays::of(program, &shapes),
            unordered_sets: sets::unordered(program),
            has_plain_vectors: arrays::has_plain_vectors(program, &shapes),
            may_outgrow_reals: limits::may_outgrow_reals(program, &shapes),
            may_make_huge_integers: limits::may_make_huge_integers(program, &shapes),
            shapes,
            usage,
            effects,
            classes,
            references,
            loops,
        }
    }
}

/// Visits every statement of the program.
fn each_statement<'a>(program: &'a Program, mut visit: impl FnMut(&'a Stmt)) {
    program.each_root(|_, part| {
        if let Part::Block(block) = part {
            visit::statements(block, &mut visit);
        }
    });
}
