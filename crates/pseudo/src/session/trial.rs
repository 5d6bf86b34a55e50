//! Checks an entry with an excerpt of the session, less whatever the entry supersedes.

use pseudo_frontend::Elaborated;
use pseudo_source::{Code, Diagnostic, Span};

use super::definitions::{self, Definition, Sort};
use super::excerpt::Excerpt;
use super::history::{History, Reach};
use super::{FILE_NAME, arms, entry};
use crate::Compiler;

/// Withdrawing one thing may leave others that no longer check, but not without end.
const MOST_ROUNDS: usize = 10;

/// Nothing in the session has changed yet.
pub(super) struct Trial {
    pub(super) excerpt: Excerpt,
    /// The new entry, in the excerpt.
    pub(super) entry: Span,
    pub(super) elaborated: Elaborated,
    pub(super) definitions: Vec<Definition>,
    /// In the session.
    pub(super) withdrawn: Vec<Span>,
    /// The new name of a type that is defined again, in the excerpt.
    new_type: Option<Span>,
    /// What goes with the old type.
    pub(super) forgotten: Vec<Definition>,
    pub(super) continues: bool,
}

impl Trial {
    /// Uses as little of the history as will do. An entry is rejected only by the whole of it.
    pub(super) fn of(compiler: &mut Compiler, history: &mut History, entry: &str) -> Trial {
        let mut trial = Trial::within(Reach::Needed, compiler, history, entry);
        if trial.has_errors() || trial.may_affect_others(history) {
            trial = Trial::within(Reach::Lasting, compiler, history, entry);
        }
        if trial.has_errors() {
            trial = Trial::within(Reach::Everything, compiler, history, entry);
        }
        trial
    }

    fn within(reach: Reach, compiler: &mut Compiler, history: &mut History, text: &str) -> Trial {
        let mut excerpt = history.excerpt_for(text, reach);
        let entry = excerpt.push(text, history.next_span(text));
        let elaborated = compiler.elaborate(FILE_NAME, &excerpt.text);
        let mut trial = Trial {
            definitions: definitions::of(&elaborated, &excerpt),
            excerpt,
            entry,
            elaborated,
            withdrawn: Vec::new(),
            new_type: None,
            forgotten: Vec::new(),
            continues: false,
        };
        if reach != Reach::Needed {
            let replaced = trial.replaced(compiler, history, text);
            trial.withdraw(compiler, replaced);
            for _ in 0..MOST_ROUNDS {
                let outdated = trial.outdated(history);
                if !trial.withdraw(compiler, outdated) {
                    break;
                }
            }
        }
        if !trial.has_errors() {
            let tail = entry.start - history.tail().range().len() as u32;
            trial.continues = arms::are_continued(&trial.elaborated.program, entry, tail);
            let text = &trial.excerpt.text;
            let misplaced = entry::joins_ended_block(compiler, text, entry, trial.continues);
            trial.elaborated.diagnostics.extend(misplaced);
        }
        trial
    }

    pub(super) fn has_errors(&self) -> bool {
        self.elaborated.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Whether the entry changes a type, or defines a name that was already in use.
    fn may_affect_others(&self, history: &History) -> bool {
        self.definitions.iter().any(|it| match history.earlier(it) {
            Some(earlier) => earlier.shape != it.shape,
            None => history.mentions(&it.name),
        })
    }

    /// Checks again without these stretches of the session, unless none has anything in it.
    fn withdraw(&mut self, compiler: &mut Compiler, mut spans: Vec<Span>) -> bool {
        spans.retain(|&span| self.excerpt.withdraw(span));
        if spans.is_empty() {
            return false;
        }
        self.withdrawn.extend(spans);
        self.elaborated = compiler.elaborate(FILE_NAME, &self.excerpt.text);
        self.definitions = definitions::of(&self.elaborated, &self.excerpt);
        true
    }

    /// The earlier functions and types that the entry's own clash with. An overload does not clash.
    fn replaced(&mut self, compiler: &Compiler, history: &History, text: &str) -> Vec<Span> {
        let diagnostics = self.elaborated.diagnostics.iter();
        let clashes = diagnostics.filter(|one| one.code == Code::DuplicateName);
        let places =
            clashes.flat_map(|one| &one.related).map(|it| self.excerpt.in_session(it.span));
        let clashing: Vec<&Definition> = places.flat_map(|it| history.definitions_in(it)).collect();
        if clashing.is_empty() {
            return Vec::new();
        }
        let mut alone = Excerpt::default();
        alone.push(text, self.entry);
        let own = definitions::of(&entry::alone(compiler, text), &alone);
        let replaced = clashing.into_iter().filter_map(|old| {
            let new = own.iter().find(|new| {
                let are_functions = old.sort == Sort::Function && new.sort == Sort::Function;
                (are_functions || old.is_type() && new.is_type())
                    && compiler.dialect.0.lexicon.same_word(&old.name, &new.name)
            })?;
            self.new_type = self.new_type.or(new.is_type().then_some(new.span));
            Some(old.extent)
        });
        replaced.collect()
    }

    /// Earlier entries that no longer check and define nothing, such as calls of a function that
    /// has been replaced. With a type go the variables and the subclasses that were made for it.
    fn outdated(&mut self, history: &History) -> Vec<Span> {
        let may_go = |it: &Definition| it.sort == Sort::Variable && self.new_type.is_some();
        let stands = |it: &&Definition| !self.withdrawn.iter().any(|gone| gone.contains(it.span));
        let errors = self.elaborated.diagnostics.iter().filter(|it| it.is_error());
        let mut spans: Vec<Span> = errors
            .filter_map(|error| history.entry_at(self.excerpt.in_session(error.primary.span).start))
            .filter(|&entry| history.definitions_in(entry).filter(stands).all(may_go))
            .collect();
        if self.new_type.is_some() {
            let is_reshaped =
                |it: &&Definition| history.earlier(it).is_some_and(|old| old.shape != it.shape);
            spans.extend(self.definitions.iter().filter(is_reshaped).map(|it| it.extent));
            let lost = spans.iter().flat_map(|&span| history.definitions_in(span));
            self.forgotten.extend(lost.filter(stands).cloned());
        }
        spans
    }

    /// Tells what went with a type, if anything did.
    pub(super) fn warning(&mut self) -> Option<Diagnostic> {
        let span = self.new_type.filter(|_| !self.forgotten.is_empty())?;
        self.forgotten.sort_by_key(|it| it.span.start);
        self.forgotten.dedup_by_key(|it| it.span.start);
        let names: Vec<String> = self.forgotten.iter().map(|it| format!("`{}`", it.name)).collect();
        let (name, names) = (self.elaborated.sources.text(span), names.join(", "));
        let message = format!("What was made with the old `{name}` is forgotten: {names}");
        let warning = Diagnostic::warning(Code::DuplicateName, span, message);
        Some(warning.help("Define again whatever you still need."))
    }
}
