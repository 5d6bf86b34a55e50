//! Fits a harness's names to an answer.
//!
//! A call is sent to a routine whose name is slightly off. And the harness's own variables are
//! renamed out of the answer's way, or its `I` would be the global `I` of a loop in the call.

use std::collections::{HashMap, HashSet};

use pseudo_frontend::Elaborated;
use pseudo_frontend::harness::Harness;
use pseudo_frontend::lexicon::Lexicon;
use pseudo_frontend::scan::{TokenKind, scan};
use pseudo_ir::{ExprKind, Home, Name, Owner, StmtKind, VariableId};

/// The names in one harness, as its model answer shows them.
#[derive(Default)]
pub(crate) struct Names {
    /// The routines and classes that the answer must define.
    pub(crate) called: Vec<Name>,
    /// The calls' variables and the given loops' counters, which the model answer does not use.
    pub(crate) private: Vec<Name>,
}

impl Names {
    pub(crate) fn of(model: &Elaborated) -> Names {
        let Elaborated { program, harness, sources, .. } = model;
        let mut used = HashSet::new();
        program.each_expression(|_, expr| {
            used.extend(expr.root_variable().filter(|_| sources.main().span().contains(expr.span)));
        });
        let mut counters = HashSet::new();
        pseudo_ir::visit::statements(&program.main, &mut |statement| match &statement.kind {
            StmtKind::Count(count) => counters.extend(count.counter.root_variable()),
            StmtKind::ForEach(each) => counters.extend(each.target.root_variable()),
            _ => {}
        });
        let is_field = |name: &str| {
            program
                .classes
                .values()
                .flat_map(|it| &it.fields)
                .any(|it| it.name.eq_ignore_ascii_case(name))
        };
        let private = program.variables.iter().filter(|(id, variable)| {
            let is_own = harness.is_call(variable.span)
                || (harness.is_given(variable.span) && counters.contains(id));
            is_own
                && variable.owner == Owner::Main
                && !used.contains(id)
                && !is_field(&variable.name)
        });
        Names {
            called: defined(model),
            private: private.map(|(_, variable)| variable.name.clone()).collect(),
        }
    }

    /// Gives the harness for an answer, and a note for each call that was redirected. `elaborate` reads
    /// the answer, which is needed only if it lacks a name.
    pub(crate) fn fit(
        &self,
        harness: &Harness,
        lexicon: &Lexicon,
        answer: &str,
        elaborate: impl FnOnce() -> Elaborated,
    ) -> (Harness, Vec<String>) {
        let key =
            |name: &str| if lexicon.ignores_case { name.to_lowercase() } else { name.to_owned() };
        let words = |text| {
            scan(lexicon, text, 0).filter(|it| it.kind == TokenKind::Word).map(|it| key(it.text))
        };
        let fragments = || harness.given.iter().chain(&harness.calls);
        let (mut renames, mut notes) = (HashMap::new(), Vec::new());
        if fragments().next().is_none() {
            return (harness.clone(), notes);
        }
        let in_answer: HashSet<String> = words(answer).collect();
        let in_harness: HashSet<String> = fragments().flat_map(|it| words(&it.text)).collect();
        // The scanner does not look inside an interpolated string, so a name there must stay.
        let is_interpolated = |name: &str| {
            let mut tokens = fragments().flat_map(|it| scan(lexicon, &it.text, 0));
            tokens.any(|token| {
                token.is_text() && token.text.contains('{') && token.text.contains(name)
            })
        };
        for name in self
            .private
            .iter()
            .filter(|name| in_answer.contains(&key(name)) && !is_interpolated(name))
        {
            let mut fresh = (0..).map(|number| format!("{name}{number}"));
            renames.extend(
                fresh
                    .find(|it| !in_answer.contains(&key(it)) && !in_harness.contains(&key(it)))
                    .map(|fresh| (key(name), fresh)),
            );
        }

        let missing: Vec<&Name> = self
            .called
            .iter()
            .filter(|name| in_harness.contains(&key(name)) && !in_answer.contains(&key(name)))
            .collect();
        let own = if missing.is_empty() { Vec::new() } else { defined(&elaborate()) };
        for name in missing {
            let is_near = |own: &&Name| {
                is_slightly_off(own, name)
                    && !in_harness.contains(&key(own))
                    && !self.called.contains(own)
            };
            if let [only] = Vec::from_iter(own.iter().filter(is_near))[..] {
                notes.push(format!(
                    "`{only}` was called in place of `{name}`, the name that the question asks for."
                ));
                renames.insert(key(name), only.to_string());
            }
        }

        let mut fitted = harness.clone();
        for fragment in
            fitted.given.iter_mut().chain(&mut fitted.calls).filter(|_| !renames.is_empty())
        {
            fragment.text = renamed(lexicon, &fragment.text, |word| renames.get(&key(word)));
        }
        (fitted, notes)
    }
}

/// By a letter or two, but not so much of a short name that it is another.
fn is_slightly_off(own: &str, wanted: &str) -> bool {
    let standard = |name: &str| name.to_lowercase().replace('_', "");
    let distance = strsim::osa_distance(&standard(own), &standard(wanted));
    distance <= 2 && distance * 3 < wanted.len().max(own.len())
}

fn renamed<'a>(
    lexicon: &Lexicon,
    text: &str,
    new_name: impl Fn(&str) -> Option<&'a String>,
) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    for token in scan(lexicon, text, 0).filter(|token| token.kind == TokenKind::Word) {
        if let Some(name) = new_name(token.text) {
            result.extend([&text[copied..token.span.start as usize], name]);
            copied = token.span.end as usize;
        }
    }
    result + &text[copied..]
}

/// The routines, methods and classes of the main file.
fn defined(Elaborated { program, sources, .. }: &Elaborated) -> Vec<Name> {
    let is_callable = |home| matches!(home, Home::TopLevel | Home::Method(_) | Home::Static(_));
    let functions = program.functions.values().filter(|it| is_callable(it.home)).map(|it| it.span);
    let spans = functions.chain(program.classes.values().map(|it| it.span));
    let names: HashSet<Name> = spans
        .filter(|span| !span.is_empty() && sources.main().span().contains(*span))
        .map(|span| sources.text(span).into())
        .collect();
    let mut names = Vec::from_iter(names);
    names.sort();
    names
}

/// The given variables that the harness stores data in.
pub(crate) fn given_data(Elaborated { program, harness, .. }: &Elaborated) -> Vec<Name> {
    let mut stored: Vec<VariableId> = Vec::new();
    program.each_expression(|owner, expr| {
        if let ExprKind::Assign { target, .. } | ExprKind::Overwrite { target, .. } = &expr.kind
            && owner == Owner::Main
            && (harness.is_given(expr.span) || harness.is_call(expr.span))
        {
            stored.extend(target.root_variable());
        }
    });
    let given =
        stored.into_iter().map(|id| &program.variables[id]).filter(|it| harness.is_given(it.span));
    given.map(|variable| variable.name.clone()).collect()
}
