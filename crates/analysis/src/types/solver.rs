//! The fixed-point solver: its state, and how constraints read and widen it.

use foldhash::{HashMap, HashSet};
use pseudo_ir::{
    Expr, ExprId, ExprKind, ExprMap, FunctionId, Program, Type, VariableId, VariableRole,
};

use super::regions::{Regions, Side, Slot, Value};
use super::worklist::Worklist;
use super::{Numbers, Precision, Shapes};

/// After this many passes' worth of work the solver gives up, and assumes that every place may hold
/// whatever its type allows. That keeps it linear.
const MOST_PASSES: usize = 32;

/// An abstract location, which stands for one or more places of the running program.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Cell<'a> {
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

pub(super) struct Solver<'a> {
    pub program: &'a Program,
    pub precision: Precision,
    pub numbers: Numbers,
    pub cells: HashMap<Cell<'a>, Slot>,
    pub values: ExprMap<Value>,
    pub regions: Regions,
    /// The region of each allocation site.
    sites: HashMap<(ExprId, usize), usize>,
    statics: HashSet<VariableId>,
    pub method_names: HashSet<&'a str>,
    pub has_specials: bool,
    /// The value of `ExprKind::Previous`.
    pub previous: Value,
    /// What is assumed of every place, besides what is known to flow there.
    pub assumed: Shapes,
    /// What is assumed of the places that this precision does not track.
    pub untracked: Shapes,
    /// How many constraints and expressions have been evaluated.
    pub work: usize,
}

impl<'a> Solver<'a> {
    pub(super) fn new(program: &'a Program, precision: Precision, numbers: Numbers) -> Solver<'a> {
        let methods = program.classes.values().flat_map(|class| &class.methods);
        let statics = program.classes.values().flat_map(|class| &class.statics);
        let anything = Shapes::ALL - Shapes::ENUM.when(program.enumerations.is_empty());
        Solver {
            program,
            precision,
            numbers,
            cells: HashMap::default(),
            values: ExprMap::default(),
            regions: Regions::default(),
            sites: HashMap::default(),
            statics: statics.map(|it| it.variable).collect(),
            method_names: methods.map(|it| &*it.name).collect(),
            has_specials: program.has_specials(),
            previous: Value::default(),
            assumed: anything.when(precision == Precision::Expressions),
            untracked: anything.when(precision != Precision::Heap),
            work: 0,
        }
    }

    pub(super) fn tracks_heap(&self) -> bool {
        self.precision == Precision::Heap
    }

    pub(super) fn solve(&mut self) {
        let constraints = self.constraints();
        self.regions.worklist = Worklist::new(constraints.len());
        let mut first_pass = 0;
        while let Some(constraint) = self.regions.worklist.start_next() {
            self.run(constraints[constraint]);
            if self.regions.worklist.is_first_pass() {
                first_pass = self.work;
            } else if self.work / MOST_PASSES > first_pass {
                self.assumed = Shapes::ALL;
                return constraints.iter().for_each(|&constraint| self.run(constraint));
            }
        }
    }

    pub(super) fn get(&self, expr: &Expr) -> Value {
        self.values.get(expr.id).copied().unwrap_or_default()
    }

    pub(super) fn read(&mut self, cell: Cell<'a>) -> Value {
        if !self.tracks(cell) {
            return self.untracked.into();
        }
        self.cells.entry(cell).or_default().read(&self.regions.worklist).or(self.assumed.into())
    }

    fn tracks(&self, cell: Cell<'a>) -> bool {
        use Cell::{AsValue, NamedArgument, Result, Variable};
        self.tracks_heap()
            || matches!(cell, Variable(_) | Result(_) | AsValue(_) | NamedArgument(_))
    }

    pub(super) fn add(&mut self, cell: Cell<'a>, value: Value) {
        if !self.tracks(cell) {
            return;
        }
        let slot = self.cells.entry(cell).or_default();
        let joined = self.regions.join(slot.value, value);
        slot.widen(joined, &mut self.regions.worklist);
    }

    /// Adds to a cell, and returns all that it holds.
    pub(super) fn add_and_read(&mut self, cell: Cell<'a>, value: Value) -> Value {
        self.add(cell, value);
        self.read(cell)
    }

    pub(super) fn join_all(&mut self, values: impl IntoIterator<Item = Value>) -> Value {
        values.into_iter().fold(Value::default(), |all, value| self.regions.join(all, value))
    }

    pub(super) fn cell(&self, id: VariableId) -> Cell<'a> {
        let variable = &self.program.variables[id];
        match variable.role {
            VariableRole::Alias => Cell::Referred,
            _ if self.statics.contains(&id) => Cell::Field(&variable.name),
            _ => Cell::Variable(id),
        }
    }

    pub(super) fn allowed(&self, ty: &Type) -> Shapes {
        self.numbers.shapes_of(ty) | Shapes::NULL
    }

    pub(super) fn use_as_value(&mut self, function: FunctionId) {
        self.add(Cell::AsValue(function), Shapes::FUNCTION.into());
    }

    /// Functions that overload operations are treated as if they were called as values.
    pub(super) fn may_be_special(&self, value: Value) -> bool {
        self.has_specials && value.shapes.may_be(Shapes::OBJECT)
    }

    /// The result of indexing a value.
    pub(super) fn indexed(&mut self, source: Value) -> Value {
        let mut items = self.regions.read(source, Side::Items);
        if self.may_be_special(source) {
            // Its method gives an item, or an iterator of them.
            let given = self.read(Cell::DynamicResult);
            let inside = self.regions.read(given, Side::Items);
            items = self.join_all([items, given, inside]);
        }
        let implied = source.shapes & Shapes::TEXT
            | Shapes::INT.when(source.shapes.may_be(Shapes::RANGE))
            | self.untracked.when(source.shapes.may_be(Shapes::CONTAINER))
            | self.assumed;
        items.or(implied.into())
    }

    /// The items of iterating over a value.
    pub(super) fn iterated(&mut self, source: Value) -> Value {
        let untracked = self.untracked.when(source.shapes.may_be(Shapes::MAP));
        let keys = self.regions.read(source, Side::Keys).or(untracked.into());
        let items = self.indexed(source.within(Shapes::ALL - Shapes::MAP));
        self.regions.join(keys, items)
    }

    pub(super) fn store(&mut self, place: &'a Expr, value: Value) {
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
                let items = self.iterated(value);
                targets.iter().for_each(|target| self.store(target, items));
            }
            _ => self.add(Cell::Referred, value),
        }
    }

    /// A container that `site` makes. `level` tells apart those that it makes inside one another.
    pub(super) fn container(
        &mut self,
        site: &Expr,
        level: usize,
        shapes: Shapes,
        items: impl IntoIterator<Item = Value>,
    ) -> Value {
        if !self.tracks_heap() {
            return shapes.into();
        }
        let region = *self.sites.entry((site.id, level)).or_insert_with(|| self.regions.create());
        let container = Value { shapes, region: Some(region), class: None };
        items.into_iter().for_each(|item| self.regions.put(container, Side::Items, item));
        container
    }
}
