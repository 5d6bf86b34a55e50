//! Lines that are bad because of a keyword or a name.

use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, Span, suggest};

use super::BadLine;
use crate::errors;
use crate::scan::{Token, TokenKind};

impl BadLine<'_> {
    /// Whether a token is a word, but not a keyword.
    pub fn is_name(&self, token: &Token<'_>) -> bool {
        token.kind == TokenKind::Word && !self.lexicon.is_keyword(token.text)
    }
}

/// The first word is tried first, for a typo there stops the parser only later.
pub(super) fn misspelt_keyword(line: &BadLine<'_>) -> Option<Diagnostic> {
    const MOST_GUESSES: usize = 4;
    let keywords = line.lexicon.keywords.iter().chain(line.lexicon.types).copied();
    let words = line.tokens.first().into_iter().chain(line.near_stop());
    words.filter(|token| line.is_name(token)).find_map(|word| {
        let alike = suggest::ranked(word.text, keywords.clone(), suggest::Reach::Far);
        let meant =
            alike.into_iter().take(MOST_GUESSES).find(|it| line.is_repaired_by(word.span, it))?;
        Some(errors::misspelt_keyword(word.text, word.span, meant).fix(word.span, meant))
    })
}

/// Several keywords in the wrong case, which no one edit would repair.
pub(super) fn keywords_in_wrong_case(line: &BadLine<'_>) -> Option<Diagnostic> {
    let respelt = |word: &Token<'_>| {
        let keyword = line.lexicon.keywords.iter().find(|it| it.eq_ignore_ascii_case(word.text))?;
        line.is_name(word).then_some((word.span, *keyword))
    };
    let edits: Vec<(Span, &str)> = line.tokens.iter().filter_map(respelt).collect();
    let &[(first, keyword), _, ..] = &edits[..] else { return None };
    line.is_repaired_by_all(&edits).then(|| {
        let error = errors::misspelt_keyword(line.slice(first), first, keyword)
            .help("Capital letters matter, in each keyword on this line.");
        edits.iter().fold(error, |error, &(span, keyword)| error.fix(span, keyword))
    })
}

/// The first word is very like a keyword, although there is more wrong with the line.
pub(super) fn probable_keyword(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [first, second, ..] = &line.tokens[..] else { return None };
    if !line.is_name(first) || second.kind == TokenKind::Symbol || line.stop > 1 {
        return None;
    }
    let keyword = suggest::closest(first.text, line.lexicon.keywords.iter().copied())?;
    Some(errors::misspelt_keyword(first.text, first.span, keyword))
}

pub fn reserved_word(word: &str, span: Span) -> Diagnostic {
    let message = format!("`{word}` is a keyword, so it cannot be a name");
    Diagnostic::error(Code::ReservedWord, span, message).help("Choose another name.")
}

pub(super) fn reserved_name(line: &BadLine<'_>) -> Option<Diagnostic> {
    // A keyword alone on its line is an unfinished statement, not a name.
    if line.tokens.len() < 2 {
        return None;
    }
    let ty = line.at_stop().filter(|token| line.lexicon.types.contains(&token.text));
    let keywords = line.near_stop().into_iter().filter(|token| line.lexicon.is_keyword(token.text));
    let word = keywords.chain(ty).find(|word| line.is_repaired_by(word.span, "name"))?;
    Some(reserved_word(word.text, word.span))
}

pub(super) fn invalid_name(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.near_stop().into_iter().find_map(|token| {
        let help = match token.kind {
            TokenKind::Number if token.text.contains(char::is_alphabetic) => {
                "A name cannot start with a digit."
            }
            TokenKind::Word if !token.text.is_ascii() => {
                "Use only the letters A to Z, digits and `_` in a name."
            }
            _ => return None,
        };
        line.is_repaired_by(token.span, "name")
            .then(|| errors::invalid_name(token.text, token.span).help(help))
    })
}

/// Two words where a line declares a name, or stores in one.
pub(super) fn space_in_name(line: &BadLine<'_>) -> Option<Diagnostic> {
    let opener = line.tokens.first()?;
    let has_opener = !line.is_name(opener) || line.lexicon.types.contains(&opener.text);
    let [first, second, next, ..] = &line.tokens[usize::from(has_opener)..] else { return None };
    let is_defined = [line.lexicon.spellings.store, "<-", "=", ":", "("].contains(&next.text);
    let (span, joined) = (first.span.to(second.span), format!("{}_{}", first.text, second.text));
    let is_one_name = line.is_name(first)
        && line.is_name(second)
        && !line.lexicon.types.contains(&second.text)
        && line.stop <= 2;
    (is_defined && is_one_name && line.is_repaired_by(span, &joined)).then(|| {
        let help = format!("Try `{}` or, for two names, put a comma between.", brief(&joined));
        errors::space_in_name(span).help(help)
    })
}
