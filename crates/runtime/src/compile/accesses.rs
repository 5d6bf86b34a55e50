//! The instructions that tell a debugger which cells each statement uses.

use pseudo_ir::{Expr, ExprKind, ExprSet, Program, VariableId, VariableRole};

use super::Mode;
use super::emit::Compiler;
use super::place::{self, Place};
use crate::Access;
use crate::bytecode::{Instruction, Reg, Target, Use};

/// The operands of every comparison.
pub(super) fn compared(program: &Program) -> ExprSet {
    let mut operands = ExprSet::default();
    program.each_expression(|_, expr| {
        if matches!(expr.kind, ExprKind::Comparisons { .. })
            || matches!(expr.kind, ExprKind::Binary { op, .. } if op.is_comparison())
        {
            expr.each_operand(|operand| _ = operands.insert(operand.unwidened().id));
        }
    });
    operands
}

impl Compiler<'_> {
    pub(super) fn is_debugged(&self) -> bool {
        self.unit.mode == Mode::Debugged
    }

    /// It comes before the load, which may overwrite the place's registers.
    pub(super) fn observe_read(&mut self, place: &Place<'_>) {
        let is_compared = self.is_debugged() && self.unit.compared.contains(place.expr.id);
        self.observe_cell(place, Some(if is_compared { Access::Compared } else { Access::Read }));
    }

    /// With no access, the place is only passed through on the way to one of its parts.
    pub(super) fn observe_cell(&mut self, place: &Place<'_>, access: Option<Access>) {
        use place::Access::*;
        if !self.is_debugged() {
            return;
        }
        let target = match place.access {
            Variable(variable) => Target::Variable(self.storage(variable)),
            Referent(reference) => Target::Referent(reference),
            Item { container, index } | Element { container, index } => {
                Target::Indexed(container, vec![index])
            }
            Element2 { array, row, column } => Target::Indexed(array.widen(), vec![row, column]),
            Indexed { operands, .. } => {
                let indexes = (1..operands.count as usize).map(|at| operands.first.plus(at));
                Target::Indexed(operands.first, indexes.collect())
            }
            Field { object, field, .. } => Target::Field(object, field),
        };
        self.observe_use(Use::Cell(target, access));
    }

    /// Reports that a container has been changed where it is.
    pub(super) fn observe_change(&mut self, container: Reg, may_append: bool) {
        self.observe_use(if may_append { Use::Append(container) } else { Use::Change(container) });
    }

    /// Reports a variable whose initial value is only that of its type.
    pub(super) fn observe_declaration(&mut self, variable: VariableId, start: &Expr) {
        let program = self.unit.program;
        let is_blank = |start: &Expr| match &start.unwidened().kind {
            ExprKind::Constant(_) => true,
            ExprKind::Array(array) => array.items.is_empty(),
            ExprKind::New { class, .. } => program.classes[*class].is_record,
            _ => false,
        };
        if !matches!(program.variables[variable].role, VariableRole::Constant(_)) && is_blank(start)
        {
            self.observe_use(Use::Declare(self.storage(variable)));
        }
    }

    fn observe_use(&mut self, how: Use) {
        if self.is_debugged() {
            let how = self.image.code.uses.add(how);
            self.emit(Instruction::ObserveUse { how });
        }
    }
}
