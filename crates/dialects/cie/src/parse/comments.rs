//! Comments that are marked as in other languages.

use pseudo_frontend::Context;
use pseudo_source::sorting::sort_by_rank;
use pseudo_source::{Code, Diagnostic, SourceFile, Span};

/// Warns of each such comment in a file that has been read.
pub(super) fn check(cx: &mut Context<'_>, file: &SourceFile) {
    // An apostrophe in the tail of a comment was taken for the start of another.
    sort_by_rank(&mut cx.program.comments, |comment| comment.span.rank());
    cx.program.comments.dedup_by(|later, earlier| earlier.span.contains(later.span));
    let spans = cx.program.comments.iter().map(|comment| comment.span);
    let warnings: Vec<Diagnostic> = spans.filter_map(|span| foreign_opener(file, span)).collect();
    warnings.into_iter().for_each(|warning| cx.report_syntax(warning));
}

fn foreign_opener(file: &SourceFile, comment: Span) -> Option<Diagnostic> {
    let text = file.slice(comment);
    let opener = ["#", "'", "/*"].into_iter().find(|opener| text.starts_with(opener))?;
    let symbol = Span { end: comment.start + opener.len() as u32, ..comment };
    let warning = Diagnostic::warning(Code::InformalOperator, symbol, "A comment starts with `//`");
    let Some(inside) = text.strip_prefix("/*") else {
        return Some(
            warning.help(format!("Write `//` in place of `{opener}`.")).respell(symbol, "//"),
        );
    };
    let warning = warning.help("Put `//` before each line of it.");
    let rest = file.slice(comment.after().to(file.span().after()));
    let ends_line = rest.trim_start_matches([' ', '\t']).chars().next().is_none_or(|c| c == '\n');
    let lines = inside.strip_suffix("*/")?.trim().split('\n');
    let lines: Vec<String> =
        lines.map(|line| format!("// {}", line.trim()).trim_end().to_owned()).collect();
    Some(if ends_line { warning.respell(comment, lines.join("\n")) } else { warning })
}
