//! Evaluating as one types.
//!
//! A session is one program that grows, of which only the newest statements run. An entry is
//! checked with an excerpt of it: the entries that matter to the names that it uses. Its cost
//! therefore does not grow with the session. The IR is then moved to the session's own spans, by
//! which the runtime knows its globals and types from one entry to the next.

mod arms;
mod definitions;
mod entry;
mod excerpt;
mod history;
mod stores;
mod trial;

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use pseudo_frontend::{Elaborated, with_deep_stack};
use pseudo_ir::{Name, StmtKind, Type, VariableId};
use pseudo_source::{Sources, Span, unify_line_ends};

use crate::compile::accept;
use crate::lints::add_lints;
use crate::{Compiler, Diagnostic, Host, Limits, Outcome, Program, Rejected, Run, Variable};
use definitions::Sort;
use history::History;
use stores::Stores;
use trial::Trial;

const FILE_NAME: &str = "<repl>";

/// Entries that are checked and run one after another, and that keep what they define.
///
/// An entry that is rejected, fails or is interrupted loses nothing that was defined before it.
/// Defining a function or a type again replaces it. The variables that were made with the old type
/// are forgotten, with a warning.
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
    history: History,
    stores: Stores,
    /// The entries as they were typed, and the files that they import.
    sources: Arc<Sources>,
    run: Option<Run>,
    /// The last entry, if it is to be withdrawn should it fail.
    provisional: Option<Span>,
    /// The variables that have been withdrawn, whose values the run still has.
    forgotten: BTreeSet<Name>,
}

impl Session {
    /// A session with nothing defined.
    pub fn new(mut compiler: Compiler, limits: Limits) -> Session {
        compiler.options.interactive = true;
        Session {
            compiler,
            limits,
            history: History::default(),
            stores: Stores::default(),
            sources: Sources::new(FILE_NAME, "").into(),
            run: None,
            provisional: None,
            forgotten: BTreeSet::new(),
        }
    }

    /// Whether these lines are ready to enter. They are not while a block or a bracket is open.
    /// A blank line ends a block that goes by indentation, and gives up on a bracket.
    pub fn is_complete(&self, entry: &str) -> bool {
        let before = self.history.text(self.history.tail());
        entry::is_complete(&self.compiler, before, &unify_line_ends(entry))
    }

    /// Checks an entry and gives its warnings. [`resume`](Session::resume) then runs it, and prints
    /// the value of an expression. A rejected entry changes nothing.
    pub fn enter(&mut self, entry: &str) -> Result<Vec<Diagnostic>, Rejected> {
        let entry = Sources::new("", entry.trim_start_matches('\u{feff}'));
        let entry = format!("{}\n", entry.main().text.trim_end());
        with_deep_stack(|| {
            let trial = Trial::of(&mut self.compiler, &mut self.history, &entry);
            match trial.has_errors() {
                true => accept(self.compiler.dialect, trial.elaborated).map(|_| Vec::new()),
                false => self.commit(&entry, trial),
            }
        })
    }

    /// Runs the last entry that was accepted, until it ends or needs input.
    pub fn resume(&mut self, host: &mut dyn Host) -> Outcome {
        let Some(run) = &mut self.run else { return Outcome::Finished };
        let outcome = run.resume(host);
        // A declaration that failed can be typed again.
        if let Some(entry) = self.provisional.take_if(|_| outcome.diagnostic().is_some()) {
            self.history.withdraw(entry);
        }
        outcome
    }

    /// The global variables that have a value, in order of declaration.
    pub fn globals(&self) -> Vec<Variable> {
        let all = self.run.iter().flat_map(|run| run.machine.globals_of_every_load());
        Variable::list(all.filter(|it| !self.forgotten.contains(&*it.name)).collect())
    }

    /// Adds an entry that has no errors to the session, ready to run.
    fn commit(&mut self, entry: &str, mut trial: Trial) -> Result<Vec<Diagnostic>, Rejected> {
        let span = self.history.next_span(entry);
        let warnings = self.warnings(&mut trial);
        let mut numbers = self.record(entry, &trial);
        numbers.extend(self.stores.note(&trial, &mut self.history));

        let Trial { excerpt, elaborated, continues, .. } = trial;
        let mut program = accept(self.compiler.dialect, elaborated)?;
        excerpt.relocate_program(Arc::make_mut(&mut program.ir));
        let defines_code = self.history.definitions_in(span).any(|it| it.sort != Sort::Variable);
        self.provisional =
            (!defines_code && is_one_simple_statement(&program, span)).then_some(span);
        stores::parse_first(Arc::make_mut(&mut program.ir), numbers, span);
        arms::link(Arc::make_mut(&mut program.ir), span, continues);

        // While nothing else holds the text, it can grow without being copied.
        self.run.iter_mut().for_each(Run::release_sources);
        Arc::make_mut(&mut self.sources).extend_main(entry, &program.sources);
        program.sources = Arc::clone(&self.sources);
        match &mut self.run {
            Some(run) => run.load(&program, span.start),
            None => self.run = Some(program.start(self.limits)),
        }
        Ok(warnings.into_iter().map(|inner| Diagnostic::new(inner, &self.sources)).collect())
    }

    /// Those about the entry, and about the files that it is the first to import.
    fn warnings(&self, trial: &mut Trial) -> Vec<pseudo_source::Diagnostic> {
        // The lints must not take the statements in an excerpt for all that have run.
        let main = std::mem::take(&mut trial.elaborated.program.main);
        let own = main.iter().filter(|statement| statement.span.start >= trial.entry.start);
        trial.elaborated.program.main = own.cloned().collect();
        add_lints(&self.compiler, &mut trial.elaborated);
        trial.elaborated.program.main = main;

        let Elaborated { sources, diagnostics, .. } = &mut trial.elaborated;
        let new_file = sources.files().get(self.sources.files().len()).map(|file| file.span());
        let mut warnings = std::mem::take(diagnostics);
        warnings.retain(|warning| {
            let place = warning.primary.span;
            trial.entry.contains(place) || new_file.is_some_and(|file| place.start >= file.start)
        });
        warnings.extend(trial.warning());
        warnings.iter_mut().for_each(|warning| trial.excerpt.relocate_diagnostic(warning));
        warnings
    }

    /// Adds an entry and its definitions to the history. Gives the globals that had no particular
    /// type, and that it shows to be numbers.
    fn record(&mut self, entry: &str, trial: &Trial) -> Vec<VariableId> {
        let (start, program) = (self.history.next_span(entry).start, &trial.elaborated.program);
        trial.withdrawn.iter().for_each(|&span| self.history.withdraw(span));
        self.forgotten.extend(trial.forgotten.iter().map(|it| it.name.clone()));
        self.history.add(entry, trial.continues);
        let untyped = definitions::shape_of(&Type::Any, program, &trial.excerpt);
        let mut now_typed = BTreeSet::new();
        for definition in &trial.definitions {
            match self.history.earlier(definition).map(|earlier| &earlier.shape) {
                Some(shape) if *shape == definition.shape => continue,
                Some(shape) => {
                    now_typed.extend((*shape == untyped).then_some(definition.span));
                    self.history.keep(start, Some(&definition.name));
                }
                None => drop(self.forgotten.remove(&definition.name)),
            }
            self.history.define(definition.clone());
        }
        let numbers = program.variables.iter().filter(|(_, it)| {
            it.ty.is_number() && now_typed.contains(&trial.excerpt.in_session(it.span))
        });
        numbers.map(|(id, _)| id).collect()
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("compiler", &self.compiler).finish_non_exhaustive()
    }
}

fn is_one_simple_statement(program: &Program, entry: Span) -> bool {
    let is_written = |span: Span| entry.contains(span) && !span.is_empty();
    let statements = || program.ir.main.iter().filter(|statement| is_written(statement.span));
    let first = statements().next().map(|statement| statement.span);
    first.is_some()
        && statements().all(|statement| {
            use StmtKind::{Declare, Evaluate, Fail};
            Some(statement.span) == first
                && matches!(statement.kind, Evaluate(_) | Declare { .. } | Fail { .. })
        })
}
