//! Calls of the built-in functions.

use pseudo_frontend::{Word, build, errors};
use pseudo_ir::{BinaryOp, Cast, Constant, Expr, ExprKind, Intrinsic, Type};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::constraints::Constraint;
use super::conversions::Destination;
use crate::ast;
use crate::library::{self, Action, Function, Status, Value};
use crate::syllabus;
use crate::{informal, types};

impl Elaborator<'_, '_> {
    pub(super) fn builtin(
        &mut self,
        function: &'static Function,
        name: &Word,
        values: &[ast::Expr],
        span: Span,
    ) -> Expr {
        let function = library::overload(function, values.len());
        let most = function.rule.takes.len();
        let takes = if matches!(function.rule.action, Action::Concatenate) {
            most - 1..=most
        } else {
            most..=most
        };
        if !takes.contains(&values.len()) {
            self.report(errors::builtin_argument_count(&function.about, span, takes, values.len()));
            return self.unchecked(values, span);
        }
        let destination = Destination::Builtin(function.about.signature);
        let divides = matches!(function.rule.action, Action::Quotient | Action::Remainder);
        let splits_number = divides && values.last().is_some_and(is_one);
        let takes =
            if splits_number { &[Value::Number, Value::Integer] } else { function.rule.takes };
        let arguments = values.iter().zip(takes).map(|(value, &kind)| match kind {
            Value::File => self.file_name(value),
            _ => self.expect(value, &type_of(kind), destination),
        });
        let mut arguments: Vec<Expr> = arguments.collect();
        self.check_status(function, name, &arguments, span);
        let first_type = arguments.first().map_or(Type::Invalid, |first| first.ty.clone());
        if splits_number {
            self.split_number(function, &arguments[0]);
        }
        let combine = |arguments: Vec<Expr>, op, ty: Type| {
            let combined = arguments
                .into_iter()
                .reduce(|left, right| Expr::binary(op, left, right, ty.clone()));
            combined.map_or(Expr::invalid(span), |combined| Expr { span, ..combined })
        };
        match function.rule.action {
            Action::ApplyInKind(intrinsic) => {
                let ty = if first_type.is_integer() { Type::Int } else { first_type };
                intrinsic.call_as(arguments, ty, span)
            }
            Action::Apply(intrinsic) => intrinsic.call(arguments, span),
            Action::Length => self.length(arguments.remove(0), destination, span),
            Action::OneCharacter => {
                arguments.push(Constant::Int(1).at(span));
                Intrinsic::Substring.call_as(arguments, Type::Char, span)
            }
            Action::Concatenate => combine(arguments, BinaryOp::Join, Type::Text),
            Action::TextToReal => {
                Intrinsic::TextToNumber.call(arguments, span).cast(Cast::Fit, Type::Real)
            }
            Action::Locate => self.locate(arguments, span),
            Action::Round => {
                let is_whole =
                    arguments.last().and_then(Expr::as_constant) == Some(&Constant::Int(0));
                let rounded = Intrinsic::RoundHalfAway.call(arguments, span);
                if is_whole { Intrinsic::ToInt.call(vec![rounded], span) } else { rounded }
            }
            Action::Quotient => combine(arguments, BinaryOp::TruncateDivide, Type::Int),
            Action::Remainder => combine(
                arguments,
                BinaryOp::TruncateRemainder,
                types::arithmetic(&first_type, &Type::Int),
            ),
            Action::ConvertTo(result) => {
                self.conversion(arguments.remove(0), result, destination, span)
            }
        }
    }

    /// `LOCATE(Text, Part)` or `LOCATE(Start, Text, Part)`, which count from 1 and give 0 for none.
    fn locate(&mut self, mut arguments: Vec<Expr>, span: Span) -> Expr {
        let number = |value| Constant::Int(value).at(span);
        let mut steps = Vec::new();
        if arguments.len() == 3 {
            let mut start = arguments.remove(0);
            steps = self.stabilise(&mut start);
            // `Find` would count a negative position from the end.
            let is_inside = Expr::binary(BinaryOp::Greater, start.clone(), number(0), Type::Bool);
            let offset = Expr::binary(BinaryOp::Subtract, start, number(1), Type::Int);
            arguments.push(build::conditional(is_inside, offset, number(0), Type::Int, span));
        }
        let offset = Intrinsic::Find.call(arguments, span);
        build::after(steps, Expr::binary(BinaryOp::Add, offset, number(1), Type::Int))
    }

    /// `MOD(X, 1)` and `DIV(X, 1)` are how a program asks whether a number is whole.
    fn split_number(&mut self, function: &Function, number: &Expr) {
        self.inference.allow_fraction(match &number.kind {
            ExprKind::Cast { value, .. } => value,
            _ => number,
        });
        if number.ty == Type::Real {
            let message = format!("Officially, `{}` takes only INTEGERs", function.about.name);
            let warning = Diagnostic::warning(Code::InformalFunction, number.span, message);
            self.report(warning.help("To test for a whole number, write `X = INT(X)`."));
        }
    }

    fn check_status(
        &mut self,
        function: &'static Function,
        name: &Word,
        arguments: &[Expr],
        span: Span,
    ) {
        let counterpart = |syllabus| function.rule.counterpart(syllabus);
        let chosen = self.cx.options.edition.and_then(counterpart);
        let warning = match function.rule.status {
            Status::Official(has) => {
                syllabus::lack(self.cx, &format!("`{}`", function.about.name), name.span, has).map(
                    |warning| match chosen {
                        Some(other) => {
                            warning.help(format!("Write `{other}`.")).respell(name.span, other)
                        }
                        None => warning,
                    },
                )
            }
            Status::Alias(official) => {
                let official = chosen.unwrap_or(official);
                let warning = informal::unofficial(Code::InformalFunction, name)
                    .help(format!("Write `{official}`."));
                let is_hidden = self.routines.get(official).is_some();
                Some(if is_hidden { warning } else { warning.respell(name.span, official) })
            }
            Status::Borrowed(advice) => {
                let warning = informal::unofficial(Code::InformalFunction, name).help(advice);
                Some(with_official_call(warning, function.rule.action, name.span, arguments, span))
            }
        };
        self.report_any(warning);
    }

    fn length(&mut self, value: Expr, destination: Destination, span: Span) -> Expr {
        let measured = match &value.ty {
            Type::Array(array) => {
                let message = "Officially, `LENGTH` measures only strings";
                let warning = Diagnostic::warning(Code::InformalArray, span, message);
                let warning =
                    warning.help("Keep the array's size in a constant, or pass it as a parameter.");
                self.report(match array.dimensions[..] {
                    [Some(bounds)] => warning.fix(span, bounds.length().to_string()),
                    _ => warning,
                });
                value
            }
            // A parameter with no type may hold an array.
            Type::Any if !self.inference.is_input(&value) => {
                self.inference.constrain(&value, &Type::Text, Constraint::SameKind);
                value
            }
            _ => self.convert(value, &Type::Text, destination),
        };
        Intrinsic::Length.call(vec![measured], span)
    }

    /// `INTEGER(x)`, `REAL(x)` or `STRING(x)`.
    fn conversion(
        &mut self,
        value: Expr,
        result: Value,
        destination: Destination,
        span: Span,
    ) -> Expr {
        let apply = |intrinsic: Intrinsic, value| intrinsic.call(vec![value], span);
        if result == Value::Text {
            return match &value.ty {
                ty if ty.is_number() || ty.is_open() => apply(Intrinsic::NumberToText, value),
                ty if ty.is_scalar() => apply(Intrinsic::ToText, value),
                _ => self.convert(value, &Type::Text, destination),
            };
        }
        let number = match &value.ty {
            Type::Any => {
                self.inference.leave_open(&value);
                value
            }
            ty if ty.is_text() => apply(Intrinsic::TextToNumber, value),
            _ => self.convert(value, &Type::Number, destination),
        };
        apply(if result == Value::Integer { Intrinsic::ToInt } else { Intrinsic::ToReal }, number)
    }
}

/// Adds a fix to the warning for a borrowed function, if official ones can do its work.
fn with_official_call(
    warning: Diagnostic,
    action: Action,
    name: Span,
    arguments: &[Expr],
    call: Span,
) -> Diagnostic {
    match (action, arguments.first().map(|first| &first.ty)) {
        (Action::OneCharacter, _) => {
            let end = arguments.last().map_or(call, |last| last.span).after();
            warning.fix(name, "MID").fix(end, ", 1")
        }
        (Action::Apply(Intrinsic::SquareRoot), _) => {
            warning.fix(name, "").fix(call.after(), " ^ 0.5")
        }
        (Action::ConvertTo(Value::Text), Some(ty)) if ty.is_number() => {
            warning.respell(name, "NUM_TO_STR")
        }
        (Action::ConvertTo(Value::Integer), Some(ty)) if ty.is_number() => {
            warning.respell(name, "INT")
        }
        (Action::ConvertTo(Value::Integer | Value::Real), Some(ty)) if ty.is_text() => {
            warning.fix(name, "STR_TO_NUM")
        }
        _ => warning,
    }
}

fn is_one(written: &ast::Expr) -> bool {
    matches!(written.as_atom(), Some(ast::Atom::Literal(Constant::Int(1), _)))
}

fn type_of(value: Value) -> Type {
    match value {
        Value::Integer => Type::Int,
        Value::Real => Type::Real,
        Value::Number => Type::Number,
        Value::Char => Type::Char,
        Value::Text | Value::File => Type::Text,
        Value::Date => Type::Date,
        Value::Varies => Type::Any,
    }
}
