//! Which of the solver's tasks must run again, because something that they read has changed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The tasks that have read something since it last changed.
#[derive(Default)]
pub(super) struct Readers(Vec<usize>);

impl Readers {
    pub(super) fn count(&self) -> usize {
        self.0.len()
    }
}

/// Gives out tasks in sweeps through the program, so that one which reads many values runs once
/// for all that a sweep changes.
#[derive(Default)]
pub(super) struct Agenda {
    /// Each is a sweep and a task.
    due: BinaryHeap<Reverse<(usize, usize)>>,
    is_due: Vec<bool>,
    sweep: usize,
    running: usize,
}

impl Agenda {
    /// Every task is due in the first sweep.
    pub(super) fn new(tasks: usize) -> Agenda {
        let mut agenda = Agenda { is_due: vec![true; tasks], ..Agenda::default() };
        (0..tasks).for_each(|task| agenda.due.push(Reverse((0, task))));
        agenda
    }

    pub(super) fn start_next(&mut self) -> Option<usize> {
        (self.sweep, self.running) = self.due.pop()?.0;
        self.is_due[self.running] = false;
        Some(self.running)
    }

    pub(super) fn is_first_sweep(&self) -> bool {
        self.sweep == 0
    }

    /// Notes the running task as one of the readers.
    pub(super) fn join(&self, readers: &mut Readers) {
        if readers.0.last() != Some(&self.running) {
            readers.0.push(self.running);
        }
    }

    /// Makes the readers due. They join again when they run.
    pub(super) fn wake(&mut self, readers: &mut Readers) {
        for task in readers.0.drain(..) {
            if !std::mem::replace(&mut self.is_due[task], true) {
                self.due.push(Reverse((self.sweep + usize::from(task <= self.running), task)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_woken_task_runs_again_and_it_waits_for_the_next_sweep() {
        let (mut agenda, mut readers) = (Agenda::new(4), Readers::default());
        let mut order = Vec::new();
        while let Some(task) = agenda.start_next() {
            order.push(task);
            match task {
                1 => agenda.join(&mut readers),
                2 => agenda.wake(&mut readers),
                _ => {}
            }
        }
        assert_eq!(order, [0, 1, 2, 3, 1]);
    }
}
