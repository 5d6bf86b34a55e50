//! What entries do to globals, where that bears on how a later entry is checked.

use std::collections::{BTreeMap, BTreeSet};

use pseudo_ir::{Cast, Expr, ExprKind, Name, Owner, Program, Type, VariableId};
use pseudo_source::Span;

use super::definitions::shape_of;
use super::history::History;
use super::trial::Trial;

#[derive(Default)]
pub(super) struct Stores {
    /// Each global, by where it is named, with each sort of thing that has been done to it, and the
    /// entry that was kept for that.
    seen: BTreeMap<(u32, String), u32>,
    /// Where the stores are that read a number from a line of input.
    parsing: BTreeSet<u32>,
    has_closure: bool,
}

impl Stores {
    /// Keeps the new entry if it is the first to do something: to give a global a value of some
    /// type, to refer to one, or to make a function into a value. Others like it tell no more.
    ///
    /// Gives the globals that may hold input as it was typed, and are now known to be numbers.
    pub(super) fn note(&mut self, trial: &Trial, history: &mut History) -> Vec<VariableId> {
        let Trial { excerpt, entry, elaborated, .. } = trial;
        let (program, start) = (&elaborated.program, excerpt.in_session(*entry).start);
        let is_old = |span: Span| span.start < entry.start;
        let global = |place: &Expr| {
            place.root_variable().filter(|&id| program.variables[id].owner == Owner::Main)
        };
        let mut numbers = Vec::new();
        let mut matters_to: Vec<Option<&Name>> = Vec::new();
        program.each_expression(|_, expr| {
            let (place, value) = match &expr.kind {
                ExprKind::Assign { target, value }
                | ExprKind::Overwrite { target, value }
                | ExprKind::Update { target, value, .. } => (target, value.as_ref()),
                ExprKind::Reference(place) => (place, expr),
                ExprKind::Closure { .. } if entry.contains(expr.span) && !self.has_closure => {
                    self.has_closure = true;
                    return matters_to.push(None);
                }
                _ => return,
            };
            let Some(id) = global(place) else { return };
            let variable = &program.variables[id];
            if parses(value)
                && self.parsing.insert(excerpt.in_session(expr.span).start)
                && is_old(expr.span)
                && matches!(place.kind, ExprKind::Variable(_))
            {
                numbers.push(id);
                matters_to.push(Some(&variable.name));
            }
            if entry.contains(expr.span) && !variable.span.is_empty() {
                let named_at = excerpt.in_session(variable.span).start;
                let fact = (named_at, shape_of(&value.ty, program, excerpt));
                if history.definition_at(named_at).is_some()
                    && !self.seen.get(&fact).is_some_and(|&entry| history.is_lasting(entry))
                {
                    self.seen.insert(fact, start);
                    matters_to.push(Some(&variable.name));
                }
            }
        });
        matters_to.into_iter().for_each(|name| history.keep(start, name.map(|name| &**name)));
        numbers
    }
}

fn parses(value: &Expr) -> bool {
    let mut found = false;
    value.walk(&mut |it| found |= matches!(it.kind, ExprKind::Cast { how: Cast::Parse, .. }));
    found
}

/// Makes an entry start by reading a number from each of these globals that holds one as text.
pub(super) fn parse_first(program: &mut Program, globals: Vec<VariableId>, entry: Span) {
    for id in globals {
        let global = ExprKind::Variable(id).at(Type::Any, entry.before());
        let store = Expr::assign(global.clone(), global.cast(Cast::Parse, Type::Any));
        program.main.insert(0, store.into_statement(entry.before()));
    }
}
