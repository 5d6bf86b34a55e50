//! Which variables are sure to have a value at the point being compiled, so that reading them needs no check.

use pseudo_ir::VariableId;

pub(super) struct Assigned {
    is_set: Vec<bool>,
    /// The variables that are set, in the order that they became so.
    history: Vec<VariableId>,
}

/// A point to come back to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint(usize);

impl Assigned {
    pub(super) const START: Checkpoint = Checkpoint(0);

    pub(super) fn new(variables: usize) -> Assigned {
        Assigned { is_set: vec![false; variables], history: Vec::new() }
    }

    /// Notes that a variable has a value, and says whether that is news.
    pub(super) fn insert(&mut self, variable: VariableId) -> bool {
        let is_news = !std::mem::replace(&mut self.is_set[variable.index()], true);
        if is_news {
            self.history.push(variable);
        }
        is_news
    }

    pub(super) fn contains(&self, variable: VariableId) -> bool {
        self.is_set[variable.index()]
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.history.len())
    }

    /// Forgets, and gives, what has been set since the checkpoint: that code may not have run.
    pub(super) fn rewind(&mut self, checkpoint: Checkpoint) -> Vec<VariableId> {
        let forgotten = self.history.split_off(checkpoint.0.min(self.history.len()));
        forgotten.iter().for_each(|variable| self.is_set[variable.index()] = false);
        forgotten
    }
}
