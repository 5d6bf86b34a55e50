//! The VM's code: one run of instructions for all routines, and the tables that they refer to.

mod instruction;
mod listing;
mod operand;
mod verify;

use std::ops::Range;

pub(crate) use instruction::{Instruction, any_binary, any_binary_with_int, one_of};
pub(crate) use operand::*;
use pseudo_ir::{ExprId, Name, Table, Type};
use pseudo_source::Span;
pub(crate) use verify::verify;

use crate::Access;
use crate::image::Symbol;
use crate::value::Value;

#[derive(Default)]
pub(crate) struct Code {
    pub(crate) instructions: Vec<Instruction>,
    /// One for each instruction.
    pub(crate) sites: Vec<Site>,
    pub(crate) operand_spans: Vec<Span>,
    pub(crate) constants: Table<Value>,
    pub(crate) types: Table<Type>,
    pub(crate) shapes: Table<CallShape>,
    pub(crate) array_shapes: Table<ArrayShape>,
    pub(crate) failures: Table<(pseudo_source::Code, String)>,
    pub(crate) paths: Table<Path>,
    pub(crate) notes: Table<Note>,
    pub(crate) uses: Table<Use>,
    pub(crate) probes: Table<Probe>,
}

/// An instruction, and the frame that it runs in.
#[derive(Clone, Copy, Default)]
pub(crate) struct Position {
    pub(crate) instruction: u32,
    pub(crate) base: u32,
}

/// Where an instruction came from, for its diagnostics.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub(crate) span: Span,
    /// The expression whose operation it is, under which native code finds what is proved of it.
    #[cfg_attr(not(feature = "native"), allow(dead_code))]
    pub(crate) expr: ExprId,
    /// A range of [`Code::operand_spans`].
    pub(crate) operands: Range<u32>,
    /// Where the first operand's variable is declared. Empty if it is not a variable.
    pub(crate) declaration: Span,
}

impl Default for Site {
    fn default() -> Site {
        let nowhere = Span::default();
        Site { span: nowhere, expr: ExprId::UNASSIGNED, operands: 0..0, declaration: nowhere }
    }
}

/// The arguments of a call that is bound during the run. The last of them have these names.
#[derive(Debug)]
pub(crate) struct CallShape {
    pub(crate) count: usize,
    pub(crate) names: Vec<Name>,
}

#[derive(Debug)]
pub(crate) struct ArrayShape {
    pub(crate) element: Type,
    pub(crate) dimensions: usize,
    pub(crate) may_be_empty: bool,
}

/// Where a variable lives, for the routine that uses it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Storage {
    Register(Reg),
    Global(Global),
    /// The register holds a reference to it.
    Behind(Reg),
}

/// How to name a place in a trace.
#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub(crate) root: PathRoot,
    pub(crate) steps: Vec<PathStep>,
    /// What the last step goes into.
    pub(crate) container: Option<Reg>,
    /// Whether the place's value may have been changed where it is, and not replaced.
    pub(crate) is_updated: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum PathRoot {
    Global(Name),
    Local(Name),
    /// Whatever the reference in this register was made from; failing that, this name.
    Referent(Reg, Name),
}

#[derive(Clone, Debug)]
pub(crate) enum PathStep {
    Field(Name),
    Indexes(Vec<Reg>),
}

/// An expression whose value is reported.
#[derive(Debug)]
pub(crate) struct Probe {
    pub(crate) expr: ExprId,
    /// If the expression is a place.
    pub(crate) path: Option<Path>,
    pub(crate) is_store: bool,
}

/// What a statement does that a debugger lights.
#[derive(Debug)]
pub(crate) enum Use {
    /// With no access, it is on the way to one of its own parts.
    Cell(Target, Option<Access>),
    /// The container in this register has been changed where it is.
    Change(Reg),
    /// The same, and if it is a list, by adding an item at its end.
    Append(Reg),
    /// The variable has been given the initial value of its type.
    Declare(Storage),
}

/// How to find a variable, an element or a field.
#[derive(Debug)]
pub(crate) enum Target {
    Variable(Storage),
    Referent(Reg),
    Indexed(Reg, Vec<Reg>),
    Field(Reg, Symbol),
}

#[derive(Debug)]
pub(crate) struct Note {
    pub(crate) name: Name,
    pub(crate) arguments: Vec<(Name, Option<Storage>)>,
}
