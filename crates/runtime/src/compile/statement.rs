//! Statements other than loops.

use pseudo_analysis::control_flow::ends_in_jump;
use pseudo_ir::{Arm, Block, Expr, Note, Owner, Stmt, StmtKind, VariableId};
use pseudo_source::{Code, Span};

use super::emit::Compiler;
use crate::bytecode::{self, Instruction, Reg, Storage};

impl Compiler<'_> {
    pub(super) fn block(&mut self, block: &Block) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    pub(super) fn statement(&mut self, statement: &Stmt) {
        use StmtKind::*;
        let outer = std::mem::replace(&mut self.frame.span, statement.span);
        if matches!(statement.kind, Evaluate(_) | Break | Continue | Return(_) | Note(_)) {
            self.observe_statement(statement.span);
        }
        self.scoped(|compiler| match &statement.kind {
            Evaluate(expr) => compiler.effect(expr),
            Declare { variable, initial_value: start } => {
                compiler.declare(*variable, start);
                compiler.observe_declaration(*variable, start);
            }
            If { arms, otherwise, .. } => compiler.conditional(arms, otherwise),
            While { condition, body, step, .. } => {
                compiler.while_loop(statement, condition, body, step)
            }
            Repeat { body, until } => compiler.repeat_loop(statement, body, until),
            Count(count) => compiler.count_loop(statement, count),
            ForEach(each) => compiler.for_each_loop(statement, each),
            Break => compiler.leave_loop(),
            Continue => compiler.next_iteration(),
            Return(value) => compiler.leave(value.as_ref()),
            DefineFunction(_) => {}
            DefineClass(class) => compiler.prepare_class(*class),
            Note(note) => compiler.note(note),
            Fail { code, message } => compiler.fail(*code, message.clone()),
        });
        self.frame.span = outer;
    }

    pub(super) fn observe_statement(&mut self, span: Span) {
        if self.is_observed() {
            self.emit_at(Instruction::ObserveStatement {}, span, []);
        }
    }

    pub(super) fn declare(&mut self, variable: VariableId, start: &Expr) {
        self.scoped(|compiler| {
            let from = match compiler.storage(variable) {
                Storage::Register(register) => {
                    compiler.evaluate(start, register);
                    register
                }
                _ => compiler.operand(start),
            };
            compiler.store_variable(variable, from);
        });
    }

    fn conditional(&mut self, arms: &[Arm], otherwise: &Block) {
        let (end, mut join) = (self.label(), self.assigned.fork());
        for (position, arm) in arms.iter().enumerate() {
            let next = self.label();
            self.observe_statement(if position == 0 {
                self.frame.span
            } else {
                arm.condition.span
            });
            self.branch(&arm.condition, false, next);
            self.block(&arm.body);
            if (position + 1 < arms.len() || !otherwise.is_empty()) && !ends_in_jump(&arm.body) {
                self.jump(end);
            }
            self.assigned.end_branch(&mut join, !ends_in_jump(&arm.body));
            self.bind(next);
        }
        self.block(otherwise);
        self.assigned.end_branch(&mut join, !ends_in_jump(otherwise));
        self.bind(end);
        for variable in join.assigned() {
            self.assigned.insert(variable);
        }
    }

    pub(super) fn leave(&mut self, value: Option<&Expr>) {
        let value = value.map(|value| self.operand(value));
        if self.is_observed() {
            self.emit(Instruction::ObserveReturn {
                has_value: value.is_some(),
                value: value.unwrap_or(Reg::new(0)),
            });
        }
        self.emit(value.map_or(Instruction::ReturnNull {}, |value| Instruction::Return { value }));
    }

    pub(super) fn fail(&mut self, code: Code, message: String) {
        let failure = self.image.code.failures.add((code, message));
        self.emit(Instruction::Fail { failure });
    }

    fn note(&mut self, note: &Note) {
        if !self.is_observed() {
            return;
        }
        let is_in_reach = |id: &VariableId| {
            self.unit.program.variables[*id].owner == Owner::Main
                || self.frame.locals.contains_key(id)
        };
        let arguments = note.arguments.iter().map(|it| {
            (it.text.clone(), it.variable.filter(is_in_reach).map(|id| self.storage(id)))
        });
        let note = bytecode::Note { name: note.name.clone(), arguments: arguments.collect() };
        let note = self.image.code.notes.add(note);
        self.emit(Instruction::ObserveNote { note });
    }
}
