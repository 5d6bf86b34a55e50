//! Reads what elaboration leaves of an expression that it rejects. Such an expression keeps its
//! parts, and the tokens beside the first part say what it was.

use pseudo_frontend::habits::Spellings;
use pseudo_frontend::lexicon::Lexicon;
use pseudo_frontend::scan::{Token, TokenKind, scan};
use pseudo_ir::{BinaryOp, Expr, ExprKind};
use pseudo_source::Sources;

pub(super) enum Leftover<'a, 'e> {
    Name(Token<'a>),
    /// Also the making of an object.
    Call(Token<'a>, &'e [Expr]),
    /// Of the parent's method or field.
    Super(Token<'a>, Option<&'e [Expr]>),
    Index(&'e Expr, &'e [Expr]),
    Member(&'e Expr, Token<'a>, Option<&'e [Expr]>),
    Dereference(&'e Expr),
    Binary(BinaryOp, &'e Expr, &'e Expr),
    /// `and`, `or` or `not`.
    Logic(&'e [Expr]),
    Parts(&'e [Expr]),
}

pub(super) struct Leftovers<'a> {
    pub(super) lexicon: &'a Lexicon,
    pub(super) sources: &'a Sources,
}

impl<'a> Leftovers<'a> {
    /// Whether a pointer is wanted to whatever the rest of it is.
    pub(super) fn takes_address(&self, expr: &Expr) -> bool {
        let is_lost =
            |parts: &[Expr]| parts.first().is_none_or(|it| it.span.start > expr.span.start);
        matches!(&expr.kind, ExprKind::Invalid(parts) if is_lost(parts))
            && self.sources.text(expr.span).starts_with(['^', '@'])
    }

    pub(super) fn read<'e>(&self, expr: &'e Expr) -> Option<Leftover<'a, 'e>> {
        let ExprKind::Invalid(parts) = &expr.kind else { return None };
        let (lexicon, text) = (self.lexicon, self.sources.text(expr.span));
        let (start, spellings) = (expr.span.start, &lexicon.spellings);
        // The first four tokens between two places. An empty one stands for any that is missing.
        let tokens = |from: u32, to: u32| {
            let between = from.saturating_sub(start) as usize..to.saturating_sub(start) as usize;
            let all = scan(lexicon, text.get(between).unwrap_or_default(), from as usize);
            let mut code = all.filter(Token::is_code).skip_while(|it| it.text == "(");
            let none = Token { kind: TokenKind::Newline, text: "", span: expr.span };
            [(); 4].map(|()| code.next().unwrap_or(none))
        };
        let is_name = |token: Token<'_>| {
            token.kind == TokenKind::Word && !lexicon.keywords.contains(&token.text)
        };
        let head = tokens(
            start + u32::from(self.takes_address(expr)),
            parts.first().map_or(expr.span.end, |first| first.span.start),
        );
        let tail = parts.first().map(|first| (first, tokens(first.span.end, expr.span.end)));
        Some(match (head.map(|token| token.text), tail) {
            ([_, "" | ")", ..], None) if is_name(head[0]) => Leftover::Name(head[0]),
            ([_, "(", ..], _) if is_name(head[0]) => Leftover::Call(head[0], parts),
            ([word, _, "(", _], _) if word.eq_ignore_ascii_case("new") => {
                Leftover::Call(head[1], parts)
            }
            ([word, ".", _, bracket], _) if word.eq_ignore_ascii_case("super") => {
                Leftover::Super(head[2], (bracket == "(").then_some(parts))
            }
            ([word, ..], _) if Some(word) == spellings.not => Leftover::Logic(parts),
            (["", ..], Some((first, [symbol, name, bracket, _]))) => match symbol.text {
                "[" => Leftover::Index(first, &parts[1..]),
                "." => Leftover::Member(first, name, (bracket.text == "(").then_some(&parts[1..])),
                "^" if parts.len() == 1 => Leftover::Dereference(first),
                symbol if [spellings.and, spellings.or].contains(&symbol) => Leftover::Logic(parts),
                symbol => match (operator(symbol, spellings), &parts[..]) {
                    (Some(op), [left, right]) => Leftover::Binary(op, left, right),
                    _ => Leftover::Parts(parts),
                },
            },
            _ => Leftover::Parts(parts),
        })
    }
}

fn operator(symbol: &str, spellings: &Spellings) -> Option<BinaryOp> {
    Some(match symbol {
        "+" => BinaryOp::Add,
        "-" => BinaryOp::Subtract,
        "*" => BinaryOp::Multiply,
        "/" => BinaryOp::DivideInKind,
        "<" => BinaryOp::Less,
        "<=" => BinaryOp::LessOrEqual,
        ">" => BinaryOp::Greater,
        ">=" => BinaryOp::GreaterOrEqual,
        _ if symbol == spellings.equal => BinaryOp::Equal,
        _ if symbol == spellings.not_equal || symbol == "!=" => BinaryOp::NotEqual,
        _ if symbol == spellings.remainder => BinaryOp::FloorRemainder,
        _ if symbol == spellings.power => BinaryOp::Power,
        _ => return None,
    })
}
