//! What is known about a whole program before any of it is written.

mod arrays;
mod calls;
mod classes;
mod fields;
mod forms;
mod inference;
mod limits;
mod loops;
mod order;
mod parts;
mod references;
mod sets;
mod shapes;
mod usage;

use std::collections::HashSet;

use pseudo_analysis::Copies;
use pseudo_ir::visit::{self, Part};
use pseudo_ir::{Expr, Program, Stmt};

pub(crate) use self::arrays::{Arrays, is_full};
pub(crate) use self::calls::Calls;
pub(crate) use self::classes::{Classes, class_of};
pub(crate) use self::fields::FieldSetup;
pub(crate) use self::forms::{
    are_alike, assignment, integer, is_literal, is_pure, is_receiver, literal_integer, split_offset,
};
use self::forms::{each_place, each_target, variable_of};
pub(crate) use self::inference::Inference;
pub(crate) use self::loops::{Loops, Stepped};
pub(crate) use self::order::{Definition, Entry, arrange, defined_at};
pub(crate) use self::parts::{MOST_PARTS, may_contain};
pub(crate) use self::references::{Passing, References};
pub(crate) use self::shapes::{Shapes, takes_real_power, whole_literal};
pub(crate) use self::usage::{Item, Usage};

pub(crate) struct Facts<'a> {
    pub shapes: Inference<'a>,
    pub usage: Usage<'a>,
    pub calls: Calls<'a>,
    pub classes: Classes<'a>,
    /// For each class, the setup of each of its own fields.
    pub field_setups: Vec<Vec<FieldSetup>>,
    pub copies: Copies,
    pub arrays: Arrays,
    pub references: References,
    pub loops: Loops<'a>,
    /// The new sets whose order nothing can see.
    pub unordered_sets: HashSet<Node<Expr>>,
    /// Whether vectors can be lists, for nothing converts their items or asks which is which.
    pub has_plain_vectors: bool,
    pub may_make_huge_integers: bool,
    pub may_outgrow_reals: bool,
}

impl<'a> Facts<'a> {
    pub(crate) fn of(program: &'a Program) -> Facts<'a> {
        let usage = Usage::of(program);
        let shapes = Inference::of(program, &usage);
        let calls = Calls::of(program, &shapes, &usage);
        let classes = Classes::of(program);
        let references = References::of(program, &usage, &calls, &classes);
        let loops = Loops::of(program, &shapes, &usage, &calls);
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
            calls,
            classes,
            references,
            loops,
        }
    }
}

/// The identity of an expression or a statement. It is compared, and never followed.
pub(crate) type Node<T> = *const T;

pub(crate) fn node<T>(part: &T) -> Node<T> {
    part
}

/// Visits every statement of the program.
fn each_statement<'a>(program: &'a Program, mut visit: impl FnMut(&'a Stmt)) {
    program.each_root(|_, part| {
        if let Part::Block(block) = part {
            visit::statements(block, &mut visit);
        }
    });
}
