//! Ids for expressions, and side tables that hold what an analysis learns about each.

use crate::{Expr, Id, Program};

/// Unique within a program once [`Program::number_expressions`] has run. A clone has its original's
/// id, and so its facts, until the program is numbered again.
pub type ExprId = Id<Expr>;

impl ExprId {
    /// The id of an expression that was built since the program was last numbered.
    pub const UNASSIGNED: ExprId = Id::new(u32::MAX as usize);
}

impl Program {
    /// Numbers the expressions from 0, each after its operands. Whoever changes a program calls
    /// this before analysing or running it; earlier side tables are then stale.
    pub fn number_expressions(&mut self) {
        let mut next = 0;
        self.each_root_mut(|_, part| {
            part.rewrite(&mut |expr| {
                expr.id = Id::new(next);
                next += 1;
            })
        });
    }
}

/// A dense side table, with at most one fact for each expression.
#[derive(Clone, Debug)]
pub struct ExprMap<T>(Vec<Option<T>>);

impl<T> Default for ExprMap<T> {
    fn default() -> Self {
        ExprMap(Vec::new())
    }
}

impl<T> ExprMap<T> {
    /// Records a fact, and returns the one that it replaces. The id must have been assigned.
    pub fn insert(&mut self, id: ExprId, fact: T) -> Option<T> {
        assert_ne!(id, ExprId::UNASSIGNED, "a program is numbered before it is analysed");
        if self.0.len() <= id.index() {
            self.0.resize_with(id.index() + 1, || None);
        }
        self.0[id.index()].replace(fact)
    }

    pub fn get(&self, id: ExprId) -> Option<&T> {
        self.0.get(id.index())?.as_ref()
    }

    pub fn get_mut(&mut self, id: ExprId) -> Option<&mut T> {
        self.0.get_mut(id.index())?.as_mut()
    }

    pub fn contains(&self, id: ExprId) -> bool {
        self.get(id).is_some()
    }
}

/// A dense set of expressions.
#[derive(Clone, Debug, Default)]
pub struct ExprSet(ExprMap<()>);

impl ExprSet {
    /// Returns whether the expression is new to the set. The id must have been assigned.
    pub fn insert(&mut self, id: ExprId) -> bool {
        self.0.insert(id, ()).is_none()
    }

    pub fn contains(&self, id: ExprId) -> bool {
        self.0.contains(id)
    }
}

impl Extend<ExprId> for ExprSet {
    fn extend<I: IntoIterator<Item = ExprId>>(&mut self, ids: I) {
        for id in ids {
            self.insert(id);
        }
    }
}
