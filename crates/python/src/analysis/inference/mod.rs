//! Works out the shapes of every expression, by letting them flow through the program until they
//! settle. It says what static types leave open: null or not, negative or not, and untyped values.

mod agenda;
mod expression;
mod library;
mod regions;
mod tasks;

use std::collections::{HashMap, HashSet};

use pseudo_ir::{Expr, ExprKind, FunctionId, Program, Type, VariableId, VariableRole};

use self::agenda::Agenda;
use self::regions::{Regions, Side, Slot, Value};
use super::{Node, Shapes, Usage, node};

/// After the work of so many whole sweeps, everything is taken to hold whatever its type allows.
const MOST_SWEEPS: usize = 32;

pub(crate) struct Inference<'a> {
    values: HashMap<Node<Expr>, Value>,
    callable_fields: HashSet<&'a str>,
    /// The shapes of all the program's values.
    pub anywhere: Shapes,
    /// Whether some vector may be given a number of another kind than its own.
    pub vectors_convert: bool,
}

impl<'a> Inference<'a> {
    pub(crate) fn of(program: &'a Program, usage: &Usage) -> Inference<'a> {
        let mut solver = Solver::new(program, usage);
        solver.solve();
        let Solver { mut values, cells, mut regions, floor, .. } = solver;
        let callable_fields = cells.iter().filter_map(|(cell, slot)| match cell {
            Cell::Field(name) if (slot.value.shapes | floor).may_be(Shapes::CALLABLE) => {
                Some(*name)
            }
            _ => None,
        });
        let (mut anywhere, mut vectors_convert) = (Shapes::NONE, false);
        for value in values.values_mut() {
            let inside =
                regions.inside(*value) | floor.when(value.shapes.may_be(Shapes::CONTAINER));
            anywhere = anywhere | value.shapes | inside;
            let items = regions.read(value.within(Shapes::VECTOR), Side::Items).shapes | floor;
            let kinds = [Shapes::INT, Shapes::REAL, Shapes::ROUNDED];
            vectors_convert |= kinds.iter().filter(|it| items.may_be(**it)).count() > 1;
            value.shapes = value.shapes.holding(inside);
        }
        Inference { values, callable_fields: callable_fields.collect(), anywhere, vectors_convert }
    }

    pub(crate) fn get(&self, expr: &Expr) -> Shapes {
        self.values.get(&node(expr)).map_or(Shapes::ALL.holding(Shapes::ALL), |it| it.shapes)
    }

    pub(crate) fn field_may_be_called(&self, name: &str) -> bool {
        self.callable_fields.contains(name)
    }
}

/// Somewhere that values gather.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cell<'a> {
    Variable(VariableId),
    Result(FunctionId),
    /// The function itself, if it is used as a value.
    AsValue(FunctionId),
    /// Every field of this name.
    Field(&'a str),
    MethodArgument(&'a str, usize),
    MethodResult(&'a str),
    NamedArgument(&'a str),
    /// Every place that is referred to.
    Referred,
    /// Whatever is in a file of records.
    Records,
    /// What is passed to functions as values.
    DynamicArgument,
    DynamicResult,
}

struct Solver<'a> {
    program: &'a Program,
    cells: HashMap<Cell<'a>, Slot>,
    values: HashMap<Node<Expr>, Value>,
    regions: Regions,
    /// The region of each container that an expression makes.
    sites: HashMap<(Node<Expr>, usize), usize>,
    /// For each variable.
    is_static: Vec<bool>,
    method_names: HashSet<&'a str>,
    has_specials: bool,
    previous: Value,
    /// What everything is taken to hold, besides what is known to flow there.
    floor: Shapes,
    /// How many tasks and expressions have been worked out.
    work: usize,
}

impl<'a> Solver<'a> {
    fn new(program: &'a Program, usage: &Usage) -> Solver<'a> {
        let methods = program.classes.values().flat_map(|class| &class.methods);
        let is_static = |id| usage.variable(id).static_of.is_some();
        Solver {
            program,
            cells: HashMap::new(),
            values: HashMap::new(),
            regions: Regions::default(),
            sites: HashMap::new(),
            is_static: program.variables.ids().map(is_static).collect(),
            method_names: methods.map(|it| &*it.name).collect(),
            has_specials: program.has_specials(),
            previous: Value::default(),
            floor: Shapes::NONE,
            work: 0,
        }
    }

    fn solve(&mut self) {
        let tasks = self.tasks();
        self.regions.agenda = Agenda::new(tasks.len());
        let mut whole_sweep = 0;
        while let Some(task) = self.regions.agenda.start_next() {
            self.run(tasks[task]);
            if self.regions.agenda.is_first_sweep() {
                whole_sweep = self.work;
            } else if self.work / MOST_SWEEPS > whole_sweep {
                self.floor = Shapes::ALL;
                return tasks.iter().for_each(|&task| self.run(task));
            }
        }
    }

    fn get(&self, expr: &Expr) -> Value {
        self.values.get(&node(expr)).copied().unwrap_or_default()
    }

    fn read(&mut self, cell: Cell<'a>) -> Value {
        let held = self.cells.entry(cell).or_default().read(&self.regions.agenda);
        held.reshaped(held.shapes | self.floor)
    }

    fn add(&mut self, cell: Cell<'a>, value: Value) {
        let slot = self.cells.entry(cell).or_default();
        let joined = self.regions.join(slot.value, value);
        slot.widen(joined, &mut self.regions.agenda);
    }

    /// Adds to a cell, and gives all that it holds.
    fn through(&mut self, cell: Cell<'a>, value: Value) -> Value {
        self.add(cell, value);
        self.read(cell)
    }

    fn all(&mut self, values: impl IntoIterator<Item = Value>) -> Value {
        values.into_iter().fold(Value::default(), |all, value| self.regions.join(all, value))
    }

    fn cell(&self, id: VariableId) -> Cell<'a> {
        let variable = &self.program.variables[id];
        match variable.role {
            VariableRole::Alias => Cell::Referred,
            _ if self.is_static[id.index()] => Cell::Field(&variable.name),
            _ => Cell::Variable(id),
        }
    }

    fn allowed(&self, ty: &Type) -> Shapes {
        Shapes::of_type(self.program, ty) | Shapes::NULL
    }

    fn use_as_value(&mut self, function: FunctionId) {
        self.add(Cell::AsValue(function), Shapes::FUNCTION.into());
    }

    /// The functions that take over operations are treated as if they were called as values.
    fn may_be_special(&self, value: Value) -> bool {
        self.has_specials && value.shapes.may_be(Shapes::OBJECT)
    }

    /// What indexing a value gives.
    fn indexed(&mut self, source: Value) -> Value {
        let mut items = self.regions.read(source, Side::Items);
        if self.may_be_special(source) {
            // Its method gives an item, or an iterator of them.
            let given = self.read(Cell::DynamicResult);
            let inside = self.regions.read(given, Side::Items);
            items = self.all([items, given, inside]);
        }
        let implied = source.shapes & Shapes::TEXT
            | Shapes::INT.when(source.shapes.may_be(Shapes::RANGE))
            | self.floor;
        items.reshaped(items.shapes | implied)
    }

    /// What walking a value gives.
    fn walked(&mut self, source: Value) -> Value {
        let keys = self.regions.read(source, Side::Keys);
        let items = self.indexed(source.within(Shapes::ALL - Shapes::MAP));
        self.regions.join(keys, items)
    }

    fn store(&mut self, place: &'a Expr, value: Value) {
        let value = if place.is_place() { value.within(self.allowed(&place.ty)) } else { value };
        match &place.kind {
            ExprKind::Variable(variable) => self.add(self.cell(*variable), value),
            ExprKind::Field { name, .. } => self.add(Cell::Field(name), value),
            ExprKind::Index { target, indexes } => {
                let mut row = self.get(target);
                indexes.iter().skip(1).for_each(|_| row = self.indexed(row));
                self.regions.put(row, Side::Items, value);
                if self.may_be_special(row) {
                    self.add(Cell::DynamicArgument, value);
                }
                let key = indexes.last().map(|key| self.get(key)).unwrap_or_default();
                self.regions.put(row.within(Shapes::MAP), Side::Keys, key);
            }
            ExprKind::Tuple(targets) => {
                let items = self.walked(value);
                targets.iter().for_each(|target| self.store(target, items));
            }
            _ => self.add(Cell::Referred, value),
        }
    }

    /// A container that `site` makes. `level` tells apart those that it makes inside one another.
    fn container(
        &mut self,
        site: &Expr,
        level: usize,
        shapes: Shapes,
        items: impl IntoIterator<Item = Value>,
    ) -> Value {
        let region =
            *self.sites.entry((node(site), level)).or_insert_with(|| self.regions.create());
        let container = Value { shapes, region: Some(region) };
        items.into_iter().for_each(|item| self.regions.put(container, Side::Items, item));
        container
    }
}
