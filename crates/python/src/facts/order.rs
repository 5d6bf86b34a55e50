//! The order of a module. Python needs a definition before its use; all else stays where it was.

use std::collections::{HashMap, HashSet};

use pseudo_analysis::Item;
use pseudo_ir::visit;
use pseudo_ir::{
    ClassId, Expr, ExprKind, FunctionId, Home, Owner, Program, Stmt, StmtKind, VariableId,
    VariableRole,
};
use pseudo_source::sorting::{rank, sort_by_rank};
use pseudo_source::{Sources, Span};

use super::{Facts, class_of};

/// A named constant, a function, a class or an enumeration that stands at the top level.
pub(crate) type Definition = Item;

#[derive(Clone, Copy)]
pub(crate) enum Entry {
    /// By its position in the main program.
    Statement(usize),
    Definition(Definition),
    /// One that stays inside the next statement, because it evaluates values when it is reached.
    Inner(Definition),
}

/// `inline` are the functions that a statement defines when it runs.
pub(crate) fn arrange(
    program: &Program,
    sources: &Sources,
    facts: &Facts,
    inline: &HashMap<FunctionId, VariableId>,
) -> Vec<Entry> {
    // Imported files come first.
    let position = |span: Span| rank(sources.main().span().contains(span), span.start);
    let mut queue = definitions(program, inline);
    sort_by_rank(&mut queue, |&(_, span)| position(span));
    let mut arranger = Arranger {
        program,
        facts,
        unplaced: queue.iter().copied().collect(),
        class_runs_code: program
            .classes
            .ids()
            .map(|it| runs_own_code(program, facts, it))
            .collect(),
        explored: HashSet::new(),
        entries: Vec::new(),
        early: Vec::new(),
    };
    let mut queue = queue.into_iter().peekable();
    let mut start_of_work = None;
    for (at, statement) in program.main.iter().enumerate() {
        let end = position(statement.span.after());
        while let Some((definition, _)) = queue.next_if(|&(_, span)| position(span) < end) {
            arranger.define(definition);
        }
        let mut mentions = mentions(statement);
        mentions.extend(arranger.keep_inside(statement));
        let only_declares = matches!(statement.kind, StmtKind::Declare { .. })
            && mentions.iter().all(|it| match it {
                Item::Class(class) => program.classes[*class].is_record,
                _ => !matches!(it, Item::Function(_)),
            });
        if !only_declares && defined_at(statement).is_none() {
            start_of_work.get_or_insert(arranger.entries.len());
        }
        arranger.provide(mentions);
        arranger.entries.push(Entry::Statement(at));
    }
    queue.for_each(|(definition, _)| arranger.define(definition));
    let Arranger { mut entries, mut early, .. } = arranger;
    sort_by_rank(&mut early, |&it| position(program.functions[it].span));
    let is_class =
        |it: &Entry| matches!(it, Entry::Definition(Item::Class(it)) if has_statics(program, *it));
    let at = start_of_work.into_iter().chain(entries.iter().position(is_class)).min().unwrap_or(0);
    entries.splice(at..at, early.into_iter().map(|it| Entry::Definition(Item::Function(it))));
    entries
}

struct Arranger<'a, 'p> {
    program: &'a Program,
    facts: &'a Facts<'p>,
    unplaced: HashMap<Definition, Span>,
    /// For each class, leaving its ancestors aside.
    class_runs_code: Vec<bool>,
    explored: HashSet<Item>,
    entries: Vec<Entry>,
    /// Functions that move above the main program.
    early: Vec<FunctionId>,
}

impl Arranger<'_, '_> {
    fn define(&mut self, definition: Definition) {
        if self.runs_code(definition) {
            self.provide(vec![definition]);
        }
        self.place(definition);
    }

    fn keep_inside(&mut self, statement: &Stmt) -> Vec<Definition> {
        let mut inner = Vec::new();
        statement.each_part(|part| {
            if let visit::Part::Block(block) = part {
                visit::statements(block, &mut |it| inner.extend(defined_at(it)));
            }
        });
        inner.retain(|&it| self.runs_code(it) && self.unplaced.remove(&it).is_some());
        self.entries.extend(inner.iter().map(|&it| Entry::Inner(it)));
        inner
    }

    /// Places every definition that code which mentions these items may need, transitively.
    fn provide(&mut self, mut pending: Vec<Item>) {
        let mut late = Vec::new();
        while let Some(item) = pending.pop() {
            if self.explored.insert(item) {
                late.extend(
                    self.unplaced.get(&item).map(|&span| (self.runs_code(item), span, item)),
                );
                self.push_needs(item, &mut pending);
            }
        }
        sort_by_rank(&mut late, |&(runs_code, span, _)| rank(runs_code, span.start));
        for (runs_code, _, item) in late {
            match item {
                Item::Function(function) if !runs_code => {
                    self.unplaced.remove(&item);
                    self.early.push(function);
                }
                _ => self.place(item),
            }
        }
    }

    fn push_needs(&self, item: Item, pending: &mut Vec<Item>) {
        let usage = &self.facts.usage;
        match item {
            Item::Function(id) => {
                pending.extend(usage.mentions(Owner::Function(id)));
                pending.extend(class_of(self.program.functions[id].home).map(Item::Class));
            }
            Item::Class(id) => {
                pending
                    .extend(self.facts.classes.functions(id).iter().map(|&it| Item::Function(it)));
                pending.extend(usage.mentions(Owner::Class(id)));
                pending.extend(self.program.classes[id].bases.iter().map(|&it| Item::Class(it)));
            }
            Item::Variable(id) => pending.extend(usage.variable(id).static_of.map(Item::Class)),
            Item::Enumeration(_) => {}
        }
    }

    fn place(&mut self, definition: Definition) {
        let Item::Class(class) = definition else { return self.place_alone(definition) };
        for class in self.program.lineage(class).rev() {
            if !self.unplaced.contains_key(&Item::Class(class)) {
                continue;
            }
            for &item in self.facts.usage.mentions(Owner::Class(class)) {
                if matches!(item, Item::Enumeration(_) | Item::Variable(_)) {
                    self.place_alone(item);
                }
            }
            self.place_alone(Item::Class(class));
        }
    }

    fn place_alone(&mut self, definition: Definition) {
        if self.unplaced.remove(&definition).is_some() {
            self.entries.push(Entry::Definition(definition));
        }
    }

    /// Whether Python evaluates something when it reaches the definition.
    fn runs_code(&self, definition: Definition) -> bool {
        match definition {
            Item::Function(function) => keeps_default(self.program, function),
            Item::Class(class) => {
                self.program.lineage(class).any(|it| self.class_runs_code[it.index()])
            }
            _ => false,
        }
    }
}

fn runs_own_code(program: &Program, facts: &Facts, class: ClassId) -> bool {
    has_statics(program, class)
        || facts.classes.functions(class).iter().any(|&it| keeps_default(program, it))
}

/// Whether one of a function's defaults is evaluated once, where the function is defined.
pub(super) fn keeps_default(program: &Program, function: FunctionId) -> bool {
    kept_defaults(program, function).next().is_some()
}

fn kept_defaults(program: &Program, function: FunctionId) -> impl Iterator<Item = &Expr> {
    let defaults = program.functions[function].parameters.iter().flat_map(|it| &it.default);
    defaults.filter_map(|it| match &it.kind {
        ExprKind::Once { value, .. } => Some(&**value),
        _ => None,
    })
}

/// The defaults and statics that Python evaluates when it reaches a definition.
pub(super) fn evaluated_with<'a>(
    program: &'a Program,
    facts: &Facts,
    definition: Definition,
) -> Vec<&'a Expr> {
    match definition {
        Item::Function(function) => kept_defaults(program, function).collect(),
        Item::Class(class) => (facts.classes.functions(class).iter())
            .flat_map(|&function| kept_defaults(program, function))
            .chain(program.classes[class].statics.iter().map(|it| &it.initial_value))
            .collect(),
        _ => Vec::new(),
    }
}

fn has_statics(program: &Program, class: ClassId) -> bool {
    program.classes[class].statics.iter().any(|it| it.initial_value.as_constant().is_none())
}

fn definitions(
    program: &Program,
    inline: &HashMap<FunctionId, VariableId>,
) -> Vec<(Definition, Span)> {
    let constants = (program.variables.iter())
        .filter(|(_, it)| it.owner == Owner::Main && matches!(it.role, VariableRole::Constant(_)))
        .map(|(id, it)| (Item::Variable(id), it.span));
    let functions = (program.functions.iter())
        .filter(|(id, it)| it.home == Home::TopLevel && !inline.contains_key(id))
        .map(|(id, it)| (Item::Function(id), it.span));
    let classes = program.classes.iter().map(|(id, it)| (Item::Class(id), it.span));
    let enumerations = program.enumerations.iter().map(|(id, it)| (Item::Enumeration(id), it.span));
    constants.chain(functions).chain(classes).chain(enumerations).collect()
}

fn mentions(statement: &Stmt) -> Vec<Item> {
    let mut items = Vec::new();
    let block = std::slice::from_ref(statement);
    visit::expressions(block, &mut |expr| Item::each_in(expr, |item| items.push(item)));
    items
}

pub(crate) fn defined_at(statement: &Stmt) -> Option<Definition> {
    match statement.kind {
        StmtKind::DefineFunction(function) => Some(Item::Function(function)),
        StmtKind::DefineClass(class) => Some(Item::Class(class)),
        _ => None,
    }
}

/// The functions that a statement defines when it runs, each with the variable that it assigns.
pub(crate) fn inline_functions(program: &Program) -> HashMap<FunctionId, VariableId> {
    let mut inline = HashMap::new();
    let mut hoisted = HashSet::new();
    program.each_statement(|_, statement| match &statement.kind {
        StmtKind::DefineFunction(function) => hoisted.extend([*function]),
        StmtKind::Evaluate(Expr { kind: ExprKind::Assign { target, value }, .. }) => {
            if let (ExprKind::Variable(variable), ExprKind::Closure { function, .. }) =
                (&target.kind, &value.kind)
                && matches!(program.functions[*function].home, Home::TopLevel | Home::Nested(_))
                && program.functions[*function].span == target.span
            {
                inline.insert(*function, *variable);
            }
        }
        _ => {}
    });
    inline.retain(|function, _| !hoisted.contains(function));
    inline
}
