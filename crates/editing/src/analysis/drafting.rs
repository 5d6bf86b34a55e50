//! The fix that declares everything that a program only uses.

use pseudo_frontend::scan::{Token, scan};
use pseudo_source::{Code, Diagnostic, Span};

use super::{Analysis, Category, Definition, Draft, QuickFix};

pub(super) fn may_lack_declaration(diagnostic: &Diagnostic) -> bool {
    use Code::{NotConstant, UnknownFunction, UnknownName, UnknownType};
    matches!(diagnostic.code, UnknownName | UnknownFunction | UnknownType | NotConstant)
}

impl Analysis {
    /// The whole draft, if it declares a name that an error is about.
    pub(super) fn draft_fix(&self, error: &Diagnostic) -> Option<QuickFix> {
        let lexicon = self.frontend.lexicon;
        let is_drafted =
            |word: Token<'_>| self.draft.names.iter().any(|it| lexicon.same_word(it, word.text));
        let mut words = scan(lexicon, self.elaborated.sources.text(error.primary.span), 0);
        if !may_lack_declaration(error) || !words.any(is_drafted) {
            return None;
        }
        Some(self.whole_draft())
    }

    /// The missing declarations and the fix that adds them, if the text looks like the answer to
    /// an exam question: it defines a routine, and uses names that it never declares.
    pub fn givens(&self) -> Option<(&Draft, QuickFix)> {
        let is_routine =
            |it: &Definition| it.category == Category::Function && self.is_in_main(it.span);
        let is_answer =
            !self.draft.names.is_empty() && self.definitions.all().iter().any(is_routine);
        is_answer.then(|| (&self.draft, self.whole_draft()))
    }

    fn whole_draft(&self) -> QuickFix {
        let edits = self.insertions().into_iter().filter(|(_, text)| !text.trim().is_empty());
        let edits = edits.map(|(place, text)| (self.main_ruler().range(place), text)).collect();
        QuickFix { title: "Declare everything that is missing".into(), edits }
    }

    fn insertions(&self) -> Vec<(Span, String)> {
        let (drafting, draft) = (self.frontend.drafting, self.draft.text.as_str());
        let file = self.elaborated.sources.main();
        let at_end = |text: &str| (file.span().after(), format!("\n{text}"));
        let layout = self.elaborated.layout.iter().filter(|line| self.is_in_main(line.span));
        let mut lines = layout.map(|line| file.line_span(file.line_of(line.span.start)));
        let is_import =
            |line: &Span| drafting.imports.is_some_and(|it| file.slice(*line).starts_with(it));
        let Some(first) = lines.find(|line| !is_import(line)) else { return vec![at_end(draft)] };
        let first_text = file.slice(first).trim_start();

        // A numbered listing must start with a number.
        if self.frontend.lexicon.style.line_numbers
            && first_text.starts_with(|c: char| c.is_ascii_digit())
        {
            return vec![at_end(draft)];
        }
        // The variables join the file's own, at their indentation, and the rest can go last.
        if let Some(heading) = drafting.heading.filter(|heading| first_text.starts_with(heading)) {
            let mut rest = draft.lines().skip_while(|line| *line == heading).peekable();
            let own = lines.next().map_or("", |line| file.slice(line));
            // A pasted program may be indented with no-break spaces.
            let margin = &own[..own.len() - own.trim_start().len()];
            let mut variables = String::new();
            while let Some(line) = rest.next_if(|line| line.starts_with(' ')) {
                variables += &format!("\n{margin}{}", line.trim_start());
            }
            let definitions: String = rest.flat_map(|line| [line, "\n"]).collect();
            return vec![(first.after(), variables), at_end(&definitions)];
        }
        let start = if drafting.imports.is_some() { first } else { file.span() };
        vec![(start.before(), format!("{draft}\n"))]
    }
}
