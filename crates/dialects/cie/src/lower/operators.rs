//! Groups an expression's operands, once their types are known, and applies its operators.

use pseudo_frontend::errors;
use pseudo_frontend::operators::{Grouped, Item, Operator, fold, group};
use pseudo_ir::{BinaryOp, Cast, Constant, Expr, ExprKind, Intrinsic, LogicalOp, Type, UnaryOp};
use pseudo_source::{Code, Diagnostic, Span};

use super::conversions::Slot;
use super::infer::Need;
use super::{Lowerer, broken};
use crate::ast::{self, Op};
use crate::check::types;

enum Term {
    Value(Expr),
    Prefix(Operator<Op>, Box<Term>),
    Chain(Box<Term>, Vec<(Operator<Op>, Term)>),
}

impl Grouped<Op> for Term {
    fn prefix(operator: Operator<Op>, operand: Term) -> Term {
        Term::Prefix(operator, operand.into())
    }

    fn chain(first: Term, rest: Vec<(Operator<Op>, Term)>) -> Term {
        Term::Chain(first.into(), rest)
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn expression(&mut self, written: &ast::Expr) -> Expr {
        if let Some(only) = written.as_operand() {
            return self.operand(only);
        }
        let mut items = Vec::with_capacity(written.items.len());
        let mut rest = &written.items[..];
        while let [first, later @ ..] = rest {
            rest = later;
            match (first, later) {
                (
                    Item::Operand(operand),
                    [Item::RightInfix(caret), Item::Prefix(sign), after @ ..],
                ) if sign.op == Op::Negate => {
                    let value = self.operand(operand);
                    if matches!(value.ty, Type::Reference(_)) {
                        let subtract = Operator {
                            op: Op::Subtract,
                            level: Op::Subtract.level(),
                            span: sign.span,
                        };
                        items.extend([
                            Item::Operand(Term::Value(self.dereference(value, caret.span))),
                            Item::Infix(subtract),
                        ]);
                        rest = after;
                    } else {
                        items.push(Item::Operand(Term::Value(value)));
                    }
                }
                (Item::Operand(operand), _) => {
                    items.push(Item::Operand(Term::Value(self.operand(operand))))
                }
                (Item::Prefix(operator), _) => items.push(Item::Prefix(*operator)),
                (Item::Infix(operator), _) => items.push(Item::Infix(*operator)),
                (Item::RightInfix(operator), _) => items.push(Item::RightInfix(*operator)),
            }
        }
        match group(items, written.span) {
            Ok(term) => Expr { span: written.span, ..self.term(term) },
            Err(too_deep) => self.invalid(*too_deep, Vec::new()),
        }
    }

    fn term(&mut self, term: Term) -> Expr {
        match term {
            Term::Value(value) => value,
            Term::Prefix(operator, operand) => {
                let operand = self.term(*operand);
                self.prefix(operator, operand)
            }
            Term::Chain(first, rest) => {
                let first = self.term(*first);
                fold(first, rest.into_iter().enumerate(), |left, (position, (operator, right))| {
                    let right = self.term(right);
                    if position > 0 && operator.op.compares() && right.ty != Type::Bool {
                        return self.invalid(
                            errors::chained_comparison(operator.span, "AND"),
                            vec![left, right],
                        );
                    }
                    self.binary(operator.op, operator.span, left, right)
                })
            }
        }
    }

    fn prefix(&mut self, operator: Operator<Op>, operand: Expr) -> Expr {
        let span = operator.span.to(operand.span);
        match (operator.op, operand.as_constant()) {
            (Op::Not, _) => {
                let operand = self.convert(operand, &Type::Bool, Slot::Role("What follows `NOT`"));
                Expr::unary(UnaryOp::Not, operand, Type::Bool, span)
            }
            (Op::AddressOf, _) => match self.check_place(operand) {
                place if place.ty == Type::Invalid => place,
                place => {
                    let ty = Type::Reference(place.ty.clone().into());
                    ExprKind::Reference(place.into()).at(ty, span)
                }
            },
            (_, Some(&Constant::Int(number))) if number != i64::MIN => {
                Constant::Int(-number).at(span)
            }
            (_, Some(&Constant::Real(number))) => Constant::Real(0.0 - number).at(span),
            _ => {
                let operand =
                    self.convert(operand, &Type::Number, Slot::Role("What follows a minus sign"));
                let ty = types::arithmetic(&operand.ty, &Type::Int);
                Expr::unary(UnaryOp::Negate, operand, ty, span)
            }
        }
    }

    /// `sign` is where the operator is written.
    pub(super) fn binary(&mut self, op: Op, sign: Span, left: Expr, right: Expr) -> Expr {
        let is_enum = matches!(left.ty, Type::Enum(_));
        let are_unknown = left.ty == Type::Any && right.ty == Type::Any;
        if are_unknown && matches!(op, Op::Add | Op::Less | Op::AtMost | Op::Greater | Op::AtLeast)
        {
            [&left, &right].into_iter().for_each(|side| self.inference.leave_open(side));
        }
        match op {
            Op::And | Op::Or => {
                let (op, role) = match op {
                    Op::And => (LogicalOp::And, Slot::Role("Each side of `AND`")),
                    _ => (LogicalOp::Or, Slot::Role("Each side of `OR`")),
                };
                let left = self.convert(left, &Type::Bool, role);
                Expr::logical(op, left, self.convert(right, &Type::Bool, role), Type::Bool)
            }
            Op::Equal => self.compare(BinaryOp::Equal, sign, left, right),
            Op::NotEqual => self.compare(BinaryOp::NotEqual, sign, left, right),
            Op::Less => self.compare(BinaryOp::Less, sign, left, right),
            Op::AtMost => self.compare(BinaryOp::LessOrEqual, sign, left, right),
            Op::Greater => self.compare(BinaryOp::Greater, sign, left, right),
            Op::AtLeast => self.compare(BinaryOp::GreaterOrEqual, sign, left, right),
            Op::In => self.membership(left, right),
            Op::Join => {
                let left = self.text_to_join(left);
                Expr::binary(BinaryOp::Join, left, self.text_to_join(right), Type::Text)
            }
            Op::Add | Op::Subtract if is_enum => {
                let steps = self.convert(right, &Type::Int, Slot::Role("The number of steps"));
                let ty = left.ty.clone();
                Expr::binary(
                    if op == Op::Add { BinaryOp::Add } else { BinaryOp::Subtract },
                    left,
                    steps,
                    ty,
                )
            }
            Op::Add if left.ty.is_text() || right.ty.is_text() => self.add_text(sign, left, right),
            Op::Add if are_unknown => Expr::binary(BinaryOp::Add, left, right, Type::Any),
            _ => self.arithmetic(op, sign, left, right),
        }
    }

    fn arithmetic(&mut self, op: Op, sign: Span, left: Expr, right: Expr) -> Expr {
        for side in [&left, &right] {
            self.inference.need(side, &Type::Number, Need::Kind);
        }
        let misfit =
            [&left, &right].into_iter().find(|side| !side.ty.is_number() && !side.ty.is_open());
        if let Some(wrong) = misfit {
            let message = format!(
                "`{}` works on numbers, but this is {}",
                self.cx.quote(sign),
                self.a(&wrong.ty)
            );
            let help = match wrong.ty {
                Type::Text => "Turn the text into a number with `STR_TO_NUM(...)`.",
                Type::Char => {
                    "Use `ASC(...)` for its code, or `STR_TO_NUM(...)` for a digit's value."
                }
                Type::Array(_) => "Pick one element, with its index in square brackets.",
                Type::Date => "Work on its parts, with `DAY`, `MONTH`, `YEAR` and `SETDATE`.",
                Type::Reference(_) => "For the value that it points to, put `^` after it.",
                _ => "Use an INTEGER or a REAL here.",
            };
            return self.invalid(
                Diagnostic::error(Code::TypeMismatch, wrong.span, message).help(help),
                vec![left, right],
            );
        }
        let ty = types::arithmetic(&left.ty, &right.ty);
        let (op, ty) = match op {
            Op::Add => (BinaryOp::Add, ty),
            Op::Subtract => (BinaryOp::Subtract, ty),
            Op::Multiply => (BinaryOp::Multiply, ty),
            Op::Divide => (BinaryOp::Divide, Type::Real),
            Op::Div => (BinaryOp::TruncateDivide, Type::Int),
            Op::Mod => (BinaryOp::TruncateRemainder, ty),
            _ if self.integer_value(&right).is_some_and(|exponent| exponent < 0) => {
                (BinaryOp::Power, Type::Real)
            }
            _ if ty == Type::Int => (BinaryOp::PowerInKind, ty),
            _ => (BinaryOp::Power, ty),
        };
        Expr::binary(op, left, right, ty)
    }

    fn add_text(&mut self, sign: Span, left: Expr, right: Expr) -> Expr {
        let misfit =
            [&left, &right].into_iter().find(|side| !side.ty.is_text() && !side.ty.is_open());
        if let Some(wrong) = misfit {
            let message = format!("`+` cannot add {} and {}", self.a(&left.ty), self.a(&right.ty));
            let help = if wrong.ty.is_number() {
                "To join them, write `Text & NUM_TO_STR(Number)`. To add them, use `STR_TO_NUM(Text)`."
            } else {
                "To print them side by side, put a comma between them."
            };
            return self.invalid(
                Diagnostic::error(Code::TypeMismatch, sign, message).help(help),
                vec![left, right],
            );
        }
        let warning = Diagnostic::warning(
            Code::InformalOperator,
            sign,
            "Strings are joined with `&`, not `+`",
        )
        .help("Write `&`.");
        // A compound sign has a respelling of its own.
        self.report(if self.cx.sources.text(sign) == "+" {
            warning.respell(sign, "&")
        } else {
            warning
        });
        let role = Slot::Role("What is joined to a string");
        let left = self.convert(left, &Type::Text, role);
        Expr::binary(BinaryOp::Join, left, self.convert(right, &Type::Text, role), Type::Text)
    }

    fn text_to_join(&mut self, value: Expr) -> Expr {
        self.inference.need(&value, &Type::Text, Need::Preferred);
        let span = value.span;
        if value.ty == Type::Any {
            return Intrinsic::NumberToText.call(vec![value], Type::Text, span);
        }
        if !value.ty.is_number() {
            return self.convert(value, &Type::Text, Slot::Role("Each side of `&`"));
        }
        let message = "`&` joins only text, and an exam marks joining a number as an error";
        let warning = Diagnostic::warning(Code::InformalOperator, span, message)
            .label(format!("this is {}", self.a(&value.ty)))
            .help("Put `NUM_TO_STR(...)` round the number.");
        self.report(warning.respell(span.before(), "NUM_TO_STR(").respell(span.after(), ")"));
        Intrinsic::NumberToText.call(vec![value], Type::Text, span)
    }

    fn compare(&mut self, op: BinaryOp, sign: Span, left: Expr, right: Expr) -> Expr {
        let (left_type, right_type) = (left.ty.clone(), right.ty.clone());
        let (left, right) = (self.like(left, &right_type), self.like(right, &left_type));
        if left.ty.is_open()
            || right.ty.is_open()
            || types::can_compare(&self.cx.program, &left.ty, &right.ty, op.is_ordering())
        {
            return Expr::binary(op, left, right, Type::Bool);
        }
        let (message, help) = if types::is_copied(&self.cx.program, &left.ty)
            && types::is_copied(&self.cx.program, &right.ty)
        {
            (
                "Whole arrays and records cannot be compared".into(),
                "Compare their elements or fields, one at a time.",
            )
        } else if left.ty == right.ty {
            (
                format!("`{}` cannot put {} in order", self.cx.quote(sign), self.a(&left.ty)),
                "Use `=` or `<>`, or compare something else.",
            )
        } else {
            let help = match (&left.ty, &right.ty) {
                (Type::Array(_), _) | (_, Type::Array(_)) => {
                    "Pick one element, with its index in square brackets."
                }
                (one, other)
                    if one.is_number() && other.is_text() || one.is_text() && other.is_number() =>
                {
                    "Make them alike: add or remove quotes, or convert one with `STR_TO_NUM(...)`."
                }
                _ => "Both sides of a comparison must have the same type.",
            };
            (format!("This compares {} with {}", self.a(&left.ty), self.a(&right.ty)), help)
        };
        let span = left.span.to(right.span);
        self.report(Diagnostic::error(Code::TypeMismatch, span, message).help(help));
        broken(span, vec![left, right])
    }

    /// Has the run check that a value of unknown type is of the same kind as another.
    fn like(&mut self, value: Expr, other: &Type) -> Expr {
        self.inference.need_like(&value, other);
        match other {
            _ if value.ty != Type::Any || !types::is_scalar(other) => value,
            _ if other.is_number() => value.cast(Cast::Fit, Type::Number),
            Type::Char => value.cast(Cast::Fit, Type::Text),
            _ => value.cast(Cast::Fit, other.clone()),
        }
    }

    fn membership(&mut self, member: Expr, set: Expr) -> Expr {
        let member = match &set.ty {
            Type::Set(held) => {
                let kind = match &**held {
                    held if held.is_number() => Type::Number,
                    Type::Char => Type::Text,
                    held => held.clone(),
                };
                self.convert(member, &kind, Slot::Role("What is looked for in this set"))
            }
            Type::Any | Type::Invalid => member,
            other => {
                let message = format!("`IN` looks in a set, but this is {}", self.a(other));
                let error = Diagnostic::error(Code::TypeMismatch, set.span, message)
                    .help("Use a set made with `DEFINE`, or search with a loop.");
                return self.invalid(error, vec![member, set]);
            }
        };
        Expr::binary(BinaryOp::In, member, set, Type::Bool)
    }
}
