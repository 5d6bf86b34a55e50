//! Calls of the program's own routines, methods and constructors.

use pseudo_frontend::{Word, build, errors};
use pseudo_ir::{Constant, Expr, ExprKind, FunctionId, Type, VariableId, VariableRole};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::conversions::Destination;
use crate::ast::{self, Arguments};
use crate::informal;
use crate::library;

/// Functions from other languages, each with what to write instead.
const FOREIGN_FUNCTIONS: &[(&str, &str)] = &[
    (
        "INPUT",
        "`INPUT` is a statement. Print any question with `OUTPUT`, and then write `INPUT Name`.",
    ),
    ("ORD", "Use `ASC`."),
    ("FLOAT", "Use `STR_TO_NUM` on a string."),
    ("FLOOR", "Use `INT`, which drops the fraction."),
    ("POW", "Use `^`, as in `Side ^ 2`."),
    ("RANDINT", "Use `INT(RAND(N))` for a whole number from 0 to N - 1."),
    ("MAX", "Find the larger value with an IF."),
    ("MIN", "Find the smaller value with an IF."),
    ("SUM", "Add the values up in a loop."),
    ("AVERAGE", "Add the values up in a loop, and divide by their number."),
    ("SORT", "Write the sort yourself, with loops."),
    ("RANGE", "Count with `FOR Index ← 1 TO 10`."),
    ("MSGBOX", "Print with `OUTPUT`."),
    ("INPUTBOX", "Print any question with `OUTPUT`, and then write `INPUT Name`."),
];

impl Elaborator<'_, '_> {
    fn own_method(&self, name: &Word) -> Option<(VariableId, FunctionId)> {
        let (class, receiver) = self.scope().receiver?;
        self.member_spelling(name)?;
        Some((receiver, self.find_method(class, name)?.what))
    }

    pub(super) fn has_routine(&self, name: &Word) -> bool {
        self.own_method(name).is_some() || self.routines.get(&name.text).is_some()
    }

    /// A call by a bare name: of the object's method, else a routine, else a built-in function.
    pub(super) fn call(&mut self, name: &Word, values: &[ast::Expr], span: Span) -> Expr {
        if let Some((receiver, method)) = self.own_method(name) {
            let object = self.cx.variable(receiver, name.span.before());
            return self.method_call(object, name, method, values, span);
        }
        if let Some(&function) = self.routines.get(&name.text) {
            return self.apply(function, values, span, |arguments| ExprKind::Call {
                function,
                arguments: arguments.into(),
            });
        }
        if let Some(builtin) = library::find(&name.text) {
            return self.builtin(builtin, name, values, span);
        }
        if !self.diagnostics_suppressed() {
            let defined_at =
                |meant: &str| Some(self.cx.program.functions[*self.routines.get(meant)?].span);
            self.report(errors::label_suggestion(self.unknown_routine(name, span), defined_at));
        }
        let arguments = values.iter().map(|value| self.expression(value)).collect();
        build::invalid(arguments, span)
    }

    /// The error node for a call that cannot be made.
    pub(super) fn unchecked(&mut self, values: &[ast::Expr], span: Span) -> Expr {
        let parts = values
            .iter()
            .map(|value| self.muted(|elaborator| elaborator.expression(value)))
            .collect();
        build::invalid(parts, span)
    }

    fn unknown_routine(&self, name: &Word, span: Span) -> Diagnostic {
        let unknown = |known: Vec<&str>, help| {
            errors::unknown(Code::UnknownFunction, "procedure or function", name, known, help)
        };
        if let Some(Expr { ty: Type::Array(_), .. }) = self.lookup(name) {
            let call = self.cx.sources.text(span);
            let open = span.start + call.find('(').unwrap_or_default() as u32;
            let error =
                unknown(Vec::new(), "This is an array, so put its index in square brackets.");
            return error
                .fix(Span { start: open, end: open + 1 }, "[")
                .fix(Span { start: span.end - 1, ..span }, "]");
        }
        if let Some((Type::Instance(_), _)) = self.types.get(&name.text) {
            return unknown(
                Vec::new(),
                "This is a type. Make an object with `NEW`, or a record with `DECLARE`.",
            );
        }
        match FOREIGN_FUNCTIONS.iter().find(|(foreign, _)| foreign.eq_ignore_ascii_case(&name.text))
        {
            Some((_, help)) => unknown(Vec::new(), help),
            None => {
                let methods = self
                    .scope()
                    .receiver
                    .into_iter()
                    .flat_map(|(class, _)| self.method_names(class));
                let known =
                    methods.chain(self.routines.names()).chain(library::official_names()).collect();
                unknown(
                    known,
                    "Define it with `PROCEDURE` or `FUNCTION`. If it is an array, declare it, and put its index in square brackets.",
                )
            }
        }
    }

    pub(super) fn method_call(
        &mut self,
        object: Expr,
        name: &Word,
        method: FunctionId,
        values: &[ast::Expr],
        span: Span,
    ) -> Expr {
        let name = self.member_spelling(name).unwrap_or_else(|| name.text.clone());
        self.apply(method, values, span, |arguments| ExprKind::CallMethod {
            receiver: object.into(),
            name,
            arguments: arguments.into(),
        })
    }

    pub(super) fn super_call(
        &mut self,
        word: &Word,
        name: &Word,
        arguments: Option<&Arguments>,
    ) -> Expr {
        self.report_any(informal::case(word));
        let span = word.span.to(arguments.map_or(name.span, |call| call.span));
        let values = arguments.map_or(&[][..], |call| &call.values);
        let family = self.scope().receiver.and_then(|(class, receiver)| {
            Some((
                *self.cx.program.classes[class].bases.first()?,
                self.cx.variable(receiver, word.span),
            ))
        });
        let Some((parent, object)) = family else {
            self.report(errors::misplaced(
                "SUPER",
                word.span,
                "in a method of a class that inherits",
            ));
            return self.unchecked(values, span);
        };
        if let Some(function) = self.find_method(parent, name).map(|method| method.what) {
            return self.apply(function, values, span, |mut arguments| {
                arguments.insert(0, object);
                ExprKind::Call { function, arguments: arguments.into() }
            });
        }
        if let Some(field) = self.find_field(parent, name).filter(|_| arguments.is_none()) {
            return self.field_of(object, field, name);
        }
        let error = match values {
            _ if !name.text.eq_ignore_ascii_case("NEW") => {
                let help = "`SUPER` reaches only the methods of the classes above this one.";
                errors::unknown(
                    Code::UnknownMember,
                    "inherited method",
                    name,
                    self.method_names(parent),
                    help,
                )
            }
            [] => return Constant::Null.at(span),
            _ => errors::argument_count("NEW", span, 0..=0, values.len(), None),
        };
        self.report(error);
        self.unchecked(values, span)
    }

    pub(super) fn new_object(
        &mut self,
        name: &Word,
        Arguments { values, span }: &Arguments,
    ) -> Expr {
        let Some(class) = self.class_named(name, Code::TypeMismatch) else {
            return self.unchecked(values, *span);
        };
        let constructor = self.cx.program.classes[class].constructor;
        let new = |arguments: Vec<Expr>| ExprKind::New {
            class,
            constructor,
            arguments: arguments.into(),
        };
        let made = match constructor {
            Some(function) => self.apply(function, values, *span, new),
            None if values.is_empty() => new(Vec::new()).at(Type::Null, *span),
            None => {
                let class = Some(self.cx.program.classes[class].span);
                let error = errors::argument_count(&name.text, *span, 0..=0, values.len(), class);
                self.report(
                    error.help("To take values, the class needs a `PUBLIC PROCEDURE NEW`."),
                );
                self.unchecked(values, *span)
            }
        };
        Expr { ty: Type::Instance(class), ..made }
    }

    /// Checks the arguments against a function's parameters, and makes the call.
    fn apply(
        &mut self,
        id: FunctionId,
        values: &[ast::Expr],
        span: Span,
        make_call: impl FnOnce(Vec<Expr>) -> ExprKind,
    ) -> Expr {
        let function = &self.cx.program.functions[id];
        let (count, result) = (self.parameter_types[id.index()].len(), function.result.ty());
        if values.len() != count {
            let error = errors::argument_count(
                &function.name,
                span,
                count..=count,
                values.len(),
                Some(function.span),
            );
            self.report(error);
            return self.unchecked(values, span);
        }
        let receivers = function.parameters.len() - count;
        let (mut arguments, mut checks) = (Vec::with_capacity(count), Vec::new());
        for (position, value) in values.iter().enumerate() {
            let parameter = self.cx.program.functions[id].parameters[receivers + position].variable;
            let wanted = self.parameter_types[id.index()][position].clone();
            arguments.push(if self.cx.program.variables[parameter].role == VariableRole::Alias {
                let argument = self.reference_argument(value, parameter, &wanted);
                checks.extend(self.check_for(&argument, &wanted).map(|it| (count - position, it)));
                argument
            } else {
                let value = self.expect(value, &wanted, Destination::Parameter(parameter));
                self.inference.note_argument(&value, parameter);
                self.with_bounds_of(value, &wanted)
            });
        }
        let call = make_call(arguments);
        let ty =
            if let ExprKind::New { class, .. } = call { Type::Instance(class) } else { result };
        self.with_checks(call.at(ty, span), checks)
    }
}
