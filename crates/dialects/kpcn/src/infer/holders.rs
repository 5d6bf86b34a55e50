//! The nodes of a data-flow graph, and the propagation of a fact along its edges.

use std::collections::{HashMap, HashSet};

use pseudo_ir::{Expr, ExprKind, FunctionId, Intrinsic, Name, VariableId};
use pseudo_source::Span;

/// A node: a variable, a result or anything else that holds a value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Holder {
    Input(Span),
    Variable(VariableId),
    /// The attribute of this name, in whatever object.
    Attribute(Name),
    Argument(Callee, Position),
    Result(FunctionId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Callee {
    Function(FunctionId),
    /// The method of this name, in whatever class.
    Method(Name),
    /// A function that is kept in this variable.
    Variable(VariableId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Position {
    Counted(usize),
    Named(Name),
}

impl Holder {
    pub(super) fn of(expr: &Expr) -> Option<Holder> {
        match &expr.kind {
            ExprKind::Variable(variable) => Some(Holder::Variable(*variable)),
            ExprKind::Field { name, .. } => Some(Holder::Attribute(name.clone())),
            ExprKind::Call { function, .. } => Some(Holder::Result(*function)),
            _ => as_input(expr).map(Holder::Input),
        }
    }
}

/// The holders for which a fact is true, and the edges along which it propagates.
#[derive(Default)]
pub(super) struct FlowGraph {
    reached: HashSet<Holder>,
    passes_to: HashMap<Holder, Vec<Holder>>,
}

impl FlowGraph {
    pub(super) fn has(&self, holder: &Holder) -> bool {
        self.reached.contains(holder)
    }

    pub(super) fn add(&mut self, holders: impl IntoIterator<Item = Holder>) {
        let mut pending = Vec::from_iter(holders);
        while let Some(holder) = pending.pop() {
            pending.extend(self.passes_to.remove(&holder).into_iter().flatten());
            self.reached.insert(holder);
        }
    }

    pub(super) fn link(&mut self, from: Holder, to: Holder) {
        if self.has(&from) {
            self.add([to]);
        } else {
            self.passes_to.entry(from).or_default().push(to);
        }
    }
}

/// A call of `INPUT` is known by its span.
pub(super) fn as_input(expr: &Expr) -> Option<Span> {
    matches!(expr.kind, ExprKind::Intrinsic { intrinsic: Intrinsic::Input, .. })
        .then_some(expr.span)
}
