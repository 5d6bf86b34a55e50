//! AVP's strict text: ASCII with no tabs, indented by exactly 4 spaces a level.

use pseudo_frontend::blocks::Role;
use pseudo_frontend::lines::Line;
use pseudo_frontend::scan::is_invisible;
use pseudo_frontend::{Context, describe_character};
use pseudo_source::wording::count;
use pseudo_source::{Code, Diagnostic, SourceFile, Span};

use crate::ast::{self, Statement};
use crate::lexicon::LEXICON;

/// A line, and where the blocks around it say that it belongs.
struct Placed<'a> {
    line: &'a Line<ast::Line>,
    /// In spaces.
    wanted: usize,
    /// The line that it is measured from, with words for that.
    model: Option<(Span, &'static str)>,
}

pub(crate) fn check(cx: &mut Context<'_>, file: &SourceFile, program: &[Statement]) {
    let mut lines = Vec::new();
    place(program, 0, None, &mut lines);
    lines.dedup_by_key(|placed| (placed.line.margin, placed.wanted));
    characters(cx, file, &lines);
    indentation(cx, file, &lines);
}

/// Reports the first character on each line that only a comment may hold.
fn characters(cx: &mut Context<'_>, file: &SourceFile, lines: &[Placed<'_>]) {
    for number in 1..=file.line_count() {
        let mut code = file.line_span(number);
        let comments = &cx.program.comments;
        let next_comment = comments.get(comments.partition_point(|it| it.span.start < code.start));
        code.end = next_comment.map_or(code.end, |comment| comment.span.start.min(code.end));
        // The margin of a statement is a matter of indentation.
        let statement = lines.binary_search_by_key(&code.start, |it| it.line.margin.start);
        code.start = statement.map_or(code.start, |found| lines[found].line.margin.end);
        let found = file
            .slice(code)
            .char_indices()
            .find(|&(_, c)| c == '\t' || !c.is_ascii() && !is_invisible(c));
        if let Some((at, character)) = found {
            cx.report_syntax(bad_character(character, code.start as usize + at));
        }
    }
}

pub(crate) fn bad_character(character: char, at: usize) -> Diagnostic {
    let span = Span::new(at, at + character.len_utf8());
    let what = match character {
        '\t' => "a tab".to_owned(),
        _ => format!("the character {}", describe_character(character)),
    };
    let message = format!("AVP does not allow {what} outside a comment");
    let error = Diagnostic::error(Code::InvalidCharacter, span, message);
    let plain = match character {
        '“' | '”' | '‘' | '’' => {
            return error
                .help("A word processor makes quotes curly. Type a straight `\"` instead.");
        }
        _ if character.is_whitespace() => return error.help("Use a plain space.").fix(span, " "),
        '–' | '—' | '−' => "-",
        '×' => "*",
        '÷' => "/",
        '←' => "=",
        '≠' => "!=",
        '≤' => "<=",
        '≥' => ">=",
        _ => return error.help("Use only ASCII: plain English letters, digits and marks."),
    };
    error.help(format!("Type `{plain}` instead.")).fix(span, plain)
}

/// Lists a block's lines in source order.
fn place<'a>(
    block: &'a [Statement],
    wanted: usize,
    opener: Option<Span>,
    lines: &mut Vec<Placed<'a>>,
) {
    for statement in block {
        let inside = opener.map(|opener| (opener, "it is inside this block"));
        let level_with = Some((statement.line.span, "it should line up with this"));
        let arms = statement.arms.iter().map(|arm| (arm, level_with));
        for (section, model) in [(statement, inside)].into_iter().chain(arms) {
            lines.push(Placed { line: &section.line, wanted, model });
            place(&section.body, wanted + LEXICON.indent, Some(section.line.span), lines);
        }
        lines.extend(statement.closer.iter().map(|line| Placed {
            line,
            wanted,
            model: level_with,
        }));
    }
}

/// A run of lines that are all out of place gets one error, whose fix moves them all.
fn indentation(cx: &mut Context<'_>, file: &SourceFile, lines: &[Placed<'_>]) {
    let may_hide_opener = |pair: &[Placed<'_>]| {
        matches!(pair, [unread, next] if unread.line.role == Role::Unknown
            && next.line.indent > next.wanted)
    };
    if lines.windows(2).any(may_hide_opener) {
        return cx.suppress_semantic_errors();
    }
    let is_right = |placed: &Placed<'_>| {
        let margin = file.slice(placed.line.margin);
        placed.line.role == Role::Unknown
            || margin.len() == placed.wanted && margin.bytes().all(|byte| byte == b' ')
    };
    for run in lines.split(is_right) {
        let Some(first) = run.first() else { continue };
        let error = run.iter().fold(misplaced(file, first, run.len() - 1), |error, placed| {
            error.respell(placed.line.margin, " ".repeat(placed.wanted))
        });
        cx.report(error);
    }
}

/// `more` is how many of the lines after it are out of place too.
fn misplaced(file: &SourceFile, placed: &Placed<'_>, more: usize) -> Diagnostic {
    let Placed { line, wanted, model } = *placed;
    let message = match file.slice(line.margin).chars().find(|&c| c != ' ') {
        Some('\t') => "This line is indented with a tab".to_owned(),
        Some(other) => format!("This line is indented with {}", describe_character(other)),
        None if wanted == 0 && model.is_none() => {
            "This line is indented, but it is not inside a block".to_owned()
        }
        None => format!("This line is indented by {}, not {wanted}", count(line.indent, "space")),
    };
    let mut help = match wanted {
        0 => "Start it at the left edge.".to_owned(),
        _ => format!("Start it with {wanted} spaces: exactly 4 for each block around it."),
    };
    if more > 0 {
        help += &format!(" Then check the {} after it.", count(more, "line"));
    }
    let span = if line.margin.is_empty() { line.span } else { line.margin };
    let error = Diagnostic::error(Code::BadIndentation, span, message).help(help);
    model.into_iter().fold(error, |error, (span, words)| error.also(span, words))
}
