//! Probes: what an observed run reports only on request.

use std::collections::BTreeSet;

use pseudo_ir::{Expr, ExprId};

use super::emit::{Compiler, Label};
use crate::bytecode::{Instruction, Path, Probe, Reg};
use crate::value::Value;

/// What an observed run reports beyond its statements, stores and calls.
#[derive(Clone, Debug, Default)]
pub struct Probes {
    /// Each reports its value when it is evaluated and, if it is a place, when it is stored in.
    /// A constant that is folded into an instruction is never evaluated.
    pub expressions: BTreeSet<ExprId>,
    /// Whether loops report the start of each iteration.
    pub iterations: bool,
}

impl Compiler<'_> {
    pub(super) fn is_probed(&self, expr: &Expr) -> bool {
        self.is_observed() && self.unit.probes.expressions.contains(&expr.id)
    }

    pub(super) fn observe_value(&mut self, expr: &Expr, value: Reg) {
        self.observe_access(expr, None, value, false);
    }

    pub(super) fn observe_access(
        &mut self,
        expr: &Expr,
        path: Option<&Path>,
        value: Reg,
        is_store: bool,
    ) {
        if self.is_probed(expr) {
            let probe = Probe { expr: expr.id, path: path.cloned(), is_store };
            let probe = self.image.code.probes.add(probe);
            self.emit_at(Instruction::ObserveValue { probe, value }, expr.span, []);
        }
    }

    /// A condition that is compiled as jumps has no register, so each way out reports its own truth.
    pub(super) fn observed_branch(&mut self, condition: &Expr, when: bool, target: Label) {
        let (taken, past) = (self.label(), self.label());
        self.jump_on(condition, when, taken);
        self.observe_truth(condition, !when);
        self.jump(past);
        self.bind(taken);
        self.observe_truth(condition, when);
        self.jump(target);
        self.bind(past);
    }

    fn observe_truth(&mut self, condition: &Expr, truth: bool) {
        self.scoped(|compiler| {
            let value = compiler.temporary();
            compiler.load_value(value, Value::Bool(truth));
            compiler.observe_value(condition, value);
        });
    }

    /// At the top of a loop's body, before its counter is stored.
    pub(super) fn observe_iteration(&mut self) {
        if self.is_observed() && self.unit.probes.iterations {
            self.emit(Instruction::ObserveIteration {});
        }
    }
}
