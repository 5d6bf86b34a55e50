//! Cuts a file into rows of text, and each row into the pieces between which spaces may change.

use std::collections::HashSet;

use pseudo_frontend::lexicon::Lexicon;
use pseudo_frontend::lines::margin;
use pseudo_frontend::scan::{Token, TokenKind, scan};
use pseudo_frontend::{Elaborated, Placed, listing};
use pseudo_ir::{ExprKind, VariableRole};
use pseudo_source::Span;

pub(super) struct Row<'a> {
    /// How many empty rows come before it.
    pub blanks: usize,
    /// How far its first piece stands from the left edge, as written.
    pub indent: usize,
    pub number: Option<&'a str>,
    pub pieces: Vec<Piece<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub token: Token<'a>,
    /// The spaces before it, as written.
    pub gap: &'a str,
    pub is_keyword: bool,
    /// The statement that it starts.
    pub starts: Option<Placed>,
}

impl Piece<'_> {
    pub(super) fn is_comment(&self) -> bool {
        matches!(self.token.kind, TokenKind::Comment { .. })
    }
}

pub(super) fn read<'a>(lexicon: &'a Lexicon, elaborated: &'a Elaborated) -> Vec<Row<'a>> {
    let file = elaborated.sources.main();
    let (mut operand_starts, mut names) = (HashSet::new(), HashSet::new());
    elaborated.program.each_expression(|_, expr| {
        operand_starts.insert(expr.span.start);
        if let ExprKind::Variable(id) = expr.kind {
            names.extend(
                (*elaborated.program.variables[id].name == *file.slice(expr.span))
                    .then_some(expr.span),
            );
        }
    });
    let variables = elaborated.program.variables.values();
    names.extend(
        variables
            .filter(|it| it.role == VariableRole::Plain && *it.name == *file.slice(it.span))
            .map(|it| it.span),
    );

    let tokens =
        tokens_of(lexicon, elaborated).flat_map(|token| split_sign(token, &operand_starts));
    let tokens = join_literals(&file.text, tokens.collect());
    let is_numbered = listing::is_numbered(lexicon, &file.text);
    let mut statements = elaborated.layout.iter().filter(|line| !line.span.is_empty()).peekable();
    let (mut rows, mut blanks, mut last_code) = (Vec::<Row<'_>>::new(), 0, None::<Token<'_>>);
    for tokens in tokens.split(|token| token.kind == TokenKind::Newline) {
        let Some(first) = tokens.first() else {
            blanks += 1;
            continue;
        };
        let mut end = file.line_span(file.line_of(first.span.start)).start;
        let may_be_numbered = is_numbered && !listing::number(first.text).is_empty();
        let has_number = may_be_numbered
            && match statements.peek().filter(|line| line.span.start == first.span.start) {
                Some(_) => tokens.get(1).is_none_or(|next| !continues_value(next)),
                None => {
                    last_code.is_some_and(|last| !wants_operand(lexicon, last))
                        || tokens.get(1).is_some_and(|next| starts_operand(lexicon, next))
                }
            };
        let mut row = Row {
            blanks: std::mem::take(&mut blanks),
            indent: 0,
            number: has_number.then(|| listing::number(&file.text[first.span.start as usize..])),
            pieces: Vec::new(),
        };
        let mut starts = None;
        for &token in tokens {
            while let Some(line) = statements.next_if(|line| line.span.start <= token.span.start) {
                starts = starts.or(Some(*line));
            }
            let gap =
                Span { start: std::mem::replace(&mut end, token.span.end), end: token.span.start };
            if token.span.start < first.span.start + row.number.map_or(0, str::len) as u32 {
                continue;
            }
            if row.pieces.is_empty() {
                row.indent = row.number.map_or(0, str::len) + margin(file, gap).1;
            }
            let is_keyword = lexicon.keywords.contains(&token.text)
                && !names.contains(&token.span)
                && last_code.is_none_or(|last| last.text != ".");
            let piece = Piece { token, gap: file.slice(gap), is_keyword, starts: starts.take() };
            if !piece.is_comment() {
                last_code = Some(token);
            }
            row.pieces.push(piece);
        }
        rows.push(row);
    }
    rows
}

/// The main file's tokens. Each comment that the front end found is one, even if it has no opener
/// for the scanner to know it by.
fn tokens_of<'a>(
    lexicon: &'a Lexicon,
    elaborated: &'a Elaborated,
) -> impl Iterator<Item = Token<'a>> {
    let file = elaborated.sources.main();
    let mut comments = elaborated.program.comments.iter().map(|comment| comment.span).peekable();
    scan(lexicon, &file.text, 0).filter_map(move |token| {
        while comments.next_if(|comment| comment.end <= token.span.start).is_some() {}
        let Some(&span) = comments.peek().filter(|it| it.start <= token.span.start) else {
            return Some(token);
        };
        let kind = TokenKind::Comment { closed: true };
        (span.start == token.span.start).then(|| Token { kind, text: file.slice(span), span })
    })
}

fn is_integer(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a number before this is a label's value, and not a line's number.
fn continues_value(token: &Token<'_>) -> bool {
    matches!(token.text, ":" | ",") || token.text.eq_ignore_ascii_case("to")
}

fn starts_operand(lexicon: &Lexicon, token: &Token<'_>) -> bool {
    match token.kind {
        TokenKind::Word => !lexicon.is_keyword(token.text),
        TokenKind::Number | TokenKind::Text { .. } => true,
        _ => token.text == "(",
    }
}

fn wants_operand(lexicon: &Lexicon, token: Token<'_>) -> bool {
    match token.kind {
        TokenKind::Symbol => lexicon.opener_of(token.text).is_none(),
        _ => {
            lexicon.keywords.contains(&token.text)
                && !lexicon.style.like_names.contains(&token.text)
        }
    }
}

/// The scanner takes the longest symbol, but the grammar may have read its end as a sign: `a<-1`.
fn split_sign<'a>(
    token: Token<'a>,
    operand_starts: &HashSet<u32>,
) -> impl Iterator<Item = Token<'a>> + use<'a> {
    let text = token.text.strip_suffix(['-', '+', '–']).unwrap_or_default();
    let sign = Span { start: token.span.start + text.len() as u32, ..token.span };
    let has_sign = token.kind == TokenKind::Symbol && operand_starts.contains(&sign.start);
    let parts = if has_sign && !text.is_empty() {
        [
            Some(Token { text, span: Span { end: sign.start, ..token.span }, ..token }),
            Some(Token { text: &token.text[text.len()..], span: sign, ..token }),
        ]
    } else {
        [Some(token), None]
    };
    parts.into_iter().flatten()
}

/// Joins what the scanner cuts up but a grammar reads whole: `1e-5`, `2.`, `@+` and `1/2/2000`.
fn join_literals<'a>(text: &'a str, tokens: Vec<Token<'a>>) -> Vec<Token<'a>> {
    use TokenKind::*;
    let mut joined: Vec<Token<'a>> = Vec::with_capacity(tokens.len());
    let mut rest = &tokens[..];
    while let Some(&token) = rest.first() {
        let length = if starts_with_date(rest) { 5 } else { 1 };
        let mut span = token.span.to(rest[length - 1].span);
        rest = &rest[length..];
        let continues = |last: &mut Token<'_>| {
            last.span.end == span.start
                && match (last.kind, token.kind) {
                    (Symbol, Stray) => true,
                    (Symbol, Word | Symbol) => last.text == "@",
                    (Number, Symbol) if token.text == "." => true,
                    (Number, Symbol) => {
                        last.text.ends_with(['e', 'E']) && matches!(token.text, "+" | "-")
                    }
                    (Number, Word | Number) => true,
                    _ => false,
                }
        };
        let mut kind = token.kind;
        if let Some(last) = joined.pop_if(continues) {
            span = last.span.to(span);
            kind = if last.text == "@" { Word } else { last.kind };
        }
        joined.push(Token { kind, text: &text[span.range()], span });
    }
    joined
}

fn starts_with_date(tokens: &[Token<'_>]) -> bool {
    let Some(parts @ [day, first, month, second, year]) = tokens.first_chunk() else {
        return false;
    };
    [first.text, second.text] == ["/", "/"]
        && [day, month, year].iter().all(|part| is_integer(part.text))
        && year.text.len() == 4
        && parts.windows(2).all(|pair| pair[0].span.end == pair[1].span.start)
}
