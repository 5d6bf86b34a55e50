//! Lines that are bad because of a keyword or a name.

use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic};

use super::BadLine;
use crate::scan::{Token, TokenKind};
use pseudo_source::suggest;

/// The words that are not keywords, each with the keywords that it is like. The first word comes
/// first, for a slip there stops the parser only later.
fn near_keywords<'a>(line: &'a BadLine<'a>) -> impl Iterator<Item = (&'a Token<'a>, &'static str)> {
    let lexicon = line.lexicon;
    let tokens = [0]
        .into_iter()
        .chain(line.near_stop(line.tokens.len()))
        .filter_map(|index| line.tokens.get(index));
    tokens
        .filter(|token| token.kind == TokenKind::Word && !lexicon.is_keyword(token.text))
        .flat_map(|token| {
            let keywords = lexicon
                .keywords
                .iter()
                .chain(lexicon.types)
                .copied()
                .filter(|&keyword| keyword != token.text);
            suggest::ranked(token.text, keywords, suggest::Reach::Far)
                .into_iter()
                .take(4)
                .map(move |keyword| (token, keyword))
        })
}

pub(super) fn misspelt_keyword(line: &BadLine<'_>) -> Option<Diagnostic> {
    let (token, keyword) =
        near_keywords(line).find(|(token, keyword)| line.is_mended_by(token.span, keyword))?;
    Some(crate::errors::misspelt_keyword(token.text, token.span, keyword).fix(token.span, keyword))
}

/// The first word is very like a keyword, although there is more wrong with the line.
pub(super) fn doubtful_keyword(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [first, second, ..] = &line.tokens[..] else { return None };
    if first.kind != TokenKind::Word
        || second.kind == TokenKind::Symbol
        || line.stop > 1
        || line.lexicon.is_keyword(first.text)
    {
        return None;
    }
    let keyword = suggest::closest(first.text, line.lexicon.keywords.iter().copied())?;
    Some(crate::errors::misspelt_keyword(first.text, first.span, keyword))
}

pub(super) fn reserved_word(line: &BadLine<'_>) -> Option<Diagnostic> {
    let keywords = line.near_stop(line.tokens.len()).into_iter().map(|index| &line.tokens[index]);
    let mut keywords = keywords
        .filter(|token| token.kind == TokenKind::Word && line.lexicon.is_keyword(token.text));
    // A keyword alone on its line is an unfinished statement, not a name.
    let token =
        keywords.find(|token| line.tokens.len() > 1 && line.is_mended_by(token.span, "name"))?;
    let message = format!("`{}` is a keyword, so it cannot be a name", token.text);
    Some(Diagnostic::error(Code::ReservedWord, token.span, message).help("Choose another name."))
}

pub(super) fn invalid_name(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.near_stop(line.tokens.len()).into_iter().map(|index| &line.tokens[index]).find_map(
        |token| {
            let help = match token.kind {
                TokenKind::Number if token.text.contains(char::is_alphabetic) => {
                    "A name cannot start with a digit."
                }
                TokenKind::Word if !token.text.is_ascii() => {
                    "Use only the letters A to Z, digits and `_` in a name."
                }
                _ => return None,
            };
            let message = format!("`{}` cannot be a name", brief(token.text));
            line.is_mended_by(token.span, "name")
                .then(|| Diagnostic::error(Code::InvalidName, token.span, message).help(help))
        },
    )
}
