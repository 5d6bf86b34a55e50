//! Evaluating as one types.
//!
//! A session is one program that grows. Each entry is checked with all the text before it, and
//! only its own statements run. Text that is withdrawn turns to spaces, so nothing else moves.

mod arms;
mod entry;

use std::fmt;

use pseudo_frontend::Elaborated;
use pseudo_ir::{Function, Home, StmtKind, VariableRole};
use pseudo_source::{Code, Span, unify_line_ends};

use crate::compile::accept;
use crate::lints::add_lints;
use crate::{Compiler, Diagnostic, Host, Limits, Outcome, Program, Rejected, Run, Variable};

const FILE_NAME: &str = "<repl>";

/// Entries that are checked and run one after another, and that keep what they define.
///
/// An entry that is rejected, fails or is interrupted loses nothing that was defined before it.
/// Defining a function again replaces it.
///
/// ```
/// use pseudo::{Compiler, Dialect, Limits, MemoryHost, Outcome, Session};
///
/// let mut session = Session::new(Compiler::new(Dialect::COLON), Limits::default());
/// let mut host = MemoryHost::new();
/// assert!(!session.is_complete("iterate 3 {"));
///
/// for entry in ["int laps :: 6", "laps * 7"] {
///     session.enter(entry)?;
///     assert!(matches!(session.resume(&mut host), Outcome::Finished));
/// }
/// assert_eq!(host.output(), "42\n");
/// # Ok::<(), pseudo::Rejected>(())
/// ```
pub struct Session {
    compiler: Compiler,
    limits: Limits,
    text: String,
    entries: Vec<Span>,
    /// The text as it was last accepted, and its run.
    current: Option<(Program, Run)>,
}

impl Session {
    /// A session with nothing defined.
    pub fn new(mut compiler: Compiler, limits: Limits) -> Session {
        compiler.options.interactive = true;
        Session { compiler, limits, text: String::new(), entries: Vec::new(), current: None }
    }

    /// Whether these lines are ready to enter. They are not while a block or a bracket is open.
    /// A blank line ends a block that goes by indentation, and gives up on a bracket.
    pub fn is_complete(&self, entry: &str) -> bool {
        entry::is_complete(&self.compiler, &self.text, &unify_line_ends(entry))
    }

    /// Checks an entry and gives its warnings. [`resume`](Session::resume) then runs it, and prints
    /// the value of an expression. A rejected entry changes nothing.
    pub fn enter(&mut self, entry: &str) -> Result<Vec<Diagnostic>, Rejected> {
        let entry = unify_line_ends(entry.trim_start_matches('\u{feff}').trim_end());
        let mut text = format!("{}{entry}\n", self.text);
        let span = Span::new(self.text.len(), text.len());

        let mut elaborated = self.compiler.elaborate(FILE_NAME, &text);
        let replaced = self.replaced_functions(&elaborated, &entry);
        if withdraw(&mut text, replaced) {
            elaborated = self.compiler.elaborate(FILE_NAME, &text);
        }
        if withdraw(&mut text, self.spent_entries_with_errors(&elaborated)) {
            elaborated = self.compiler.elaborate(FILE_NAME, &text);
        }

        if !elaborated.diagnostics.iter().any(|diagnostic| diagnostic.is_error()) {
            let takes_arm = arms::are_continued(&elaborated.program, span);
            let misplaced = entry::joins_ended_block(&self.compiler, &text, span, takes_arm);
            elaborated.diagnostics.extend(misplaced);
        }

        add_lints(&self.compiler, &mut elaborated);

        // Imported files follow the session's text, and only those first named here are new.
        let known_files = self.current.as_ref().map_or(1, |(old, _)| old.sources.files().len());
        let first_new_file =
            elaborated.sources.files().get(known_files).map(|file| file.span().start);
        let is_new = |place: Span| {
            span.contains(place) || first_new_file.is_some_and(|start| place.start >= start)
        };
        elaborated.diagnostics.retain(|one| one.is_error() || is_new(one.primary.span));
        let mut program = accept(self.compiler.dialect, elaborated)?;
        pseudo_frontend::with_deep_stack(|| arms::link(&mut program.ir, span));

        let run = match self.current.take() {
            Some((_, mut run)) => {
                run.load(&program, span.start);
                run
            }
            None => program.start(self.limits),
        };
        let warnings = program.warnings().to_vec();
        self.current = Some((program, run));
        self.text = text;
        self.entries.push(span);
        Ok(warnings)
    }

    /// Runs the last entry that was accepted, until it ends or needs input.
    pub fn resume(&mut self, host: &mut dyn Host) -> Outcome {
        let Some((program, run)) = &mut self.current else { return Outcome::Finished };
        let outcome = run.resume(host);
        // A declaration that failed can be typed again.
        if outcome.diagnostic().is_some()
            && let Some(&last) = self.entries.last()
            && is_one_simple_statement(program, last)
        {
            withdraw(&mut self.text, vec![last]);
        }
        outcome
    }

    /// The global variables that have a value, in order of declaration.
    pub fn globals(&self) -> Vec<Variable> {
        self.current.as_ref().map(|(_, run)| run.globals()).unwrap_or_default()
    }

    /// The earlier definitions that the entry's functions clash with. An overload does not clash.
    fn replaced_functions(&self, elaborated: &Elaborated, entry: &str) -> Vec<Span> {
        let Some((old, _)) = &self.current else { return Vec::new() };
        let clashes = elaborated.diagnostics.iter().filter(|one| one.code == Code::DuplicateName);
        let clashes: Vec<Span> = clashes.flat_map(|one| &one.related).map(|it| it.span).collect();
        if clashes.is_empty() {
            return Vec::new();
        }
        let frontend = self.compiler.dialect.0;
        let new = entry::alone(&self.compiler, entry);
        let is_defined_again = |name: &str| {
            let mut names = top_level(&new.program).map(|function| new.sources.text(function.span));
            names.any(|again| frontend.lexicon.same_word(name, again))
        };
        top_level(&old.ir)
            .filter(|function| clashes.iter().any(|clash| clash.contains(function.span)))
            .filter(|function| is_defined_again(old.sources.text(function.span)))
            .map(|function| function.extent)
            .collect()
    }

    /// Earlier entries that no longer check, such as calls of a function that has been replaced,
    /// and that defined nothing, so that they can be dropped.
    fn spent_entries_with_errors(&self, elaborated: &Elaborated) -> Vec<Span> {
        let Some((old, _)) = &self.current else { return Vec::new() };
        let errors = || elaborated.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let entries = self.entries.iter().copied();
        entries
            .filter(|entry| errors().any(|error| entry.contains(error.primary.span)))
            .filter(|&entry| !defines_variable(old, entry) && !defines_code(old, entry))
            .collect()
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("compiler", &self.compiler).finish_non_exhaustive()
    }
}

fn top_level(program: &pseudo_ir::Program) -> impl Iterator<Item = &Function> {
    program.functions.values().filter(|function| function.home == Home::TopLevel)
}

fn defines_variable(program: &Program, entry: Span) -> bool {
    let lasts =
        |role: &VariableRole| !matches!(role, VariableRole::Temporary | VariableRole::Scoped);
    program.ir.variables.values().any(|one| entry.contains(one.span) && lasts(&one.role))
}

fn defines_code(program: &Program, entry: Span) -> bool {
    let ir = &program.ir;
    ir.functions.values().any(|function| entry.contains(function.span))
        || ir.classes.values().any(|class| entry.contains(class.span))
        || ir.enumerations.values().any(|enumeration| entry.contains(enumeration.span))
}

fn is_one_simple_statement(program: &Program, entry: Span) -> bool {
    let is_written = |span: Span| entry.contains(span) && !span.is_empty();
    let statements = || program.ir.main.iter().filter(|statement| is_written(statement.span));
    let first = statements().next().map(|statement| statement.span);
    !defines_code(program, entry)
        && first.is_some()
        && statements().all(|statement| {
            use StmtKind::{Declare, Evaluate, Fail};
            Some(statement.span) == first
                && matches!(statement.kind, Evaluate(_) | Declare { .. } | Fail { .. })
        })
}

/// Turns stretches of the text to spaces, and tells whether there were any.
fn withdraw(text: &mut String, spans: Vec<Span>) -> bool {
    for span in &spans {
        if let Some(old) = text.get(span.range()) {
            let blank = entry::blank(old);
            text.replace_range(span.range(), &blank);
        }
    }
    !spans.is_empty()
}
