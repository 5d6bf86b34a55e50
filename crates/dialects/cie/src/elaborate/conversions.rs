//! Fitting a value to the type that its place wants, or saying why it does not fit.

use pseudo_frontend::{build, constants, errors};
use pseudo_ir::{Cast, Constant, Expr, ExprKind, FunctionId, Home, Intrinsic, Type, VariableId};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::constraints::Constraint;
use super::copies::Holder;
use crate::ast::{self, Atom};
use crate::types;

/// Where a value goes, for the message if its type is wrong.
#[derive(Clone, Copy)]
pub(super) enum Destination {
    /// A variable, element or field as written, and the name that gave it its type.
    Place(Span, Option<Span>),
    Parameter(VariableId),
    Result(FunctionId),
    /// An argument of the built-in function that is called like this.
    Builtin(&'static str),
    /// The subject of a sentence, such as "An index".
    Role(&'static str),
}

impl Elaborator<'_, '_> {
    /// Elaborates an expression, and fits it to a type.
    pub(super) fn expect(
        &mut self,
        written: &ast::Expr,
        wanted: &Type,
        destination: Destination,
    ) -> Expr {
        let value = self.expression_for(written, wanted);
        self.convert(value, wanted, destination)
    }

    /// Elaborates an expression. A list in square brackets takes its shape from the type.
    pub(super) fn expression_for(&mut self, written: &ast::Expr, wanted: &Type) -> Expr {
        match written.as_atom() {
            Some(Atom::List(items, span)) => self.array_literal(items, wanted, *span),
            _ => self.expression(written),
        }
    }

    pub(super) fn condition(&mut self, written: &ast::Expr) -> Expr {
        self.expect(written, &Type::Bool, Destination::Role("A condition"))
    }

    pub(super) fn convert(&mut self, value: Expr, wanted: &Type, destination: Destination) -> Expr {
        let value = self.fit_empty_quotes(value, wanted);
        self.inference.constrain(&value, wanted, Constraint::SameKind);
        match destination {
            _ if *wanted != Type::Any => {}
            Destination::Parameter(id) => self.inference.note_copy(&value, Holder::Variable(id)),
            Destination::Result(id) if self.cx.program.functions[id].home == Home::TopLevel => {
                self.inference.note_copy(&value, Holder::Result(id));
            }
            // `store` has recorded the constraint already.
            Destination::Place(..) => {}
            _ => self.inference.leave_open(&value),
        }
        let fit = |value: Expr| value.cast(Cast::Fit, wanted.clone());
        let fits_as_it_is = match (&value.ty, wanted) {
            (Type::Invalid, _) | (_, Type::Invalid | Type::Any) => true,
            (Type::Array(_), Type::Array(_)) => {
                return self.convert_array(value, wanted, destination);
            }
            (Type::Subrange(_), Type::Int) | (Type::Char, Type::Text) => true,
            (given, Type::Number) => given.is_number(),
            (Type::Instance(given), Type::Instance(wanted)) => {
                self.cx.program.inherits(*given, *wanted)
            }
            (given, _) => types::is_same(given, wanted),
        };
        match (&value.ty, wanted) {
            _ if fits_as_it_is => value,
            (Type::Int, Type::Real) if let Some(&Constant::Int(number)) = value.as_constant() => {
                Constant::Real(number as f64).at(value.span)
            }
            (Type::Real | Type::Number, Type::Int | Type::Subrange(_))
                if types::is_quotient(&value) || types::is_parsed_real(&value) =>
            {
                let whole = self.whole_quotient(value);
                if *wanted == Type::Int { whole } else { fit(whole) }
            }
            (Type::Text, Type::Char) => match constants::value(&self.cx.program, &value) {
                Some(Constant::Text(text)) if text.chars().count() == 1 => {
                    Expr { ty: Type::Char, ..value }
                }
                Some(_) => self.mismatch(value, wanted, destination),
                None => fit(value),
            },
            (
                Type::Int | Type::Subrange(_) | Type::Number,
                Type::Int | Type::Subrange(_) | Type::Real,
            ) => fit(value),
            (Type::Any, _) => value.cast(Cast::Fit, types::without_bounds(wanted)),
            _ => self.mismatch(value, wanted, destination),
        }
    }

    fn whole_quotient(&mut self, value: Expr) -> Expr {
        let span = value.span;
        let message = "This is a REAL, so it can be used as an INTEGER only when it is whole";
        let warning = Diagnostic::warning(Code::InformalConversion, span, message)
            .help("Divide with `DIV`, or put `INT(...)` round it, to drop any fraction.");
        let is_compound = matches!(&value.kind, ExprKind::Binary { left, right, .. }
            if self.cx.sources.text(left.span.after().to(right.span.before())).contains('='));
        self.report(if is_compound {
            warning
        } else {
            warning.fix(span.before(), "INT(").fix(span.after(), ")")
        });
        Intrinsic::ExactInt.call(vec![value], span)
    }

    fn convert_array(&mut self, value: Expr, wanted: &Type, destination: Destination) -> Expr {
        let (Type::Array(given), Type::Array(array)) = (&value.ty, wanted) else { return value };
        let ranks = [given.dimensions.len(), array.dimensions.len()];
        if !types::has_like_elements(given, array) || (ranks[0] != ranks[1] && !ranks.contains(&0))
        {
            return self.mismatch(value, wanted, destination);
        }
        if !types::has_like_lengths(given, array) {
            let error = Diagnostic {
                code: Code::InvalidSize,
                ..self.mismatch_error(&value, wanted, destination)
            };
            return self.invalid(
                error.help("Give the two arrays the same length in each dimension."),
                vec![value],
            );
        }
        if given.element == Type::Any && array.element != Type::Any {
            return value.cast(Cast::Fit, types::without_bounds(wanted));
        }
        value
    }

    fn mismatch(&mut self, value: Expr, wanted: &Type, destination: Destination) -> Expr {
        if !self.is_muted {
            self.report(self.mismatch_error(&value, wanted, destination));
        }
        let span = value.span;
        build::invalid(vec![value], span)
    }

    pub(super) fn mismatch_error(
        &self,
        value: &Expr,
        wanted: &Type,
        destination: Destination,
    ) -> Diagnostic {
        let program = &self.cx.program;
        let (demand, origin) = match destination {
            Destination::Place(place, origin) => {
                (format!("`{}` holds", self.cx.quote(place)), origin)
            }
            Destination::Parameter(id) => {
                let parameter = &program.variables[id];
                (format!("The parameter `{}` takes", parameter.name), Some(parameter.span))
            }
            Destination::Result(id) => {
                let function = &program.functions[id];
                (format!("`{}` returns", function.name), Some(function.span))
            }
            Destination::Builtin(signature) => (format!("Here `{signature}` needs"), None),
            Destination::Role(role) => (format!("{role} must be"), None),
        };
        let demand = format!("{demand} {}", self.type_with_article(wanted));
        let error = errors::type_mismatch(value.span, &demand, &self.type_with_article(&value.ty))
            .help(
                literal_advice(value, wanted)
                    .unwrap_or_else(|| advice(&value.ty, wanted, destination)),
            );
        let error = self.with_inferred_type(error, value);
        match origin
            .filter(|origin| self.cx.sources.line(*origin) != self.cx.sources.line(value.span))
        {
            Some(origin) => error.also(origin, "its type is set here"),
            None => error,
        }
    }

    /// An array or a record that nothing else holds.
    pub(super) fn own_copy(&self, value: Expr) -> Expr {
        let is_fresh = matches!(value.kind, ExprKind::Array(_) | ExprKind::New { .. });
        let may_be_copied = match value.ty {
            Type::Any => {
                !self.inference.is_input(&value)
                    && !matches!(value.kind, ExprKind::Cast { .. } | ExprKind::Binary { .. })
            }
            _ => types::is_copied(&self.cx.program, &value.ty),
        };
        if is_fresh || !may_be_copied {
            return value;
        }
        let (ty, span) = (value.ty.clone(), value.span);
        Intrinsic::CopyValue.call_as(vec![value], ty, span)
    }
}

/// For a literal, suggest rewriting it and not converting it.
fn literal_advice(value: &Expr, wanted: &Type) -> Option<&'static str> {
    Some(match value.as_constant()? {
        Constant::Text(_) if wanted.is_number() => {
            "Write a number with no quotes, such as `0`. To hold text, use a STRING."
        }
        Constant::Text(text)
            if *wanted == Type::Bool
                && ["yes", "no"].iter().any(|it| it.eq_ignore_ascii_case(text)) =>
        {
            "A BOOLEAN is `TRUE` or `FALSE`, with no quotes."
        }
        Constant::Int(_) | Constant::Real(_) if wanted.is_text() => {
            "Text goes in quotes, and empty text is `\"\"`. To hold a number, use an INTEGER or a REAL."
        }
        _ => return None,
    })
}

fn advice(given: &Type, wanted: &Type, destination: Destination) -> &'static str {
    match (given, wanted) {
        (Type::Real, Type::Int | Type::Subrange(_))
            if matches!(destination, Destination::Place(..)) =>
        {
            "Declare it as a REAL, or drop the fraction with `INT(...)`."
        }
        (Type::Real, Type::Int | Type::Subrange(_)) => {
            "Drop the fraction with `INT(...)`, or divide with `DIV` rather than `/`."
        }
        (Type::Text, Type::Char) => {
            "A CHAR is exactly one character. Use a STRING for any other length."
        }
        (Type::Char, Type::Int) => {
            "Use `ASC(...)` for its code, or `STR_TO_NUM(...)` for a digit's value."
        }
        (Type::Text, Type::Date) => "Write a date with no quotes, as in `28/02/2025`.",
        (Type::Text | Type::Char, Type::Enum(_) | Type::Bool)
            if !matches!(destination, Destination::Role(_)) =>
        {
            "Write the value with no quotes."
        }
        (Type::Array(_), _) if wanted.is_scalar() => {
            "Pick one element, with its index in square brackets."
        }
        (_, Type::Array(_))
            if given.is_scalar() && matches!(destination, Destination::Place(..)) =>
        {
            "Store it in one element, with its index in square brackets."
        }
        (_, Type::Bool) if matches!(destination, Destination::Role(_)) => {
            "Compare it with something, as in `Count > 0`. Each side of AND or OR needs its own comparison."
        }
        (_, Type::Bool) => "Use `TRUE` or `FALSE`.",
        _ if given.is_text() && wanted.is_number() => {
            "Turn the text into a number with `STR_TO_NUM(...)`."
        }
        _ if given.is_number() && wanted.is_text() => {
            "Turn the number into text with `NUM_TO_STR(...)`."
        }
        _ if matches!(destination, Destination::Place(..)) => {
            "A variable keeps its type. Store a value of that type, or use another variable."
        }
        _ if matches!(destination, Destination::Parameter(_) | Destination::Builtin(_)) => {
            "Check that the arguments are of the right types, and in the right order."
        }
        _ => "Use a value of that type.",
    }
}
