//! The transfer functions: the value of each kind of expression, and where its operands flow.

use pseudo_ir::{
    Arguments, BinaryOp, Cast, Constant, Expr, ExprKind, FunctionId, Intrinsic, Kind, NewArray,
    Type, UnaryOp, VariableRole,
};

use super::Shapes;
use super::regions::{Side, Value};
use super::solver::{Cell, Solver};

impl<'a> Solver<'a> {
    pub(super) fn expression(&mut self, expr: &'a Expr) -> Value {
        self.work += 1;
        let outer = self.previous;
        expr.each_operand(|operand| {
            let value = self.expression(operand);
            if matches!(expr.kind, ExprKind::Stages(_)) {
                self.previous = value;
            }
        });
        self.previous = outer;
        let (built_in, special) = (self.result(expr), self.special_result(expr));
        let mut value = self.regions.join(built_in, special).within(self.allowed(&expr.ty));
        // Code that nothing calls has no values, but what it stores still has its declared type.
        if value.shapes == Shapes::NONE && !self.tracks_heap() && !expr.ty.is_open() {
            value = self.numbers.shapes_of(&expr.ty).into();
        }
        if let Type::Instance(class) = expr.ty {
            value.class = value.class.or(value.shapes.may_be(Shapes::OBJECT).then_some(class));
        }
        self.values.insert(expr.id, value);
        value
    }

    /// The result of an operation if an object among its operands overloads it.
    fn special_result(&mut self, expr: &'a Expr) -> Value {
        use ExprKind::*;
        let is_operation = matches!(
            expr.kind,
            Unary { .. }
                | Binary { .. }
                | Comparisons { .. }
                | Update { .. }
                | Index { .. }
                | Intrinsic { .. }
                | CallMethod { .. }
        );
        // With the heap tracked, the operands of any operation must reach the overloads.
        if !self.has_specials || !is_operation || !self.tracks_heap() && has_fixed_result(expr) {
            return Value::default();
        }
        let mut operands = Vec::new();
        expr.each_operand(|operand| operands.push(self.get(operand)));
        if self.tracks_heap() {
            for position in 0..operands.len() {
                operands.push(self.iterated(operands[position]));
            }
        }
        if !operands.iter().any(|&operand| self.may_be_special(operand)) {
            return Value::default();
        }
        operands.into_iter().for_each(|operand| self.add(Cell::DynamicArgument, operand));
        let result = self.read(Cell::DynamicResult).within(Shapes::ALL.when(expr.ty.is_open()));
        if let Update { target, .. } = &expr.kind {
            self.store(target, result);
        }
        result
    }

    fn each(&self, exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<Value> {
        exprs.into_iter().map(|expr| self.get(expr)).collect()
    }

    /// The value of an expression, once those of its operands are known.
    fn result(&mut self, expr: &'a Expr) -> Value {
        use ExprKind::*;
        let program = self.program;
        match &expr.kind {
            Invalid(_) => Shapes::ALL.into(),
            Constant(constant) => self.constant(expr, constant),
            Variable(id) => match &program.variables[*id].role {
                VariableRole::Constant(constant) => self.constant(expr, constant),
                VariableRole::Receiver => Shapes::OBJECT.into(),
                _ => self.read(self.cell(*id)),
            },
            Index { target, indexes } => {
                indexes.iter().fold(self.get(target), |row, _| self.indexed(row))
            }
            Field { name, .. } => {
                let is_method = self.method_names.contains(&**name);
                self.add_and_read(Cell::Field(name), Shapes::FUNCTION.when(is_method).into())
            }
            Dereference(_) => self.read(Cell::Referred),
            Reference(place) => {
                let referred = self.add_and_read(Cell::Referred, self.get(place));
                self.store(place, referred);
                Shapes::REFERENCE.into()
            }
            Assign { target, value } => self.assign(target, value),
            Overwrite { target, value } => {
                self.regions.join(self.get(target), self.get(value));
                self.assign(target, value)
            }
            Update { target, op, value, .. } => {
                let new = self.operate(*op, target, value);
                if *op == BinaryOp::Add && program.conventions.sequences.update_in_place {
                    let items = self.iterated(self.get(value));
                    self.regions.put(self.get(target), Side::Items, items);
                }
                self.store(target, new);
                self.regions.join(self.get(target), new)
            }
            Swap(first, second) => {
                self.store(first, self.get(second));
                self.store(second, self.get(first));
                Shapes::NULL.into()
            }
            Once { variable, value } => self.add_and_read(self.cell(*variable), self.get(value)),
            Unary { op: UnaryOp::Not, .. } | Comparisons { .. } => Shapes::BOOL.into(),
            Unary { op, operand } => {
                let like = if *op == UnaryOp::Negate { BinaryOp::Subtract } else { BinaryOp::Add };
                let number = self.get(operand).shapes & (Shapes::NUMBER | Shapes::BOOL);
                Shapes::NATURAL.combine(like, number).into()
            }
            Binary { op, left, right } => self.operate(*op, left, right),
            Logical { left: first, right: second, .. }
            | Conditional { then: first, otherwise: second, .. } => {
                self.regions.join(self.get(first), self.get(second))
            }
            Cast { how, value } => self.cast(*how, self.get(value), &expr.ty),
            Stages(stages) => stages.last().map(|last| self.get(last)).unwrap_or_default(),
            Previous => self.previous,
            Template(_) => Shapes::TEXT.into(),
            List(items) => self.container(expr, 0, Shapes::LIST, self.each(items)),
            Tuple(items) => self.container(expr, 0, Shapes::TUPLE, self.each(items)),
            Set(items) => self.container(expr, 0, Shapes::SET, self.each(items)),
            Map(entries) => {
                let map =
                    self.container(expr, 0, Shapes::MAP, self.each(entries.iter().map(|it| &it.1)));
                entries
                    .iter()
                    .for_each(|(key, _)| self.regions.put(map, Side::Keys, self.get(key)));
                map
            }
            Array(array) => self.array(expr, array),
            Call { function, arguments } => {
                self.bind(*function, 0, arguments);
                self.read(Cell::Result(*function))
            }
            New { class, constructor, arguments } => {
                constructor.iter().for_each(|&function| self.bind(function, 1, arguments));
                Value { class: Some(*class), ..Shapes::OBJECT.into() }
            }
            CallMethod { receiver, name, arguments } => {
                self.dispatch(expr, receiver, name, arguments)
            }
            CallValue { arguments, .. } => self.call_value(arguments),
            Intrinsic { intrinsic, arguments } => {
                self.intrinsic(expr, *intrinsic, &self.each(arguments.values()))
            }
            Closure { function, bound } => {
                self.use_as_value(*function);
                bound.iter().for_each(|(id, value)| self.add(self.cell(*id), self.get(value)));
                Shapes::FUNCTION.into()
            }
            Class(class) => {
                program.classes[*class].constructor.iter().for_each(|&it| self.use_as_value(it));
                self.add(Cell::DynamicResult, Shapes::OBJECT.into());
                Shapes::CLASS.into()
            }
        }
    }

    fn assign(&mut self, target: &'a Expr, value: &'a Expr) -> Value {
        match (&target.kind, &value.kind) {
            (ExprKind::Tuple(targets), ExprKind::Tuple(values)) => {
                for (target, value) in targets.iter().zip(values) {
                    self.assign(target, value);
                }
            }
            _ => self.store(target, self.get(value)),
        }
        self.get(value)
    }

    fn operate(&mut self, op: BinaryOp, left: &Expr, right: &Expr) -> Value {
        if self.numbers.takes_real_power(op, right) {
            return Shapes::REAL.into();
        }
        let (mut left, mut right) = (self.get(left), self.get(right));
        if !self.tracks_heap() {
            // An untracked operand may be anything, yet `items[0] * 2.0` is a real or else fails.
            let sequences = self.program.conventions.sequences;
            left = left.within(right.shapes.compatible(op, sequences));
            right = right.within(left.shapes.compatible(op, sequences));
        }
        let shapes = left.shapes.combine(op, right.shapes);
        self.regions.join(left.reshaped(shapes), right.reshaped(shapes))
    }

    fn array(&mut self, site: &Expr, array: &'a NewArray) -> Value {
        let fill = [&array.fill].into_iter().filter(|_| !self.numbers.is_full(self.program, array));
        let row = self.container(site, 0, Shapes::LIST, self.each(array.items.iter().chain(fill)));
        (1..array.bounds.len())
            .fold(row, |row, level| self.container(site, level, Shapes::LIST, [row]))
    }

    /// A built-in function or type that is used as a value may be called with anything that is.
    fn constant(&mut self, site: &Expr, constant: &Constant) -> Value {
        let called = match constant {
            Constant::Intrinsic(intrinsic) => Some(*intrinsic),
            Constant::Kind(Kind::List) => Some(Intrinsic::ToList),
            Constant::Kind(Kind::Tuple) => Some(Intrinsic::ToTuple),
            Constant::Kind(Kind::Set) => Some(Intrinsic::ToSet),
            Constant::Kind(Kind::Map) => Some(Intrinsic::ToMap),
            _ => None,
        };
        let gives = match (called, constant) {
            (Some(intrinsic), _) => {
                let argument = self.read(Cell::DynamicArgument);
                self.intrinsic(site, intrinsic, &[argument; 3])
            }
            (_, Constant::Kind(kind)) => Shapes::of_kind(*kind).into(),
            _ => return self.numbers.shapes_of_constant(constant).into(),
        };
        self.add(Cell::DynamicResult, gives);
        self.numbers.shapes_of_constant(constant).into()
    }

    fn cast(&self, how: Cast, value: Value, ty: &Type) -> Value {
        let wanted = self.numbers.shapes_of(ty);
        value.reshaped(match (how, ty) {
            (Cast::Parse, Type::Any) => Shapes::INT | Shapes::REAL | Shapes::TEXT,
            (Cast::Parse, Type::Number) => Shapes::INT | Shapes::REAL,
            (Cast::Parse, _) | (Cast::Convert | Cast::ConvertText, Type::Bool) => wanted,
            _ if value.shapes.is(wanted) => value.shapes,
            (Cast::Widen | Cast::Exact | Cast::NotLikeNumber, _) => value.shapes,
            (Cast::Fit, _) => value.shapes | Shapes::REAL,
            _ => wanted | value.shapes & Shapes::NULL,
        })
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

    fn call_value(&mut self, arguments: &'a Arguments) -> Value {
        arguments.values().for_each(|it| self.add(Cell::DynamicArgument, self.get(it)));
        self.read(Cell::DynamicResult)
    }

    fn dispatch(
        &mut self,
        site: &Expr,
        receiver: &Expr,
        name: &'a str,
        arguments: &'a Arguments,
    ) -> Value {
        let receiver = self.get(receiver);
        let mut results = vec![self.untracked.when(receiver.shapes.may_be(Shapes::KIND)).into()];
        if receiver.shapes.may_be(Shapes::OBJECT | Shapes::CLASS) {
            // Through a class, the first argument may be the receiver.
            let shifts = 0..=usize::from(receiver.shapes.may_be(Shapes::CLASS));
            for (position, argument) in arguments.positional.iter().enumerate() {
                for position in shifts.clone().filter_map(|shift| position.checked_sub(shift)) {
                    self.add(Cell::MethodArgument(name, position), self.get(argument));
                }
            }
            self.bind_named(arguments);
            results.push(self.read(Cell::MethodResult(name)));
            if self.read(Cell::Field(name)).shapes.may_be(Shapes::CALLABLE) {
                results.push(self.call_value(arguments));
            }
        }
        for method in self.program.conventions.methods.iter().filter(|it| it.name == name) {
            let own = receiver.within(Shapes::of_kind(method.receiver));
            if own.shapes != Shapes::NONE {
                let values: Vec<_> =
                    [own].into_iter().chain(self.each(arguments.values())).collect();
                results.push(self.intrinsic(site, method.intrinsic, &values));
            }
        }
        self.join_all(results)
    }
}

/// Whether an operation's result has its usual type, whatever an overload of it returns.
fn has_fixed_result(operation: &Expr) -> bool {
    use Intrinsic::{Abs, DivMod, Iterate, Pow, Reversed, Round};
    match operation.kind {
        ExprKind::Intrinsic { intrinsic, .. } => {
            !matches!(intrinsic, Abs | Round | Pow | DivMod | Iterate | Reversed)
        }
        ExprKind::Unary { op, .. } => op == UnaryOp::Not,
        ExprKind::Comparisons { .. } | ExprKind::CallMethod { .. } => true,
        _ => false,
    }
}
