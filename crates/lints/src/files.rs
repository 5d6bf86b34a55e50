//! Files that are used in the wrong mode, emptied on every iteration, or never closed.

use pseudo_analysis::constants::{self, without_casts};
use pseudo_analysis::control_flow::{can_complete, loop_body};
use pseudo_ir::visit::{self, Part};
use pseudo_ir::{Constant, Expr, ExprKind, Intrinsic, Owner, Stmt, StmtKind};
use pseudo_source::{Code, Diagnostic, Span};

use crate::linter::{Linter, is_about_files, same};
use crate::loops::Loop;

/// Keeps the work on one routine bounded.
const MOST_FILES: usize = 16;

/// An operation on a file.
#[derive(Clone, Copy)]
struct Operation<'a> {
    action: Intrinsic,
    file: &'a Expr,
    span: Span,
}

impl<'a> Operation<'a> {
    fn of(expr: &'a Expr) -> Option<Operation<'a>> {
        let ExprKind::Intrinsic { intrinsic: action, arguments } = &expr.kind else { return None };
        let file = arguments.positional.first()?;
        (is_about_files(*action) || *action == Intrinsic::AtEndOfFile).then_some(Operation {
            action: *action,
            file,
            span: expr.span,
        })
    }

    fn all_in(block: &'a [Stmt]) -> Vec<Operation<'a>> {
        let mut found = Vec::new();
        visit::expressions(block, &mut |expr| found.extend(Operation::of(expr)));
        found
    }

    /// The mode that it opens its file in.
    fn mode(self) -> Option<&'static str> {
        match self.action {
            Intrinsic::OpenToRead => Some("READ"),
            Intrinsic::OpenToWrite => Some("WRITE"),
            Intrinsic::OpenToAppend => Some("APPEND"),
            Intrinsic::OpenRecords => Some("RANDOM"),
            _ => None,
        }
    }

    fn opens_or_closes(self) -> bool {
        self.mode().is_some() || self.action == Intrinsic::CloseFile
    }

    /// Whether it is about the same file as another, or `None` if only the run can tell.
    fn has_file_of(self, other: Operation<'_>, cx: &Linter<'_>) -> Option<bool> {
        match [self, other].map(|it| constants::value(cx.program, without_casts(it.file))) {
            [Some(Constant::Text(one)), Some(Constant::Text(other))] => {
                Some(one.eq_ignore_ascii_case(&other))
            }
            _ => same(self.file, other.file).then_some(true),
        }
    }
}

pub(crate) fn check_routine(cx: &Linter<'_>, owner: Owner, body: &[Stmt]) {
    let Some(accesses) = cx.accesses(owner).filter(|accesses| accesses.uses(is_about_files)) else {
        return;
    };
    let is_invariant = |file: &Expr| {
        !file.any(&mut |part| match part.kind {
            ExprKind::Variable(id) => cx.uses(id).stores > usize::from(!cx.uses(id).is_parameter),
            _ => part.holder().is_some(),
        })
    };
    Modes { cx, is_invariant: &is_invariant }.block(body, &mut Vec::new());

    // A routine that only opens a file leaves the rest to its caller, and so may one that calls.
    let may_close_unseen = cx.is_partial() && (owner == Owner::Main || accesses.calls);
    let operations = Operation::all_in(body);
    for &open in operations.iter().filter(|it| it.mode().is_some()).take(MOST_FILES) {
        let is_used =
            |it: &Operation<'_>| !it.opens_or_closes() && it.has_file_of(open, cx) == Some(true);
        let may_close =
            |&file: &&Expr| Operation { file, ..open }.has_file_of(open, cx) != Some(false);
        if !may_close_unseen
            && (owner == Owner::Main || operations.iter().any(is_used))
            && cx.closed_files.len() <= MOST_FILES
            && !cx.closed_files.iter().any(may_close)
        {
            let file = cx.quote(open.file.span);
            let message = format!("The file `{file}` is never closed");
            let help = format!("Add `CLOSEFILE {file}` after its last use.");
            cx.report(Diagnostic::warning(Code::FileNotClosed, open.span, message).help(help));
        }
    }
}

/// Follows the last opening or closing of each file through a routine.
struct Modes<'c, 'p> {
    cx: &'c Linter<'p>,
    /// Whether a file's name is the same wherever it is written alike.
    is_invariant: &'c dyn Fn(&Expr) -> bool,
}

impl Modes<'_, '_> {
    fn block<'a>(&self, block: &'a [Stmt], known: &mut Vec<Operation<'a>>) {
        for statement in block {
            if let Some(body) = loop_body(statement) {
                self.forget(body, known);
            }
            let mut after = None;
            statement.each_part(|part| match part {
                Part::Expr(expr) => self.expression(expr, known),
                Part::Block(inner) => {
                    self.block(inner, &mut known.clone());
                    if can_complete(inner) || loop_body(statement).is_some() {
                        self.forget(inner, after.get_or_insert_with(|| known.clone()));
                    }
                }
            });
            after.into_iter().for_each(|after| *known = after);
        }
    }

    /// Forgets each file that a block may open or close.
    fn forget(&self, block: &[Stmt], known: &mut Vec<Operation<'_>>) {
        visit::expressions(block, &mut |expr| self.forget_after(expr, known));
    }

    fn forget_after(&self, expr: &Expr, known: &mut Vec<Operation<'_>>) {
        match (Operation::of(expr), &expr.kind) {
            (Some(it), _) if it.opens_or_closes() => {
                known.retain(|other| other.has_file_of(it, self.cx) == Some(false))
            }
            (_, ExprKind::Call { .. } | ExprKind::CallMethod { .. } | ExprKind::New { .. }) => {
                known.clear()
            }
            _ => {}
        }
    }

    fn expression<'a>(&self, expr: &'a Expr, known: &mut Vec<Operation<'a>>) {
        expr.each_operand(|operand| self.expression(operand, known));
        let operation = Operation::of(expr).filter(|it| (self.is_invariant)(it.file));
        if let Some(it) = operation
            && let Some(&last) =
                known.iter().find(|last| last.has_file_of(it, self.cx) == Some(true))
        {
            self.check(it, last);
        }
        self.forget_after(expr, known);
        known.extend(operation.filter(|it| it.opens_or_closes() && known.len() < MOST_FILES));
    }

    fn check(&self, operation: Operation<'_>, last: Operation<'_>) {
        use Intrinsic::*;
        let file = self.cx.quote(operation.file.span);
        let (state, help) = match (last.mode(), operation.action) {
            (None, _) if operation.mode().is_some() => return,
            (None, _) => ("closed".into(), "Close a file only after its last use."),
            (Some(_), _) if operation.mode().is_some() => {
                ("already open".into(), "Close it before opening it again.")
            }
            (Some(mode @ "READ"), WriteFileLine) => {
                (format!("open for `{mode}`"), "To write to it, open it for `WRITE` or `APPEND`.")
            }
            (Some(mode @ ("WRITE" | "APPEND")), ReadFileLine) => {
                (format!("open for `{mode}`"), "To read from it, open it for `READ`.")
            }
            _ => return,
        };
        let message = format!("This will fail, because the file `{file}` is {state}");
        let cause = if last.mode().is_some() { "it is opened here" } else { "it is closed here" };
        let lint = Diagnostic::warning(Code::FileMisused, operation.span, message);
        self.cx.report(lint.also(last.span, cause).help(help));
    }
}

/// A file that each iteration opens for writing, and so empties.
pub(crate) fn emptied_in_loop(cx: &Linter<'_>, it: &Loop<'_>) {
    use Intrinsic::{OpenToAppend, OpenToRead, OpenToWrite};
    if !it.accesses.uses(|it| it == OpenToWrite)
        || it.accesses.uses(|it| matches!(it, OpenToRead | OpenToAppend))
        || it.completion.exits()
    {
        return;
    }
    // An inner loop writes the whole file afresh, and a branch of a menu saves it on request.
    let mut has_inner_loop = false;
    visit::statements(it.body, &mut |inner| has_inner_loop |= loop_body(inner).is_some());
    let opens = match it.statement.kind {
        _ if has_inner_loop
            || (it.accesses.calls && !it.accesses.uses(|it| it == Intrinsic::WriteFileLine)) =>
        {
            return;
        }
        StmtKind::Count(_) => Operation::all_in(it.body),
        _ if it.accesses.uses(|it| it == Intrinsic::ReadFileLine) => Operation::all_in(it.body),
        _ => (it.body.iter())
            .filter_map(|statement| match &statement.kind {
                StmtKind::Evaluate(expr) => Operation::of(expr),
                _ => None,
            })
            .collect(),
    };
    let counter = it.induction.map(|induction| induction.counter);
    for open in opens.into_iter().filter(|open| open.action == OpenToWrite) {
        let has_counter =
            open.file.any(&mut |part| counter.is_some() && part.root_variable() == counter);
        if !has_counter && cx.is_invariant(open.file, &it.accesses) {
            let message =
                format!("The file `{}` is emptied on every pass", cx.quote(open.file.span));
            let lint = Diagnostic::warning(Code::FileEmptied, open.span, message)
                .label("opening a file for `WRITE` deletes what it holds")
                .help("Open it once, before the loop, or open it for `APPEND`.");
            cx.report(lint);
        }
    }
}
