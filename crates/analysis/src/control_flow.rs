//! Control flow: the ways in which a statement may complete, and which statements are reachable.
//!
//! As in Java's rules, a condition may go either way unless it is a loop's and a literal.

use std::ops::BitOr;

use pseudo_ir::{Constant, Expr, Stmt, StmtKind};

/// The ways in which control may leave a statement or a block. With none, it never ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Completion {
    /// By reaching its end.
    pub normally: bool,
    /// By a `Break` of the loop around it.
    pub breaks: bool,
    /// By a `Continue` of the loop around it.
    pub continues: bool,
    pub returns: bool,
    /// By a `Fail` statement. Other failures are not counted.
    pub fails: bool,
}

impl Completion {
    const NEVER: Completion = Completion {
        normally: false,
        breaks: false,
        continues: false,
        returns: false,
        fails: false,
    };
    const NORMAL: Completion = Completion { normally: true, ..Completion::NEVER };

    pub fn of_block(block: &[Stmt]) -> Completion {
        let mut so_far = Completion::NORMAL;
        for statement in block {
            so_far = Completion { normally: false, ..so_far } | Completion::of(statement);
            if !so_far.normally {
                break;
            }
        }
        so_far
    }

    pub fn of(statement: &Stmt) -> Completion {
        let is = |condition: &Expr, truth| condition.as_constant() == Some(&Constant::Bool(truth));
        match &statement.kind {
            StmtKind::Break => Completion { breaks: true, ..Completion::NEVER },
            StmtKind::Continue => Completion { continues: true, ..Completion::NEVER },
            StmtKind::Return(_) => Completion { returns: true, ..Completion::NEVER },
            StmtKind::Fail { .. } => Completion { fails: true, ..Completion::NEVER },
            StmtKind::If { arms, otherwise, .. } => (arms.iter())
                .map(|arm| Completion::of_block(&arm.body))
                .fold(Completion::of_block(otherwise), BitOr::bitor),
            StmtKind::While { condition, body, .. } => {
                Completion::of_block(body).in_loop(!is(condition, true))
            }
            StmtKind::Repeat { body, until, .. } => {
                let body = Completion::of_block(body);
                body.in_loop(body.iterates() && !is(until, false))
            }
            StmtKind::Count(count) => Completion::of_block(&count.body).in_loop(true),
            StmtKind::ForEach(each) => Completion::of_block(&each.body).in_loop(true),
            _ => Completion::NORMAL,
        }
    }

    /// Of a loop's body: whether it may go on to the next iteration.
    pub fn iterates(self) -> bool {
        self.normally || self.continues
    }

    /// Of a loop's body: whether it may leave the loop, whatever the loop's condition.
    pub fn exits(self) -> bool {
        self.breaks || self.returns || self.fails
    }

    /// Whether it may be cut short by a `Break` or a `Continue`.
    pub fn jumps(self) -> bool {
        self.breaks || self.continues
    }

    /// The completion of a loop that has this body.
    fn in_loop(self, test_may_end_it: bool) -> Completion {
        let normally = test_may_end_it || self.breaks;
        Completion { normally, breaks: false, continues: false, ..self }
    }
}

impl BitOr for Completion {
    type Output = Completion;

    fn bitor(self, other: Completion) -> Completion {
        Completion {
            normally: self.normally || other.normally,
            breaks: self.breaks || other.breaks,
            continues: self.continues || other.continues,
            returns: self.returns || other.returns,
            fails: self.fails || other.fails,
        }
    }
}

/// Whether control may reach the end of a block. For a function's body, the opposite is "always
/// returns".
pub fn can_complete(block: &[Stmt]) -> bool {
    Completion::of_block(block).normally
}

/// Whether a block's own last statement transfers control, so that no code need follow it.
pub fn ends_in_jump(block: &[Stmt]) -> bool {
    use StmtKind::*;
    block.last().is_some_and(|last| matches!(last.kind, Break | Continue | Return(_) | Fail { .. }))
}

/// Splits a block into the statements that control may reach, and those that it cannot.
pub fn split_reachable(block: &[Stmt]) -> (&[Stmt], &[Stmt]) {
    let before_last = &block[..block.len().saturating_sub(1)];
    let stop = before_last.iter().position(|statement| !Completion::of(statement).normally);
    block.split_at(stop.map_or(block.len(), |stop| stop + 1))
}

/// The body of a loop of any kind.
pub fn loop_body(statement: &Stmt) -> Option<&[Stmt]> {
    match &statement.kind {
        StmtKind::While { body, .. } | StmtKind::Repeat { body, .. } => Some(body),
        StmtKind::Count(count) => Some(&count.body),
        StmtKind::ForEach(each) => Some(&each.body),
        _ => None,
    }
}
