//! Works out the shapes of every expression, by letting them flow through the program until they
//! settle. It says what static types leave open: null or not, negative or not, and untyped values.

use std::collections::{HashMap, HashSet};

use pseudo_ir::visit::Part;
use pseudo_ir::{
    Arguments, BinaryOp, Cast, Constant, Count, Direction, Expr, ExprKind, FunctionId, Home,
    Intrinsic, Owner, Program, Stmt, StmtKind, Type, UnaryOp, VariableId, VariableRole,
};

use super::{Node, Shapes, has_one_number_type, node};

/// After so many passes, everything is taken to hold whatever its type allows.
const MOST_PASSES: usize = 24;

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
    /// The items and keys of every container.
    Elements,
    /// Every place that is referred to.
    Referred,
    /// What is passed to functions as values.
    DynamicArgument,
    DynamicResult,
}

pub(crate) struct Inference<'a> {
    program: &'a Program,
    cells: HashMap<Cell<'a>, Shapes>,
    expressions: HashMap<Node<Expr>, Shapes>,
    statics: HashSet<VariableId>,
    method_names: HashSet<&'a str>,
    used_as_values: HashSet<FunctionId>,
    owner: Owner,
    previous: Shapes,
    has_changed: bool,
    floor: Shapes,
}

impl<'a> Inference<'a> {
    pub(crate) fn of(program: &'a Program) -> Inference<'a> {
        let classes = || program.classes.values();
        let mut inference = Inference {
            program,
            cells: HashMap::new(),
            expressions: HashMap::new(),
            statics: classes().flat_map(|it| &it.statics).map(|it| it.variable).collect(),
            method_names: classes().flat_map(|it| &it.methods).map(|it| &*it.name).collect(),
            used_as_values: HashSet::new(),
            owner: Owner::Main,
            previous: Shapes::NONE,
            has_changed: false,
            floor: Shapes::NONE,
        };
        if (0..MOST_PASSES).all(|_| inference.pass()) {
            inference.floor = Shapes::ALL;
            inference.pass();
        }
        inference
    }

    pub(crate) fn get(&self, expr: &Expr) -> Shapes {
        self.expressions.get(&node(expr)).copied().unwrap_or(Shapes::ALL)
    }

    /// The shapes, and those of whatever may be inside them.
    pub(crate) fn with_contents(&self, shapes: Shapes) -> Shapes {
        shapes | self.elements().when(shapes.may_be(Shapes::CONTAINER))
    }

    pub(crate) fn elements(&self) -> Shapes {
        self.read(Cell::Elements)
    }

    pub(crate) fn variable(&self, id: VariableId) -> Shapes {
        self.read(self.cell(id))
    }

    pub(crate) fn field_may_be_called(&self, name: &'a str) -> bool {
        self.read(Cell::Field(name)).may_be(Shapes::CALLABLE)
    }

    /// The shapes of all the program's values.
    pub(crate) fn anywhere(&self) -> Shapes {
        self.expressions.values().fold(self.elements(), |all, &it| all | it)
    }

    fn read(&self, cell: Cell<'a>) -> Shapes {
        self.cells.get(&cell).copied().unwrap_or_default() | self.floor
    }

    fn add(&mut self, cell: Cell<'a>, shapes: Shapes) {
        let held = self.cells.entry(cell).or_default();
        self.has_changed |= !shapes.is_only(*held);
        *held = *held | shapes;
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
        self.has_changed = false;
        let program = self.program;
        self.owner = Owner::Main;
        self.block(&program.main);
        program.functions.ids().for_each(|id| self.function(id));
        for class in program.classes.values() {
            for field in &class.fields {
                self.flow(&field.start, Cell::Field(&field.name));
            }
            for it in &class.statics {
                self.flow(&it.start, self.cell(it.variable));
            }
            for method in &class.methods {
                self.method(&method.name, method.function);
            }
        }
        self.has_changed
    }

    fn function(&mut self, id: FunctionId) {
        let function = &self.program.functions[id];
        self.owner = Owner::Function(id);
        let is_value = self.used_as_values.contains(&id);
        for parameter in &function.parameters {
            let cell = self.cell(parameter.variable);
            let name = &self.program.variables[parameter.variable].name;
            self.add(cell, self.read(Cell::NamedArgument(name)));
            self.add(cell, self.read(Cell::DynamicArgument).when(is_value));
            parameter.default.iter().for_each(|default| self.flow(default, cell));
        }
        self.block(&function.body);
        let is_required = matches!(function.result, pseudo_ir::Outcome::Required(_));
        self.add(Cell::Result(id), Shapes::NULL.when(!is_required && !returns(&function.body)));
        self.add(Cell::DynamicResult, self.read(Cell::Result(id)).when(is_value));
    }

    fn method(&mut self, name: &'a str, id: FunctionId) {
        let function = &self.program.functions[id];
        let receivers = usize::from(!matches!(function.home, Home::Static(_)));
        for (position, parameter) in function.parameters.iter().skip(receivers).enumerate() {
            let passed = self.read(Cell::MethodArgument(name, position));
            self.add(self.cell(parameter.variable), passed);
        }
        self.add(Cell::MethodResult(name), self.read(Cell::Result(id)));
        if self.read(Cell::Field(name)).may_be(Shapes::FUNCTION) {
            self.use_as_value(id);
        }
    }

    fn use_as_value(&mut self, function: FunctionId) {
        self.has_changed |= self.used_as_values.insert(function);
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
                    let shapes = value.as_ref().map_or(Shapes::NULL, |value| self.get(value));
                    self.add(Cell::Result(id), shapes);
                }
                (StmtKind::Count(count), _) => self.store(&count.counter, self.counted(count)),
                (StmtKind::ForEach(each), _) => {
                    self.store(&each.target, self.items(self.get(&each.source)))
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
        let step = count.step.as_ref().map_or(Shapes::NONE, |step| self.get(step));
        let start = self.get(&count.from) | step;
        let may_fall = step.may_be(Shapes::NEGATIVE) || count.rule.direction != Direction::OfStep;
        let passes_zero =
            count.rule.follows_counter || self.get(&count.to).may_be(Shapes::NEGATIVE);
        Shapes::NATURAL
            | Shapes::NEGATIVE.when(start.may_be(Shapes::NEGATIVE) || may_fall && passes_zero)
            | Shapes::REAL.when(count.rule.allows_reals && start.may_be(Shapes::FLOAT))
    }

    /// What walking or indexing a value gives.
    fn items(&self, source: Shapes) -> Shapes {
        source & Shapes::TEXT
            | Shapes::INT.when(source.may_be(Shapes::RANGE))
            | self.elements().when(source.may_be(Shapes::CONTAINER))
    }

    fn store(&mut self, place: &'a Expr, shapes: Shapes) {
        let shapes = if place.is_place() { shapes & self.allowed(&place.ty) } else { shapes };
        match &place.kind {
            ExprKind::Variable(variable) => self.add(self.cell(*variable), shapes),
            ExprKind::Field { name, .. } => self.add(Cell::Field(name), shapes),
            ExprKind::Index { target, indexes } => {
                let keys = self.union(indexes).when(self.get(target).may_be(Shapes::MAP));
                self.add(Cell::Elements, shapes | keys);
            }
            ExprKind::Tuple(targets) => {
                targets.iter().for_each(|target| self.store(target, self.items(shapes)))
            }
            _ => self.add(Cell::Referred, shapes),
        }
    }

    fn flow(&mut self, expr: &'a Expr, into: Cell<'a>) {
        let shapes = self.expression(expr);
        self.add(into, shapes);
    }

    fn union(&self, values: impl IntoIterator<Item = &'a Expr>) -> Shapes {
        values.into_iter().fold(Shapes::NONE, |all, value| all | self.get(value))
    }

    fn expression(&mut self, expr: &'a Expr) -> Shapes {
        let outer = self.previous;
        expr.each_operand(|operand| {
            let shapes = self.expression(operand);
            if matches!(expr.kind, ExprKind::Stages(_)) {
                self.previous = shapes;
            }
        });
        self.previous = outer;
        let shapes = self.result(expr) & self.allowed(&expr.ty);
        self.expressions.insert(node(expr), shapes);
        shapes
    }

    /// The shapes of an expression whose operands' shapes are known.
    fn result(&mut self, expr: &'a Expr) -> Shapes {
        use ExprKind::*;
        let program = self.program;
        match &expr.kind {
            Invalid(_) => Shapes::ALL,
            Constant(constant) => self.constant(constant),
            Variable(id) => match &program.variables[*id].role {
                VariableRole::Constant(constant) => self.constant(constant),
                VariableRole::Receiver => Shapes::OBJECT,
                _ => self.read(self.cell(*id)),
            },
            Index { target, .. } => self.items(self.get(target)),
            Field { name, .. } => {
                let is_method = self.method_names.contains(&**name);
                self.add(Cell::Field(name), Shapes::FUNCTION.when(is_method));
                self.read(Cell::Field(name))
            }
            Dereference(_) => self.read(Cell::Referred),
            Reference(place) => {
                self.add(Cell::Referred, self.get(place));
                self.store(place, self.read(Cell::Referred));
                Shapes::REFERENCE
            }
            Assign { target, value } | Overwrite { target, value } => {
                self.assign(target, value);
                self.get(value)
            }
            Update { target, op, value, .. } => {
                let new = self.get(target).combine(*op, self.get(value));
                let extends = *op == BinaryOp::Add && self.get(target).may_be(Shapes::LIST);
                self.add(Cell::Elements, self.items(self.get(value)).when(extends));
                self.store(target, new);
                self.get(target) | new
            }
            Swap(first, second) => {
                self.store(first, self.get(second));
                self.store(second, self.get(first));
                Shapes::NULL
            }
            Once { variable, value } => {
                self.add(self.cell(*variable), self.get(value));
                self.read(self.cell(*variable))
            }
            Unary { op: UnaryOp::Not, .. } | Comparisons { .. } => Shapes::BOOL,
            Unary { op: UnaryOp::Plus, operand } => self.get(operand) | self.negated(operand),
            Unary { operand, .. } => self.negated(operand),
            Binary { op, left, right } => self.get(left).combine(*op, self.get(right)),
            Logical { left, right, .. } => self.get(left) | self.get(right),
            Conditional { then, otherwise, .. } => self.get(then) | self.get(otherwise),
            Cast { how, value } => self.cast(*how, self.get(value), &expr.ty),
            Stages(stages) => self.union(stages.last()),
            Previous => self.previous,
            Template(_) => Shapes::TEXT,
            List(items) => self.container(Shapes::LIST, items),
            Tuple(items) => self.container(Shapes::TUPLE, items),
            Set(items) => self.container(Shapes::SET, items),
            Map(entries) => self.container(Shapes::MAP, entries.iter().flat_map(|(k, v)| [k, v])),
            Array(array) => {
                self.add(Cell::Elements, Shapes::LIST.when(array.bounds.len() > 1));
                let is_full = super::arrays::is_full(program, array);
                let fill = [&array.fill].into_iter().filter(|_| !is_full);
                self.container(Shapes::LIST, array.items.iter().chain(fill))
            }
            Call { function, arguments } => {
                self.bind(*function, 0, arguments);
                self.read(Cell::Result(*function))
            }
            New { constructor, arguments, .. } => {
                constructor.iter().for_each(|&function| self.bind(function, 1, arguments));
                Shapes::OBJECT
            }
            CallMethod { receiver, name, arguments } => self.dispatch(receiver, name, arguments),
            CallValue { arguments, .. } => self.call_value(self.union(arguments.values())),
            Intrinsic { intrinsic, arguments } => {
                let mut values = arguments.values();
                let (first, rest) = (self.union(values.next()), self.union(values));
                self.intrinsic(*intrinsic, first, rest)
            }
            Closure { function, bound } => {
                self.use_as_value(*function);
                bound.iter().for_each(|(id, value)| self.add(self.cell(*id), self.get(value)));
                Shapes::FUNCTION
            }
            Class(class) => {
                program.classes[*class].constructor.iter().for_each(|&it| self.use_as_value(it));
                self.add(Cell::DynamicResult, Shapes::OBJECT);
                Shapes::CLASS
            }
        }
    }

    fn assign(&mut self, target: &'a Expr, value: &'a Expr) {
        match (&target.kind, &value.kind) {
            (ExprKind::Tuple(targets), ExprKind::Tuple(values)) => {
                targets.iter().zip(values).for_each(|(target, value)| self.assign(target, value))
            }
            _ => self.store(target, self.get(value)),
        }
    }

    fn constant(&mut self, constant: &Constant) -> Shapes {
        let passed = self.read(Cell::DynamicArgument);
        let gives = match constant {
            Constant::Intrinsic(intrinsic) => self.intrinsic(*intrinsic, passed, passed),
            Constant::Kind(kind) => {
                self.add(Cell::Elements, self.items(passed));
                Shapes::of_kind(*kind)
            }
            _ => Shapes::NONE,
        };
        self.add(Cell::DynamicResult, gives);
        Shapes::of_constant(self.program, constant)
    }

    fn negated(&self, operand: &Expr) -> Shapes {
        Shapes::NATURAL.combine(BinaryOp::Subtract, self.get(operand))
    }

    fn cast(&mut self, how: Cast, value: Shapes, ty: &Type) -> Shapes {
        let wanted = Shapes::of_type(self.program, ty);
        match (how, ty) {
            (Cast::Parse, Type::Any) => Shapes::INT | Shapes::REAL | Shapes::TEXT,
            (Cast::Parse, Type::Number) => Shapes::INT | Shapes::REAL,
            (Cast::Parse, _) => wanted,
            _ if value.is(wanted) => value,
            (Cast::Fit, _) => value | Shapes::REAL,
            _ => wanted | value & Shapes::NULL,
        }
    }

    fn container(&mut self, shape: Shapes, items: impl IntoIterator<Item = &'a Expr>) -> Shapes {
        self.add(Cell::Elements, self.union(items));
        shape
    }

    fn bind(&mut self, function: FunctionId, implied: usize, arguments: &'a Arguments) {
        let parameters = self.program.functions[function].parameters.iter().skip(implied);
        for (parameter, argument) in parameters.zip(&arguments.positional) {
            self.add(self.cell(parameter.variable), self.get(argument));
        }
        self.bind_named(arguments);
    }

    fn bind_named(&mut self, arguments: &'a Arguments) {
        for (name, argument) in &arguments.named {
            self.add(Cell::NamedArgument(name), self.get(argument));
        }
    }

    fn call_value(&mut self, arguments: Shapes) -> Shapes {
        self.add(Cell::DynamicArgument, arguments);
        self.read(Cell::DynamicResult)
    }

    fn dispatch(&mut self, receiver: &Expr, name: &'a str, arguments: &'a Arguments) -> Shapes {
        let (receiver, passed) = (self.get(receiver), self.union(arguments.values()));
        let mut result = Shapes::NONE;
        if receiver.may_be(Shapes::OBJECT | Shapes::CLASS) {
            // Through a class, the first argument may be the receiver.
            let shifts = 0..=usize::from(receiver.may_be(Shapes::CLASS));
            for (position, argument) in arguments.positional.iter().enumerate() {
                for position in shifts.clone().filter_map(|shift| position.checked_sub(shift)) {
                    self.add(Cell::MethodArgument(name, position), self.get(argument));
                }
            }
            self.bind_named(arguments);
            result = self.read(Cell::MethodResult(name));
            if self.read(Cell::Field(name)).may_be(Shapes::CALLABLE) {
                result = result | self.call_value(passed);
            }
        }
        for method in self.program.conventions.methods {
            let own = receiver & Shapes::of_kind(method.receiver);
            if method.name == name && own != Shapes::NONE {
                result = result | self.intrinsic(method.intrinsic, own, passed);
            }
        }
        result
    }

    /// The result, from the shapes of the first argument and of all the others.
    fn intrinsic(&mut self, intrinsic: Intrinsic, first: Shapes, rest: Shapes) -> Shapes {
        use Intrinsic::*;
        let all = first | rest;
        let items = self.items(all);
        let calls = matches!(intrinsic, Map | Filter | Sorted | Sort | Min | Max);
        let called = if calls { self.call_value(items | all) } else { Shapes::NONE };
        let numbers = Shapes::INT | Shapes::REAL;
        let (result, stored) = match intrinsic {
            Append | Insert | Add => (Shapes::NULL, rest),
            Extend | ReplaceSlice | UpdateMap => (Shapes::NULL, items | self.items(items)),
            SetDefault => (items | rest | Shapes::NULL, rest | Shapes::NULL),
            Filled => (Shapes::LIST, rest),
            Split | SplitLines | Arguments => (Shapes::LIST, Shapes::TEXT),
            WholeNumbers => (Shapes::LIST, numbers - Shapes::REAL.when(self.has_one_number())),
            ToList | Sorted | Reversed | Filter | Keys | Values | KeyList | ValueList => {
                (Shapes::LIST, items)
            }
            Enumerate | Zip | Items => (Shapes::LIST, items | Shapes::TUPLE | Shapes::INT),
            Map => (Shapes::LIST, called),
            ToTuple => (Shapes::TUPLE, items),
            DivMod => (Shapes::TUPLE, numbers),
            ToMap => (Shapes::MAP, self.items(items) | all | Shapes::TEXT),
            ToSet | Union | Intersection | Difference => (Shapes::SET, items),
            ToVector => {
                let kinds = Shapes::FLOAT.when(rest.may_be(Shapes::KIND));
                (Shapes::VECTOR, items | kinds)
            }
            ConvertLike => (rest | Shapes::INT.when(rest.may_be(Shapes::INT)), Shapes::NONE),
            _ => (self.computed(intrinsic, first, rest), Shapes::NONE),
        };
        self.add(Cell::Elements, stored);
        result
    }

    fn has_one_number(&self) -> bool {
        has_one_number_type(self.program)
    }

    /// The result of an intrinsic that puts nothing new into a container.
    fn computed(&self, intrinsic: Intrinsic, first: Shapes, rest: Shapes) -> Shapes {
        use Intrinsic::*;
        let items = self.items(first);
        let numbers = Shapes::INT | Shapes::REAL;
        let sign = |of: Shapes| if of.is(Shapes::NATURAL) { Shapes::NATURAL } else { Shapes::INT };
        match intrinsic {
            Input | ToText | Represent | Format | NumberToText | Binary | Octal | Hexadecimal
            | Substring | Left | Right | WithCharacter | CharacterOf | Upper | Lower | Title
            | Capitalize | Strip | StripStart | StripEnd | JoinWith | Replace | Center | PadEnd
            | PadStart | ZeroFill | FillTemplate | ReadFileLine => Shapes::TEXT,
            IsNumeral | ToBool | IsInstance | StartsWith | EndsWith | IsDigit | IsAlpha
            | IsAlphanumeric | IsSpace | IsUpper | IsLower | Any | All | IsSubset | IsSuperset
            | AtEndOfFile => Shapes::BOOL,
            Length | CodeOf | IndexOf | Count | Day | Month | Year | Weekday => Shapes::NATURAL,
            ToInt | FloorToInt | ExactInt | RandomInt => sign(first),
            Find | FindLast => Shapes::INT,
            Floor if self.has_one_number() => sign(first),
            Floor | Round | Pow | TextToNumber => numbers,
            ToReal if self.has_one_number() && first.is(Shapes::INT) => first,
            Abs => Shapes::NATURAL.combine(BinaryOp::Add, first) - Shapes::NEGATIVE,
            ToReal | RoundHalfAway | SquareRoot | Root | Sin | Cos | Tan | SinDegrees
            | CosDegrees | TanDegrees | Random => Shapes::REAL,
            ToFigures => Shapes::ROUNDED,
            MakeDate | Today => Shapes::DATE,
            Range => Shapes::RANGE,
            TypeOf => Shapes::KIND | Shapes::CLASS.when(first.may_be(Shapes::OBJECT)),
            CopyValue | DeepCopy | ShallowCopy | Slice | InclusiveSlice => first,
            Min | Max if rest == Shapes::NONE => items,
            Min | Max => items | first | (rest - Shapes::FUNCTION),
            Sum => Shapes::NATURAL.combine(BinaryOp::Add, items | rest) | Shapes::NATURAL,
            Pop => items | rest,
            Get => items | rest | Shapes::NULL,
            GetRecord => rest | Shapes::INT.when(rest.may_be(Shapes::INT)),
            _ => Shapes::NULL,
        }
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
