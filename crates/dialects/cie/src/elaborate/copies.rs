//! Where values of unsettled type are copied to, so that a copy's uses count for its original.

use std::collections::{BTreeMap, BTreeSet};

use pseudo_ir::{FunctionId, VariableId};

use super::constraints::Constraints;

/// What holds a value, and has no declared type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Holder {
    Variable(VariableId),
    /// The result of a function with no RETURNS.
    Result(FunctionId),
}

#[derive(Default)]
struct Node {
    constraints: Constraints,
    originals: BTreeSet<Holder>,
    copies: BTreeSet<Holder>,
    /// The inputs that must be read as numbers if this one is.
    linked: BTreeSet<Holder>,
    may_hold_line: bool,
}

#[derive(Default)]
pub(crate) struct Copies(BTreeMap<Holder, Node>);

impl Copies {
    fn node(&mut self, holder: Holder) -> &mut Node {
        self.0.entry(holder).or_default()
    }

    pub(crate) fn constraints(&mut self, holder: Holder) -> &mut Constraints {
        &mut self.node(holder).constraints
    }

    pub(crate) fn add(&mut self, original: Holder, copy: Holder) {
        self.node(original).copies.insert(copy);
        self.node(copy).originals.insert(original);
    }

    pub(crate) fn link(&mut self, one: Holder, other: Holder) {
        self.node(one).linked.insert(other);
        self.node(other).linked.insert(one);
    }

    pub(crate) fn may_hold_line(&self, holder: Holder) -> bool {
        self.0.get(&holder).is_some_and(|node| node.may_hold_line)
    }

    /// Propagates "holds input" forwards to copies, and constraints backwards to originals. A
    /// constraint can strengthen only a few times, so this is linear.
    pub(crate) fn propagate(&mut self, mut lines: Vec<Holder>) {
        self.0.values_mut().for_each(|node| node.may_hold_line = false);
        while let Some(holder) = lines.pop() {
            let node = self.node(holder);
            if !std::mem::replace(&mut node.may_hold_line, true) {
                lines.extend(&node.copies);
            }
        }
        let mut changed: Vec<Holder> = self.0.keys().copied().collect();
        while let Some(holder) = changed.pop() {
            let node = self.node(holder);
            let (constraints, originals, linked) =
                (node.constraints.clone(), node.originals.clone(), node.linked.clone());
            changed.extend(
                originals.into_iter().filter(|&it| self.constraints(it).include(&constraints)),
            );
            changed.extend(linked.into_iter().filter(|&it| {
                constraints.is_computed_with
                    && !std::mem::replace(&mut self.constraints(it).is_computed_with, true)
            }));
        }
    }
}
