//! A diagnostic as people read it.

use codespan_reporting::diagnostic as report;
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Chars, Config};
use pseudo_source::Span;
use pseudo_source::wording::count;

use super::Diagnostic;
use super::excerpt::{Excerpts, LONG_LINE};
use crate::printable::clipped;

const MOST_LABELS: usize = 8;
const MOST_CALLS: usize = 20;
const LONGEST_SENTENCE: usize = 400;
const LONGEST_NAME: usize = 60;

/// How rendered text is marked up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Not at all.
    #[default]
    Plain,
    /// With a terminal's colour codes.
    Ansi,
}

impl Diagnostic {
    /// The message, the source lines, the chain of calls and the help, ending in a blank line.
    ///
    /// It is short however long the lines are, and holds none of the program's control characters.
    pub fn render(&self, style: Style) -> String {
        let inner = &*self.inner;
        // A file that was refused whole has no line to show.
        let has_text = self.sources.bytes() > 0;
        let most_labels = if has_text { MOST_LABELS } else { 0 };
        let labels = || inner.labels().take(most_labels);
        let spans: Vec<Span> = labels().map(|label| label.span).collect();
        let excerpts = Excerpts::new(&self.sources, &spans);
        let labels = labels().enumerate().filter_map(|(rank, label)| {
            let (file, range) = excerpts.find(label.span)?;
            let new = if rank == 0 { report::Label::primary } else { report::Label::secondary };
            Some(new(file, range).with_message(sentence(&label.text)))
        });
        let severity =
            if inner.is_error() { report::Severity::Error } else { report::Severity::Warning };
        let report = report::Diagnostic::new(severity)
            .with_code(self.code())
            .with_message(sentence(&inner.message))
            .with_labels(labels.collect())
            .with_notes_iter((!has_text).then(|| format!("in {}", self.location())))
            .with_notes(self.notes());

        let config = Config { chars: Chars::ascii(), ..Config::default() };
        let mut buffer = if style == Style::Ansi { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &config, &excerpts, &report) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("{self}\n\n"),
        }
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for call in self.inner.calls.iter().take(MOST_CALLS) {
            let function = clipped(&call.function, LONGEST_NAME);
            notes.push(format!("in `{function}`, called from {}", self.locate(call.span)));
            if call.folded > 0 {
                notes.push(format!("... {}", count(call.folded, "more call")));
            }
        }
        if let Some(help) = self.help() {
            notes.push(format!("help: {}", lines(help)));
        }
        if let Some(mended) = self.fixed_line() {
            notes.push(format!("try: {}", lines(&mended.replace('\t', " "))));
        }
        if self.inner.is_error() {
            notes.push(format!("see: `pseudo explain {}`", self.code()));
        }
        notes
    }

    /// The line as the fix would leave it, if the fix is to one short line and can be seen there.
    fn fixed_line(&self) -> Option<String> {
        let edits = self.inner.fix.as_ref()?.edits_in_order();
        let first = edits.first()?.0;
        let file = self.sources.file_of(first);
        let line = file.line_span(file.line_of(first.start));
        if line.range().len() > LONG_LINE || !edits.iter().all(|(span, _)| line.contains(*span)) {
            return None;
        }
        let mut mended = String::new();
        let mut kept = line.start;
        for (span, replacement) in edits {
            mended += file.slice(Span { start: kept, end: span.start });
            mended += replacement;
            kept = span.end;
        }
        mended += file.slice(Span { start: kept, end: line.end });
        let mended = mended.trim();
        (!mended.is_empty() && mended != file.slice(line).trim()).then(|| mended.to_owned())
    }
}

fn sentence(text: &str) -> String {
    clipped(text, LONGEST_SENTENCE).into_owned()
}

/// A few lines, with the later ones set in to follow a note's opening word.
fn lines(text: &str) -> String {
    const MOST_LINES: usize = 8;
    text.lines().take(MOST_LINES).map(sentence).collect::<Vec<_>>().join("\n     ")
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use pseudo_source::{Call, Code, Sources};

    use super::*;

    fn error(start: usize, end: usize) -> pseudo_source::Diagnostic {
        pseudo_source::Diagnostic::error(Code::UnknownName, Span::new(start, end), "Oh \x1b[2J")
    }

    fn render(text: &str, inner: pseudo_source::Diagnostic) -> String {
        Diagnostic::new(inner, &Arc::new(Sources::new("a.txt", text))).render(Style::Plain)
    }

    #[test]
    fn labels_calls_help_and_the_fix_are_shown() {
        let mut inner = error(12, 15).label("here").also(Span::new(0, 3), "cause").help("Mend it.");
        inner.calls.push(Call { function: "f".into(), span: Span::new(4, 7), folded: 9 });
        let expected = "\
error[unknown-name]: Oh ␛[2J
  --> a.txt:3:5
  |
1 | one
  | --- cause
2 | two
3 | say ␇en
  |     ^^^ here
  |
  = in `f`, called from a.txt:2:1
  = ... 9 more calls
  = help: Mend it.
  = try: say ten
  = see: `pseudo explain unknown-name`

";
        assert_eq!(render("one\ntwo\nsay \x07en", inner.fix(Span::new(12, 13), "t")), expected);
    }

    #[test]
    fn a_long_line_is_cut_but_keeps_its_columns() {
        let text = format!("{}slip{}", "é".repeat(50_000), "é".repeat(50_000));
        let shown = render(&text, error(100_000, 100_004).also(Span::new(0, text.len()), "all"));
        assert!(shown.contains("a.txt:1:50001") && shown.contains("éslipé"), "{shown}");
        assert!(shown.len() < 600, "{shown}");
    }

    #[test]
    fn any_span_renders_with_its_source_line() {
        let text = "é\n\n\tb\n";
        for start in 0..10 {
            for end in 0..10 {
                let shown = render(text, error(start, end).also(Span::new(end, start), "and"));
                assert!(shown.contains("--> a.txt:"), "{start}..{end}: {shown}");
            }
        }
    }
}
