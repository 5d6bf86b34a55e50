//! Cambridge's keywords and punctuation, and what to say about a line that does not parse.

mod habits;
mod slips;
mod tokens;

use pseudo_frontend::habits::Spellings;
use pseudo_frontend::lexicon::{Comment, Lexicon, Quote, Style};

pub(crate) use slips::quote_in_string;
pub(crate) use tokens::length_of;

const STRING_ENDS: &str = "”“\"";
pub(crate) const SINGLE_QUOTES: &str = "’‘ꞌ'";

#[rustfmt::skip]
pub(crate) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "AND", "APPEND", "ARRAY", "BYREF", "BYVAL", "BYVALUE", "CALL", "CASE", "CLASS", "CLOSEFILE",
        "CONSTANT", "DECLARE", "DEFINE", "DIV", "DO", "ELSE", "ENDIF", "ENDCASE", "ENDCLASS",
        "ENDFOR", "ENDFUNCTION", "ENDPROCEDURE", "ENDTYPE", "ENDWHILE", "FALSE", "FOR", "FUNCTION",
        "GETRECORD", "IF", "INHERITS", "INPUT", "MOD", "NEW", "NEXT", "NOT", "OF", "OPENFILE", "OR",
        "OTHERWISE", "OUTPUT", "PRIVATE", "PROCEDURE", "PUBLIC", "PUTRECORD", "RANDOM", "READ",
        "READFILE", "REPEAT", "RETURN", "RETURNS", "SEEK", "SET", "STEP", "SUPER", "THEN", "TO",
        "TRUE", "TYPE", "UNTIL", "WHILE", "WRITE", "WRITEFILE",
    ],
    types: &["INTEGER", "REAL", "CHAR", "STRING", "BOOLEAN", "DATE"],
    ignores_case: true,
    comments: &[
        Comment::to_end_of_line("//"),
        Comment { open: "/*", close: Some("*/"), spans_lines: true },
        Comment::to_end_of_line("#"),
        Comment::to_end_of_line("'"),
    ],
    quotes: &[
        Quote::new("\"", "\"", false),
        Quote::new("“", STRING_ENDS, false),
        Quote::new("”", STRING_ENDS, false),
        Quote::new("'''", "", false),
        Quote::new("'", "'", false),
        Quote::new("‘", SINGLE_QUOTES, false),
        Quote::new("’", SINGLE_QUOTES, false),
        Quote::new("ꞌ", SINGLE_QUOTES, false),
    ],
    symbols: &[
        "←", "<-", "<--", "⟵", "⬅", "\u{f0ac}", ":=", "+=", "-=", "*=", "/=", "&=", "+", "-", "–",
        "−", "*", "/", "^", "&", "=", "<>", "≠", "<", "<=", "≤", ">", ">=", "≥", "==", "!=", "&&",
        "||", ",", ":", ".", "..", ";", "@", "%", "×", "÷", "=>", "=<", "<–", "<—", "⇐", "⇦", "🡨",
        "\u{f0df}", "->", "🡐", "¬", "‐", "‑", "⩽", "⩾", "˂", "˃", "˂˃", "˂=", "˃=", "˂-", "，", "：",
        "\u{f0b9}", "\u{f0a3}", "\u{f0b3}",
    ],
    irregular_token: tokens::irregular,
    brackets: &[('(', ')'), ('[', ']'), ('（', '）')],
    often_missing: &["THEN", "OF", "←", "TO", "FOR"],
    slips: slips::SLIPS,
    habits: habits::HABITS,
    spellings: Spellings {
        store: "←",
        equal: "=",
        not_equal: "<>",
        and: "AND",
        or: "OR",
        not: Some("NOT"),
        remainder: "MOD",
        power: "^",
        else_if: "ELSEIF",
    },
    indent: 3,
    style: Style {
        like_names: &["TRUE", "FALSE", "ARRAY", "NEW", "SUPER", "DIV", "MOD", "RANDOM"],
        postfix: &["^"],
        tight_in_indexes: &[":"],
        before_lists: &["DEFINE"],
        space_before_colon: true,
        hanging: Some("THEN"),
        line_numbers: true,
        numeric_labels: Some(("CASE", "ENDCASE")),
        ..Style::USUAL
    },
};
