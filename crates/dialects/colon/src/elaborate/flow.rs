//! Reaching declarations: which declaration of each variable is in force, for a name may be
//! declared again with another type. Only a declaration changes a variable's type: every other
//! store converts.

use std::collections::HashMap;

use pseudo_ir::{Type, VariableId};
use pseudo_source::Span;

use crate::types::either;

/// What is certain about a variable, if it has a value at all.
#[derive(Clone)]
pub(crate) struct Declared {
    pub ty: Type,
    /// The item type of a vector, or else `Any`.
    pub items: Type,
    /// The name in a declaration, for messages.
    pub span: Span,
}

impl Declared {
    pub(crate) fn plain(ty: Type, span: Span) -> Declared {
        Declared { ty, items: Type::Any, span }
    }

    pub(crate) fn or(&self, other: &Declared) -> Declared {
        let items = if self.items == other.items { self.items.clone() } else { Type::Any };
        Declared { ty: either(&self.ty, &other.ty), items, span: self.span }
    }
}

/// The variables that a stretch of code declared, each as it was left.
pub(crate) type Changes = HashMap<VariableId, Declared>;

#[derive(Default)]
pub(crate) struct ReachingDeclarations {
    current: HashMap<VariableId, Declared>,
    /// What each declaration replaced, so that a branch costs only as much as it declares.
    history: Vec<(VariableId, Option<Declared>)>,
}

impl ReachingDeclarations {
    /// `None` if no declaration can have run.
    pub(crate) fn get(&self, variable: VariableId) -> Option<&Declared> {
        self.current.get(&variable)
    }

    pub(crate) fn declare(&mut self, variable: VariableId, declared: Declared) {
        self.history.push((variable, self.current.insert(variable, declared)));
    }

    /// Notes a declaration that may or may not have run.
    pub(crate) fn allow(&mut self, variable: VariableId, declared: &Declared) {
        let joined = self.get(variable).map_or_else(|| declared.clone(), |now| now.or(declared));
        self.declare(variable, joined);
    }

    pub(crate) fn checkpoint(&self) -> usize {
        self.history.len()
    }

    /// Undoes the declarations since a checkpoint.
    pub(crate) fn rewind(&mut self, checkpoint: usize) -> Changes {
        let mut changes = Changes::new();
        for (variable, before) in self.history.drain(checkpoint..).rev() {
            let undone = match before {
                Some(before) => self.current.insert(variable, before),
                None => self.current.remove(&variable),
            };
            if let Some(undone) = undone {
                changes.entry(variable).or_insert(undone);
            }
        }
        changes
    }

    /// Joins the states after branches, exactly one of which has run.
    pub(crate) fn merge(&mut self, branches: Vec<Changes>) {
        let all = branches.len();
        let mut merged: HashMap<VariableId, (Declared, usize)> = HashMap::new();
        for (variable, declared) in branches.into_iter().flatten() {
            let (joined, count) = merged.entry(variable).or_insert((declared.clone(), 0));
            (*joined, *count) = (joined.or(&declared), *count + 1);
        }
        for (variable, (declared, count)) in merged {
            if count == all {
                self.declare(variable, declared);
            } else {
                self.allow(variable, &declared);
            }
        }
    }
}
