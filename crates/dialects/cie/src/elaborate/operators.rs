//! Groups an expression's operands, once their types are known, and applies its operators.

use pseudo_frontend::operators::{Grouped, Item, Operator, fold, group};
use pseudo_frontend::{constants, errors};
use pseudo_ir::{BinaryOp, Cast, Constant, Expr, ExprKind, Intrinsic, LogicalOp, Type, UnaryOp};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::constraints::Constraint;
use super::conversions::Destination;
use crate::ast::{self, Op};
use crate::types;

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

impl Elaborator<'_, '_> {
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
                        let is_join = |it: &Expr| {
                            matches!(it.kind, ExprKind::Binary { op: BinaryOp::Join, .. })
                        };
                        let mut error = errors::chained_comparison(operator.span, "AND");
                        if left.any(&mut |part| is_join(part)) {
                            error =
                                error.help("`&` joins text. To join two comparisons, write `AND`.");
                        }
                        return self.invalid(error, vec![left, right]);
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
                let operand =
                    self.convert(operand, &Type::Bool, Destination::Role("What follows `NOT`"));
                Expr::unary(UnaryOp::Not, operand, Type::Bool, span)
            }
            (Op::AddressOf, _) => self.address_of(operand, span),
            (_, Some(&Constant::Int(number))) if number != i64::MIN => {
                Constant::Int(-number).at(span)
            }
            (_, Some(&Constant::Real(number))) => Constant::Real(0.0 - number).at(span),
            _ => {
                let operand = self.convert(
                    operand,
                    &Type::Number,
                    Destination::Role("What follows a minus sign"),
                );
                let ty = types::arithmetic(&operand.ty, &Type::Int);
                Expr::unary(UnaryOp::Negate, operand, ty, span)
            }
        }
    }

    /// `sign` is where the operator is written.
    pub(super) fn binary(&mut self, op: Op, sign: Span, left: Expr, right: Expr) -> Expr {
        let is_enum = matches!(left.ty, Type::Enum(_));
        let are_unknown = left.ty == Type::Any && right.ty == Type::Any;
        let suits_text = matches!(op, Op::Add | Op::Less | Op::AtMost | Op::Greater | Op::AtLeast);
        let [left, right] = [left, right]
            .map(|side| if are_unknown && suits_text { self.number_or_text(side) } else { side });
        match op {
            Op::And | Op::Or => {
                let (op, role) = match op {
                    Op::And => (LogicalOp::And, Destination::Role("Each side of `AND`")),
                    _ => (LogicalOp::Or, Destination::Role("Each side of `OR`")),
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
                let steps =
                    self.convert(right, &Type::Int, Destination::Role("The number of steps"));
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

    /// An operand that the run will treat as a number or as text, whichever it is.
    fn number_or_text(&mut self, value: Expr) -> Expr {
        self.inference.leave_open(&value);
        if self.inference.may_be_line(&value) && !self.is_muted {
            return value.cast(Cast::NotLikeNumber, Type::Any);
        }
        value
    }

    fn arithmetic(&mut self, op: Op, sign: Span, left: Expr, right: Expr) -> Expr {
        for side in [&left, &right] {
            self.inference.constrain(side, &Type::Number, Constraint::SameKind);
        }
        let misfit =
            [&left, &right].into_iter().find(|side| !side.ty.is_number() && !side.ty.is_open());
        if let Some(wrong) = misfit {
            let demand = format!("`{}` works on numbers", self.cx.quote(sign));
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
            let error =
                errors::type_mismatch(wrong.span, &demand, &self.type_with_article(&wrong.ty))
                    .help(help);
            return self.invalid(self.with_inferred_type(error, wrong), vec![left, right]);
        }
        if matches!(op, Op::Div | Op::Mod) && right.as_constant() == Some(&Constant::Int(1)) {
            self.inference.allow_fraction(&left);
        }
        let ty = types::arithmetic(&left.ty, &right.ty);
        let (op, ty) = match op {
            Op::Add => (BinaryOp::Add, ty),
            Op::Subtract => (BinaryOp::Subtract, ty),
            Op::Multiply => (BinaryOp::Multiply, ty),
            Op::Divide => (BinaryOp::Divide, Type::Real),
            Op::Div => (BinaryOp::TruncateDivide, Type::Int),
            Op::Mod => (BinaryOp::TruncateRemainder, ty),
            _ if constants::integer(&self.cx.program, &right)
                .is_some_and(|exponent| exponent < 0) =>
            {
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
            let [one, other] = [&left, &right].map(|side| self.type_with_article(&side.ty));
            let operands = [(left.span, &*one), (right.span, &*other)];
            let error =
                errors::operands_mismatch(BinaryOp::Add.mismatch(&one, &other), sign, operands);
            let help = if wrong.ty.is_number() {
                "To join them, write `Text & NUM_TO_STR(Number)`. To add them, use `STR_TO_NUM(Text)`."
            } else {
                "To print them side by side, put a comma between them."
            };
            return self.invalid(error.help(help), vec![left, right]);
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
        let role = Destination::Role("What is joined to a string");
        let left = self.convert(left, &Type::Text, role);
        Expr::binary(BinaryOp::Join, left, self.convert(right, &Type::Text, role), Type::Text)
    }

    fn text_to_join(&mut self, value: Expr) -> Expr {
        self.inference.constrain(&value, &Type::Text, Constraint::Preferred);
        let span = value.span;
        if value.ty == Type::Any {
            return Intrinsic::NumberToText.call(vec![value], span);
        }
        if !value.ty.is_number() {
            return self.convert(value, &Type::Text, Destination::Role("Each side of `&`"));
        }
        let message = "`&` joins only text, and an exam marks joining a number as an error";
        let warning = Diagnostic::warning(Code::InformalOperator, span, message)
            .label(format!("this is {}", self.type_with_article(&value.ty)))
            .help("Put `NUM_TO_STR(...)` round the number.");
        self.report(warning.respell(span.before(), "NUM_TO_STR(").respell(span.after(), ")"));
        Intrinsic::NumberToText.call(vec![value], span)
    }
}
