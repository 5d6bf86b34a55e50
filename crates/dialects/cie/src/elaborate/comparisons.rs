//! Comparisons, and what each side of one shows about an input on the other.

use pseudo_frontend::{build, constants, errors};
use pseudo_ir::{BinaryOp, Cast, Constant, Expr, ExprKind, Intrinsic, Type};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::constraints::Constraint;
use super::conversions::Destination;
use crate::types;

impl Elaborator<'_, '_> {
    pub(super) fn compare(&mut self, op: BinaryOp, sign: Span, left: Expr, right: Expr) -> Expr {
        self.learn_from(op, &left, &right);
        self.learn_from(op, &right, &left);
        let left = self.empty_like(left, &right);
        let right = self.empty_like(right, &left);
        let (left_type, right_type) = (left.ty.clone(), right.ty.clone());
        let (left, right) = (self.like(op, left, &right_type), self.like(op, right, &left_type));
        if left.ty.is_open()
            || right.ty.is_open()
            || types::can_compare(&self.cx.program, &left.ty, &right.ty, op.is_ordering())
        {
            return Expr::binary(op, left, right, Type::Bool);
        }
        let span = left.span.to(right.span);
        let (message, help) = self.why_incomparable(sign, &left.ty, &right.ty);
        let error = Diagnostic::error(Code::TypeMismatch, span, message).help(help);
        self.report(self.with_inferred_type(self.with_inferred_type(error, &left), &right));
        build::invalid(vec![left, right], span)
    }

    /// Constrains a value's type by what it is compared with.
    fn learn_from(&mut self, op: BinaryOp, value: &Expr, other: &Expr) {
        if is_whole_part(other, value) {
            self.inference.allow_fraction(value);
        }
        if !op.is_ordering() && self.is_word(other) {
            self.inference.constrain(value, &Type::Text, Constraint::Sentinel);
        } else if other.ty == Type::Any && self.inference.is_text(other) == Some(true) {
            self.inference.constrain_like(value, &Type::Text);
        } else if other.ty == Type::Any && self.inference.is_input(value) {
            self.inference.note_same_kind(value, other);
        } else if other.ty == Type::Any {
            self.inference.leave_open(value);
        } else if other.ty.is_number() && !op.is_ordering() && self.inference.is_input(value) {
            self.inference.constrain(value, &Type::Number, Constraint::Equality);
        } else {
            self.inference.constrain_like(value, &other.ty);
        }
    }

    /// Whether it is a constant text that is not a numeral.
    fn is_word(&self, value: &Expr) -> bool {
        let Some(Constant::Text(text)) = constants::value(&self.cx.program, value) else {
            return false;
        };
        !text.bytes().any(|byte| byte.is_ascii_digit())
    }

    fn why_incomparable(&self, sign: Span, left: &Type, right: &Type) -> (String, &'static str) {
        if [left, right].into_iter().all(|ty| types::is_copied(&self.cx.program, ty)) {
            let message = "Whole arrays and records cannot be compared";
            return (message.into(), "Compare their elements or fields, one at a time.");
        }
        if left == right {
            let message = format!(
                "`{}` cannot put {} in order",
                self.cx.quote(sign),
                self.type_with_article(left)
            );
            return (message, "Use `=` or `<>`, or compare something else.");
        }
        let help = match (left, right) {
            (Type::Array(_), _) | (_, Type::Array(_)) => {
                "Pick one element, with its index in square brackets."
            }
            _ if left.is_number() && right.is_text() || left.is_text() && right.is_number() => {
                "Make them alike: add or remove quotes, or convert one with `STR_TO_NUM(...)`."
            }
            _ => "Both sides of a comparison must have the same type.",
        };
        let [one, other] = [left, right].map(|ty| self.type_with_article(ty));
        (BinaryOp::Equal.mismatch(&one, &other), help)
    }

    /// Adds a run-time check that a value of unknown type is of the same kind as another.
    fn like(&self, op: BinaryOp, value: Expr, other: &Type) -> Expr {
        match other {
            _ if value.ty != Type::Any || !other.is_scalar() => value,
            _ if other.is_number() && self.inference.keeps_spelling(&value) => {
                let ty = if self.inference.has_sentinel(&value) { Type::Any } else { Type::Number };
                value.cast(Cast::Parse, ty)
            }
            _ if !op.is_ordering() && self.inference.has_sentinel(&value) => value,
            _ if other.is_number() => value.cast(Cast::Fit, Type::Number),
            Type::Char => value.cast(Cast::Fit, Type::Text),
            _ => value.cast(Cast::Fit, other.clone()),
        }
    }

    pub(super) fn membership(&mut self, member: Expr, set: Expr) -> Expr {
        let member = match &set.ty {
            Type::Set(held) => {
                let kind = match &**held {
                    held if held.is_number() => Type::Number,
                    Type::Char => Type::Text,
                    held => held.clone(),
                };
                self.convert(member, &kind, Destination::Role("What is looked for in this set"))
            }
            Type::Any | Type::Invalid => {
                self.inference.leave_open(&member);
                member
            }
            other => {
                let error = errors::type_mismatch(
                    set.span,
                    "`IN` looks in a set",
                    &self.type_with_article(other),
                )
                .help("Use a set made with `DEFINE`, or search with a loop.");
                return self.invalid(error, vec![member, set]);
            }
        };
        Expr::binary(BinaryOp::In, member, set, Type::Bool)
    }
}

/// Whether it is `INT(variable)` or `ROUND(variable, 0)`.
fn is_whole_part(value: &Expr, variable: &Expr) -> bool {
    let ExprKind::Variable(variable) = variable.kind else { return false };
    matches!(value.kind, ExprKind::Intrinsic { intrinsic: Intrinsic::ToInt, .. })
        && value.any(&mut |part| matches!(part.kind, ExprKind::Variable(it) if it == variable))
}
