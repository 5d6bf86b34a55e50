//! A progress bar, for when standard error is a terminal.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use crate::report;

const BAR_WIDTH: usize = 30;
const BETWEEN_DRAWINGS: Duration = Duration::from_millis(50);

pub(super) struct Progress {
    done: usize,
    total: usize,
    /// When the bar was last drawn and how long it was, unless no one is watching.
    drawn: Option<(Instant, usize)>,
}

impl Progress {
    pub(super) fn new(total: usize) -> Progress {
        let mut progress = Progress { done: 0, total, drawn: None };
        if io::stderr().is_terminal() {
            progress.draw();
        }
        progress
    }

    pub(super) fn advance(&mut self) {
        self.done += 1;
        if self.drawn.is_some_and(|(when, _)| when.elapsed() >= BETWEEN_DRAWINGS) {
            self.draw();
        }
    }

    fn draw(&mut self) {
        let Progress { done, total, .. } = *self;
        let bar = "#".repeat(BAR_WIDTH * done / total.max(1));
        let line = format!("\rMarking [{bar:BAR_WIDTH$}] {done}/{total}");
        report::text(&line);
        self.drawn = Some((Instant::now(), line.len()));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((_, length)) = self.drawn {
            report::text(&format!("\r{:length$}\r", ""));
        }
    }
}
