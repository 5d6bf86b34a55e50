//! The words that a program's code uses, which tell prose from a statement that has gone wrong.

use std::collections::HashSet;
use std::sync::Arc;

use pseudo_frontend::scan::{Token, TokenKind, scan};
use pseudo_grammars::cie::Rule;
use pseudo_source::{SourceFile, suggest};

use super::ends_in_comment;
use crate::lexicon::{LEXICON, length_of};
use crate::types;

/// The words that statements start with, here and in the languages that students also know.
#[rustfmt::skip]
const STARTERS: &[&str] = &[
    "CALL", "CASE", "CLOSEFILE", "CONSTANT", "DECLARE", "ELSE", "ELSEIF", "ELIF", "END", "ENDCASE",
    "ENDFOR", "ENDFUNCTION", "ENDIF", "ENDPROCEDURE", "ENDWHILE", "FOR", "FUNCTION", "IF", "INPUT",
    "NEXT", "OPENFILE", "OTHERWISE", "OUTPUT", "PRINT", "PROCEDURE", "READFILE", "REPEAT", "RETURN",
    "UNTIL", "WHILE", "WRITEFILE", "ALGORITHM", "BEGIN", "DIM", "PROGRAM",
];

/// English words with which no command starts.
const PARTICLES: &[&str] = &[
    "a", "an", "and", "are", "as", "at", "by", "from", "in", "into", "is", "of", "on", "or",
    "that", "the", "this", "to", "with",
];

#[derive(Default)]
pub(super) struct Vocabulary {
    /// As they are written, on the rows that cannot be prose.
    words: HashSet<String>,
    /// The same, in lower case.
    lower_words: HashSet<String>,
    /// In lower case, the words that stand anywhere but at the start of a statement.
    mentioned: HashSet<String>,
    /// In lower case.
    routines: HashSet<String>,
    /// Whether some statement starts with a keyword that is not in capitals.
    has_informal_case: bool,
}

impl Vocabulary {
    pub(super) fn of(files: &[Arc<SourceFile>]) -> Vocabulary {
        let mut vocabulary = Vocabulary::default();
        for file in files {
            // The shape that the next row would need to be prose.
            let mut shape = Some(Rule::pasted_heading);
            for row in file.text.lines() {
                let tokens = code_of(row);
                let may_be_prose = shape.and_then(|it| length_of(it, row.trim_start())).is_some();
                vocabulary.add_row(&tokens, may_be_prose);
                if !tokens.is_empty() && !may_be_prose {
                    shape = None;
                }
                if shape.is_none() && ends_in_comment(row) {
                    shape = Some(Rule::pasted_tail);
                }
            }
        }
        vocabulary
    }

    fn add_row(&mut self, tokens: &[Token<'_>], may_be_prose: bool) {
        for (at, word) in tokens.iter().enumerate().filter(|(_, it)| it.kind == TokenKind::Word) {
            let lower = word.text.to_lowercase();
            if starts_statement(tokens, at) {
                let is_informal = is_among(STARTERS, word.text) && !STARTERS.contains(&word.text);
                self.has_informal_case |= is_informal && !may_be_prose;
            } else if is_among(&["PROCEDURE", "FUNCTION", "CALL", "END"], tokens[at - 1].text) {
                self.routines.insert(lower);
            } else {
                self.mentioned.insert(lower);
            }
            if !may_be_prose {
                self.words.insert(word.text.to_owned());
                self.lower_words.insert(word.text.to_lowercase());
            }
        }
    }

    pub(super) fn has_code(&self) -> bool {
        self.words.iter().any(|word| is_among(STARTERS, word))
    }

    /// Whether the code has this word, in these capitals.
    pub(super) fn has(&self, word: &str) -> bool {
        self.words.contains(word)
    }

    pub(super) fn has_in_any_case(&self, word: &str) -> bool {
        self.lower_words.contains(&word.to_lowercase())
    }

    /// Whether a name is declared or read somewhere, and is not a routine's.
    pub(super) fn is_variable(&self, name: &str) -> bool {
        let name = name.to_lowercase();
        self.mentioned.contains(&name) && !self.routines.contains(&name)
    }

    /// Whether a row of words is English. `OUPUT Total` and `Display Total` are not: the one starts
    /// like a keyword, and the other goes on with nothing but the program's own words.
    pub(super) fn is_prose(&self, row: &str, is_heading: bool) -> bool {
        const QUOTES: [char; 3] = ['"', '“', '”'];
        let words: Vec<&str> = (row.split(QUOTES).step_by(2))
            .flat_map(|part| part.split(|c: char| !c.is_alphanumeric() && c != '_'))
            .filter(|word| word.starts_with(char::is_alphabetic))
            .collect();
        let [first, rest @ ..] = &words[..] else { return false };
        if ["TRUE", "FALSE"].contains(first) {
            return !is_heading;
        }
        let is_lower = first.starts_with(char::is_lowercase);
        let is_shouted = first.len() > 1 && !first.contains(char::is_lowercase);
        let is_like_keyword =
            is_among(STARTERS, first) || suggest::closest(first, STARTERS.to_vec()).is_some();
        // Where keywords are always in capitals, `for each pupil` is no attempt at a statement.
        let is_slip = rest.is_empty() && !is_among(STARTERS, first);
        let may_be_keyword = !is_lower || self.has_informal_case || is_slip;
        if is_like_keyword && may_be_keyword
            || is_shouted && !is_heading
            || self.routines.contains(&first.to_lowercase())
            || rest.iter().any(|word| ["OUTPUT", "INPUT", "CALL", "THEN"].contains(word))
        {
            return false;
        }
        match rest {
            [] if row.contains(QUOTES) => PARTICLES.contains(first),
            [] if is_heading => !self.has(first),
            // A word with a capital may be a call of a procedure that is missing.
            [] => is_lower || self.has(first),
            _ => PARTICLES.contains(first) || rest.iter().any(|word| self.is_foreign(word)),
        }
    }

    fn is_foreign(&self, word: &str) -> bool {
        !self.has(word) && !LEXICON.is_keyword(word) && types::basic(word).is_none()
    }
}

/// Whether any statement of a file stores a value with `←`, `=` or the like.
pub(super) fn has_assignment_sign(file: &SourceFile) -> bool {
    let may_have_sign = |row: &&str| !row.is_ascii() || row.contains('=') || row.contains("<-");
    file.text.lines().filter(may_have_sign).any(|row| {
        let tokens = code_of(row);
        let stores = |first: &Token<'_>| {
            length_of(Rule::store_with_sign, &row[first.span.start as usize..]).is_some()
        };
        let mut starts = tokens.iter().enumerate().filter(|&(at, _)| starts_statement(&tokens, at));
        tokens.iter().any(|token| token.text == "←") || starts.any(|(_, first)| stores(first))
    })
}

fn code_of(row: &str) -> Vec<Token<'_>> {
    scan(&LEXICON, row, 0).filter(Token::is_code).collect()
}

fn starts_statement(row: &[Token<'_>], at: usize) -> bool {
    match &row[..at] {
        [] => true,
        [number] | [number, Token { text: "." | ")", .. }] if number.kind == TokenKind::Number => {
            true
        }
        [.., last] => is_among(&["THEN", "ELSE", "OTHERWISE", ":"], last.text),
    }
}

fn is_among(keywords: &[&str], word: &str) -> bool {
    keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}
