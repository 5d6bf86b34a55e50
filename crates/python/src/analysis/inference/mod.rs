//! Works out the shapes of every expression, by letting them flow through the program until they
//! settle. It says what static types leave open: null or not, negative or not, and untyped values.

mod expression;
mod library;
mod regions;

use std::collections::{HashMap, HashSet};

use pseudo_ir::visit::Part;
use pseudo_ir::{
    Count, Direction, Expr, ExprKind, FunctionId, Home, Outcome, Owner, Program, Stmt, StmtKind,
    Type, VariableId, VariableRole,
};

use self::regions::{Regions, Side, Value};
use super::{Node, Shapes, node};

/// After so many passes, everything is taken to hold whatever its type allows.
const MOST_PASSES: usize = 32;

pub(crate) struct Inference<'a> {
    expressions: HashMap<Node<Expr>, Shapes>,
    callable_fields: HashSet<&'a str>,
    /// The shapes of all the program's values.
    pub anywhere: Shapes,
    /// Whether some vector may be given a number of another kind than its own.
    pub vectors_convert: bool,
}

impl<'a> Inference<'a> {
    pub(crate) fn of(program: &'a Program) -> Inference<'a> {
        let mut solver = Solver::new(program);
        if (0..MOST_PASSES).all(|_| solver.pass()) {
            solver.floor = Shapes::ALL;
            solver.pass();
        }
        let Solver { values, cells, mut regions, floor, .. } = solver;
        let callable_fields = cells.iter().filter_map(|(cell, value)| match cell {
            Cell::Field(name) if (value.shapes | floor).may_be(Shapes::CALLABLE) => Some(*name),
            _ => None,
        });
        let mut inference = Inference {
            expressions: HashMap::new(),
            callable_fields: callable_fields.collect(),
            anywhere: Shapes::NONE,
            vectors_convert: false,
        };
        for (expr, value) in values {
            let inside = regions.inside(value) | floor.when(value.shapes.may_be(Shapes::CONTAINER));
            inference.expressions.insert(expr, value.shapes.holding(inside));
            inference.anywhere = inference.anywhere | value.shapes | inside;
            let items = regions.read(value.within(Shapes::VECTOR), Side::Items).shapes | floor;
            let kinds = [Shapes::INT, Shapes::REAL, Shapes::ROUNDED];
            inference.vectors_convert |= kinds.iter().filter(|it| items.may_be(**it)).count() > 1;
        }
        inference
    }

    pub(crate) fn get(&self, expr: &Expr) -> Shapes {
        self.expressions.get(&node(expr)).copied().unwrap_or(Shapes::ALL.holding(Shapes::ALL))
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
    cells: HashMap<Cell<'a>, Value>,
    values: HashMap<Node<Expr>, Value>,
    regions: Regions,
    /// The region of each container that an expression makes.
    sites: HashMap<(Node<Expr>, usize), usize>,
    statics: HashSet<VariableId>,
    method_names: HashSet<&'a str>,
    used_as_values: HashSet<FunctionId>,
    owner: Owner,
    previous: Value,
    /// What everything is taken to hold, besides what is known to flow there.
    floor: Shapes,
}

impl<'a> Solver<'a> {
    fn new(program: &'a Program) -> Solver<'a> {
        let classes = || program.classes.values();
        Solver {
            program,
            cells: HashMap::new(),
            values: HashMap::new(),
            regions: Regions::default(),
            sites: HashMap::new(),
            statics: classes().flat_map(|it| &it.statics).map(|it| it.variable).collect(),
            method_names: classes().flat_map(|it| &it.methods).map(|it| &*it.name).collect(),
            used_as_values: HashSet::new(),
            owner: Owner::Main,
            previous: Value::default(),
            floor: Shapes::NONE,
        }
    }

    fn get(&self, expr: &Expr) -> Value {
        self.values.get(&node(expr)).copied().unwrap_or_default()
    }

    fn read(&self, cell: Cell<'a>) -> Value {
        let held = self.cells.get(&cell).copied().unwrap_or_default();
        held.reshaped(held.shapes | self.floor)
    }

    fn add(&mut self, cell: Cell<'a>, value: Value) {
        let held = self.cells.entry(cell).or_default();
        *held = self.regions.widen(*held, value);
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
            _ if self.statics.contains(&id) => Cell::Field(&variable.name),
            _ => Cell::Variable(id),
        }
    }

    fn allowed(&self, ty: &Type) -> Shapes {
        Shapes::of_type(self.program, ty) | Shapes::NULL
    }

    /// Says whether anything changed.
    fn pass(&mut self) -> bool {
        self.regions.has_changed = false;
        let program = self.program;
        self.owner = Owner::Main;
        self.block(&program.main);
        program.functions.ids().for_each(|id| self.function(id));
        for class in program.classes.values() {
            class.fields.iter().for_each(|it| self.flow(&it.start, Cell::Field(&it.name)));
            class.statics.iter().for_each(|it| self.flow(&it.start, self.cell(it.variable)));
            class.methods.iter().for_each(|it| self.method(&it.name, it.function));
        }
        self.regions.has_changed
    }

    fn flow(&mut self, expr: &'a Expr, into: Cell<'a>) {
        let value = self.expression(expr);
        self.add(into, value);
    }

    fn function(&mut self, id: FunctionId) {
        let function = &self.program.functions[id];
        self.owner = Owner::Function(id);
        let if_value = Shapes::ALL.when(self.used_as_values.contains(&id));
        for parameter in &function.parameters {
            let cell = self.cell(parameter.variable);
            let name = &self.program.variables[parameter.variable].name;
            self.add(cell, self.read(Cell::NamedArgument(name)));
            self.add(cell, self.read(Cell::DynamicArgument).within(if_value));
            parameter.default.iter().for_each(|default| self.flow(default, cell));
        }
        self.block(&function.body);
        let may_end = !matches!(function.result, Outcome::Required(_)) && !returns(&function.body);
        let result = self.through(Cell::Result(id), Shapes::NULL.when(may_end).into());
        self.add(Cell::DynamicResult, result.within(if_value));
    }

    fn method(&mut self, name: &'a str, id: FunctionId) {
        let function = &self.program.functions[id];
        let receivers = usize::from(!matches!(function.home, Home::Static(_)));
        for (position, parameter) in function.parameters.iter().skip(receivers).enumerate() {
            let passed = self.read(Cell::MethodArgument(name, position));
            self.add(self.cell(parameter.variable), passed);
        }
        self.add(Cell::MethodResult(name), self.read(Cell::Result(id)));
        if self.read(Cell::Field(name)).shapes.may_be(Shapes::FUNCTION) {
            self.use_as_value(id);
        }
    }

    fn use_as_value(&mut self, function: FunctionId) {
        self.regions.has_changed |= self.used_as_values.insert(function);
    }

    fn block(&mut self, block: &'a [Stmt]) {
        for statement in block {
            statement.each_part(|part| {
                if let Part::Expr(expr) = part {
                    self.expression(expr);
                }
            });
            match (&statement.kind, self.owner) {
                (StmtKind::Declare { variable, start }, _) => {
                    self.add(self.cell(*variable), self.get(start))
                }
                (StmtKind::Return(value), Owner::Function(id)) => {
                    let value = value.as_ref().map_or(Shapes::NULL.into(), |value| self.get(value));
                    self.add(Cell::Result(id), value);
                }
                (StmtKind::Count(count), _) => {
                    self.store(&count.counter, self.counted(count).into())
                }
                (StmtKind::ForEach(each), _) => {
                    let items = self.walked(self.get(&each.source));
                    self.store(&each.target, items);
                }
                _ => {}
            }
            statement.each_part(|part| {
                if let Part::Block(inner) = part {
                    self.block(inner);
                }
            });
        }
    }

    fn counted(&self, count: &Count) -> Shapes {
        let step = count.step.as_ref().map_or(Shapes::NONE, |step| self.get(step).shapes);
        let start = self.get(&count.from).shapes | step;
        let may_fall = step.may_be(Shapes::NEGATIVE) || count.rule.direction != Direction::OfStep;
        let may_end_below_zero =
            self.get(&count.to).shapes.may_be(Shapes::NEGATIVE | Shapes::FLOAT);
        let passes_zero = may_fall && (count.rule.follows_counter || may_end_below_zero);
        Shapes::NATURAL
            | Shapes::NEGATIVE.when(start.may_be(Shapes::NEGATIVE) || passes_zero)
            | Shapes::REAL.when(count.rule.allows_reals && start.may_be(Shapes::FLOAT))
    }

    /// What indexing a value gives.
    fn indexed(&mut self, source: Value) -> Value {
        let items = self.regions.read(source, Side::Items);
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

/// Whether a block is sure to end by returning.
fn returns(block: &[Stmt]) -> bool {
    block.last().is_some_and(|last| match &last.kind {
        StmtKind::Return(_) => true,
        StmtKind::If { arms, otherwise } => {
            arms.iter().all(|arm| returns(&arm.body)) && returns(otherwise)
        }
        _ => false,
    })
}
