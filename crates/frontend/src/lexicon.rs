//! A dialect's keywords and punctuation, as data. This serves what must work on text that does not
//! parse: the nesting guard, the explanation of a bad line, and an editor's colours.

use crate::Slip;
use crate::habits::{Habit, Spellings};
use crate::token::TokenKind;

/// Given the text that has been scanned and the rest, the kind and length of the next token.
pub type TokenRule = fn(&str, &str) -> Option<(TokenKind, usize)>;

pub struct Lexicon {
    /// In their official spelling, constants such as `true` included.
    pub keywords: &'static [&'static str],
    /// The built-in types' names, if they are not keywords.
    pub types: &'static [&'static str],
    /// Whether names and keywords ignore case.
    pub ignores_case: bool,
    /// Tried in order, so a longer opener goes first. The first is the usual one.
    pub comments: &'static [Comment],
    /// Tried in order, so a longer opener goes first, and before the comments.
    pub quotes: &'static [Quote],
    /// Every operator and punctuation symbol that is not a bracket.
    pub symbols: &'static [&'static str],
    /// The brackets that a statement may run on inside.
    pub brackets: &'static [(char, char)],
    /// Finds a token that these tables cannot describe. It is tried before them.
    pub irregular_token: TokenRule,
    /// What people leave out of a line, likeliest first: a colon, say. Closing brackets are known.
    pub often_missing: &'static [&'static str],
    /// The dialect's own explanations of a line that does not parse. They are tried first.
    pub slips: &'static [Slip],
    /// Tried in order after those, and before the habits that follow from the spellings.
    pub habits: &'static [Habit],
    pub spellings: Spellings,
    /// The usual number of spaces for a level of indentation.
    pub indent: usize,
    pub style: Style,
}

/// Where the dialect's layout departs from the formatter's usual one.
pub struct Style {
    /// Keywords that are spaced as names are: values, and words that a bracket follows closely.
    pub like_names: &'static [&'static str],
    /// Symbols that may follow an operand with no other after them.
    pub postfix: &'static [&'static str],
    /// Symbols that have no spaces round them inside brackets.
    pub tight_in_brackets: &'static [&'static str],
    /// Symbols that have no spaces round them inside an index.
    pub tight_in_indexes: &'static [&'static str],
    /// Keywords that start a statement in which a bracket stands apart from the name before it.
    pub before_lists: &'static [&'static str],
    pub space_before_colon: bool,
    /// A header's last word. On a line of its own it hangs, with the arms, halfway to the body.
    pub hanging: Option<&'static str>,
    /// Whether lines may start with their numbers, as in a printed listing.
    pub line_numbers: bool,
    /// The opener and closer of the block in which a line may start with a number as its label.
    pub numeric_labels: Option<(&'static str, &'static str)>,
}

impl Style {
    pub const USUAL: Style = Style {
        like_names: &[],
        postfix: &[],
        tight_in_brackets: &[],
        tight_in_indexes: &[],
        before_lists: &[],
        space_before_colon: false,
        hanging: None,
        line_numbers: false,
        numeric_labels: None,
    };
}

pub struct Comment {
    pub open: &'static str,
    /// With none, it runs to the end of the line.
    pub close: Option<&'static str>,
    /// If not, the end of the line closes it too.
    pub spans_lines: bool,
}

impl Comment {
    pub const fn to_end_of_line(open: &'static str) -> Comment {
        Comment { open, close: None, spans_lines: false }
    }
}

pub struct Quote {
    pub open: &'static str,
    /// Any one of these closes it. With none, the opener is the whole literal.
    pub close: &'static str,
    /// Whether a backslash takes the next character with it.
    pub escapes: bool,
    /// What opens an expression inside it, which `}` closes. Doubled, a lone `{` is plain text.
    pub interpolation: Option<&'static str>,
}

impl Quote {
    pub const fn new(open: &'static str, close: &'static str, escapes: bool) -> Quote {
        Quote { open, close, escapes, interpolation: None }
    }
}

impl Lexicon {
    pub fn same_word(&self, one: &str, other: &str) -> bool {
        if self.ignores_case { one.eq_ignore_ascii_case(other) } else { one == other }
    }

    pub fn is_keyword(&self, word: &str) -> bool {
        self.keywords
            .iter()
            .any(|keyword| keyword.len() == word.len() && self.same_word(keyword, word))
    }

    /// The bracket that closes this one, if it is an opening bracket.
    pub fn closer_of(&self, mark: &str) -> Option<char> {
        self.brackets.iter().find(|(open, _)| is_char(mark, *open)).map(|&(_, close)| close)
    }

    /// The bracket that opens this one, if it is a closing bracket.
    pub fn opener_of(&self, mark: &str) -> Option<char> {
        self.brackets.iter().find(|(_, close)| is_char(mark, *close)).map(|&(open, _)| open)
    }
}

fn is_char(text: &str, character: char) -> bool {
    text.len() == character.len_utf8() && text.starts_with(character)
}
