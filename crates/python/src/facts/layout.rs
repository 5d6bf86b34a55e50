//! Which part of a module goes into `main()`, so that the helpers can stand below it.
//!
//! Definitions stay at the top level, and so do the first values of the globals that routines
//! share. The main program's other variables become locals, which need no `global`.
//!
//! ```text
//! Sales = [0.0] * 7                   Sales = [0.0] * 7
//! Day = 1                             def Total(): ...
//! def Total(): ...              =>    def main():
//! print(show_real(Total()))               Day = 1
//!                                         print(show_real(Total()))
//! ```

use std::collections::HashSet;

use pseudo_analysis::{Accesses, Item};
use pseudo_ir::visit;
use pseudo_ir::{Expr, ExprKind, Owner, Program, Stmt, VariableId, VariableRole};

use super::order::{defined_at, evaluated_with};
use super::{Definition, Entry, Facts, assignment, is_inert};

/// What a dry run found out about an entry.
#[derive(Clone, Copy)]
pub(crate) struct Written {
    pub entry: Entry,
    pub has_code: bool,
    /// Whether Python calls for a helper as soon as it reaches the entry.
    pub needs_helper: bool,
}

pub(crate) struct Layout {
    pub top_level: Vec<Entry>,
    /// It is empty if there is nothing for `main()` to do.
    pub main: Vec<Entry>,
    /// What `main()` binds, and code outside it may need.
    pub globals: Vec<Item>,
}

impl Layout {
    pub(crate) fn with_main(program: &Program, facts: &Facts, entries: &[Written]) -> Layout {
        let mut splitter = Splitter {
            program,
            facts,
            is_at_start: true,
            top_level: HashSet::new(),
            in_main: HashSet::new(),
        };
        let (top_level, main): (Vec<Written>, Vec<Written>) =
            entries.iter().partition(|it| splitter.stays_at_top_level(it));
        let plain = |part: &[Written]| part.iter().map(|it| it.entry).collect();
        let has_main = main.iter().any(|it| it.has_code);
        let definitions = main.iter().filter_map(|it| match it.entry {
            Entry::Definition(definition) | Entry::Inner(definition) => Some(definition),
            Entry::Statement(_) => None,
        });
        let variables = bound_globals(program, facts, &main).into_iter().map(Item::Variable);
        let globals = variables.chain(definitions).collect();
        let (top_level, main) =
            if has_main { (&top_level[..], &main[..]) } else { (entries, &[][..]) };
        Layout { top_level: plain(top_level), main: plain(main), globals }
    }
}

struct Splitter<'a, 'p> {
    program: &'a Program,
    facts: &'a Facts<'p>,
    /// Whether the main program has so far only given variables their first values.
    is_at_start: bool,
    /// What is defined at the top level, and still has the value that it was given there.
    top_level: HashSet<Item>,
    /// What `main()` has defined or mentioned while at its start.
    in_main: HashSet<Item>,
}

impl Splitter<'_, '_> {
    fn stays_at_top_level(&mut self, written: &Written) -> bool {
        match written.entry {
            Entry::Statement(at) => self.statement(&self.program.main[at], written),
            Entry::Definition(definition) if !written.needs_helper && self.is_ready(definition) => {
                self.top_level.insert(definition)
            }
            Entry::Definition(definition) | Entry::Inner(definition) => {
                self.in_main.insert(definition);
                self.is_at_start = false;
                false
            }
        }
    }

    fn statement(&mut self, statement: &Stmt, written: &Written) -> bool {
        let Some((variable, value)) = assignment(statement) else {
            self.is_at_start &= !written.has_code;
            return defined_at(statement).is_some();
        };
        let (item, is_shared) = (Item::Variable(variable), self.is_shared(variable));
        if self.is_constant(item) || self.facts.declarations.dropped_by(statement).is_some() {
            return is_shared || self.is_constant(item);
        }
        self.is_at_start &= is_inert(self.program, value);
        let stays = self.is_at_start
            && is_shared
            && written.has_code
            && !written.needs_helper
            && !self.facts.references.needs_box(variable)
            && !self.in_main.contains(&item)
            && self.can_evaluate(value);
        if stays {
            self.top_level.insert(item);
        } else {
            self.top_level.remove(&item);
            self.in_main.insert(item);
            value.walk(&mut |part| Item::each_in(part, |it| _ = self.in_main.insert(it)));
        }
        stays
    }

    /// Whether the top level has all that Python needs when it reaches a definition.
    fn is_ready(&self, definition: Definition) -> bool {
        let mut needs = Vec::new();
        if let Item::Class(class) = definition {
            let mentions = self.facts.usage.mentions(Owner::Class(class));
            // The top level may make a record, which evaluates all its initial values.
            let is_record = self.program.classes[class].is_record;
            needs.extend(mentions.iter().filter(|it| is_record || self.is_constant(**it)));
            needs.extend(self.program.classes[class].bases.iter().map(|&it| Item::Class(it)));
        }
        let values = evaluated_with(self.program, self.facts, definition);
        needs.iter().all(|it| self.top_level.contains(it))
            && values.into_iter().all(|it| is_inert(self.program, it) && self.can_evaluate(it))
    }

    /// Whether an inert value is the same at the top level as where it stands.
    fn can_evaluate(&self, value: &Expr) -> bool {
        let mut can = true;
        value.walk(&mut |part| {
            Item::each_in(part, |item| {
                let may_change = matches!(item, Item::Variable(_)) && !self.is_constant(item);
                can &= self.top_level.contains(&item) && (self.is_at_start || !may_change);
            })
        });
        can
    }

    fn is_shared(&self, variable: VariableId) -> bool {
        self.facts.usage.variable(variable).is_shared
    }

    fn is_constant(&self, item: Item) -> bool {
        matches!(item, Item::Variable(id)
            if matches!(self.program.variables[id].role, VariableRole::Constant(_)))
    }
}

/// The shared variables that `main()` gives a value or a box.
fn bound_globals(program: &Program, facts: &Facts, main: &[Written]) -> Vec<VariableId> {
    let (mut accesses, mut looked_up) = (Accesses::default(), HashSet::new());
    for written in main {
        let Entry::Statement(at) = written.entry else { continue };
        let statement = &program.main[at..=at];
        accesses.add_block(statement);
        // Whether one of these has its value yet is looked up in `globals()`.
        visit::expressions(statement, &mut |expr| {
            if let ExprKind::Once { variable, .. } = expr.kind {
                looked_up.insert(variable);
            }
        });
    }
    let stored_back: HashSet<_> =
        facts.references.stored_back.get(&Owner::Main).into_iter().flatten().collect();
    let is_bound = |id| {
        accesses.of(id).is_some_and(|it| it.stores > 0 || it.is_declared)
            || stored_back.contains(&id)
            || facts.references.needs_box(id)
    };
    let is_global = |&id: &VariableId| {
        let (variable, uses) = (&program.variables[id], facts.usage.variable(id));
        variable.owner == Owner::Main
            && uses.static_of.is_none()
            && !matches!(variable.role, VariableRole::Constant(_))
            && (uses.is_shared && is_bound(id) || looked_up.contains(&id))
    };
    program.variables.ids().filter(is_global).collect()
}
