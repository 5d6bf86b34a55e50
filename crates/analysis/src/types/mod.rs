//! Type inference: an abstract interpretation that propagates [`Shapes`] through the whole program
//! to a fixed point. It is insensitive to flow and to context: a variable has one set of shapes, which
//! covers every store to it. It tells what static types leave open: whether a value may be null or
//! negative, and what an untyped one is.

mod annotate;
mod constraints;
mod expression;
mod intrinsics;
mod numbers;
mod regions;
mod shapes;
mod solver;
mod worklist;

use std::collections::HashSet;

use pseudo_ir::{Expr, ExprMap, Program};

pub use self::annotate::{Nullable, annotate_types};
pub use self::numbers::Numbers;
use self::regions::Side;
pub use self::shapes::Shapes;
use self::solver::{Cell, Solver};

/// How far values are tracked. Whatever is not tracked is assumed to hold anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// Within each expression. This suits a session, whose later entries may store anything.
    Expressions,
    /// Also through variables, and the parameters and results of direct calls.
    Variables,
    /// Also through containers, fields, references and indirect calls.
    Heap,
}

/// The shapes of every expression, and of the contents of its value.
pub struct Types<'a> {
    shapes: ExprMap<Shapes>,
    callable_fields: HashSet<&'a str>,
    /// The shapes of all the program's values.
    pub anywhere: Shapes,
    /// Whether some vector may be given a number of another kind than its own.
    pub vectors_convert: bool,
}

impl<'a> Types<'a> {
    /// Infers with [`Precision::Heap`].
    pub fn of(program: &'a Program, numbers: Numbers) -> Types<'a> {
        let mut solver = Solver::new(program, Precision::Heap, numbers);
        solver.solve();
        let Solver { values, cells, mut regions, assumed, .. } = solver;
        let callable_fields = cells.iter().filter_map(|(cell, slot)| match cell {
            Cell::Field(name) if (slot.value.shapes | assumed).may_be(Shapes::CALLABLE) => {
                Some(*name)
            }
            _ => None,
        });
        let mut types = Types {
            shapes: ExprMap::default(),
            callable_fields: callable_fields.collect(),
            anywhere: Shapes::NONE,
            vectors_convert: false,
        };
        program.each_expression(|_, expr| {
            let Some(&value) = values.get(expr.id) else { return };
            let inside =
                regions.inside(value) | assumed.when(value.shapes.may_be(Shapes::CONTAINER));
            types.anywhere = types.anywhere | value.shapes | inside;
            let items = regions.read(value.within(Shapes::VECTOR), Side::Items).shapes | assumed;
            let kinds = [Shapes::INT, Shapes::REAL, Shapes::ROUNDED];
            types.vectors_convert |= kinds.iter().filter(|it| items.may_be(**it)).count() > 1;
            types.shapes.insert(expr.id, value.shapes.holding(inside));
        });
        types
    }

    pub fn get(&self, expr: &Expr) -> Shapes {
        self.shapes.get(expr.id).copied().unwrap_or(Shapes::ALL.holding(Shapes::ALL))
    }

    /// Whether any field of this name may hold a function or a class.
    pub fn field_may_be_called(&self, name: &str) -> bool {
        self.callable_fields.contains(name)
    }
}
