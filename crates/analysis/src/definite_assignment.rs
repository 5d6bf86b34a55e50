//! Definite assignment: the variables that have a value on every path to a point.
//!
//! [`Assigned`] is the state, for a pass that walks the program for its own reasons, as the
//! bytecode compiler does. [`first_uses`](crate::first_uses) walks a whole program with it.

use pseudo_ir::VariableId;

/// The definitely assigned variables. A branch costs only as much as it assigns.
pub struct Assigned {
    is_set: Vec<bool>,
    /// The variables that are set, in the order that they became so.
    history: Vec<VariableId>,
}

/// A point to come back to.
#[derive(Clone, Copy)]
pub struct Checkpoint(usize);

/// The join of a conditional's branches, while they are being walked.
pub struct Join {
    before: Checkpoint,
    /// What every branch so far has assigned, or `None` if none of them reaches the join.
    common: Option<Vec<VariableId>>,
}

impl Assigned {
    pub const START: Checkpoint = Checkpoint(0);

    pub fn new(variables: usize) -> Assigned {
        Assigned { is_set: vec![false; variables], history: Vec::new() }
    }

    /// Notes that a variable has a value. It gives true if that was not yet known.
    pub fn insert(&mut self, variable: VariableId) -> bool {
        let is_new = !std::mem::replace(&mut self.is_set[variable.index()], true);
        if is_new {
            self.history.push(variable);
        }
        is_new
    }

    pub fn contains(&self, variable: VariableId) -> bool {
        self.is_set[variable.index()]
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.history.len())
    }

    /// Forgets, and gives, what has been set since the checkpoint: that code may not have run.
    pub fn rewind(&mut self, checkpoint: Checkpoint) -> Vec<VariableId> {
        let forgotten = self.history.split_off(checkpoint.0.min(self.history.len()));
        forgotten.iter().for_each(|variable| self.is_set[variable.index()] = false);
        forgotten
    }

    /// Starts a conditional.
    pub fn fork(&self) -> Join {
        Join { before: self.checkpoint(), common: None }
    }

    /// Ends one branch, and goes back to the state before the conditional.
    pub fn end_branch(&mut self, join: &mut Join, reaches_join: bool) {
        if let (true, Some(common)) = (reaches_join, &mut join.common) {
            common.retain(|&variable| self.contains(variable));
        }
        let assigned = self.rewind(join.before);
        if reaches_join {
            join.common.get_or_insert(assigned);
        }
    }
}

impl Join {
    /// What is assigned on every path through the conditional.
    pub fn assigned(self) -> Vec<VariableId> {
        self.common.unwrap_or_default()
    }
}
