//! Whether files can be Python's own file objects. A program knows a file by its name, so that
//! takes every use of a file to lie between the statements that open and close it.
//!
//! ```text
//! OPENFILE "Log.txt" FOR WRITE          log_file = open("Log.txt", "w", encoding="utf-8")
//! WRITEFILE "Log.txt", Entry      =>    print(Entry, file=log_file)
//! CLOSEFILE "Log.txt"                   log_file.close()
//! ```

use std::collections::HashMap;

use pseudo_ir::Intrinsic::{
    AtEndOfFile, CloseFile, OpenRecords, OpenToAppend, OpenToRead, OpenToWrite, ReadFileLine,
    WriteFileLine,
};
use pseudo_ir::visit::Part;
use pseudo_ir::{Constant, Expr, ExprId, ExprKind, Intrinsic, Program, Stmt, StmtKind};

use super::{Facts, are_alike, may_write};

/// The statements are searched once for each file that is open, so only so many may be.
const MOST_OPEN: usize = 8;

/// A longer name of a file does not go into the name of its variable.
const LONGEST_STEM: usize = 20;

/// For each operation on a file, a name for the variable that holds the file. It is empty unless
/// all of the program's files can be held so.
pub(super) fn handles(program: &Program, facts: &Facts) -> HashMap<ExprId, String> {
    let mut walk = Walk { program, facts, handles: HashMap::new(), has_stray_use: false };
    program.each_root(|_, part| walk.part(part, &[]));
    if walk.has_stray_use { HashMap::new() } else { walk.handles }
}

#[derive(Clone)]
struct OpenFile<'a> {
    name: &'a Expr,
    handle: String,
}

struct Walk<'a, 'p> {
    program: &'a Program,
    facts: &'a Facts<'p>,
    handles: HashMap<ExprId, String>,
    has_stray_use: bool,
}

impl<'a> Walk<'a, '_> {
    fn part(&mut self, part: Part<'a>, open: &[OpenFile<'a>]) {
        match part {
            _ if self.has_stray_use => {}
            Part::Block(block) => self.block(block, open),
            Part::Expr(expr) => expr.walk(&mut |it| match operation(it) {
                Some((ReadFileLine | WriteFileLine | AtEndOfFile, name)) => {
                    self.find(it, name, open);
                }
                other => self.has_stray_use |= other.is_some(),
            }),
        }
    }

    fn block(&mut self, block: &'a [Stmt], outer: &[OpenFile<'a>]) {
        let mut open = outer.to_vec();
        let returns = matches!(block.last(), Some(Stmt { kind: StmtKind::Return(_), .. }));
        for (at, statement) in block.iter().enumerate() {
            match whole_operation(statement) {
                _ if self.has_stray_use => return,
                Some((expr, mode @ (OpenToRead | OpenToWrite | OpenToAppend), name)) => {
                    self.has_stray_use |=
                        open.len() == MOST_OPEN || !self.is_steady(name, &block[at + 1..]);
                    let handle = handle(name, mode, &open);
                    self.handles.insert(expr.id, handle.clone());
                    open.push(OpenFile { name, handle });
                }
                Some((expr, CloseFile, name)) => {
                    let closed = self.find(expr, name, &open).map(|at| open.remove(at));
                    // The code after this block takes the outer files to be open still.
                    let is_outer = |it: OpenFile| outer.iter().any(|out| out.name.id == it.name.id);
                    self.has_stray_use |= closed.is_some_and(is_outer) && !returns;
                }
                _ => statement.each_part(|part| self.part(part, &open)),
            }
        }
    }

    /// Ties an operation to the open file that it names, and gives that file's position.
    fn find(&mut self, operation: &Expr, name: &Expr, open: &[OpenFile]) -> Option<usize> {
        let found = open.iter().rposition(|it| are_alike(it.name, name));
        self.handles.extend(found.map(|at| (operation.id, open[at].handle.clone())));
        self.has_stray_use |= found.is_none();
        found
    }

    /// Whether a name means the same file until one of these statements closes it.
    fn is_steady(&self, name: &Expr, rest: &[Stmt]) -> bool {
        let closes =
            |it| matches!(whole_operation(it), Some((_, CloseFile, it)) if are_alike(it, name));
        let while_open = &rest[..rest.iter().position(closes).unwrap_or(rest.len())];
        let is_steady = |part: &Expr| match part.kind {
            ExprKind::Variable(it) => {
                !may_write(self.program, &self.facts.usage, &self.facts.effects, while_open, it)
            }
            _ => part.as_constant().is_some(),
        };
        match &name.kind {
            ExprKind::Binary { left, right, .. } => is_steady(left) && is_steady(right),
            _ => is_steady(name),
        }
    }
}

/// What an expression does to a file, and the file's name.
fn operation(expr: &Expr) -> Option<(Intrinsic, &Expr)> {
    let ExprKind::Intrinsic { intrinsic, arguments } = &expr.kind else { return None };
    let opens = matches!(intrinsic, OpenToRead | OpenToWrite | OpenToAppend | OpenRecords);
    let uses = matches!(intrinsic, ReadFileLine | WriteFileLine | AtEndOfFile | CloseFile);
    arguments.positional.first().filter(|_| opens || uses).map(|name| (*intrinsic, name))
}

/// The same for a statement that is nothing else, with its expression first.
fn whole_operation(statement: &Stmt) -> Option<(&Expr, Intrinsic, &Expr)> {
    let StmtKind::Evaluate(expr) = &statement.kind else { return None };
    operation(expr).map(|(intrinsic, name)| (expr, intrinsic, name))
}

/// `scores_file` for `"Scores.txt"`, and otherwise `input_file` or `output_file`.
fn handle(name: &Expr, mode: Intrinsic, open: &[OpenFile]) -> String {
    let stem = match name.as_constant() {
        Some(Constant::Text(name)) => name.split('.').next(),
        _ => None,
    };
    let is_word = |stem: &&str| {
        stem.len() <= LONGEST_STEM
            && stem.starts_with(|it: char| it.is_ascii_alphabetic())
            && stem.chars().all(|it| it.is_ascii_alphanumeric())
    };
    let stem = stem.filter(is_word).unwrap_or(if mode == OpenToRead { "input" } else { "output" });
    let stem = stem.to_ascii_lowercase();
    let first = if stem.ends_with("file") { stem } else { stem + "_file" };
    let (mut handle, mut number) = (first.clone(), 1);
    while open.iter().any(|it| it.handle == handle) {
        number += 1;
        handle = format!("{first}_{number}");
    }
    handle
}
