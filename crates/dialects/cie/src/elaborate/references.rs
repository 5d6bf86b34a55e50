//! BYREF arguments, and the checks that keep a variable's type where a parameter has none.

use pseudo_frontend::build;
use pseudo_ir::{Cast, Constant, Expr, ExprKind, Type, VariableId};
use pseudo_source::{Code, Diagnostic};

use super::Elaborator;
use super::constraints::Constraint;
use super::conversions::Destination;
use crate::ast;
use crate::types;

/// A run-time check on a BYREF argument.
pub(super) enum Check {
    /// That a place of unknown type has this one.
    Before(Type),
    /// That the place still holds its own type. The routine sees only its value, and a CHAR looks
    /// like a STRING there.
    After,
}

impl Elaborator<'_, '_> {
    pub(super) fn reference_argument(
        &mut self,
        written: &ast::Expr,
        parameter: VariableId,
        wanted: &Type,
    ) -> Expr {
        let place = self.expression(written);
        self.inference.constrain(&place, wanted, Constraint::Exact);
        self.inference.leave_open(&place);
        self.inference.note_argument(&place, parameter);
        if !place.is_place()
            && place.ty != Type::Invalid
            && !matches!(place.as_constant(), Some(Constant::Enum(..)))
        {
            let parameter = &self.cx.program.variables[parameter];
            let message =
                format!("`{}` is a BYREF parameter, so it needs a variable", parameter.name);
            let error = Diagnostic::error(Code::NotAssignable, place.span, message)
                .also(parameter.span, "BYREF holds for every parameter after it, until BYVAL")
                .help("Store the value in a variable first, or make the parameter `BYVAL`.");
            return self.invalid(error, vec![place]);
        }
        let place = self.check_place(place);
        if !wanted.is_open() && place.ty != Type::Any && !types::is_same(&place.ty, wanted) {
            let error = self.mismatch_error(&place, wanted, Destination::Parameter(parameter));
            return self.invalid(
                error.help("A BYREF argument must have exactly the parameter's type."),
                vec![place],
            );
        }
        build::reference(place)
    }

    pub(super) fn check_for(&self, argument: &Expr, wanted: &Type) -> Option<Check> {
        let ExprKind::Reference(place) = &argument.kind else { return None };
        let is_known = |ty| *types::innermost(ty) != Type::Any;
        if !is_known(&place.ty) && is_known(wanted) {
            return Some(Check::Before(types::without_bounds(wanted)));
        }
        (*wanted == Type::Any && types::is_narrow(&self.cx.program, &place.ty))
            .then_some(Check::After)
    }

    /// Puts checks round a call. Each is for an argument, counted from 1 at the last.
    ///
    /// `CALL Bump(A[F()])` becomes `index ← F()`, a check of `A[index]`, and `Bump(A[index])`.
    pub(super) fn with_checks(&mut self, mut call: Expr, checks: Vec<(usize, Check)>) -> Expr {
        let (receiver, arguments) = match &mut call.kind {
            _ if checks.is_empty() || self.is_muted => return call,
            ExprKind::CallMethod { receiver, arguments, .. } => (Some(&mut **receiver), arguments),
            ExprKind::Call { arguments, .. } | ExprKind::New { arguments, .. } => (None, arguments),
            _ => return call,
        };
        let mut operands: Vec<&mut Expr> =
            receiver.into_iter().chain(&mut arguments.positional).collect();
        let mut steps = self.evaluate_first(&mut operands);
        let mut afterwards = Vec::new();
        for (from_end, check) in checks {
            let position = operands.len() - from_end;
            let ExprKind::Reference(place) = &mut operands[position].kind else { continue };
            match check {
                Check::Before(Type::Real) if !self.has_hidden_type(place) => {
                    let widened = place.clone().cast(Cast::Fit, Type::Real);
                    steps.push(Expr::assign((**place).clone(), widened));
                    place.ty = Type::Real;
                }
                Check::Before(ty) => {
                    steps.push(place.clone().cast(Cast::Exact, ty.clone()));
                    place.ty = ty;
                }
                Check::After => {
                    steps.extend(self.stabilise_indexes(place));
                    let unchecked = Expr { ty: Type::Any, ..(**place).clone() };
                    afterwards.push(unchecked.cast(Cast::Exact, place.ty.clone()));
                }
            }
        }
        if afterwards.is_empty() {
            return build::after(steps, call);
        }
        let (call, result) = match call.ty {
            Type::Null => {
                let nothing = Constant::Null.at(call.span);
                (call, nothing)
            }
            _ => self.cx.hold("result", call, self.scope().owner),
        };
        steps.push(call);
        steps.extend(afterwards);
        build::after(steps, result)
    }

    /// Steps that evaluate a call's operands in order, unless it does not matter when that is done.
    fn evaluate_first(&mut self, operands: &mut [&mut Expr]) -> Vec<Expr> {
        let follows_stage = |it: &Expr| it.any(&mut |part| matches!(part.kind, ExprKind::Previous));
        if operands.iter().all(|it| pseudo_analysis::is_call_free(it) && !follows_stage(it)) {
            return Vec::new();
        }
        let mut steps = Vec::new();
        for operand in operands {
            match &mut operand.kind {
                ExprKind::Reference(place) => steps.extend(self.stabilise_indexes(place)),
                ExprKind::Constant(_) => {}
                _ => {
                    let value = self.own_copy(operand.clone());
                    let (store, held) = self.cx.hold("argument", value, self.scope().owner);
                    steps.push(store);
                    **operand = held;
                }
            }
        }
        steps
    }
}
