//! Elaboration: one walk that checks the AST and builds the IR.

mod expressions;
mod functions;
mod names;
mod statements;

use std::collections::HashSet;

use pseudo_frontend::{Context, IdMap, Scopes, Word};
use pseudo_ir::{Block, Constant, Function, Intrinsic, Name, Owner, VariableId};
use pseudo_source::{Diagnostic, Span};

use crate::ast::Statement;

pub(crate) fn program(cx: &mut Context<'_>, program: &[Statement]) {
    Elaborator::new(cx).program(program);
}

struct Elaborator<'a, 'cx> {
    cx: &'a mut Context<'cx>,
    functions: Scopes<functions::Callee>,
    /// The outermost scope is the main one.
    variables: Scopes<VariableId>,
    /// How many variables have been made by the line where each function is defined.
    variables_above: IdMap<Function, usize>,
    body: Body,
    /// Reads of names that were not visible, each with its reader and what could be said at once.
    unknown_reads: Vec<(Word, Owner, Diagnostic)>,
    /// How many more unknown names are worth a search for what was meant.
    searches_left: usize,
    calls_print: bool,
}

/// Where the walk is in the main program, or in one function.
struct Body {
    owner: Owner,
    blocks: usize,
    loops: usize,
    /// The names that its assignments have made into variables of its own.
    own_names: HashSet<Name>,
    /// Its reads of main variables that are first assigned below it, each with that assignment.
    reads_from_below: Vec<(Word, Span)>,
}

impl Body {
    fn of(owner: Owner) -> Body {
        Body { owner, blocks: 0, loops: 0, own_names: HashSet::new(), reads_from_below: Vec::new() }
    }
}

impl<'a, 'cx> Elaborator<'a, 'cx> {
    fn new(cx: &'a mut Context<'cx>) -> Self {
        Elaborator {
            cx,
            functions: Scopes::new(false),
            variables: Scopes::new(false),
            variables_above: IdMap::default(),
            body: Body::of(Owner::Main),
            unknown_reads: Vec::new(),
            searches_left: 100,
            calls_print: false,
        }
    }

    /// Functions go last, because they can read the main variables below them.
    fn program(mut self, program: &[Statement]) {
        let definitions = self.declare_functions(program);
        let mut main = self.statements(program);
        for definition in definitions {
            self.function(definition);
        }
        self.report_unknown_reads();
        if !self.calls_print && !self.cx.options.interactive && self.cx.harness.calls.is_empty() {
            main.extend(self.listing());
        }
        self.cx.program.main = main;
    }

    /// What a program with no `print` ends with: a `name = value` line for each main variable.
    fn listing(&self) -> Block {
        let span = self.cx.sources.main().span().after();
        let line = |(name, &variable): (&str, &VariableId)| {
            let label = Constant::Text(format!("{name} =").into()).at(span);
            let value = self.cx.variable(variable, span);
            let value = Intrinsic::Represent.call(vec![value], span);
            Intrinsic::Print.call(vec![label, value], span).into_statement(span)
        };
        self.variables.iter().map(line).collect()
    }

    /// Whether the budget allows a search for one more unknown name.
    fn may_search(&mut self) -> bool {
        let may = self.searches_left > 0;
        self.searches_left -= usize::from(may);
        may
    }
}
