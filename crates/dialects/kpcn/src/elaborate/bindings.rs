//! Finds the names that a scope binds, for each is known throughout it.

use pseudo_frontend::Word;

use crate::ast::{self, Form};

/// How a statement binds a name.
#[derive(Clone, Copy)]
pub(crate) enum Binding<'a> {
    Var,
    GlobalVar,
    Counter,
    Assignment,
    /// `is_inner` if it stands inside a branch or a loop.
    Function {
        is_inner: bool,
    },
    Class(&'a ast::Class),
}

/// In source order.
pub(crate) type Bindings<'a> = Vec<(&'a Word, Binding<'a>)>;

/// The names that one scope's statements bind, and every `GLOBAL VAR` that is within `reach`.
pub(crate) fn bindings(block: &ast::Block, reach: Reach) -> Bindings<'_> {
    let mut found = Bindings::new();
    collect(block, reach, false, &mut found);
    found
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    OwnStatements,
    /// Those of the functions and classes too, however deep.
    WholeProgram,
}

fn collect<'a>(block: &'a ast::Block, reach: Reach, is_inner: bool, found: &mut Bindings<'a>) {
    use ast::StmtKind::*;
    for statement in block {
        let mut add = |target: &'a ast::Expr, binding| {
            target.each_bound_name(&mut |name| found.push((name, binding)))
        };
        match &statement.kind {
            Declare { is_global: true, target, .. } => add(target, Binding::GlobalVar),
            Declare { target, .. } => add(target, Binding::Var),
            Assign { target, .. } => add(target, Binding::Assignment),
            ForEach { target, .. } => add(target, Binding::Counter),
            Count(count) => found.push((&count.counter, Binding::Counter)),
            Function(function) if function.form == Form::Function => {
                found.push((&function.name, Binding::Function { is_inner }))
            }
            Class(class) => found.push((&class.name, Binding::Class(class))),
            _ => {}
        }
        if let Function(ast::Function { body, .. }) | Class(ast::Class { body, .. }) =
            &statement.kind
            && reach == Reach::WholeProgram
        {
            let inside = bindings(body, reach).into_iter();
            found.extend(inside.filter(|(_, binding)| matches!(binding, Binding::GlobalVar)));
        }
        statement.blocks().for_each(|inner| collect(inner, reach, true, found));
    }
}
