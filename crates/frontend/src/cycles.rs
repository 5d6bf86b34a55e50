//! Finds the cycles of a graph, by Kosaraju's method, without recursion.

/// A label for each node. Two nodes share one exactly when each can be reached from the other.
pub fn components(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (node, targets) in successors.iter().enumerate() {
        targets.iter().for_each(|&target| predecessors[target].push(node));
    }
    let mut labels = vec![None; successors.len()];
    for root in finishing_order(successors).into_iter().rev() {
        let mut waiting = vec![root];
        while let Some(node) = waiting.pop() {
            if labels[node].is_none() {
                labels[node] = Some(root);
                waiting.extend(&predecessors[node]);
            }
        }
    }
    labels.into_iter().flatten().collect()
}

/// The order in which a depth-first search leaves the nodes.
fn finishing_order(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut unexplored: Vec<_> = successors.iter().map(|targets| targets.iter()).collect();
    let mut seen = vec![false; successors.len()];
    let (mut order, mut path) = (Vec::new(), Vec::new());
    for root in 0..successors.len() {
        path.extend((!std::mem::replace(&mut seen[root], true)).then_some(root));
        while let Some(&node) = path.last() {
            match unexplored[node].find(|&&next| !std::mem::replace(&mut seen[next], true)) {
                Some(&next) => path.push(next),
                None => order.extend(path.pop()),
            }
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_way_into_or_out_of_a_cycle_is_not_part_of_it() {
        let labels = components(&[vec![1], vec![2], vec![3, 4], vec![1], vec![]]);
        assert!(labels[1] == labels[2] && labels[2] == labels[3]);
        assert!(labels[0] != labels[1] && labels[4] != labels[1] && labels[0] != labels[4]);
    }

    #[test]
    fn a_long_ring_is_one_cycle() {
        let ring: Vec<_> = (0..100_000).map(|node| vec![(node + 1) % 100_000]).collect();
        let labels = components(&ring);
        assert!(labels.iter().all(|&label| label == labels[0]));
    }
}
