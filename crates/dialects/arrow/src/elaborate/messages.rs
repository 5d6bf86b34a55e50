//! The wording of the errors that checking finds in names, types and calls.

use std::rc::Rc;

use pseudo_frontend::library::Library;
use pseudo_frontend::{Scopes, Word, build, errors};
use pseudo_ir::{Expr, Type};
use pseudo_source::wording::{brief, list, with_article};
use pseudo_source::{Code, Diagnostic, Span, suggest};

use super::Elaborator;
use super::names::Entity;
use super::operands::{Call, Expectation, Operand};
use super::routines::Routine;
use crate::ast::{Op, Operator};
use crate::lexicon::{LEXICON, habits};
use crate::library::{self, Rule};
use crate::operator_types;

const INTERPOLATE: &str = "To put a value into a string, write it like `\"Total: \\v{total}\"`.";

impl Elaborator<'_, '_> {
    /// Reports a diagnostic. A name that is unknown is reported only where it is first used.
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        use Code::{UnknownFunction, UnknownMember, UnknownName, UnknownType};
        let (code, span) = (diagnostic.code, diagnostic.primary.span);
        self.cx.report(diagnostic);
        if matches!(code, UnknownName | UnknownType | UnknownFunction | UnknownMember) {
            self.cx.suppress_names_in(span);
        }
    }

    /// Reports an error, and keeps the parts that were understood.
    pub(super) fn fail(&mut self, error: Diagnostic, parts: Vec<Expr>) -> Expr {
        let span = error.primary.span;
        self.report(error);
        build::invalid(parts, span)
    }

    /// A type's name, with an article.
    pub(super) fn describe(&self, ty: &Type) -> String {
        match ty {
            Type::Null => "`void`".into(),
            _ => with_article(&format!("`{}`", brief(&self.cx.type_name(ty)))),
        }
    }

    pub(super) fn mismatch(
        &self,
        value: &Expr,
        wanted: &Type,
        expectation: Expectation,
    ) -> Diagnostic {
        let (is, should_be) = (self.describe(&value.ty), self.describe(wanted));
        let (demand, cause) = match expectation {
            Expectation::Store(place, declaration) => (
                format!("`{}` holds", self.cx.quote(place)),
                declaration.map(|it| (it, "it is declared here")),
            ),
            Expectation::Argument(parameter) => {
                ("The argument must be".into(), parameter.map(|it| (it, "this is its parameter")))
            }
            Expectation::Result { header, .. } => {
                ("The result must be".into(), Some((header, "its type is settled here")))
            }
            Expectation::Condition => ("A condition must be".into(), None),
            Expectation::Index => ("A position must be".into(), None),
            Expectation::Element => ("Each element of the array must be".into(), None),
            Expectation::Key => ("Each key of the map must be".into(), None),
            Expectation::MapValue => ("Each value of the map must be".into(), None),
        };
        let help = match (expectation, &value.ty, wanted) {
            (Expectation::Result { is_implied: true, .. }, found, _) => {
                format!(
                    "Name the result's type before the `@`, as in `{}@`.",
                    self.cx.type_name(found)
                )
            }
            (_, Type::Array(_), Type::Array(_)) | (_, Type::Map(_), Type::Map(_)) => {
                "The sizes and the types inside must be the same. Copy it one element at a time."
                    .into()
            }
            (_, Type::Instance(_), Type::Instance(_)) => {
                "An instance fits only its own type and that type's bases.".into()
            }
            (Expectation::Condition, Type::Int | Type::Real | Type::Text, _) => {
                "Compare it with something, as in `count > 0`.".into()
            }
            (_, Type::Real, Type::Int) => "Use `int(...)` to round it down.".into(),
            (_, _, Type::Text) => "Use `str(...)` to turn it into a string.".into(),
            (_, Type::Text | Type::Instance(_), Type::Int | Type::Real | Type::Bool) => {
                format!("Use `{}(...)` to convert it.", self.cx.type_name(wanted))
            }
            _ => format!("Give {should_be} here."),
        };
        let error =
            errors::type_mismatch(value.span, &format!("{demand} {should_be}"), &is).help(help);
        cause.into_iter().fold(error, |error, (span, label)| error.also(span, label))
    }

    pub(super) fn unary_mismatch(
        &self,
        operator: Operator,
        ty: &Type,
        operand: Span,
    ) -> Diagnostic {
        let sign = self.cx.quote(operator.span);
        let help = match (operator.op, ty) {
            (_, Type::Instance(_)) => {
                format!("Give its type a method `@{sign} other@deffor void:`.")
            }
            (Op::Not, _) => "`not` needs a condition, as in `not count > 0`.".into(),
            _ => "Only a number can have a sign.".into(),
        };
        let message = format!("`{sign}` cannot be used on {}", self.describe(ty));
        Diagnostic::error(Code::TypeMismatch, operator.span.to(operand), message).help(help)
    }

    pub(super) fn binary_mismatch(
        &self,
        operator: Operator,
        left: &Operand,
        right: &Operand,
    ) -> Diagnostic {
        let (op, types) = (operator.op, [left.ty(), right.ty()]);
        // A `for` loop uses two operators without writing them.
        let sign = match op {
            Op::Less => "<".into(),
            Op::Plus => "+".into(),
            _ => self.cx.quote(operator.span),
        };
        let help = match types {
            [Type::Instance(_), other] => {
                let (owner, other) = (self.cx.type_name(left.ty()), self.cx.type_name(other));
                let sign = if op.is_equality() { "=" } else { &sign };
                format!("`{owner}` would need a method `@{sign} other@deffor {other}:`.")
            }
            [other, Type::Instance(_)] if !op.is_equality() && !op.is_logical() => {
                let (owner, other) = (self.cx.type_name(right.ty()), self.cx.type_name(other));
                format!("`{owner}` would need a method `@other {sign}@deffor {other}:`.")
            }
            _ if op.is_logical() => {
                format!("Each side must be a whole condition, as in `n = 1 {sign} n = 2`.")
            }
            _ if op.is_equality() => "Convert one side, so that both have the same type.".into(),
            [Type::Text, Type::Text] if op.is_ordering() => {
                "Only numbers have an order. Strings can be compared with `=` and `≠`.".into()
            }
            [Type::Text, _] | [_, Type::Text] if op == Op::Plus => INTERPOLATE.into(),
            [Type::Text, _] | [_, Type::Text] => {
                "It needs numbers. `int(...)` and `real(...)` read one from a string.".into()
            }
            _ => "It needs a number on each side.".into(),
        };
        let [one, other] = types.map(|ty| self.describe(ty));
        let span =
            if operator.span.is_empty() { left.span().to(right.span()) } else { operator.span };
        let operands = [(left.span(), &*one), (right.span(), &*other)];
        let message = match operator_types::operation(op, &Type::Any) {
            Some(operation) => operation.mismatch(&one, &other),
            None => format!("`{sign}` cannot be used between {one} and {other}"),
        };
        errors::operands_mismatch(message, span, operands).help(help)
    }

    /// A misspelt keyword, where the line still parses because the typo reads as a name.
    fn keyword_slip(&self, name: &Word, keywords: &[&'static str]) -> Option<Diagnostic> {
        let same = keywords.iter().copied().find(|it| it.eq_ignore_ascii_case(&name.text));
        let near =
            || suggest::closest(&name.text, keywords.iter().copied()).filter(|it| it.len() > 3);
        let keyword = same.or_else(near)?;
        Some(errors::misspelt_keyword(&name.text, name.span, keyword).fix(name.span, keyword))
    }

    fn with_suggestion(&self, error: Diagnostic) -> Diagnostic {
        errors::label_suggestion(error, |meant| self.symbol(meant).map(|symbol| symbol.span))
    }

    pub(super) fn unknown_name(&self, name: &Word) -> Diagnostic {
        let is_method = |class| {
            self.member(class, &name.text).is_some_and(|it| matches!(it.entity, Entity::Method))
        };
        if library::FUNCTIONS.find(&name.text).is_some() || self.class.is_some_and(is_method) {
            return self.needs_brackets(name, "a function");
        }
        let names = self.names(|entity| !matches!(entity, Entity::Functions(_) | Entity::Method));
        let declare = format!("Declare it under `VARS:`, as in `{}: int`.", brief(&name.text));
        let help = match &*name.text {
            "self" => "`self` exists only inside a type's methods.",
            other => habits::foreign_name(other).unwrap_or(&declare),
        };
        let error =
            self.with_suggestion(errors::unknown(Code::UnknownName, "variable", name, names, help));
        let slip = || self.keyword_slip(name, &["true", "false", "void", "inf", "return"]);
        error.fix.is_none().then(slip).flatten().unwrap_or(error)
    }

    pub(super) fn unknown_function(&self, name: &Word) -> Diagnostic {
        let own =
            self.names(|it| matches!(it, Entity::Functions(_) | Entity::Type(_) | Entity::Method));
        let names = library::FUNCTIONS.names().chain(own);
        let help = habits::foreign_name(&name.text)
            .unwrap_or("Define it with `def`, or check its spelling.");
        let error = self.with_suggestion(errors::unknown(
            Code::UnknownFunction,
            "function",
            name,
            names,
            help,
        ));
        let slip = || self.keyword_slip(name, &["return", "not"]);
        error.fix.is_none().then(slip).flatten().unwrap_or(error)
    }

    pub(super) fn unknown_type(&self, name: &Word, entity: Option<Entity>) -> Diagnostic {
        let names =
            LEXICON.types.iter().copied().chain(self.names(|it| matches!(it, Entity::Type(_))));
        let help = match entity {
            Some(entity) => format!("That is the name of {}.", entity.noun()),
            None => "Use `int`, `real`, `bool` or `str`, or define it with `type`.".into(),
        };
        match habits::foreign_type(&name.text) {
            Some(ours) => {
                let help = format!("Here it is called `{ours}`.");
                errors::unknown(Code::UnknownType, "type", name, [], &help).fix(name.span, ours)
            }
            None => {
                self.with_suggestion(errors::unknown(Code::UnknownType, "type", name, names, &help))
            }
        }
    }

    pub(super) fn unknown_member(&self, ty: &Type, name: &Word, is_called: bool) -> Diagnostic {
        const MOST_LISTED: usize = 6;
        let length = library::LENGTH.name;
        let members: Vec<&str> = match ty {
            Type::Instance(class) => {
                self.member_scopes(*class).flat_map(Scopes::names).take(200).collect()
            }
            Type::Text => [length].into_iter().chain(library::STRING_METHODS.names()).collect(),
            Type::Map(_) => vec![length, library::HAS_KEY.name],
            Type::Array(_) => vec![length],
            _ => Vec::new(),
        };
        let written = brief(&name.text);
        if members.contains(&&*name.text) {
            if !is_called {
                return self.needs_brackets(name, "a method");
            }
            let message = format!("`{written}` is not a method, so it cannot be called");
            return Diagnostic::error(Code::TypeMismatch, name.span, message)
                .help("Remove the brackets.");
        }
        let help = match (members.len(), habits::foreign_name(&name.text)) {
            (_, Some(advice)) if !matches!(ty, Type::Instance(_)) => advice.into(),
            (0, _) => "It has no fields or methods at all.".into(),
            (1..=MOST_LISTED, _) => {
                format!(
                    "It has {}.",
                    list(members.iter().map(|it| format!("`{}`", brief(it))), "and")
                )
            }
            _ => "Check the spelling, or add it to the type.".into(),
        };
        let error = errors::unknown_member(&self.describe(ty), name, is_called);
        errors::label_suggestion(
            errors::did_you_mean(error, name, members, &help),
            |meant| match ty {
                Type::Instance(class) => self.member(*class, meant).map(|symbol| symbol.span),
                _ => None,
            },
        )
    }

    pub(super) fn unknown_in_library(
        &self,
        import: &Word,
        name: &Word,
        entries: &'static Library<Rule>,
    ) -> Diagnostic {
        if entries.find(&name.text).is_some() {
            return self.needs_brackets(name, "a function");
        }
        let what = format!("function in `{}`", brief(&import.text));
        let help = format!("It has {}.", list(entries.names().map(|it| format!("`{it}`")), "and"));
        errors::unknown(Code::UnknownMember, &what, name, entries.names(), &help)
    }

    fn needs_brackets(&self, name: &Word, noun: &str) -> Diagnostic {
        let written = self.cx.quote(name.span);
        Diagnostic::error(
            Code::TypeMismatch,
            name.span,
            format!("`{written}` is {noun}, not a variable"),
        )
        .help(format!("To call it, add round brackets: `{written}(...)`."))
    }

    pub(super) fn not_a_value(&self, name: &Word, entity: &Entity) -> Diagnostic {
        let (error, written) = (self.needs_brackets(name, entity.noun()), brief(&name.text));
        match entity {
            Entity::Type(_) => {
                error.help(format!("Declare a variable of it, as in `mine: {written}`."))
            }
            Entity::File(_) | Entity::Library(_) => {
                error.help(format!("Name something in it, as in `{written}.name`."))
            }
            _ => error,
        }
    }

    pub(super) fn not_callable(&self, span: Span, ty: &Type) -> Diagnostic {
        let help = match ty {
            Type::Array(_) | Type::Map(_) | Type::Text => {
                "To pick an element, use square brackets."
            }
            _ if ty.is_number() => "To multiply, put `*` before the bracket.",
            _ => "Only functions, methods and types are followed by round brackets.",
        };
        let message =
            format!("`{}` is {}, so it cannot be called", self.cx.quote(span), self.describe(ty));
        Diagnostic::error(Code::TypeMismatch, span, message).help(help)
    }

    pub(super) fn no_overload(&self, call: &Call, overloads: &[Rc<Routine>]) -> Diagnostic {
        let given = self.type_list(call.arguments.iter().map(Operand::ty));
        let message = format!("No definition of `{}` takes `({given})`", brief(&call.name.text));
        let error = Diagnostic::error(Code::WrongArguments, call.span, message);
        self.with_overloads(error, overloads)
            .help("Change the arguments to suit one, or add another.")
    }

    pub(super) fn ambiguous(&self, call: &Call, overloads: &[Rc<Routine>]) -> Diagnostic {
        let message =
            format!("This call fits more than one definition of `{}`", brief(&call.name.text));
        self.with_overloads(Diagnostic::error(Code::AmbiguousCall, call.span, message), overloads)
    }

    fn with_overloads(&self, error: Diagnostic, overloads: &[Rc<Routine>]) -> Diagnostic {
        overloads.iter().take(4).fold(error, |error, routine| {
            let takes = self.type_list(routine.parameter_types());
            let gives =
                routine.result.as_ref().map(|ty| format!(" and gives {}", self.describe(ty)));
            error.also(routine.span, format!("this takes `({takes})`{}", gives.unwrap_or_default()))
        })
    }

    fn type_list<'t>(&self, types: impl Iterator<Item = &'t Type>) -> String {
        let names: Vec<String> = types.take(20).map(|ty| self.cx.type_name(ty)).collect();
        brief(&names.join(", ")).into_owned()
    }
}
