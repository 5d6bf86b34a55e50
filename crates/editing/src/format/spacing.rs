//! Decides whether a space stands between two pieces of a statement.

use pseudo_frontend::lexicon::Lexicon;
use pseudo_frontend::scan::{Token, TokenKind, scan};

use super::rows::Piece;

/// The syntactic role of a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    /// A name or a literal.
    Operand,
    /// A word that is followed by a bracket or a sign in more than one sense.
    Unsure,
    Keyword,
    Open,
    Close,
    Prefix,
    Postfix,
    Infix,
    /// An operator with no space on either side.
    Tight,
    /// A symbol with a space after it and none before.
    Separator,
    /// A symbol that may be an operator or a sign, so that its spaces stay as they are.
    Ambiguous,
}

struct Bracket {
    is_index: bool,
    /// Whether `>` closes it.
    is_angled: bool,
    /// The `?` tokens outside it that still await their `:`.
    questions: usize,
}

/// The state of spacing one statement.
pub(super) struct Spacer<'a> {
    lexicon: &'a Lexicon,
    last: Option<(Piece<'a>, Part)>,
    brackets: Vec<Bracket>,
    questions: usize,
    has_list: bool,
}

const SIGNS: &[&str] = &["-", "+", "–", "−", "‐", "‑"];

impl<'a> Spacer<'a> {
    pub(super) fn new(lexicon: &'a Lexicon) -> Spacer<'a> {
        Spacer { lexicon, last: None, brackets: Vec::new(), questions: 0, has_list: false }
    }

    /// Takes the next piece. True if a space goes before it. `rest` follows on its row.
    pub(super) fn advance(&mut self, piece: Piece<'a>, rest: &[Piece<'a>]) -> (Part, bool) {
        let part = self.part_of(piece, rest);
        let has_space = self.last.is_none_or(|last| self.has_space(last, (piece, part)));
        match (part, piece.token.text) {
            (Part::Open, symbol) => self.brackets.push(Bracket {
                is_index: symbol == "[" && self.follows_operand(),
                is_angled: symbol == "<",
                questions: std::mem::take(&mut self.questions),
            }),
            (Part::Close, _) => self.questions = self.brackets.pop().map_or(0, |it| it.questions),
            (Part::Keyword, word) => {
                self.has_list |= self.lexicon.style.before_lists.contains(&word)
            }
            (_, "?") => self.questions += 1,
            (_, ":") => self.questions = self.questions.saturating_sub(1),
            _ => {}
        }
        self.last = Some((piece, part));
        (part, has_space)
    }

    fn follows_operand(&self) -> bool {
        use Part::*;
        matches!(self.last, Some((_, Operand | Unsure | Close | Postfix)))
    }

    fn part_of(&self, piece: Piece<'a>, rest: &[Piece<'a>]) -> Part {
        let (text, style) = (piece.token.text, &self.lexicon.style);
        let is_called = rest.first().is_some_and(|next| next.token.text == "(");
        match piece.token.kind {
            TokenKind::Symbol => self.part_of_symbol(text, rest),
            TokenKind::Word if text.starts_with('@') => Part::Unsure,
            TokenKind::Word if !piece.is_keyword && self.follows_operand() && !self.has_list => {
                // Either a declared name after its type, or an operator that is not reserved.
                if is_called && self.last.is_some_and(|(last, _)| last.starts.is_some()) {
                    Part::Operand
                } else {
                    Part::Unsure
                }
            }
            TokenKind::Word if piece.is_keyword => {
                let is_name = style.like_names.contains(&text) && !self.follows_operand();
                if is_name { Part::Operand } else { Part::Keyword }
            }
            _ => Part::Operand,
        }
    }

    fn part_of_symbol(&self, symbol: &str, rest: &[Piece<'a>]) -> Part {
        let (style, bracket) = (&self.lexicon.style, self.brackets.last());
        let last = self.last.map(|(piece, part)| (piece.token.text, part));
        let follows_directive = last.is_some_and(|(text, _)| text.starts_with('@'));
        let may_be_postfix = style.postfix.contains(&symbol);
        let may_be_prefix =
            may_be_postfix || SIGNS.contains(&symbol) || matches!(symbol, "!" | ".");
        match symbol {
            _ if self.lexicon.closer_of(symbol).is_some() => Part::Open,
            _ if self.lexicon.opener_of(symbol).is_some() => Part::Close,
            "<" if follows_directive && closes_angle(rest) => Part::Open,
            ">" if bracket.is_some_and(|it| it.is_angled) => Part::Close,
            "," | "，" | ";" => Part::Separator,
            ":" if self.questions > 0 => Part::Infix,
            _ if bracket.is_some() && style.tight_in_brackets.contains(&symbol) => Part::Tight,
            _ if bracket.is_some_and(|it| it.is_index)
                && style.tight_in_indexes.contains(&symbol) =>
            {
                Part::Tight
            }
            ":" if !style.space_before_colon => Part::Separator,
            ".." => Part::Tight,
            "." if self.follows_operand() => Part::Tight,
            _ if may_be_prefix && matches!(last, Some((_, Part::Ambiguous))) => Part::Ambiguous,
            _ if SIGNS.contains(&symbol) && matches!(last, Some((_, Part::Unsure))) => {
                Part::Ambiguous
            }
            _ if may_be_prefix && !self.follows_operand() => Part::Prefix,
            _ if may_be_postfix => self.part_after_operand(rest),
            _ => Part::Infix,
        }
    }

    /// Classifies a symbol that may be postfix or infix.
    fn part_after_operand(&self, rest: &[Piece<'a>]) -> Part {
        let Some(next) = rest.iter().find(|it| !it.is_comment()) else { return Part::Postfix };
        match next.token.kind {
            _ if next.starts.is_some() => Part::Postfix,
            TokenKind::Symbol if SIGNS.contains(&next.token.text) => Part::Ambiguous,
            TokenKind::Symbol if next.token.text != "(" => Part::Postfix,
            _ if next.is_keyword && !self.lexicon.style.like_names.contains(&next.token.text) => {
                Part::Postfix
            }
            _ if next.is_keyword => Part::Ambiguous,
            _ => Part::Infix,
        }
    }

    fn has_space(
        &self,
        (last, before): (Piece<'a>, Part),
        (next, after): (Piece<'a>, Part),
    ) -> bool {
        use Part::*;
        let as_written = !next.gap.is_empty();
        let wanted = match (before, after) {
            (Open, _) | (_, Close) => false,
            (Infix, Separator) => next.token.text == ",",
            (_, Separator) => false,
            (Separator, _) => true,
            (Infix, Infix) if [last.token.text, next.token.text] == ["{", "}"] => false,
            (Close, Unsure) if last.token.text != ">" && next.token.text.starts_with('@') => {
                as_written
            }
            (Ambiguous, _) | (_, Ambiguous) | (Prefix, Prefix) | (Unsure, Open) => as_written,
            (Prefix | Tight, _) | (_, Postfix | Tight) => false,
            (Close, Open) if last.token.text == ">" => true,
            (Operand | Close | Postfix, Open) => self.has_list,
            (Operand | Unsure, Operand | Unsure) => as_written || last.is_keyword,
            _ => true,
        };
        wanted || as_written && self.would_merge(last.token.text, next.token.text)
    }

    fn would_merge(&self, left: &str, right: &str) -> bool {
        let joined = [left, right].concat();
        let is_whole = |token: Token<'_>| token.text.len() <= left.len();
        let starts_fraction = right == "." && left.starts_with(|c: char| c.is_ascii_digit());
        starts_fraction || !scan(self.lexicon, &joined, 0).next().is_some_and(is_whole)
    }
}

/// Whether what follows a `<` is a directive's arguments, and not the rest of a header.
fn closes_angle(rest: &[Piece<'_>]) -> bool {
    const MOST_PIECES: usize = 100;
    let mut symbols = rest.iter().take(MOST_PIECES).map(|piece| piece.token.text);
    symbols.find(|symbol| matches!(*symbol, ">" | ":")) == Some(">")
}
