//! Tells an answer's own tests and test data from the statements that set up its globals.

use std::collections::HashSet;

use pseudo_source::Span;

use super::repeats::Given;
use super::{Outline, TopLevel};
use crate::scan::{Token, TokenKind};
use crate::{Context, Word};

/// Goes through the answer's top-level statements in order. Names are held by their keys.
pub(super) struct Selection<'a> {
    given: &'a Given,
    /// Routines, methods and readers: a value that names one is not plain.
    callables: HashSet<String>,
    /// Every top-level variable: a value that names one is not literal.
    variables: HashSet<String>,
    /// The variables and parts of variables that have had their first value.
    initialised: HashSet<String>,
    /// Names in the statements so far that were not definitions or first values.
    used: HashSet<String>,
}

/// One assignment, at any depth of a group.
struct Store<'a> {
    variable: &'a Word,
    target: Span,
    /// Its target and its value, and the headers of the loops round it.
    reads: Vec<Span>,
    counters: Vec<&'a Word>,
}

impl<'a> Selection<'a> {
    pub(super) fn new<S: TopLevel>(
        cx: &Context<'_>,
        given: &'a Given,
        given_statements: &[S],
        answer: &[S],
    ) -> Selection<'a> {
        let mut callables: HashSet<String> = S::READERS.iter().map(|it| cx.key(it)).collect();
        let mut variables = HashSet::new();
        for statement in given_statements.iter().chain(answer) {
            match statement.outline() {
                Outline::Routine(name) => drop(callables.insert(cx.key(&name.text))),
                Outline::Type(name) => callables.extend(methods(cx, &name, statement.extent())),
                Outline::Store { variable, .. } => drop(variables.insert(cx.key(&variable.text))),
                Outline::Variables { names, .. } => {
                    variables.extend(names.iter().map(|(name, _)| cx.key(&name.text)));
                }
                _ => {}
            }
        }
        Selection { given, callables, variables, initialised: HashSet::new(), used: HashSet::new() }
    }

    /// Whether a statement only puts literals in protected variables, before any other use of them.
    pub(super) fn leaves_out_test_data(
        &self,
        cx: &mut Context<'_>,
        statement: &impl TopLevel,
    ) -> bool {
        let outline = statement.outline();
        let stores = stores(&outline).unwrap_or_default();
        let is_test_data = |store: &Store<'_>| {
            let key = cx.key(&store.variable.text);
            cx.harness.protected.iter().any(|name| cx.key(name) == key)
                && !self.used.contains(&key)
                && store
                    .names(cx)
                    .all(|name| !self.callables.contains(&name) && !self.variables.contains(&name))
        };
        let is_left_out = !stores.is_empty() && stores.iter().all(is_test_data);
        if is_left_out {
            let span = statement.extent();
            let filled = stores.iter().map(|store| Word { span, ..store.variable.clone() });
            cx.harness.test_data.extend(filled);
        }
        is_left_out
    }

    /// Calls take the place of all but definitions, and plain first values for the answer's globals.
    pub(super) fn keeps(&mut self, cx: &Context<'_>, statement: &impl TopLevel) -> bool {
        let outline = statement.outline();
        let sets_up = match stores(&outline) {
            Some(stores) if stores.iter().all(|store| self.is_first_value(cx, store)) => {
                for store in stores {
                    self.initialised
                        .extend([cx.key(&store.variable.text), spelling(cx, store.target)]);
                }
                true
            }
            Some(_) => false,
            None => !matches!(outline, Outline::Group { .. } | Outline::Other),
        };
        if !sets_up {
            self.used.extend(names(cx, statement.extent()));
        }
        sets_up || cx.harness.calls.is_empty()
    }

    fn is_first_value(&self, cx: &Context<'_>, store: &Store<'_>) -> bool {
        let is_known = |name: String| {
            let is_unset = self.variables.contains(&name)
                && !self.initialised.contains(&name)
                && !self.given.has_value(&name);
            !self.callables.contains(&name) && !is_unset
        };
        // A loop stores in many parts through one target.
        let is_first = !store.counters.is_empty() && store.target != store.variable.span
            || !self.initialised.contains(&spelling(cx, store.target));
        is_first
            && !self.given.has_value(&cx.key(&store.variable.text))
            && store.names(cx).all(is_known)
    }
}

impl Store<'_> {
    fn new(variable: &Word, target: Span, value: Span) -> Store<'_> {
        let path = Span { start: variable.span.end, end: target.end };
        Store { variable, target, reads: vec![path, value], counters: Vec::new() }
    }

    /// The names that it reads, but for its loops' counters.
    fn names<'a>(&'a self, cx: &'a Context<'_>) -> impl Iterator<Item = String> {
        let is_counter = |name: &String| self.counters.iter().any(|it| cx.key(&it.text) == *name);
        self.reads.iter().flat_map(|&span| names(cx, span)).filter(move |name| !is_counter(name))
    }
}

/// A statement's stores, if it does nothing else.
fn stores(outline: &Outline) -> Option<Vec<Store<'_>>> {
    match outline {
        Outline::Store { variable, target, value } => {
            Some(vec![Store::new(variable, *target, *value)])
        }
        Outline::Variables { names, value: Some(value) } => {
            Some(names.iter().map(|(name, _)| Store::new(name, name.span, *value)).collect())
        }
        Outline::Group { counter, header, body } => {
            let inner: Vec<_> = body.iter().map(stores).collect::<Option<_>>()?;
            let mut inner: Vec<Store<'_>> = inner.into_iter().flatten().collect();
            for store in &mut inner {
                store.reads.push(*header);
                store.counters.extend(counter);
            }
            Some(inner)
        }
        _ => None,
    }
}

/// The words in some code. A member's has a dot before it, so it is no variable's or routine's.
fn names(cx: &Context<'_>, span: Span) -> impl Iterator<Item = String> {
    let mut follows_dot = false;
    cx.code_in(span).filter_map(move |token| {
        let dot = if std::mem::replace(&mut follows_dot, token.text == ".") { "." } else { "" };
        (token.kind == TokenKind::Word).then(|| format!("{dot}{}", cx.key(token.text)))
    })
}

/// The names in a type's definition that a bracket follows, as members.
fn methods(cx: &Context<'_>, name: &Word, extent: Span) -> Vec<String> {
    let tokens: Vec<_> = cx.code_in(Span { start: name.span.end, ..extent }).collect();
    let is_called = |run: &&[Token<'_>]| run[0].text != "." && run[2].text == "(";
    tokens.windows(3).filter(is_called).map(|run| format!(".{}", cx.key(run[1].text))).collect()
}

fn spelling(cx: &Context<'_>, span: Span) -> String {
    cx.code_in(span).map(|token| cx.key(token.text)).collect()
}
