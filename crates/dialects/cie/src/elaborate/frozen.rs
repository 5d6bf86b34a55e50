//! Variables that a later CONSTANT turns into constants.
//!
//! A store below the CONSTANT is rejected. One that may run either before it or after it, in a
//! routine or a loop, first tests a flag that the CONSTANT sets.
//!
//! ```text
//! Rate ← 2   =>   IF flag THEN fail "`Rate` is a constant, so it cannot change"
//!                 Rate ← 2
//! ```

use pseudo_frontend::{Word, build, errors};
use pseudo_ir::{
    Arm, Block, Constant, Expr, ExprKind, IfOrigin, Owner, Stmt, StmtKind, Type, VariableId,
    VariableRole,
};
use pseudo_source::{Code, Span};

use super::Elaborator;
use super::constraints::Constraint;
use crate::ast::NamedConstant;

#[derive(Clone, Copy)]
pub(super) struct Frozen {
    /// The name in the CONSTANT.
    span: Span,
    scope: usize,
    flag: VariableId,
}

impl Elaborator<'_, '_> {
    pub(super) fn freeze(&mut self, name: &Word) {
        let Some(ExprKind::Variable(variable)) = self.lookup(name).map(|found| found.kind) else {
            return;
        };
        let frozen = &self.cx.program.variables[variable];
        if matches!(frozen.role, VariableRole::Constant(_)) {
            return;
        }
        if let Some(first) = self.made_constant.get(variable) {
            return self.report(errors::duplicate(name, first.span));
        }
        let flag = self.cx.add_temporary("is_constant", Type::Bool, frozen.owner, name.span);
        self.made_constant.insert(variable, Frozen { span: name.span, scope: self.current, flag });
    }

    /// Elaborates a CONSTANT that gives a variable its last value. Any other needs no statement.
    pub(super) fn late_constant(
        &mut self,
        written: &NamedConstant,
        span: Span,
    ) -> Option<[Stmt; 2]> {
        let target = self.lookup(&written.name)?;
        let ExprKind::Variable(variable) = target.kind else { return None };
        let frozen = *self.made_constant.get(variable).filter(|it| it.span == written.name.span)?;
        let (constant, ty) = self.value_of_constant(written);
        let store = self.store(target, ExprKind::Constant(constant).at(ty, written.value.span));
        let set = Expr::assign(self.cx.variable(frozen.flag, span), Constant::Bool(true).at(span));
        Some([store.into_statement(span), set.into_statement(span)])
    }

    /// Makes a variable free to change: at the start, and when a loop declares it again.
    pub(super) fn thaw(&self, variable: VariableId) -> Option<Stmt> {
        let Frozen { span, flag, .. } = *self.made_constant.get(variable)?;
        Some(
            StmtKind::Declare { variable: flag, initial_value: Constant::Bool(false).at(span) }
                .at(span),
        )
    }

    pub(super) fn thaw_on_entry(&mut self) {
        let mut starts = std::collections::HashMap::<Owner, Block>::new();
        for (variable, _) in self.made_constant.iter() {
            let owner = self.cx.program.variables[variable].owner;
            starts.entry(owner).or_default().extend(self.thaw(variable));
        }
        for (owner, starts) in starts {
            self.body_of(owner).splice(0..0, starts);
        }
    }

    /// The CONSTANT that is certain to forbid a store. An uncertain one gets a run-time check.
    pub(super) fn check_not_frozen(&mut self, variable: VariableId, store: Span) -> Option<Span> {
        let Frozen { span, scope, flag } = *self.made_constant.get(variable)?;
        if scope == self.current && span.end < store.start {
            return Some(span);
        }
        let message = errors::assign_to_constant(&self.word_at(store), span).message;
        let body = vec![StmtKind::Fail { code: Code::AssignToConstant, message }.at(store)];
        let arms = vec![Arm { condition: self.cx.variable(flag, store), body }];
        self.guards.push(
            StmtKind::If { arms, otherwise: Block::new(), origin: IfOrigin::Synthetic }.at(store),
        );
        None
    }

    /// `^place`. A pointer could change a variable after it has become a constant.
    pub(super) fn address_of(&mut self, place: Expr, span: Span) -> Expr {
        let place = self.check_place(place);
        if let ExprKind::Variable(variable) = place.kind
            && let Some(frozen) = self.made_constant.get(variable)
        {
            let error = errors::assign_to_constant(&self.word_at(place.span), frozen.span)
                .help("A pointer could change it. Give the constant a name of its own.");
            return self.invalid(error, vec![place]);
        }
        match place.ty {
            Type::Invalid => return place,
            Type::Number => self.inference.constrain(&place, &Type::Int, Constraint::Exact),
            _ => self.inference.leave_open(&place),
        }
        Expr { span, ..build::reference(place) }
    }
}
