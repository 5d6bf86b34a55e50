//! Some of a session's entries, end to end, and the way from their spans back to the session's.

use pseudo_ir::visit::PartMut;
use pseudo_ir::{Expr, Program};
use pseudo_source::{Diagnostic, Span};

#[derive(Default)]
pub(super) struct Excerpt {
    pub(super) text: String,
    /// Where each entry starts here, and its span in the session.
    pieces: Vec<(u32, Span)>,
}

impl Excerpt {
    /// Adds an entry that follows the others in the session, and gives its span here.
    pub(super) fn push(&mut self, text: &str, in_session: Span) -> Span {
        let start = self.text.len();
        self.pieces.push((start as u32, in_session));
        self.text.push_str(text);
        Span::new(start, self.text.len())
    }

    /// Turns a stretch of the session to spaces, and tells whether that changed anything.
    pub(super) fn withdraw(&mut self, span: Span) -> bool {
        let Some(&(start, entry)) = self.pieces.iter().find(|it| it.1.contains(span)) else {
            return false;
        };
        let here = |offset: u32| offset - entry.start + start;
        withdraw(&mut self.text, Span { start: here(span.start), end: here(span.end) })
    }

    /// Imported files follow the last entry in both texts, so they move with it.
    pub(super) fn in_session(&self, span: Span) -> Span {
        let moved = |offset: u32| {
            let after = self.pieces.partition_point(|&(start, _)| start <= offset);
            let (start, entry) = self.pieces[after - 1];
            offset - start + entry.start
        };
        match span {
            _ if span == Span::default() => span,
            _ if span.is_empty() => Span { start: moved(span.start), end: moved(span.start) },
            _ => Span { start: moved(span.start), end: moved(span.end - 1) + 1 },
        }
    }

    pub(super) fn relocate_diagnostic(&self, diagnostic: &mut Diagnostic) {
        let Diagnostic { primary, related, fix, .. } = diagnostic;
        let labels = related.iter_mut().chain([primary]).map(|label| &mut label.span);
        let edits = fix.iter_mut().flat_map(|fix| &mut fix.edits).map(|(span, _)| span);
        labels.chain(edits).for_each(|span| self.relocate(span));
    }

    pub(super) fn relocate_program(&self, program: &mut Program) {
        program.comments.iter_mut().for_each(|comment| self.relocate(&mut comment.span));
        for id in program.variables.ids() {
            self.relocate(&mut program.variables[id].span);
        }
        for id in program.functions.ids() {
            self.relocate(&mut program.functions[id].span);
            self.relocate(&mut program.functions[id].extent);
        }
        for id in program.classes.ids() {
            let class = &mut program.classes[id];
            let fields = class.fields.iter_mut().map(|field| &mut field.span);
            fields.chain([&mut class.span, &mut class.extent]).for_each(|it| self.relocate(it));
        }
        for id in program.enumerations.ids() {
            let enumeration = &mut program.enumerations[id];
            let members = enumeration.members.iter_mut().map(|(_, span)| span);
            members.chain([&mut enumeration.span]).for_each(|span| self.relocate(span));
        }
        program.each_root_mut(|_, part| self.relocate_part(part));
    }

    fn relocate_part(&self, part: PartMut<'_>) {
        match part {
            PartMut::Expr(expr) => self.relocate_expr(expr),
            PartMut::Block(block) => {
                for statement in block {
                    self.relocate(&mut statement.span);
                    statement.each_part_mut(|part| self.relocate_part(part));
                }
            }
        }
    }

    fn relocate_expr(&self, expr: &mut Expr) {
        self.relocate(&mut expr.span);
        expr.each_operand_mut(|operand| self.relocate_expr(operand));
    }

    fn relocate(&self, span: &mut Span) {
        *span = self.in_session(*span);
    }
}

/// Turns a stretch of a text to spaces, and tells whether that changed anything.
pub(super) fn withdraw(text: &mut String, span: Span) -> bool {
    let Some(old) = text.get(span.range()).filter(|old| !old.trim().is_empty()) else {
        return false;
    };
    text.replace_range(span.range(), &blank(old));
    true
}

/// Spaces in place of a text, with its lines and its length.
pub(super) fn blank(text: &str) -> String {
    text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect()
}
