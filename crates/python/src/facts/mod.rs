//! Which of Python's own forms behave as the program does: its loops, lists, sets and parameters.
//! What holds whatever the target language comes from `pseudo_analysis`.

mod arrays;
mod classes;
mod declarations;
mod fields;
mod files;
mod forms;
mod layout;
mod limits;
mod loops;
mod order;
mod parts;
mod references;
mod sets;

use std::collections::HashMap;

use pseudo_analysis::{CallGraph, Copies, Effects, Types, Usage, is_duplicable};
use pseudo_ir::{Expr, ExprId, ExprSet, Program};

pub(crate) use self::arrays::Arrays;
pub(crate) use self::classes::{Classes, class_of};
pub(crate) use self::declarations::Declarations;
pub(crate) use self::fields::FieldSetup;
pub(crate) use self::forms::{
    are_alike, assignment, integer, is_inert, is_literal, is_receiver, literal_integer, numbers,
    split_offset,
};
pub(crate) use self::layout::{Layout, Written};
use self::loops::may_write;
pub(crate) use self::loops::{Loops, Stepped};
pub(crate) use self::order::{Definition, Entry, arrange, defined_at, inline_functions};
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
    pub declarations: Declarations,
    /// For each operation on a file that can be a file object, a name for its variable.
    pub file_handles: HashMap<ExprId, String>,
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
        let mut facts = Facts {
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
            declarations: Declarations::default(),
            file_handles: HashMap::new(),
        };
        facts.declarations = Declarations::of(program, &facts);
        facts.file_handles = files::handles(program, &facts);
        facts
    }

    pub(crate) fn has_plain_arrays(&self) -> bool {
        !self.arrays.carry_bounds && !self.arrays.carry_lengths
    }

    /// Whether overwriting an array or a record can be an assignment, as nothing refers into it.
    pub(crate) fn can_rebind(&self, program: &Program, target: &Expr) -> bool {
        self.has_plain_arrays()
            && is_duplicable(target)
            && !self.references.may_lead_into(program, &target.ty)
    }
}
