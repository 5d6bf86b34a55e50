//! Only its colon says whether a `while` opens a loop or closes a `do`, so a mistake there still
//! parses. When the blocks do not add up, the indentation shows which was meant.

use pseudo_frontend::Context;
use pseudo_frontend::blocks::{Role, closers_add_up};
use pseudo_frontend::lines::Line;
use pseudo_source::{Code, Diagnostic, Span};

use super::{DO, WHILE};
use crate::ast;

pub(super) fn repair_colons(cx: &mut Context<'_>, lines: &mut [Line<ast::Line>]) {
    if closers_add_up(lines.iter().map(|line| line.role)) {
        return;
    }
    // The indentation of each `do` that the lines so far are inside.
    let mut open_dos: Vec<usize> = Vec::new();
    let mut lines = lines.iter_mut().peekable();
    while let Some(line) = lines.next() {
        let lines_up_with_do = open_dos.last() == Some(&line.indent);
        while open_dos.pop_if(|indent| *indent >= line.indent).is_some() {}
        let has_body = lines
            .peek()
            .is_some_and(|next| next.indent > line.indent || next.role == Role::Closes(&WHILE));
        let Some(span) = line.item.as_ref().map(|item| item.span) else { continue };
        if line.role == Role::Opens(&DO) {
            open_dos.push(line.indent);
        } else if line.role == Role::Closes(&DO) && has_body && !lines_up_with_do {
            cx.report_syntax(missing_colon(span));
            line.role = Role::Opens(&WHILE);
        } else if line.role == Role::Opens(&WHILE) && !has_body && lines_up_with_do {
            cx.report_syntax(spare_colon(Span { start: span.end - 1, ..span }));
            line.role = Role::Closes(&DO);
        }
    }
}

fn missing_colon(header: Span) -> Diagnostic {
    Diagnostic::error(Code::SyntaxError, header, "`:` is missing from this line")
        .label("`:` goes after this")
        .help("A `while` that starts a loop ends with `:`.")
        .fix(header.after(), ":")
}

fn spare_colon(colon: Span) -> Diagnostic {
    Diagnostic::error(Code::SyntaxError, colon, "The `while` that ends a `do` has no `:`")
        .help("Remove the `:`. With it, this line starts a new loop.")
        .fix(colon, "")
}
