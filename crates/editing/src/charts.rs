//! Tells the charts how a program's dialect is written.

use pseudo::Program;
use pseudo::internal::{self, printable};
use pseudo_charts::{Charts, Notation};
use pseudo_frontend::habits::Spellings;
use pseudo_frontend::lexicon::Lexicon;
use pseudo_frontend::listing;
use pseudo_frontend::scan::{TokenKind, scan};
use pseudo_source::Span;

/// Drawing recurses on the program's nesting, so it needs [`internal::with_deep_stack`].
pub fn charts(program: &Program) -> Charts<'_> {
    let (lexicon, (ir, sources)) =
        (internal::frontend(program.dialect()).lexicon, internal::ir(program));
    let Spellings { store, equal, not_equal, and, or, .. } = lexicon.spellings;
    let is_listing = listing::is_numbered(lexicon, &sources.main().text);
    let quote = Box::new(move |span| quote(program, lexicon, is_listing, span));
    let notation = Notation { store, equal, not_equal, and, or, quote };
    Charts { program: ir, sources, notation }
}

fn quote(program: &Program, lexicon: &Lexicon, is_listing: bool, span: Span) -> String {
    let (pseudo_ir::Program { comments, .. }, sources) = internal::ir(program);
    let is_comment = |token: Span| {
        let next = comments.partition_point(|it| it.span.end <= token.start);
        comments.get(next).is_some_and(|it| it.span.start <= token.start)
    };
    let (mut text, mut end, mut number_end) = (String::new(), span.start, span.start);
    let (mut unopened, mut unclosed) = (0, 0);
    for token in scan(lexicon, sources.text(span), span.start as usize) {
        if token.kind == TokenKind::Newline && is_listing {
            let rest = sources.text(Span { start: token.span.end, ..span });
            let line = rest.trim_start();
            number_end = span.end - (line.len() - listing::number(line).len()) as u32;
        }
        if token.kind == TokenKind::Newline
            || token.span.end <= number_end
            || is_comment(token.span)
        {
            continue;
        }
        match token.text {
            "(" => unclosed += 1,
            ")" if unclosed == 0 => unopened += 1,
            ")" => unclosed -= 1,
            _ => {}
        }
        if token.span.start > end && !text.is_empty() {
            text.push(' ');
        }
        text += &printable(token.text);
        end = token.span.end;
    }
    // The span of `(a) + b` starts at `a`, for brackets leave no node in the IR.
    "(".repeat(unopened) + &text + &")".repeat(unclosed)
}
