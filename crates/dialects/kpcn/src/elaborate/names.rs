//! Which variable each name is. A scope's names are all declared before any of its code is
//! elaborated.

use std::collections::{HashMap, HashSet};

use pseudo_frontend::{Word, errors};
use pseudo_ir::{
    Block, Class, Expr, ExprKind, Function, Home, Name, Owner, StmtKind, Type, VariableId,
    VariableRole,
};
use pseudo_source::{Code, Diagnostic, Span, suggest, wording};

use super::bindings::{Binding, Bindings, Reach, bindings};
use super::{Elaborator, Symbol, THIS};
use crate::ast;
use crate::library;
use crate::messages::{self, Use};

impl Elaborator<'_, '_> {
    /// Gives the statements that must run first: a definition whose name is also a variable's is
    /// stored in it, so that it too can be used above its place.
    pub(super) fn declare_globals(&mut self, main: &ast::Block) -> Block {
        let bindings = bindings(main, Reach::WholeProgram);
        let variables = self.declare_definitions(&bindings);
        let is_declaration = |binding: &Binding<'_>| !matches!(binding, Binding::Assignment);
        let declarations = variables.iter().filter(|(_, binding)| is_declaration(binding));
        let declared: HashSet<Name> = declarations.map(|(name, _)| name.text.clone()).collect();

        // A session's variables are known by their spans, so the earliest must always be the one.
        let (mut first, mut undeclared) = (Block::new(), Vec::new());
        for (name, _) in variables {
            match self.scopes.get(&name.text).copied() {
                Some(Symbol::Variable(_)) => {}
                Some(definition) => {
                    let (variable, initial_value) =
                        (self.declare(name), self.value_of(definition, name.span));
                    first.push(StmtKind::Declare { variable, initial_value }.at(name.span));
                }
                None => {
                    self.declare(name);
                    undeclared.extend((!declared.contains(&name.text)).then_some(name));
                }
            }
        }
        undeclared.into_iter().for_each(|name| self.warn_undeclared(name));
        first
    }

    /// Declares the functions and classes, and gives the bindings that need a variable. Those
    /// include a function that is rightly defined again: in a branch, or in a session.
    fn declare_definitions<'a>(&mut self, bindings: &Bindings<'a>) -> Bindings<'a> {
        let (mut variables, mut classes, mut firsts) = (Vec::new(), Vec::new(), HashMap::new());
        for &(name, binding) in bindings {
            let (symbol, may_repeat) = match binding {
                Binding::Function { is_inner } => {
                    let function = Function::new(name.text.clone(), name.span, Home::TopLevel);
                    let id = self.cx.program.functions.add(function);
                    self.functions.insert(name.span, id);
                    (Symbol::Function(id), is_inner || self.cx.options.interactive)
                }
                Binding::Class(written) => {
                    let id = self.cx.program.classes.add(Class::new(name.text.clone(), name.span));
                    self.classes.insert(name.span, id);
                    classes.push(written);
                    (Symbol::Class(id), false)
                }
                _ => {
                    variables.push((name, binding));
                    continue;
                }
            };
            match *firsts.entry(&name.text).or_insert((name.span, may_repeat)) {
                (first, _) if first == name.span => drop(self.scopes.define(&name.text, symbol)),
                (_, true) if may_repeat => variables.push((name, binding)),
                (first, _) => self.cx.report(errors::duplicate(name, first)),
            }
        }
        self.declare_members(&classes);
        variables
    }

    /// Declares a function's own variables, in a scope that already holds its parameters.
    pub(super) fn declare_locals(&mut self, body: &ast::Block) {
        let bindings = bindings(body, Reach::OwnStatements);
        let mut globals = HashMap::new();
        for &(name, binding) in &bindings {
            if matches!(binding, Binding::GlobalVar) && globals.insert(&name.text, name).is_none() {
                self.admit_global(name);
            }
        }
        for &(name, binding) in &bindings {
            if let Binding::Var = binding
                && let Some(global) = globals.remove(&name.text)
            {
                self.cx.report(both_local_and_global(name, global));
            }
            let is_own =
                matches!(binding, Binding::Var | Binding::Counter | Binding::Function { .. });
            if is_own && self.scopes.get_innermost(&name.text).is_none() {
                self.declare(name);
            }
        }
        for (name, binding) in bindings {
            let is_variable = matches!(self.scopes.get(&name.text), Some(Symbol::Variable(_)));
            if matches!(binding, Binding::Assignment) && !is_variable {
                self.declare(name);
                self.warn_undeclared(name);
            }
        }
    }

    /// Makes a name stand for the global throughout a function, whatever encloses that.
    fn admit_global(&mut self, name: &Word) {
        let Some(&global) = self.scopes.get_outermost(&name.text) else { return };
        if let Some(Symbol::Variable(parameter)) = self.scopes.define(&name.text, global) {
            let span = self.cx.program.variables[parameter].span;
            self.cx.report(both_local_and_global(&Word { span, ..name.clone() }, name));
        }
    }

    pub(super) fn declare(&mut self, name: &Word) -> VariableId {
        let variable =
            self.cx.add_variable(name, Type::Any, self.enclosing.owner, VariableRole::Plain);
        self.scopes.define(&name.text, Symbol::Variable(variable));
        variable
    }

    fn warn_undeclared(&mut self, name: &Word) {
        let written = self.cx.quote(name.span);
        let message = format!("`{written}` is given a value here, but no `VAR` declares it");
        let warning = Diagnostic::warning(Code::UndeclaredVariable, name.span, message);
        if let Some((declaration, holder)) = self.member_in_reach(&name.text) {
            let help = format!(
                "This makes a new variable. For the attribute, write `{holder}.{written}`."
            );
            return self.cx.report(warning.also(declaration, "the class has this").help(help));
        }
        let advice = format!("To make a new variable, write `VAR {written} = ...`.");
        // A limit, since there may be many warnings and each searches the scope.
        let is_worth_it = written.len() > 3 && self.cx.program.variables.len() < 1000;
        let others = self.scopes.names().take(if is_worth_it { 200 } else { 0 });
        self.cx.report(match suggest::closest(&name.text, others) {
            Some(meant) => warning.help(format!("Did you mean `{meant}`? {advice}")),
            None => warning.help(advice),
        });
    }

    pub(super) fn value_of(&self, symbol: Symbol, span: Span) -> Expr {
        match symbol {
            Symbol::Variable(variable) => self.cx.variable(variable, span),
            Symbol::Function(function) => {
                ExprKind::Closure { function, bound: Vec::new() }.at(Type::Any, span)
            }
            Symbol::Class(class) => ExprKind::Class(class).at(Type::Any, span),
        }
    }

    /// The value that a name has: the program's own, else the library's.
    pub(super) fn name(&mut self, name: &Word, how: Use) -> Expr {
        if let Some(&symbol) = self.scopes.get(&name.text) {
            self.value_of(symbol, name.span)
        } else if let Some(function) = library::function(&name.text) {
            library::as_value(function).at(name.span)
        } else if self.cx.is_at_error_limit() {
            Expr::invalid(name.span)
        } else {
            let error = self.unknown(name, how);
            self.report_unknown(name, error);
            Expr::invalid(name.span)
        }
    }

    /// Points to the definition of the name that the error suggests, and reports no further uses.
    pub(super) fn report_unknown(&mut self, name: &Word, error: Diagnostic) {
        let program = &self.cx.program;
        let error = errors::label_suggestion(error, |meant| {
            Some(match *self.scopes.get(meant).filter(|_| meant != THIS)? {
                Symbol::Variable(variable) => program.variables[variable].span,
                Symbol::Function(function) => program.functions[function].span,
                Symbol::Class(class) => program.classes[class].span,
            })
        });
        self.cx.report(error);
        self.cx.suppress_names_in(name.span);
    }

    fn unknown(&self, name: &Word, how: Use) -> Diagnostic {
        let written = self.cx.quote(name.span);
        let code = if how == Use::Call { Code::UnknownFunction } else { Code::UnknownName };
        let error = |message| Diagnostic::error(code, name.span, message);
        if let Some((declaration, holder)) = self.member_in_reach(&name.text) {
            return error(format!("`{written}` belongs to the class, so it needs `{holder}.`"))
                .also(declaration, "it is declared here")
                .help(format!("Write `{holder}.{written}`."))
                .fix(name.span.before(), format!("{holder}."));
        }
        let unknown = messages::unknown(name, how, self.scopes.names());
        let local = self.locals_elsewhere.get(&name.text).map(|&id| &self.cx.program.variables[id]);
        match local.filter(|_| unknown.fix.is_none()).map(|local| (local.owner, local.span)) {
            Some((Owner::Function(function), declaration)) => {
                let function = self.cx.quote(self.cx.program.functions[function].span);
                error(format!("`{written}` exists only inside `{function}`"))
                    .also(declaration, "it is declared here")
                    .help("`RETURN` it from there, or declare it with `GLOBAL VAR`.")
            }
            _ => unknown,
        }
    }
}

fn both_local_and_global(local: &Word, global: &Word) -> Diagnostic {
    let (later, earlier) = if local.span > global.span { (local, global) } else { (global, local) };
    let name = wording::brief(&later.text);
    let message = format!("`{name}` cannot be both local and global in one function");
    Diagnostic::error(Code::DuplicateName, later.span, message)
        .also(earlier.span, "it is first declared here")
        .help("Give one of them another name, or declare both in the same way.")
}
