//! The order in which a class's ancestors are searched: Python's C3 linearisation.

use std::collections::HashMap;

use pseudo_ir::{ClassId, Program};

/// The one order that keeps each base's own, and that of the bases as written, if there is one.
/// The bases' ancestors must be known.
pub(crate) fn linearise(program: &Program, bases: &[ClassId]) -> Option<Vec<ClassId>> {
    // Each order is a stack with its earliest class on top.
    let mut orders: Vec<Vec<ClassId>> =
        bases.iter().map(|&base| program.lineage(base).rev().collect()).collect();
    orders.push(bases.iter().rev().copied().collect());
    let mut times_buried: HashMap<ClassId, usize> = HashMap::new();
    for &class in orders.iter().flat_map(|order| order.iter().rev().skip(1)) {
        *times_buried.entry(class).or_default() += 1;
    }
    let mut merged = Vec::new();
    while orders.iter().any(|order| !order.is_empty()) {
        let mut tops = orders.iter().filter_map(|order| order.last().copied());
        let next = tops.find(|top| times_buried.get(top).is_none_or(|&times| times == 0))?;
        merged.push(next);
        for order in &mut orders {
            if order.pop_if(|top| *top == next).is_some()
                && let Some(times) = order.last().and_then(|top| times_buried.get_mut(top))
            {
                *times -= 1;
            }
        }
    }
    Some(merged)
}
