//! Operands: literals, names and calls, with their elements, members and pointers.

use pseudo_frontend::operators::fold;
use pseudo_frontend::{Word, build, errors};
use pseudo_ir::{Constant, Expr, ExprKind, Type};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::arrays::Brackets;
use crate::ast::{Arguments, Atom, Operand, Suffix};

/// A suffix, with the square brackets that follow one another taken together.
enum Link<'e> {
    Elements(Vec<Brackets<'e>>),
    Member(&'e Word, Option<&'e Arguments>),
    Dereference(Span),
}

impl Elaborator<'_, '_> {
    /// An operand that must have a value.
    pub(super) fn operand(&mut self, operand: &Operand) -> Expr {
        let elaborated = self.operand_or_procedure(operand);
        self.require_value(elaborated)
    }

    fn require_value(&mut self, elaborated: Expr) -> Expr {
        if elaborated.ty != Type::Null {
            return elaborated;
        }
        let error = errors::no_value(&self.cx.quote(elaborated.span), elaborated.span)
            .help("Call it on a line of its own, or make it a `FUNCTION` that `RETURNS` a type.");
        self.invalid(error, vec![elaborated])
    }

    /// An operand, or a procedure's call, whose type is `Null`.
    pub(super) fn operand_or_procedure(&mut self, operand: &Operand) -> Expr {
        let (first, suffixes) = match (&operand.atom, &operand.suffixes[..]) {
            (Atom::Name(word), [Suffix::Member(name, arguments), rest @ ..])
                if word.text.eq_ignore_ascii_case("SUPER") && self.lookup(word).is_none() =>
            {
                (self.super_call(word, name, arguments.as_ref()), rest)
            }
            (Atom::Name(name), suffixes @ [Suffix::Index(..), ..])
                if self.lookup(name).is_none() =>
            {
                let array = self.cx.quote(name.span);
                let advice = format!(
                    "Declare the array first, as in `DECLARE {array} : ARRAY[1:10] OF INTEGER`."
                );
                (self.name_or_advise(name, &advice), suffixes)
            }
            (atom, suffixes) => (self.atom(atom), suffixes),
        };
        fold(first, links(suffixes), |target, link| {
            let target = self.require_value(target);
            match link {
                Link::Elements(run) => self.elements(target, &run),
                Link::Member(name, arguments) => self.member(target, name, arguments),
                Link::Dereference(caret) => self.dereference(target, caret),
            }
        })
    }

    fn atom(&mut self, atom: &Atom) -> Expr {
        match atom {
            Atom::Literal(constant, span) => constant.clone().at(*span),
            Atom::Character(None, span) => self.empty_character(*span),
            Atom::Character(Some(character), span) => {
                ExprKind::Constant(Constant::Text(character.to_string().into()))
                    .at(Type::Char, *span)
            }
            Atom::Name(name) => self.name(name),
            Atom::Call(name, arguments) => self.call(name, &arguments.values, arguments.span),
            Atom::New(class, arguments) => self.new_object(class, arguments),
            Atom::Group(inner, span) => {
                let inner = self.expression(inner);
                // An editor finds a name by its exact span.
                if matches!(inner.kind, ExprKind::Variable(_)) {
                    inner
                } else {
                    Expr { span: *span, ..inner }
                }
            }
            Atom::List(items, span) => self.array_literal(items, &Type::Any, *span),
        }
    }

    pub(super) fn dereference(&mut self, pointer: Expr, caret: Span) -> Expr {
        let span = pointer.span.to(caret);
        let ty = match &pointer.ty {
            Type::Reference(target) => (**target).clone(),
            Type::Any | Type::Invalid => pointer.ty.clone(),
            other => {
                let message = format!(
                    "`{}` is {}, not a pointer",
                    self.cx.quote(pointer.span),
                    self.type_with_article(other)
                );
                let error = Diagnostic::error(Code::TypeMismatch, span, message)
                    .help("Remove the `^` or, for a power, put a number after it.");
                return self.invalid(error, vec![pointer]);
            }
        };
        ExprKind::Dereference(pointer.into()).at(ty, span)
    }

    fn member(&mut self, object: Expr, name: &Word, arguments: Option<&Arguments>) -> Expr {
        let span = object.span.to(arguments.map_or(name.span, |call| call.span));
        let values = arguments.map_or(&[][..], |call| &call.values);
        if let Type::Instance(class) = object.ty {
            if let Some(field) = self.find_field(class, name).filter(|_| arguments.is_none()) {
                self.check_access(&field, name);
                return self.field_of(object, field, name);
            }
            if let Some(method) =
                self.find_method(class, name).filter(|_| self.member_spelling(name).is_some())
            {
                self.check_access(&method, name);
                return self.method_call(object, name, method.what, values, span);
            }
        }
        let mut parts: Vec<Expr> = values.iter().map(|value| self.expression(value)).collect();
        if let Some(name) = self.member_spelling(name).filter(|_| object.ty == Type::Any) {
            parts.iter().for_each(|argument| self.inference.leave_open(argument));
            let kind = match arguments {
                Some(_) => {
                    ExprKind::CallMethod { receiver: object.into(), name, arguments: parts.into() }
                }
                None => ExprKind::Field { target: object.into(), name },
            };
            return kind.at(Type::Any, span);
        }
        if object.ty != Type::Invalid && !self.diagnostics_suppressed() {
            self.report(self.unknown_member(&object, name, arguments.is_some()));
        }
        parts.insert(0, object);
        build::invalid(parts, span)
    }

    fn unknown_member(&self, object: &Expr, name: &Word, is_call: bool) -> Diagnostic {
        let subject = self.cx.quote(object.span);
        let is_line = object.ty == Type::Any && self.inference.is_input(object);
        let ty = if is_line { &Type::Text } else { &object.ty };
        let error = errors::unknown_member(&self.type_with_article(ty), name, is_call);
        match ty {
            Type::Instance(class) => {
                let known = self.field_names(*class).chain(self.method_names(*class));
                let help = "Use one that the type defines, or add this one to it.";
                errors::label_suggestion(errors::did_you_mean(error, name, known, help), |meant| {
                    let meant = Word { text: meant.into(), span: name.span };
                    let field = self.find_field(*class, &meant).map(|field| field.span);
                    field.or_else(|| Some(self.find_method(*class, &meant)?.span))
                })
            }
            Type::Reference(_) => {
                error.help(format!("Follow the pointer first: `{subject}^.{}`.", name.text))
            }
            Type::Array(_) if is_call => error.help(format!(
                "An array has a fixed size and no methods. Use its elements, as in `{subject}[Index] ← Value`."
            )),
            Type::Array(_) => {
                error.help("Pick an element first, with its index in square brackets.")
            }
            Type::Text => error
                .help(format!("Strings are worked on by functions, such as `LENGTH({subject})` and `UCASE({subject})`.")),
            _ => error.help("Only records and objects have parts that follow a dot."),
        }
    }
}

fn links(suffixes: &[Suffix]) -> Vec<Link<'_>> {
    let mut links = Vec::new();
    for suffix in suffixes {
        match (suffix, links.last_mut()) {
            (Suffix::Index(indexes, span), Some(Link::Elements(run))) => run.push((indexes, *span)),
            (Suffix::Index(indexes, span), _) => links.push(Link::Elements(vec![(indexes, *span)])),
            (Suffix::Member(name, arguments), _) => {
                links.push(Link::Member(name, arguments.as_ref()))
            }
            (Suffix::Dereference(caret), _) => links.push(Link::Dereference(*caret)),
        }
    }
    links
}
