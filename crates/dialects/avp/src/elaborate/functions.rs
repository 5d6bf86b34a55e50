//! Functions: their definitions, and calls to them and to the library.

use pseudo_frontend::library::Entry;
use pseudo_frontend::{Word, build, errors};
use pseudo_ir::{Expr, ExprKind, Function, FunctionId, Home, Owner, Parameter, ReturnType, Type};
use pseudo_source::{Diagnostic, Span};

use super::{Body, Elaborator};
use crate::ast::{self, LineKind, Statement};
use crate::library::{self, Form, Rule};
use crate::messages;

/// What a call needs to know of one of the program's functions.
#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub id: FunctionId,
    takes: usize,
}

/// A function whose body is still to be elaborated.
pub(super) struct Definition<'a> {
    id: FunctionId,
    header: &'a ast::Fun,
    body: &'a [Statement],
}

impl Elaborator<'_, '_> {
    /// Makes a block's functions callable from anywhere.
    pub(super) fn declare_functions<'t>(&mut self, block: &'t [Statement]) -> Vec<Definition<'t>> {
        let mut definitions = Vec::new();
        for statement in block {
            if let Some(ast::Line { kind: LineKind::Fun(header), .. }) = &statement.line.item {
                let id = self.declare_function(header, statement.extent());
                definitions.push(Definition { id, header, body: &statement.body });
            }
            // One in a block is an error, but that should not make errors of the calls to it.
            self.declare_functions(&statement.body);
            self.declare_functions(&statement.arms);
        }
        definitions
    }

    fn declare_function(&mut self, header: &ast::Fun, extent: Span) -> FunctionId {
        let name = &header.name;
        let function = Function::new(name.text.clone(), name.span, Home::TopLevel);
        let id = self.cx.program.functions.add(Function {
            extent,
            result: ReturnType::Optional,
            ..function
        });
        match self.functions.get(&name.text) {
            Some(first) => {
                self.cx.report(errors::duplicate(name, self.cx.program.functions[first.id].span));
            }
            None => {
                self.functions.define(&name.text, Callee { id, takes: header.parameters.len() });
            }
        }
        id
    }

    pub(super) fn function(&mut self, Definition { id, header, body }: Definition<'_>) {
        self.body = Body::of(Owner::Function(id));
        self.variables.enter();
        let parameters = header.parameters.iter().map(|name| self.parameter(name)).collect();
        let mut block = self.directives(&header.directives);
        block.extend(self.statements(body));
        self.variables.leave();
        self.report_early_reads();
        let function = &mut self.cx.program.functions[id];
        (function.parameters, function.body) = (parameters, block);
    }

    fn parameter(&mut self, name: &Word) -> Parameter {
        if let Some(&first) = self.variables.get_innermost(&name.text) {
            self.cx.report(errors::duplicate(name, self.cx.program.variables[first].span));
        }
        Parameter::new(self.define(name))
    }

    pub(super) fn call(&mut self, name: &Word, arguments: &[ast::Expr], span: Span) -> Expr {
        self.calls_print |= &*name.text == "print";
        // The program's own function wins, except that `arr(...)` always makes an array.
        let own = self.functions.get(&name.text).copied().filter(|_| &*name.text != "arr");
        if let Some(Callee { id, takes }) = own {
            if arguments.len() != takes {
                let header = Some(self.cx.program.functions[id].span);
                let error = errors::argument_count(
                    &name.text,
                    span,
                    takes..=takes,
                    arguments.len(),
                    header,
                );
                self.cx.report(error);
            }
            let arguments = self.expressions(arguments).into();
            return ExprKind::Call { function: id, arguments }.at(Type::Any, span);
        }
        match library::FUNCTIONS.find(&name.text) {
            Some(builtin) => self.library_call(builtin, arguments, span),
            None => {
                let error = self.may_search().then(|| self.unknown_function(name));
                self.failed_call(error, arguments, span)
            }
        }
    }

    fn unknown_function(&self, name: &Word) -> Diagnostic {
        errors::label_suggestion(
            messages::unknown_function(name, self.functions.names()),
            |meant| Some(self.cx.program.functions[self.functions.get(meant)?.id].span),
        )
    }

    fn library_call(
        &mut self,
        Entry { about, rule: Rule { takes, form } }: &Entry<Rule>,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Expr {
        let fits = takes.contains(&arguments.len());
        match (form, arguments) {
            (Form::Direct(intrinsic), _) if fits => {
                intrinsic.call(self.expressions(arguments), span)
            }
            (Form::Built(build), _) if fits => build(self.expressions(arguments), span),
            (Form::Swap, [first, second]) => {
                let (first, second) = (self.place(first), self.place(second));
                ExprKind::Swap(first.into(), second.into()).at(Type::Null, span)
            }
            _ => {
                let error =
                    errors::builtin_argument_count(about, span, takes.clone(), arguments.len());
                self.failed_call(Some(error), arguments, span)
            }
        }
    }

    /// The arguments are still checked, and kept for an editor.
    fn failed_call(
        &mut self,
        error: Option<Diagnostic>,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Expr {
        if let Some(error) = error {
            self.cx.report(error);
        }
        build::invalid(self.expressions(arguments), span)
    }
}
