//! Conditions, as jumps. `if a < b and c: body` becomes:
//!
//! ```text
//! unless a < b jump end; unless c jump end; body; end:
//! ```

use pseudo_ir::{BinaryOp, Constant, Expr, ExprKind, LogicalOp, Type, UnaryOp};

use super::emit::{Compiler, Label};
use crate::bytecode::{Instruction, Operation, Reg, Test};
use crate::value::Value;

impl Compiler<'_> {
    /// Jumps to the target if the condition's truth is `when`, and otherwise goes on.
    pub(super) fn branch(&mut self, condition: &Expr, when: bool, target: Label) {
        let is_jumps = match &condition.kind {
            ExprKind::Binary { op, .. } => op.is_comparison(),
            ExprKind::Unary { op, .. } => *op == UnaryOp::Not,
            kind => matches!(kind, ExprKind::Logical { .. } | ExprKind::Comparisons { .. }),
        };
        if is_jumps && self.is_probed(condition) {
            self.observed_branch(condition, when, target);
        } else {
            self.jump_on(condition, when, target);
        }
    }

    /// As [`Compiler::branch`], without reporting the truth of the whole.
    pub(super) fn jump_on(&mut self, condition: &Expr, when: bool, target: Label) {
        self.scoped(|compiler| match &condition.kind {
            ExprKind::Constant(Constant::Bool(truth)) => {
                if *truth == when {
                    compiler.jump(target);
                }
            }
            ExprKind::Unary { op: UnaryOp::Not, operand } => {
                compiler.branch(operand, !when, target)
            }
            ExprKind::Logical { op, left, right } => {
                let (settles, past) = (*op == LogicalOp::Or, compiler.label());
                compiler.branch(left, settles, if settles == when { target } else { past });
                compiler.maybe(|compiler| compiler.branch(right, when, target));
                compiler.bind(past);
            }
            ExprKind::Binary { op, left, right } if op.is_comparison() => {
                let first = compiler.operand_before(left, [&**right]);
                compiler.compare(*op, (first, left), right, None, when, target);
            }
            ExprKind::Comparisons { first, rest } => {
                compiler.comparisons(first, rest, when, target)
            }
            _ => {
                let register = compiler.operand(condition);
                compiler.emit_at(
                    Instruction::JumpIf { when, condition: register, target: target.into() },
                    condition.span,
                    [condition],
                );
            }
        });
    }

    /// A condition's truth as a value.
    pub(super) fn truth(&mut self, condition: &Expr, to: Reg) {
        let (is_false, end) = (self.label(), self.label());
        self.jump_on(condition, false, is_false);
        self.load_value(to, Value::Bool(true));
        self.jump(end);
        self.bind(is_false);
        self.load_value(to, Value::Bool(false));
        self.bind(end);
    }

    fn comparisons(&mut self, first: &Expr, rest: &[(BinaryOp, Expr)], when: bool, target: Label) {
        let past = self.label();
        let mut registers = [self.temporary(), self.temporary()];
        self.evaluate(first, registers[0]);
        let mut left = first;
        self.maybe(|compiler| {
            for (position, (op, right)) in rest.iter().enumerate() {
                let is_last = position + 1 == rest.len();
                let (when, target) = if is_last || !when { (when, target) } else { (false, past) };
                compiler.evaluate(right, registers[1]);
                compiler.scoped(|compiler| {
                    compiler.compare(
                        *op,
                        (registers[0], left),
                        right,
                        Some(registers[1]),
                        when,
                        target,
                    )
                });
                registers.reverse();
                left = right;
            }
        });
        self.bind(past);
    }

    /// The left operand is in its register. So is the right one, if a register is given for it.
    fn compare(
        &mut self,
        op: BinaryOp,
        (left, left_expr): (Reg, &Expr),
        right_expr: &Expr,
        right: Option<Reg>,
        when: bool,
        target: Label,
    ) {
        use BinaryOp::*;
        let site = (left_expr.span.to(right_expr.span), [left_expr, right_expr]);
        let (test, target) = (Test { op, when, swapped: false }, target.into());
        let jumps_on = match (op, when) {
            (_, true) => op,
            (Less, false) => GreaterOrEqual,
            (LessOrEqual, false) => Greater,
            (Greater, false) => LessOrEqual,
            (GreaterOrEqual, false) => Less,
            (Equal, false) => NotEqual,
            (NotEqual, false) => Equal,
            _ => op,
        };
        if let Some(right) = self.immediate(op, left_expr, right_expr) {
            let instruction = match jumps_on {
                Less => Instruction::JumpIfLessInt { test, left, right, target },
                LessOrEqual => Instruction::JumpIfAtMostInt { test, left, right, target },
                Greater => Instruction::JumpIfMoreInt { test, left, right, target },
                GreaterOrEqual => Instruction::JumpIfAtLeastInt { test, left, right, target },
                Equal => Instruction::JumpIfEqualInt { test, left, right, target },
                _ => Instruction::JumpIfUnequalInt { test, left, right, target },
            };
            return self.emit_at(instruction, site.0, site.1);
        }
        let right = right.unwrap_or_else(|| self.operand(right_expr));
        let swapped = matches!(jumps_on, Greater | GreaterOrEqual);
        let (test, (left, right)) =
            (Test { swapped, ..test }, if swapped { (right, left) } else { (left, right) });
        let instruction =
            match (jumps_on, left_expr.ty == Type::Real || right_expr.ty == Type::Real) {
                (Less | Greater, false) => Instruction::JumpIfLess { test, left, right, target },
                (Less | Greater, true) => Instruction::JumpIfLessReal { test, left, right, target },
                (LessOrEqual | GreaterOrEqual, false) => {
                    Instruction::JumpIfAtMost { test, left, right, target }
                }
                (LessOrEqual | GreaterOrEqual, true) => {
                    Instruction::JumpIfAtMostReal { test, left, right, target }
                }
                (Equal, _) => Instruction::JumpIfEqual { test, left, right, target },
                (NotEqual, _) => Instruction::JumpIfUnequal { test, left, right, target },
                _ => {
                    let to = self.temporary();
                    self.emit_at(
                        Instruction::Binary {
                            how: Operation { op, updates: false },
                            to,
                            left,
                            right,
                        },
                        site.0,
                        site.1,
                    );
                    Instruction::JumpIf { when, condition: to, target }
                }
            };
        self.emit_at(instruction, site.0, site.1);
    }
}
