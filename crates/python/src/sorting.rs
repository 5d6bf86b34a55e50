//! The crate's one sort. Each type that is sorted by itself costs kilobytes of machine code.

/// Sorts by rank, and keeps the order of equals.
pub(crate) fn sort_by_rank<T: Copy>(items: &mut Vec<T>, rank: impl Fn(T) -> u64) {
    let mut ranked: Vec<(u64, usize)> = items.iter().map(|&item| rank(item)).zip(0..).collect();
    ranked.sort_unstable();
    *items = ranked.into_iter().map(|(_, at)| items[at]).collect();
}

/// A rank that goes by `position`, with all that are late after all that are not.
pub(crate) fn rank(is_late: bool, position: u32) -> u64 {
    u64::from(is_late) << 32 | u64::from(position)
}
