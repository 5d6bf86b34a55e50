//! The tokens that no table can describe. The grammar says how long each is.

use pseudo_frontend::lines::parse_start;
use pseudo_frontend::scan::{TokenKind, is_space};
use pseudo_grammars::cie::{Parser, Rule};

const COMMENT: TokenKind = TokenKind::Comment { closed: true };
const TEXT: TokenKind = TokenKind::Text { closed: true, depth: 0 };

/// How much of the start of a text matches a rule, if any does.
pub(crate) fn length_of(rule: Rule, text: &str) -> Option<usize> {
    Some(parse_start::<Parser, _>(rule, text, 0)?.root().raw_text().len())
}

pub(super) fn irregular(before: &str, text: &str) -> Option<(TokenKind, usize)> {
    let token = |kind, rule| Some((kind, length_of(rule, text)?));
    let mut rest = text.chars();
    match rest.next()? {
        '"' if rest.find(|&c| c == '"' || c == '\n') == Some('"') => None,
        '\'' if rest.clone().nth(1) == Some('\'') => None,
        '"' | '“' | '”' | 'ʺ' => token(TEXT, Rule::string),
        '\'' if may_precede_remark(before) && length_of(Rule::informal_remark, text).is_some() => {
            Some((COMMENT, text.find('\n').unwrap_or(text.len())))
        }
        '\'' => token(TEXT, Rule::character),
        '#' => token(TokenKind::Word, Rule::informal_boolean),
        '_' if text.starts_with("__") => token(COMMENT, Rule::pasted_carry_mark),
        '<' if text.starts_with("<---") => {
            Some((TokenKind::Symbol, text.len() - text[1..].trim_start_matches('-').len()))
        }
        _ => None,
    }
}

/// An apostrophe starts no comment inside a word, or where a value must come next.
fn may_precede_remark(before: &str) -> bool {
    let code = before.trim_end_matches(is_space);
    !before.ends_with(char::is_alphabetic)
        && !code.ends_with(['←', '=', '<', '>', '+', '-', '&', ',', '(', '['])
        && !["OUTPUT", "PRINT", "INPUT", "RETURN"].iter().any(|word| code.ends_with(word))
}
