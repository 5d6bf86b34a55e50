//! The warnings for a statement that the width of a page has broken, each with a fix that repairs
//! it.

use pseudo_frontend::Context;
use pseudo_frontend::scan::{Token, scan};
use pseudo_grammars::cie::Rule;
use pseudo_ir::Comment;
use pseudo_source::{Code, Diagnostic, SourceFile, Span};

use crate::lexicon::LEXICON;
use crate::parse::Node;
use crate::parse::expressions::string_value;

/// Checks one node, but not its children.
pub(in crate::parse) fn check(cx: &mut Context<'_>, file: &SourceFile, node: &Node<'_>) {
    let warning = match node.rule() {
        Rule::pasted_break | Rule::pasted_operator_break => broken_line(file, node),
        Rule::pasted_then_in_remark => Some(then_in_remark(file, node.span())),
        Rule::string if node.text().contains('\n') => Some(broken_string(node)),
        Rule::pasted_tail | Rule::pasted_alternative => {
            let text = format!(" {}", node.text());
            cx.program.comments.push(Comment { span: node.span(), text });
            // THEN may follow an alternative on its row, and must not join the comment.
            let warning = comment_tail(node.span());
            let ends_row = node.rule() == Rule::pasted_tail;
            Some(if ends_row { warning } else { warning.respell(node.span().after(), "\n") })
        }
        _ => None,
    };
    warning.into_iter().for_each(|warning| cx.report_syntax(warning));
}

fn warning(span: Span, message: &str, help: &str) -> Diagnostic {
    Diagnostic::warning(Code::InformalLayout, span, message).help(help)
}

/// The end of the code that comes before a place on its row.
fn end_of_code(file: &SourceFile, place: Span) -> Span {
    let before = file.slice(file.span().before().to(place.before())).trim_end();
    let end = file.start + before.len();
    Span::new(end, end)
}

fn broken_line(file: &SourceFile, node: &Node<'_>) -> Option<Diagnostic> {
    let end = end_of_code(file, node.span());
    let from = node.span().start + node.raw_text().len() as u32;
    let rest = file.slice(Span { start: from, ..file.span() });
    let next = scan(&LEXICON, rest, from as usize).find(Token::is_code)?;
    let gap = end.to(next.span.before());
    let last_row = file.slice(gap).rsplit('\n').next()?;
    if last_row.contains("__") || file.slice(file.span().before().to(end)).ends_with("__") {
        return None;
    }
    let message = "This is read as the rest of the line above";
    Some(if node.rule() == Rule::pasted_operator_break {
        warning(next.span, message, "Put the operator at the end of the line above.")
            .respell(end, format!(" {}", next.text))
            .respell(next.span, "")
    } else {
        let warning = warning(next.span, message, "Join the two lines.");
        if node.has(Rule::remark) { warning } else { warning.respell(gap, " ") }
    })
}

fn then_in_remark(file: &SourceFile, remark: Span) -> Diagnostic {
    let slashes = Span { end: remark.start + 2, ..remark };
    warning(slashes, "The `THEN` of this IF is inside a comment", "Put `THEN` before the `//`.")
        .respell(end_of_code(file, remark), " THEN")
}

fn broken_string(string: &Node<'_>) -> Diagnostic {
    let first_row = string.text().lines().next().unwrap_or_default();
    let span = Span { end: string.span().start + first_row.len() as u32, ..string.span() };
    let message = "This STRING goes on over the next line, with a space for the break";
    warning(span, message, "Put it on one line, or close it and join the rest on with `&`.")
        .respell(string.span(), format!("\"{}\"", string_value(string.text())))
}

pub(super) fn comment_tail(tail: Span) -> Diagnostic {
    let message = "This is read as the rest of the comment above, and does not run";
    warning(tail, message, "Start each line of a comment with `//`.").respell(tail.before(), "// ")
}
