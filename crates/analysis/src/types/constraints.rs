//! The constraints: each way in which values flow from one place in the program to another.

use pseudo_ir::visit::{self, Part};
use pseudo_ir::{
    Count, Direction, Expr, FunctionId, Home, Method, Owner, ReturnType, Stmt, StmtKind,
};

use super::Shapes;
use super::solver::{Cell, Solver};
use crate::control_flow::can_complete;

#[derive(Clone, Copy)]
pub(super) enum Constraint<'a> {
    /// A statement, without the blocks inside it.
    Statement(Owner, &'a Stmt),
    /// A parameter's default, or the initial value of a field.
    InitialValue(&'a Expr, Cell<'a>),
    Link {
        from: Cell<'a>,
        into: Cell<'a>,
    },
    /// A link that holds only if the function is used as a value.
    DynamicLink {
        function: FunctionId,
        from: Cell<'a>,
        into: Cell<'a>,
    },
    /// A method is used as a value if a field of its name is read.
    Method(&'a Method),
}

impl<'a> Solver<'a> {
    pub(super) fn constraints(&mut self) -> Vec<Constraint<'a>> {
        let program = self.program;
        let mut constraints = Vec::new();
        add_statements(&mut constraints, Owner::Main, &program.main);
        program.functions.ids().for_each(|id| self.add_function(&mut constraints, id));
        for class in program.classes.values() {
            let fields = class.fields.iter().map(|it| (&it.initial_value, Cell::Field(&it.name)));
            let statics =
                class.statics.iter().map(|it| (&it.initial_value, self.cell(it.variable)));
            constraints.extend(
                fields.chain(statics).map(|(start, into)| Constraint::InitialValue(start, into)),
            );
            for &(_, function) in &class.specials {
                self.use_as_value(function);
                self.add(Cell::DynamicArgument, (Shapes::OBJECT | Shapes::INT).into());
            }
            class.methods.iter().for_each(|method| self.add_method(&mut constraints, method));
        }
        constraints
    }

    fn add_function(&mut self, constraints: &mut Vec<Constraint<'a>>, id: FunctionId) {
        let function = &self.program.functions[id];
        for parameter in &function.parameters {
            let into = self.cell(parameter.variable);
            let name = &self.program.variables[parameter.variable].name;
            constraints.push(Constraint::Link { from: Cell::NamedArgument(name), into });
            constraints.push(Constraint::DynamicLink {
                function: id,
                from: Cell::DynamicArgument,
                into,
            });
            constraints.extend(
                parameter.default.iter().map(|default| Constraint::InitialValue(default, into)),
            );
        }
        add_statements(constraints, Owner::Function(id), &function.body);
        // Methods and constructors are also reached through objects and classes in the heap.
        if !self.tracks_heap() && function.home != Home::TopLevel {
            self.use_as_value(id);
        }
        let result = Cell::Result(id);
        constraints.push(Constraint::DynamicLink {
            function: id,
            from: result,
            into: Cell::DynamicResult,
        });
        let may_end =
            !matches!(function.result, ReturnType::Required(_)) && can_complete(&function.body);
        self.add(result, Shapes::NULL.when(may_end).into());
    }

    fn add_method(&self, constraints: &mut Vec<Constraint<'a>>, method: &'a Method) {
        let (name, function) = (&*method.name, &self.program.functions[method.function]);
        let receivers = usize::from(!matches!(function.home, Home::Static(_)));
        for (position, parameter) in function.parameters.iter().skip(receivers).enumerate() {
            let from = Cell::MethodArgument(name, position);
            constraints.push(Constraint::Link { from, into: self.cell(parameter.variable) });
        }
        let from = Cell::Result(method.function);
        constraints.extend([
            Constraint::Link { from, into: Cell::MethodResult(name) },
            Constraint::Method(method),
        ]);
    }

    pub(super) fn run(&mut self, constraint: Constraint<'a>) {
        self.work += 1;
        match constraint {
            Constraint::Statement(owner, statement) => self.statement(owner, statement),
            Constraint::InitialValue(start, into) => {
                let value = self.expression(start);
                self.add(into, value);
            }
            Constraint::Link { from, into } => self.link(from, into),
            Constraint::DynamicLink { function, from, into } => {
                if self.read(Cell::AsValue(function)).shapes.may_be(Shapes::FUNCTION) {
                    self.link(from, into);
                }
            }
            Constraint::Method(method) => {
                if self.read(Cell::Field(&method.name)).shapes.may_be(Shapes::FUNCTION) {
                    self.use_as_value(method.function);
                }
            }
        }
    }

    fn link(&mut self, from: Cell<'a>, into: Cell<'a>) {
        let value = self.read(from);
        self.add(into, value);
    }

    fn statement(&mut self, owner: Owner, statement: &'a Stmt) {
        statement.each_part(|part| {
            if let Part::Expr(expr) = part {
                self.expression(expr);
            }
        });
        match (&statement.kind, owner) {
            (StmtKind::Declare { variable, initial_value: start }, _) => {
                self.add(self.cell(*variable), self.get(start))
            }
            (StmtKind::Return(value), Owner::Function(id)) => {
                let value = value.as_ref().map_or(Shapes::NULL.into(), |value| self.get(value));
                self.add(Cell::Result(id), value);
            }
            (StmtKind::Count(count), _) => {
                self.store(&count.counter, self.counter_shapes(count).into())
            }
            (StmtKind::ForEach(each), _) => {
                let items = self.iterated(self.get(&each.source));
                self.store(&each.target, items);
            }
            _ => {}
        }
    }

    fn counter_shapes(&self, count: &Count) -> Shapes {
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
}

fn add_statements<'a>(constraints: &mut Vec<Constraint<'a>>, owner: Owner, block: &'a [Stmt]) {
    visit::statements(block, &mut |statement| {
        constraints.push(Constraint::Statement(owner, statement))
    });
}
