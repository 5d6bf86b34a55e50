//! The order of columns that needs the fewest rows.
//!
//! Each entry that is not to the right of the last costs a row, so this is the linear ordering
//! problem. It is solved exactly, by dynamic programming over sets, for the busiest variables.

use std::collections::BTreeMap;

use pseudo_source::sorting::sort_by_rank;

use super::columns::OUTPUT;
use super::entries::Entries;

const MOST_ORDERED: usize = 14;
/// A row saved within an iteration counts for more than any number saved elsewhere.
const COST_WITHIN_ITERATION: u64 = 1 << 32;

/// The columns of a group stay together. Among orders that are as good, earlier groups come first.
pub(super) fn fewest_rows(groups: Vec<Vec<usize>>, entries: &Entries) -> Vec<usize> {
    let members = groups.iter().enumerate().flat_map(|(at, it)| it.iter().map(move |&c| (c, at)));
    let group_of: BTreeMap<usize, usize> = members.collect();
    let mut costs: BTreeMap<(usize, usize), u64> = BTreeMap::new();
    let mut traffic = vec![0; groups.len()];
    for step in entries.transitions(|column| column == OUTPUT || group_of.contains_key(&column)) {
        if let (Some(&from), Some(&to)) = (group_of.get(&step.from), group_of.get(&step.to)) {
            let cost = if step.is_within_iteration { COST_WITHIN_ITERATION + 1 } else { 1 };
            *costs.entry((from, to)).or_default() += cost;
            traffic[from] += cost;
            traffic[to] += cost;
        }
    }
    let mut ranked: Vec<usize> = (0..groups.len()).collect();
    sort_by_rank(&mut ranked, |&group| traffic[group]);
    let (quiet, busy) = ranked.split_at_mut(groups.len().saturating_sub(MOST_ORDERED));
    for half in [&mut *quiet, &mut *busy] {
        sort_by_rank(half, |&group| group as u64);
    }
    let cost = |&from: &usize, &to: &usize| costs.get(&(from, to)).copied().unwrap_or(0);
    let into = |to| busy.iter().map(|from| cost(from, to)).collect();
    let best = cheapest_order(&Vec::from_iter(busy.iter().map(into)));
    let order = quiet.iter().copied().chain(best.into_iter().map(|at| busy[at]));
    order.flat_map(|group| groups[group].iter().copied()).collect()
}

/// `costs[a][b]` is the cost of putting `a` anywhere before `b`.
fn cheapest_order(costs: &[Vec<u64>]) -> Vec<usize> {
    let members = |set: usize| (0..costs.len()).filter(move |item| set >> item & 1 == 1);
    // For each set of items, the least cost of ordering it, and the item that then comes first.
    let mut best = vec![(0, 0)];
    for set in 1..1usize << costs.len() {
        let starting_with = |first: usize| {
            let rest = set & !(1 << first);
            (best[rest].0 + members(rest).map(|later| costs[first][later]).sum::<u64>(), first)
        };
        best.push(members(set).map(starting_with).min().unwrap_or_default());
    }
    let mut left = best.len() - 1;
    let take_first = |_| {
        let (_, first) = best[left];
        left &= !(1 << first);
        first
    };
    (0..costs.len()).map(take_first).collect()
}
