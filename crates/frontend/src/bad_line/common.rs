//! Slips that several dialects share. Each tries those that it wants, among its own explanations.

use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, Span};

use super::BadLine;
use crate::scan::TokenKind;

impl BadLine<'_> {
    /// `.5` or `5.`
    pub fn bare_point(&self) -> Option<Diagnostic> {
        self.around_stop().windows(2).find_map(|pair| {
            let [first, second] = pair else { return None };
            let (side, mended) = match (first.text, second.text) {
                (".", digits) if second.kind == TokenKind::Number => {
                    ("before", format!("0.{digits}"))
                }
                (digits, ".") if first.kind == TokenKind::Number => {
                    ("after", format!("{digits}.0"))
                }
                _ => return None,
            };
            let span = first.span.to(second.span);
            self.is_mended_by(span, &mended).then(|| {
                let message = format!("This number needs a digit {side} its point");
                let error = Diagnostic::error(Code::InvalidLiteral, span, message);
                error.help(format!("Write `{}`.", brief(&mended))).fix(span, mended)
            })
        })
    }

    /// `print "hello"`, where the line starts with one of these functions.
    pub fn output_without_brackets(&self, functions: &[&str]) -> Option<Diagnostic> {
        let [function, value, ..] = &self.tokens[..] else { return None };
        let name = functions.iter().find(|name| name.eq_ignore_ascii_case(function.text))?;
        let gap = Span { start: function.span.end, end: value.span.start };
        let edits = [(gap, "("), (self.span.after(), ")")];
        (value.text != "(" && self.is_mended_by_all(&edits)).then(|| {
            let message = format!("`{}` needs brackets round what it prints", function.text);
            let error = Diagnostic::error(Code::ForeignSyntax, function.span, message)
                .help(format!("Write it like `{name}(\"hello\")`."));
            edits.into_iter().fold(error, |error, (span, bracket)| error.fix(span, bracket))
        })
    }

    /// Python's `f"..."`. `instead` says how this dialect puts values into text.
    pub fn formatted_string(&self, instead: &str) -> Option<Diagnostic> {
        let [letter, string, ..] = self.tokens.get(self.stop.checked_sub(1)?..)? else {
            return None;
        };
        let is_string = matches!(string.kind, TokenKind::Text { .. });
        (letter.text == "f" && is_string && letter.span.end == string.span.start).then(|| {
            let message = "There are no f-strings in this language";
            Diagnostic::error(Code::ForeignSyntax, letter.span, message).help(instead)
        })
    }
}
