//! Which variable each name is. A scope's names are all declared before any of its code is lowered.

use std::collections::HashMap;

use pseudo_frontend::{Word, errors};
use pseudo_ir::{
    Block, Class, Expr, ExprKind, Function, Home, Owner, StmtKind, Type, VariableId, VariableRole,
};
use pseudo_source::{Code, Diagnostic, Span, suggest, wording};

use super::{Lowerer, Meaning, THIS};
use crate::ast::{self, Form};
use crate::check::names::{self, Use};
use crate::library;

/// The names that one scope's statements bind, each list in source order.
#[derive(Default)]
struct Bindings<'a> {
    /// By `VAR`.
    declared: Vec<&'a Word>,
    /// By `GLOBAL VAR`.
    global: Vec<&'a Word>,
    counters: Vec<&'a Word>,
    assigned: Vec<&'a Word>,
    /// Each with whether it stands inside a branch or a loop.
    functions: Vec<(&'a ast::Function, bool)>,
    classes: Vec<&'a ast::Class>,
}

impl<'a> Bindings<'a> {
    fn of(block: &'a ast::Block) -> Bindings<'a> {
        let mut bindings = Bindings::default();
        bindings.collect(block, false);
        bindings
    }

    fn collect(&mut self, block: &'a ast::Block, is_inner: bool) {
        use ast::StmtKind::*;
        for statement in block {
            let add = |target: &'a ast::Expr, list: &mut Vec<&'a Word>| {
                target.each_bound_name(&mut |name| list.push(name))
            };
            match &statement.kind {
                Declare { is_global: true, target, .. } => add(target, &mut self.global),
                Declare { target, .. } => add(target, &mut self.declared),
                Assign { target, .. } => add(target, &mut self.assigned),
                ForEach { target, .. } => add(target, &mut self.counters),
                Count(count) => self.counters.push(&count.counter),
                Function(function) if function.form == Form::Function => {
                    self.functions.push((function, is_inner))
                }
                Class(class) => self.classes.push(class),
                _ => {}
            }
            statement.blocks().for_each(|inner| self.collect(inner, true));
        }
    }
}

/// Finds every `GLOBAL VAR`, however deep in functions and classes.
fn global_declarations<'a>(block: &'a ast::Block, found: &mut Vec<&'a Word>) {
    for statement in block {
        match &statement.kind {
            ast::StmtKind::Declare { is_global: true, target, .. } => {
                target.each_bound_name(&mut |name| found.push(name))
            }
            ast::StmtKind::Function(ast::Function { body, .. })
            | ast::StmtKind::Class(ast::Class { body, .. }) => global_declarations(body, found),
            _ => statement.blocks().for_each(|inner| global_declarations(inner, found)),
        }
    }
}

impl Lowerer<'_, '_> {
    /// Gives the statements that must run first: a definition whose name is also a variable's is
    /// stored in it, so that it too can be used above its place.
    pub(super) fn declare_globals(&mut self, main: &ast::Block) -> Block {
        let bindings = Bindings::of(main);
        let redefined = self.declare_definitions(&bindings);
        self.declare_members(&bindings.classes);

        let mut declared = [bindings.declared, bindings.counters, redefined].concat();
        global_declarations(main, &mut declared);
        // A session's variables are known by their spans, so the earliest must always be the one.
        let mut names: Vec<(&Word, bool)> = declared.iter().map(|&name| (name, true)).collect();
        names.extend(bindings.assigned.iter().map(|&name| (name, false)));
        names.sort_by_key(|(name, _)| name.span);

        let mut first = Block::new();
        let mut undeclared = HashMap::new();
        for (name, is_declaration) in names {
            let before = self.scopes.get(&name.text).copied();
            if is_declaration {
                undeclared.remove(&name.text);
            }
            if let Some(Meaning::Variable(_)) = before {
                continue;
            }
            let variable = self.declare(name);
            match before {
                Some(definition) => {
                    let start = self.value_of(definition, name.span);
                    first.push(StmtKind::Declare { variable, start }.at(name.span));
                }
                None if is_declaration => {}
                None => drop(undeclared.insert(&name.text, name)),
            }
        }
        let mut undeclared: Vec<&Word> = undeclared.into_values().collect();
        undeclared.sort_by_key(|name| name.span);
        undeclared.into_iter().for_each(|name| self.warn_undeclared(name));
        first
    }

    /// Gives the names of functions that are rightly defined again: in branches, or in a session.
    fn declare_definitions<'a>(&mut self, bindings: &Bindings<'a>) -> Vec<&'a Word> {
        let mut definitions = Vec::new();
        for &(ast::Function { name, .. }, is_inner) in &bindings.functions {
            let function = Function::new(name.text.clone(), name.span, Home::TopLevel);
            let id = self.cx.program.functions.add(function);
            self.functions.insert(name.span, id);
            definitions.push((
                name,
                Meaning::Function(id),
                is_inner || self.cx.options.interactive,
            ));
        }
        for ast::Class { name, .. } in &bindings.classes {
            let id = self.cx.program.classes.add(Class::new(name.text.clone(), name.span));
            self.classes.insert(name.span, id);
            definitions.push((name, Meaning::Class(id), false));
        }
        definitions.sort_by_key(|(name, ..)| name.span);

        let (mut firsts, mut redefined) = (HashMap::new(), Vec::new());
        for (name, meaning, may_repeat) in definitions {
            match *firsts.entry(&name.text).or_insert((name.span, may_repeat)) {
                (first, _) if first == name.span => drop(self.scopes.define(&name.text, meaning)),
                (_, true) if may_repeat => redefined.push(name),
                (first, _) => self.cx.report(errors::duplicate(name, first)),
            }
        }
        redefined
    }

    /// Declares a function's own variables, in a scope that already holds its parameters.
    pub(super) fn declare_locals(&mut self, body: &ast::Block) {
        let bindings = Bindings::of(body);
        let mut globals = HashMap::new();
        for &name in &bindings.global {
            if globals.insert(&name.text, name).is_some() {
                continue;
            }
            let Some(&global) = self.scopes.get_outermost(&name.text) else { continue };
            if let Some(Meaning::Variable(parameter)) = self.scopes.define(&name.text, global) {
                let span = self.cx.program.variables[parameter].span;
                self.cx.report(both_local_and_global(&Word { span, ..name.clone() }, name));
            }
        }
        for &name in &bindings.declared {
            if let Some(global) = globals.remove(&name.text) {
                self.cx.report(both_local_and_global(name, global));
            }
        }

        let nested = bindings.functions.iter().map(|(function, _)| &function.name);
        let mut own: Vec<&Word> =
            nested.chain(bindings.declared).chain(bindings.counters).collect();
        own.sort_by_key(|name| name.span);
        for name in own {
            if self.scopes.get_innermost(&name.text).is_none() {
                self.declare(name);
            }
        }
        for name in bindings.assigned {
            if !matches!(self.scopes.get(&name.text), Some(Meaning::Variable(_))) {
                self.declare(name);
                self.warn_undeclared(name);
            }
        }
    }

    pub(super) fn declare(&mut self, name: &Word) -> VariableId {
        let variable = self.cx.add_variable(name, Type::Any, self.frame.owner, VariableRole::Plain);
        self.scopes.define(&name.text, Meaning::Variable(variable));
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
        // Unlike errors, warnings are not few, and each search of the scope takes time.
        let is_worth_it = written.len() > 3 && self.cx.program.variables.len() < 1000;
        let others = self.scopes.names().take(if is_worth_it { 200 } else { 0 });
        self.cx.report(match suggest::closest(&name.text, others) {
            Some(meant) => warning.help(format!("Did you mean `{meant}`? {advice}")),
            None => warning.help(advice),
        });
    }

    pub(super) fn value_of(&self, meaning: Meaning, span: Span) -> Expr {
        match meaning {
            Meaning::Variable(variable) => self.cx.variable(variable, span),
            Meaning::Function(function) => {
                ExprKind::Closure { function, bound: Vec::new() }.at(Type::Any, span)
            }
            Meaning::Class(class) => ExprKind::Class(class).at(Type::Any, span),
        }
    }

    /// The value that a name has: the program's own, else the library's.
    pub(super) fn name(&mut self, name: &Word, how: Use) -> Expr {
        if let Some(&meaning) = self.scopes.get(&name.text) {
            self.value_of(meaning, name.span)
        } else if let Some(function) = library::function(&name.text) {
            function.as_value().at(name.span)
        } else if self.cx.has_given_up() {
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
        let error = errors::mark_suggestion(error, |meant| {
            Some(match *self.scopes.get(meant).filter(|_| meant != THIS)? {
                Meaning::Variable(variable) => program.variables[variable].span,
                Meaning::Function(function) => program.functions[function].span,
                Meaning::Class(class) => program.classes[class].span,
            })
        });
        self.cx.report(error);
        self.cx.doubt_names_in(name.span);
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
        let unknown = names::unknown(name, how, self.scopes.names());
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
