//! The order of a module. Python needs a definition before its use; all else stays where it was.

use std::collections::{HashMap, HashSet};

use pseudo_ir::visit;
use pseudo_ir::{
    ClassId, ExprKind, FunctionId, Home, Owner, Program, Stmt, StmtKind, VariableRole,
};
use pseudo_source::{Sources, Span};

use super::{Item, Usage};

/// A named constant, a function, a class or an enumeration that stands at the top level.
pub(crate) type Definition = Item;

#[derive(Clone, Copy)]
pub(crate) enum Entry {
    /// By its position in the main program.
    Statement(usize),
    Definition(Definition),
    /// One that stays inside the next statement, because it works out values when it is reached.
    Inner(Definition),
}

/// `inline` are the functions that a statement defines when it runs.
pub(crate) fn arrange(
    program: &Program,
    sources: &Sources,
    usage: &Usage,
    inline: &HashSet<FunctionId>,
) -> Vec<Entry> {
    let mut arranger = Arranger {
        program,
        usage,
        parts: parts(program),
        unplaced: definitions(program, inline),
        explored: HashSet::new(),
        entries: Vec::new(),
        early: Vec::new(),
    };
    // Imported files come first.
    let position = |span: Span| (sources.main().span().contains(span), span.start);
    let mut queue: Vec<_> =
        arranger.unplaced.iter().map(|(&it, &span)| (position(span), it)).collect();
    queue.sort();
    let mut queue = queue.into_iter().peekable();
    let mut start_of_work = None;
    for (at, statement) in program.main.iter().enumerate() {
        let end = Span { start: statement.span.end, ..statement.span };
        while let Some((_, definition)) = queue.next_if(|(it, _)| *it < position(end)) {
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
    queue.for_each(|(_, definition)| arranger.define(definition));
    let Arranger { mut entries, mut early, .. } = arranger;
    early.sort_by_key(|&it| position(program.functions[it].span));
    let is_class =
        |it: &Entry| matches!(it, Entry::Definition(Item::Class(it)) if has_statics(program, *it));
    let at = start_of_work.into_iter().chain(entries.iter().position(is_class)).min().unwrap_or(0);
    entries.splice(at..at, early.into_iter().map(|it| Entry::Definition(Item::Function(it))));
    entries
}

struct Arranger<'a> {
    program: &'a Program,
    usage: &'a Usage<'a>,
    /// The functions that are written inside each definition.
    parts: HashMap<Item, Vec<FunctionId>>,
    unplaced: HashMap<Definition, Span>,
    explored: HashSet<Item>,
    entries: Vec<Entry>,
    /// Functions that move above the main program.
    early: Vec<FunctionId>,
}

impl Arranger<'_> {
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

    /// Places whatever running code that mentions these may come to need.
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
        late.sort();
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
        pending.extend(self.parts.get(&item).into_iter().flatten().map(|&it| Item::Function(it)));
        match item {
            Item::Function(id) => {
                pending.extend(&self.usage.scope(Owner::Function(id)).mentions);
                pending.extend(class_of(self.program, id).map(Item::Class));
            }
            Item::Class(id) => {
                pending.extend(&self.usage.scope(Owner::Class(id)).mentions);
                pending.extend(self.program.classes[id].bases.iter().map(|&it| Item::Class(it)));
            }
            Item::Variable(id) => {
                pending.extend(self.usage.class_of_static.get(&id).map(|&it| Item::Class(it)))
            }
            Item::Enumeration(_) => {}
        }
    }

    fn place(&mut self, definition: Definition) {
        let Item::Class(class) = definition else { return self.place_alone(definition) };
        for class in self.program.lineage(class).rev() {
            for &item in &self.usage.scope(Owner::Class(class)).mentions {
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

    /// Whether Python works something out when it reaches the definition.
    fn runs_code(&self, definition: Definition) -> bool {
        let has_default = |function: &FunctionId| {
            let parameters = self.program.functions[*function].parameters.iter();
            parameters
                .filter_map(|it| it.default.as_ref())
                .any(|it| matches!(it.kind, ExprKind::Once { .. }))
        };
        match definition {
            Item::Function(function) => has_default(&function),
            Item::Class(class) => self.program.lineage(class).any(|class| {
                has_statics(self.program, class)
                    || self
                        .parts
                        .get(&Item::Class(class))
                        .is_some_and(|it| it.iter().any(has_default))
            }),
            _ => false,
        }
    }
}

fn has_statics(program: &Program, class: ClassId) -> bool {
    program.classes[class].statics.iter().any(|it| it.start.as_constant().is_none())
}

fn class_of(program: &Program, function: FunctionId) -> Option<ClassId> {
    match program.functions[function].home {
        Home::Method(class) | Home::Constructor(class) | Home::Static(class) => Some(class),
        Home::TopLevel | Home::Nested(_) => None,
    }
}

fn parts(program: &Program) -> HashMap<Item, Vec<FunctionId>> {
    let mut parts = HashMap::<Item, Vec<FunctionId>>::new();
    for id in program.functions.ids() {
        class_of(program, id)
            .into_iter()
            .for_each(|it| parts.entry(Item::Class(it)).or_default().push(id));
    }
    parts
}

fn definitions(program: &Program, inline: &HashSet<FunctionId>) -> HashMap<Definition, Span> {
    let constants = (program.variables.iter())
        .filter(|(_, it)| it.owner == Owner::Main && matches!(it.role, VariableRole::Constant(_)))
        .map(|(id, it)| (Item::Variable(id), it.span));
    let functions = (program.functions.iter())
        .filter(|(id, it)| it.home == Home::TopLevel && !inline.contains(id))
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
