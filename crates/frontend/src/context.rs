//! The state of one elaboration: the IR so far, and the diagnostics.

use std::collections::HashSet;
use std::sync::Arc;

use pseudo_ir::{Expr, ExprKind, Owner, Program, Type, Variable, VariableId, VariableRole};
use pseudo_source::sorting::sort_by_rank;
use pseudo_source::{Code, Diagnostic, MAX_SOURCE_BYTES, Severity, SourceFile, Sources, Span};

use crate::blocks::Role;
use crate::budget::Budget;
use crate::harness::{Harness, HarnessFiles};
use crate::scan::{TokenKind, scan};
use crate::size_limits::first_excess;
use crate::{Frontend, Importer, Options, Word, with_deep_stack};

/// The most diagnostics that are kept.
const MOST_ERRORS: usize = 100;
const MOST_SILENCED: usize = 1000;
const MOST_WARNINGS: usize = 100_000;

pub struct Context<'a> {
    pub frontend: &'static Frontend,
    pub options: Options,
    pub sources: Sources,
    pub program: Program,
    pub harness: HarnessFiles,
    importer: &'a mut dyn Importer,
    pub(crate) budget: Budget,
    diagnostics: Vec<Diagnostic>,
    reported: HashSet<(Code, Span)>,
    errors: usize,
    /// Errors that were not kept because a syntax error may be their cause.
    silenced: usize,
    /// The names on lines that could not be read, in lower case: any may be declared there.
    suppressed_names: HashSet<String>,
    /// The blocks do not nest, so a statement may be checked in the wrong place.
    has_bad_nesting: bool,
    pub(crate) layout: Vec<Placed>,
    pub(crate) parsed: Vec<Span>,
    pub aliases: Vec<(Span, Alias)>,
}

/// What a front end made of a text, mistakes and all.
pub struct Elaborated {
    pub sources: Sources,
    /// Fit to run only if no diagnostic is an error.
    pub program: Program,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    /// Every line that was read, in order.
    pub layout: Vec<Placed>,
    /// The lines that the grammar matched, in order within each file.
    pub parsed: Vec<Span>,
    /// The names that the IR has no need of, each where it is defined. They are for editors.
    pub aliases: Vec<(Span, Alias)>,
    pub harness: HarnessFiles,
}

/// What a name stands for.
#[derive(Clone, Debug)]
pub enum Alias {
    Type(Type),
    /// An imported file, by its whole span.
    File(Span),
}

/// A line's place among the blocks.
#[derive(Clone, Copy, Debug)]
pub struct Placed {
    pub span: Span,
    /// The number of blocks around it.
    pub depth: usize,
    pub role: Role,
}

pub fn elaborate(
    frontend: &'static Frontend,
    name: &str,
    text: &str,
    options: Options,
    importer: &mut dyn Importer,
) -> Elaborated {
    elaborate_in(&Harness::default(), frontend, name, text, options, importer)
}

/// Elaborates a text as the answer to a question.
pub fn elaborate_in(
    harness: &Harness,
    frontend: &'static Frontend,
    name: &str,
    text: &str,
    options: Options,
    importer: &mut dyn Importer,
) -> Elaborated {
    let is_too_large = text.len() + harness.bytes() > MAX_SOURCE_BYTES;
    let mut cx = Context {
        frontend,
        options,
        sources: Sources::new(name, if is_too_large { "" } else { text }),
        program: Program::new(frontend.conventions, frontend.hints),
        harness: HarnessFiles::default(),
        importer,
        budget: Budget::new(options.most_memory.unwrap_or(usize::MAX)),
        diagnostics: Vec::new(),
        reported: HashSet::new(),
        errors: 0,
        silenced: 0,
        suppressed_names: HashSet::new(),
        has_bad_nesting: false,
        layout: Vec::new(),
        parsed: Vec::new(),
        aliases: Vec::new(),
    };
    if is_too_large {
        cx.report(too_large(Span::default()));
    } else {
        cx.harness = harness.add_to(&mut cx.sources);
        with_deep_stack(|| (frontend.elaborate)(&mut cx));
        first_excess(&cx.program).into_iter().for_each(|error| cx.report(error));
    }
    let Context {
        sources, mut program, mut diagnostics, mut layout, parsed, aliases, harness, ..
    } = cx;
    sort_by_rank(&mut diagnostics, |diagnostic| diagnostic.primary.span.start.into());
    sort_by_rank(&mut program.comments, |comment| comment.span.rank());
    sort_by_rank(&mut layout, |line| line.span.rank());
    crate::draft::fail_missing_bodies(&mut program);
    with_deep_stack(|| {
        if !diagnostics.iter().any(Diagnostic::is_error) {
            program.insert_conversions();
        }
        program.number_expressions();
    });
    Elaborated { sources, program, diagnostics, layout, parsed, aliases, harness }
}

pub fn too_large(span: Span) -> Diagnostic {
    let message =
        format!("This program is larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20);
    Diagnostic::error(Code::SourceTooLarge, span, message)
        .help("Check that this is the file you meant to run.")
}

impl Context<'_> {
    /// Reports what checking found, unless an earlier syntax error may be its cause.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        if !self.has_bad_nesting
            && !self.involves_suppressed_name(diagnostic.primary.span)
            && !self.is_duplicate_unknown_name(&diagnostic)
        {
            self.report_syntax(diagnostic);
        } else {
            self.silenced += usize::from(diagnostic.is_error());
        }
    }

    /// A misspelt definition leaves every use of its name unknown, and one error is enough.
    fn is_duplicate_unknown_name(&self, diagnostic: &Diagnostic) -> bool {
        use Code::{UnknownFunction, UnknownMember, UnknownName, UnknownType};
        let is_same = |earlier: &Diagnostic| {
            earlier.message == diagnostic.message && earlier.related == diagnostic.related
        };
        matches!(diagnostic.code, UnknownName | UnknownFunction | UnknownMember | UnknownType)
            && diagnostic.fix.is_some()
            && !diagnostic.related.is_empty()
            && self.diagnostics.iter().rev().take(MOST_ERRORS).any(is_same)
    }

    /// Reports what is wrong with the text itself, whatever else is wrong.
    pub fn report_syntax(&mut self, mut diagnostic: Diagnostic) {
        if self.options.strict {
            diagnostic.severity = Severity::Error;
        }
        let has_room = if diagnostic.is_error() {
            !self.is_at_error_limit()
        } else {
            self.diagnostics.len() < MOST_WARNINGS
        };
        if has_room && self.reported.insert((diagnostic.code, diagnostic.primary.span)) {
            self.errors += usize::from(diagnostic.is_error());
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports an error, and gives the expression that stands in its place.
    pub fn invalid(&mut self, diagnostic: Diagnostic) -> Expr {
        let span = diagnostic.primary.span;
        self.report(diagnostic);
        Expr::invalid(span)
    }

    /// Whether there are so many errors that no more will be kept. Costly searches for suggestions
    /// can then be skipped.
    pub fn is_at_error_limit(&self) -> bool {
        self.errors >= MOST_ERRORS || self.silenced >= MOST_SILENCED
    }

    /// Notes that some text was skipped, so that the names in it cause no further errors.
    pub fn suppress_names_in(&mut self, span: Span) {
        let names: Vec<String> = self.names_in(span).collect();
        self.suppressed_names.extend(names);
    }

    /// Drops later semantic errors, because statements may have landed in the wrong block.
    pub fn suppress_semantic_errors(&mut self) {
        self.has_bad_nesting = true;
    }

    /// Counts one more block round the lines that lie inside each of these spans.
    pub fn indent_further(&mut self, spans: &[Span]) {
        if spans.is_empty() {
            return;
        }
        sort_by_rank(&mut self.layout, |line| line.span.rank());
        for span in spans {
            let first = self.layout.partition_point(|line| line.span.start < span.start);
            let inside =
                self.layout[first..].iter_mut().take_while(|line| span.contains(line.span));
            inside.for_each(|line| line.depth += 1);
        }
    }

    /// Whether the text has a name that may be declared on a line that could not be read.
    pub fn involves_suppressed_name(&self, span: Span) -> bool {
        !self.suppressed_names.is_empty()
            && self.names_in(span).take(100).any(|name| self.suppressed_names.contains(&name))
    }

    fn names_in(&self, span: Span) -> impl Iterator<Item = String> {
        let lexicon = self.frontend.lexicon;
        scan(lexicon, self.sources.text(span), span.start as usize)
            .filter(|token| {
                token.kind == TokenKind::Word && !lexicon.keywords.contains(&token.text)
            })
            .map(|token| token.text.to_lowercase())
    }

    /// Adds an imported file to the sources, or finds it there. `span` is the path in the program.
    pub fn import(&mut self, path: &str, span: Span) -> Option<Arc<SourceFile>> {
        if self.budget.is_spent() {
            return None;
        }
        let (name, text) = match self.importer.import(&self.sources.file_of(span).name, path) {
            Ok(found) => found,
            Err(reason) => {
                let message = format!(
                    "`{}` cannot be imported: {reason}",
                    pseudo_source::wording::brief(path)
                );
                let help = "The path starts from the folder of the file that imports it.";
                self.report(Diagnostic::error(Code::ImportFailed, span, message).help(help));
                return None;
            }
        };
        // A file is read for every import of it, which must not go on for ever.
        if !self.may_spend(text.len(), span) {
            return None;
        }
        if let Some(known) = self.sources.files().iter().find(|file| file.name == name) {
            return Some(Arc::clone(known));
        }
        if self.sources.bytes() + text.len() > MAX_SOURCE_BYTES {
            self.report(too_large(span));
            return None;
        }
        Some(self.sources.add(&name, &text))
    }

    pub fn add_variable(
        &mut self,
        name: &Word,
        ty: Type,
        owner: Owner,
        role: VariableRole,
    ) -> VariableId {
        self.program.variables.add(Variable {
            name: name.text.clone(),
            span: name.span,
            ty,
            owner,
            role,
        })
    }

    /// A variable that the program never sees. The name is for translations.
    pub fn add_temporary(&mut self, name: &str, ty: Type, owner: Owner, span: Span) -> VariableId {
        self.add_variable(&Word { text: name.into(), span }, ty, owner, VariableRole::Temporary)
    }

    /// A use of a variable, with the variable's type.
    pub fn variable(&self, variable: VariableId, span: Span) -> Expr {
        ExprKind::Variable(variable).at(self.program.variables[variable].ty.clone(), span)
    }

    pub fn type_name(&self, ty: &Type) -> String {
        (self.frontend.type_name)(&self.program, ty)
    }

    /// The program's own words for something, cut down to fit in a message.
    pub fn quote(&self, span: Span) -> String {
        pseudo_source::wording::brief(self.sources.text(span)).into_owned()
    }
}
