//! One sort for every crate, since each instance of the generic sort adds kilobytes of machine
//! code.

/// Sorts by rank, and keeps the order of equals.
pub fn sort_by_rank<T>(items: &mut [T], rank: impl Fn(&T) -> u64) {
    let ranked = items.iter().map(rank).zip(0..).collect();
    each_swap(ranked, &mut |one, other| items.swap(one, other));
}

/// A rank that goes by `position`, with all that are late after all that are not.
pub fn rank(is_late: bool, position: u32) -> u64 {
    u64::from(is_late) << 32 | u64::from(position)
}

/// Each item is a rank and the position that it starts at.
fn each_swap(mut ranked: Vec<(u64, usize)>, swap: &mut dyn FnMut(usize, usize)) {
    ranked.sort_unstable();
    // Each cycle of the permutation is followed once, and marked as in place on the way.
    for start in 0..ranked.len() {
        let mut to = start;
        loop {
            let from = std::mem::replace(&mut ranked[to].1, to);
            if from == start || from == to {
                break;
            }
            swap(to, from);
            to = from;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_is_sorted_as_the_standard_library_does() {
        for number in 0..4u64.pow(6) {
            let mut items: Vec<_> = (0..6).map(|at| (number >> (2 * at) & 3, at)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|&(rank, _)| rank);
            sort_by_rank(&mut items, |&(rank, _)| rank);
            assert_eq!(items, expected);
        }
    }
}
