//! Hoists a block's declarations before it is elaborated, for a name is known throughout its
//! function.

use std::collections::HashSet;

use pseudo_frontend::Word;
use pseudo_ir::{Name, Type};

use super::flow::Declared;
use crate::ast::{Action, Change, Declaration, ExprKind, Function, Stmt, StmtKind};
use crate::types;

/// The declarations of a block and those inside it, except of an inner loop's own variable.
pub(crate) fn within(block: &[Stmt]) -> Vec<(&Word, Declared)> {
    let mut found = Vec::new();
    for statement in block {
        if let Some(Action::Declare(declaration)) = statement.action() {
            found.push((&declaration.name, outline(declaration)));
        }
        let hidden = match &statement.kind {
            StmtKind::Iterate(iterate) => iterate.variable.as_ref().map(|name| &name.text),
            _ => None,
        };
        let inner = statement.blocks().into_iter().flat_map(|block| within(block));
        found.extend(inner.filter(|(name, _)| Some(&name.text) != hidden));
    }
    found
}

/// What a declaration says without its value being checked.
fn outline(declaration: &Declaration) -> Declared {
    let ty = types::named(&declaration.ty.text).unwrap_or(Type::Invalid);
    let is_sole_detail = !declaration.value.as_ref().is_some_and(|it| it.has_branch_detail());
    let detail = declaration.detail.as_ref().filter(|_| ty == Type::Vector && is_sole_detail);
    let items = detail.and_then(|detail| types::named(&detail.as_name()?.text));
    Declared { ty, items: items.unwrap_or(Type::Any), span: declaration.name.span }
}

/// What a scan of the whole program finds before elaboration.
#[derive(Default)]
pub(crate) struct Prescan<'a> {
    /// In source order.
    pub functions: Vec<&'a Function>,
    /// The names that an assignment may give a new item type, which only the run then knows.
    pub retyped: HashSet<Name>,
}

impl<'a> Prescan<'a> {
    pub(crate) fn add(&mut self, block: &'a [Stmt]) {
        for statement in block {
            if let StmtKind::Function(function) = &statement.kind {
                self.functions.push(function);
                self.add(&function.body);
            }
            if let Some(Action::Evaluate { value, detail }) = statement.action()
                && let ExprKind::Assign(assignment) = &value.kind
                && let (Some(name), Change::Store(value)) =
                    (assignment.target.as_name(), &assignment.change)
                && (detail.is_some() || value.has_branch_detail())
            {
                self.retyped.insert(name.text.clone());
            }
            statement.blocks().into_iter().for_each(|block| self.add(block));
        }
    }
}
