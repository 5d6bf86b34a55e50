//! `iterate`, over a range or a sequence.

use pseudo_frontend::{Word, build, errors};
use pseudo_ir::{
    Arm, BinaryOp, Block, Cast, Constant, Count, CountRule, Direction, Expr, ExprKind, ForEach,
    IfOrigin, Intrinsic, Kind, StmtKind, Type, VariableId, VariableRole,
};
use pseudo_source::{Code, Diagnostic, Span};

use super::declarations;
use super::flow::Declared;
use super::{Elaborator, conditional};
use crate::ast;
use crate::operator_types::literal_number;
use crate::types::{self, type_with_article};

/// A loop's variable and body.
#[derive(Clone)]
struct LoopBody {
    variable: Expr,
    is_assigned: bool,
    body: Block,
}

impl Elaborator<'_, '_> {
    pub(super) fn iterate(&mut self, iterate: &ast::Iterate, span: Span, block: &mut Block) {
        let first = self.expression(&iterate.first);
        let end = iterate.end.as_ref().map(|end| self.expression(end));
        let step = iterate.step.as_ref().map(|step| self.expression(step));
        let kind = match end {
            Some(end) => self.range(iterate, first, end, step),
            None if first.ty.is_number() => {
                self.range(iterate, Constant::Int(0).at(first.span.before()), first, step)
            }
            None if first.ty.is_open() => self.range_or_sequence(iterate, first, step, span, block),
            None => self.sequence(iterate, first, step),
        };
        block.push(kind.at(span));
    }

    fn range(
        &mut self,
        iterate: &ast::Iterate,
        from: Expr,
        to: Expr,
        step: Option<Expr>,
    ) -> StmtKind {
        let (from, to) = (self.bound(from), self.bound(to));
        let step = step.map(|step| self.bound(step));
        if let Some(error) = step.as_ref().and_then(|step| endless_step(&from, &to, step)) {
            self.cx.report(error);
        }
        let ty = match (&from.ty, step.as_ref().map_or(&Type::Int, |step| &step.ty)) {
            (Type::Invalid, _) | (_, Type::Invalid) => Type::Invalid,
            (Type::Int, Type::Int) => Type::Int,
            (Type::Real, _) | (_, Type::Real) => Type::Real,
            _ => Type::Number,
        };
        count(from, to, step, self.loop_parts(iterate, ty))
    }

    fn bound(&mut self, value: Expr) -> Expr {
        match &value.ty {
            Type::Rounded => value.cast(Cast::Convert, Type::Real),
            ty if types::may_be_number(ty) => value,
            ty => {
                let help = types::conversion_advice(ty, &Type::Int);
                self.reject_type(value, "A range is made of numbers", &help)
            }
        }
    }

    fn sequence(
        &mut self,
        iterate: &ast::Iterate,
        mut source: Expr,
        step: Option<Expr>,
    ) -> StmtKind {
        if !types::is_sequence(&source.ty) {
            let message = format!("`iterate` cannot go through {}", type_with_article(&source.ty));
            let help = match source.ty {
                Type::Map(_) => "Go through its `.keys()` or its `.values()`.",
                _ => "Give it a number, a list or a string. To repeat on a test, use `while`.",
            };
            source = self.reject(source, message, help);
        }
        let step = step.map(|step| self.stride(step));
        let loop_parts = self.loop_parts(iterate, self.items_of(&source));
        each(source, step, loop_parts)
    }

    fn stride(&mut self, step: Expr) -> Expr {
        const HELP: &str = "Use a whole number from 1 up. To go backwards, `.reverse()` a list.";
        if !types::may_be_int(&step.ty) {
            return self.reject_type(step, "A step through items is an int", HELP);
        }
        if literal_number(&step).is_some_and(|size| size <= 0.0) {
            let message = "A step through items must be above zero";
            self.cx.report(Diagnostic::error(Code::InvalidStep, step.span, message).help(HELP));
        }
        step
    }

    /// A lone operand whose type is known only at run time. Its range can be walked as a sequence
    /// is, unless the loop has a step or assigns its variable: then both forms of loop are needed.
    /// Only the innermost such loop gets both, or nested ones would grow without bound.
    fn range_or_sequence(
        &mut self,
        iterate: &ast::Iterate,
        operand: Expr,
        step: Option<Expr>,
        span: Span,
        block: &mut Block,
    ) -> StmtKind {
        let step = step.map(|step| self.bound(step));
        let doubled_before = self.doubled_loops;
        let loop_parts = self.loop_parts(iterate, operand.ty.clone());
        let mut steps = Vec::new();
        let is_steady = matches!(operand.kind, ExprKind::Variable(_)) && step.is_none();
        let source = if is_steady { operand } else { self.hold("source", operand, &mut steps) };
        block.extend(steps.into_iter().map(|step| step.into_statement(span)));

        let condition = build::is_of_kind(&source, &[Kind::Int, Kind::Real, Kind::Rounded]);
        if (step.is_none() && !loop_parts.is_assigned) || self.doubled_loops > doubled_before {
            return each(conditional(condition, range_to(&source), source), step, loop_parts);
        }
        self.doubled_loops += 1;
        let from = Constant::Int(0).at(source.span.before());
        let body = vec![count(from, source.clone(), step.clone(), loop_parts.clone()).at(span)];
        let otherwise = vec![each(source, step, loop_parts).at(span)];
        StmtKind::If { arms: vec![Arm { condition, body }], otherwise, origin: IfOrigin::Synthetic }
    }

    fn loop_parts(&mut self, iterate: &ast::Iterate, ty: Type) -> LoopBody {
        self.scopes.enter();
        let (variable, span) = match &iterate.variable {
            Some(name) => (self.loop_variable(name, ty, &iterate.body), name.span),
            None => {
                let span = iterate.first.span;
                (self.cx.add_temporary("_", ty, self.owner, span), span)
            }
        };
        self.allow_for_earlier_iterations(&iterate.body);
        let body = self.loop_body(&iterate.body);
        for (name, _) in self.scopes.leave() {
            self.ended.insert(name, (span, "this one lasts only for its loop".into()));
        }
        let is_assigned = self.assigned.contains(&variable);
        LoopBody { variable: self.cx.variable(variable, span), is_assigned, body }
    }

    fn loop_variable(&mut self, name: &Word, ty: Type, body: &[ast::Stmt]) -> VariableId {
        let declared = Declared::plain(ty, name.span);
        let variable = self.add_variable(name, declared.clone(), VariableRole::Scoped);
        self.flow.declare(variable, declared);
        for (_, again) in declarations::within(body).iter().filter(|(it, _)| it.text == name.text) {
            self.widen(variable, again);
        }
        variable
    }
}

fn count(from: Expr, to: Expr, step: Option<Expr>, loop_parts: LoopBody) -> StmtKind {
    let LoopBody { variable: counter, is_assigned: follows_counter, body } = loop_parts;
    let direction = Direction::OfBounds;
    let rule = CountRule { includes_end: true, direction, allows_reals: true, follows_counter };
    StmtKind::Count(Count { counter, from, to, step, rule, body }.into())
}

fn each(source: Expr, step: Option<Expr>, loop_parts: LoopBody) -> StmtKind {
    StmtKind::ForEach(
        ForEach { target: loop_parts.variable, source, step, body: loop_parts.body }.into(),
    )
}

/// The whole numbers from 0 as far as `end`, in either direction.
fn range_to(end: &Expr) -> Expr {
    let int = |number| Constant::Int(number).at(end.span);
    let towards = |sign| {
        let last = Intrinsic::ToInt.call(vec![end.clone()], end.span);
        let stop = Expr::binary(BinaryOp::Add, last, int(sign), Type::Int);
        Intrinsic::Range.call(vec![int(0), stop, int(sign)], end.span)
    };
    let goes_down = Expr::binary(BinaryOp::Less, end.clone(), int(0), Type::Bool);
    conditional(goes_down, towards(-1), towards(1))
}

/// A step that is certain never to reach the end.
fn endless_step(from: &Expr, to: &Expr, step: &Expr) -> Option<Diagnostic> {
    let size = literal_number(step)?;
    if size == 0.0 {
        return Some(errors::zero_step(step.span));
    }
    let distance = literal_number(to)? - literal_number(from)?;
    let (way, sign) = if distance > 0.0 { ("up", "positive") } else { ("down", "negative") };
    (distance * size < 0.0).then(|| {
        let message = "This step leads away from the end of the range";
        Diagnostic::error(Code::InvalidStep, step.span, message)
            .also(from.span.to(to.span), format!("this goes {way}"))
            .help(format!("Use a {sign} step."))
    })
}
