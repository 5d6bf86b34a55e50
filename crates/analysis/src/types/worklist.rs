//! The constraints that must be applied again, because something that they read has changed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The constraints that have read something since it last changed.
#[derive(Default)]
pub(super) struct Readers(Vec<usize>);

impl Readers {
    pub(super) fn count(&self) -> usize {
        self.0.len()
    }
}

/// Yields constraints in passes over the program, so that one which reads many values is applied
/// once for all the changes of a pass.
#[derive(Default)]
pub(super) struct Worklist {
    /// Each is a pass and a constraint.
    due: BinaryHeap<Reverse<(usize, usize)>>,
    is_due: Vec<bool>,
    pass: usize,
    running: usize,
}

impl Worklist {
    /// Every constraint is due in the first pass.
    pub(super) fn new(constraints: usize) -> Worklist {
        let mut worklist = Worklist { is_due: vec![true; constraints], ..Worklist::default() };
        (0..constraints).for_each(|constraint| worklist.due.push(Reverse((0, constraint))));
        worklist
    }

    pub(super) fn start_next(&mut self) -> Option<usize> {
        (self.pass, self.running) = self.due.pop()?.0;
        self.is_due[self.running] = false;
        Some(self.running)
    }

    pub(super) fn is_first_pass(&self) -> bool {
        self.pass == 0
    }

    /// Adds the running constraint to the readers.
    pub(super) fn subscribe(&self, readers: &mut Readers) {
        if readers.0.last() != Some(&self.running) {
            readers.0.push(self.running);
        }
    }

    /// Makes the readers due. They subscribe again when they run.
    pub(super) fn wake(&mut self, readers: &mut Readers) {
        for constraint in readers.0.drain(..) {
            if !std::mem::replace(&mut self.is_due[constraint], true) {
                self.due.push(Reverse((
                    self.pass + usize::from(constraint <= self.running),
                    constraint,
                )));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_woken_task_runs_again_and_it_waits_for_the_next_sweep() {
        let (mut worklist, mut readers) = (Worklist::new(4), Readers::default());
        let mut order = Vec::new();
        while let Some(constraint) = worklist.start_next() {
            order.push(constraint);
            match constraint {
                1 => worklist.subscribe(&mut readers),
                2 => worklist.wake(&mut readers),
                _ => {}
            }
        }
        assert_eq!(order, [0, 1, 2, 3, 1]);
    }
}
