//! Expressions, into registers.

use pseudo_analysis::constants;
use pseudo_ir::{
    BinaryOp, Cast, Constant, Expr, ExprKind, Intrinsic, Kind, LogicalOp, NewArray, Piece, Truth,
    Type, UnaryOp,
};

use super::emit::Compiler;
use crate::bytecode::{ArrayShape, FastCast, Instruction, Operation, Reg, Storage, Window};
use crate::value::Value;

/// Unlike `==`, this tells 0.0 from -0.0.
pub(super) fn is_same_constant(one: &Constant, other: &Constant) -> bool {
    match (one, other) {
        (Constant::Real(one), Constant::Real(other)) => one.to_bits() == other.to_bits(),
        _ => one == other,
    }
}

impl Compiler<'_> {
    /// An expression's value, if it is a compile-time constant.
    pub(super) fn constant(&self, expr: &Expr) -> Option<Constant> {
        constants::literal(self.unit.program, expr)
    }

    /// The right operand, if the operator has an instruction that holds it.
    pub(super) fn immediate(&self, op: BinaryOp, left: &Expr, right: &Expr) -> Option<i32> {
        use BinaryOp::*;
        let Constant::Int(number) = self.constant(right)? else { return None };
        let has_instruction = match op {
            Add | Subtract | Multiply | Equal | NotEqual => true,
            FloorRemainder | TruncateRemainder => number > 0,
            _ => op.is_ordering(),
        };
        i32::try_from(number).ok().filter(|_| has_instruction && left.ty != Type::Real)
    }

    /// A register that holds the value. It may be a variable's own, so it must not be written.
    pub(super) fn operand(&mut self, expr: &Expr) -> Reg {
        if let Some(constant) = self.constant(expr) {
            if let Some(&(_, register)) =
                self.frame.hoisted.iter().find(|(hoisted, _)| is_same_constant(hoisted, &constant))
            {
                return register;
            }
        } else if let ExprKind::Variable(variable) = expr.kind
            && let Storage::Register(register) = self.storage(variable)
            && !self.is_probed(expr)
        {
            let place = self.place(expr, &[]);
            self.observe_read(&place);
            self.check_set(variable, register, expr);
            self.assert_type(register, &expr.ty, expr.span);
            return register;
        } else if let (ExprKind::Previous, Some(previous)) = (&expr.kind, self.frame.previous) {
            return previous;
        }
        let to = self.temporary();
        self.evaluate(expr, to);
        to
    }

    /// As [`Compiler::operand`], for a value that must last while these others are evaluated.
    pub(super) fn operand_before<'e>(
        &mut self,
        expr: &Expr,
        later: impl IntoIterator<Item = &'e Expr>,
    ) -> Reg {
        let ExprKind::Variable(variable) = expr.kind else { return self.operand(expr) };
        let calls_reach_it = self.frame.is_main || self.unit.sharing.is_referenced(variable);
        let mut may_change_it = |part: &Expr| match part.kind {
            ExprKind::Assign { .. } | ExprKind::Update { .. } | ExprKind::Swap(..) => true,
            ExprKind::Call { .. }
            | ExprKind::CallMethod { .. }
            | ExprKind::CallValue { .. }
            | ExprKind::New { .. } => calls_reach_it,
            ExprKind::Intrinsic { intrinsic: Intrinsic::Length, .. } => {
                calls_reach_it && self.may_be_special(part)
            }
            // These may call a function, print an object or advance an iterator.
            ExprKind::Intrinsic { .. }
            | ExprKind::Template(_)
            | ExprKind::Binary { op: BinaryOp::In | BinaryOp::NotIn, .. } => {
                calls_reach_it && self.unit.sharing.has_callbacks && !has_scalar_operands(part)
            }
            ExprKind::Binary { op: BinaryOp::FloorRemainder, .. } if !part.ty.is_number() => {
                calls_reach_it && self.unit.sharing.has_callbacks
            }
            _ => calls_reach_it && self.may_be_special(part),
        };
        if !later.into_iter().any(|other| other.any(&mut may_change_it)) {
            return self.operand(expr);
        }
        let to = self.temporary();
        self.evaluate(expr, to);
        to
    }

    /// Whether an operand may be, or may hold, an object whose class takes over the operation.
    fn may_be_special(&self, operation: &Expr) -> bool {
        self.image.has_specials
            && !matches!(operation.kind, ExprKind::Field { .. })
            && !has_scalar_operands(operation)
    }

    /// Values in new registers, in a row. Those that are arguments are copied if they must be.
    pub(super) fn window<'e>(&mut self, values: impl IntoIterator<Item = &'e Expr>) -> Window {
        let mut window = self.temporaries(0);
        for value in values {
            let to = self.temporary();
            self.evaluate(value, to);
            if self.unit.copies.by_caller(value) {
                self.emit_for(Self::copy_of_value(to), value);
            }
            window.count += 1;
        }
        window
    }

    /// Replaces an array or a record by a copy of it.
    pub(super) fn copy_of_value(to: Reg) -> Instruction {
        Instruction::CallIntrinsic1 { intrinsic: Intrinsic::CopyValue, to, argument: to }
    }

    /// Evaluates an expression whose value is not wanted.
    pub(super) fn effect(&mut self, expr: &Expr) {
        self.scoped(|compiler| {
            if compiler.change(expr, false).is_none() {
                compiler.operand(expr);
            }
        });
    }

    /// Leaves the value in `to`. A variable's register is written only once nothing else can fail or read it.
    pub(super) fn evaluate(&mut self, expr: &Expr, to: Reg) {
        match self.constant(expr) {
            Some(constant) => self.load_constant(to, &constant),
            None => self.scoped(|compiler| compiler.compute(expr, to)),
        }
        self.assert_type(to, &expr.ty, expr.span);
        // A place has been reported, with its name, as it was loaded.
        if !expr.is_place() {
            self.observe_value(expr, to);
        }
    }

    fn compute(&mut self, expr: &Expr, to: Reg) {
        use ExprKind::*;
        match &expr.kind {
            Invalid(_) => self.load_value(to, Value::Null),
            Constant(constant) => self.load_constant(to, constant),
            Variable(_) | Index { .. } | Field { .. } | Dereference(_) => {
                let place = self.place(expr, &[]);
                self.observe_read(&place);
                self.load(&place, to);
            }
            Reference(place) => self.reference(place, to),
            Assign { .. } | Overwrite { .. } | Update { .. } | Swap(..) => {
                let value = self.change(expr, true);
                self.copy(to, value.unwrap_or(to));
            }
            Once { variable, value } => self.once(*variable, value, expr, to),
            Previous => self.copy(to, self.frame.previous.unwrap_or(to)),
            Stages(stages) => self.stages(stages, to),

            Unary { op: UnaryOp::Not, .. } | Comparisons { .. } => self.truth(expr, to),
            Unary { op, operand } => {
                let operand = self.operand(operand);
                self.emit_for(Instruction::Unary { op: *op, to, operand }, expr);
            }
            Binary { op, .. }
                if (op.is_ordering() || matches!(op, BinaryOp::Equal | BinaryOp::NotEqual))
                    && !self.may_be_special(expr) =>
            {
                self.truth(expr, to)
            }
            Binary { op, left, right } => {
                let first = self.operand_before(left.unwidened(), [&**right]);
                let instruction = self.arithmetic(
                    Operation { op: *op, updates: false },
                    to,
                    (first, left),
                    right,
                );
                self.emit_for(instruction, expr);
            }
            Logical { .. } if self.image.conventions.truth == Truth::BooleansOnly => {
                self.truth(expr, to)
            }
            Logical { op, left, right } => {
                let (result, end) = (self.scratch_for(to), self.label());
                self.evaluate(left, result);
                self.emit_for(
                    Instruction::JumpIf {
                        when: *op == LogicalOp::Or,
                        condition: result,
                        target: end.into(),
                    },
                    expr,
                );
                self.maybe(|compiler| compiler.evaluate(right, result));
                self.bind(end);
                self.copy(to, result);
            }
            Conditional { condition, then, otherwise } => {
                let (second, end) = (self.label(), self.label());
                self.branch(condition, false, second);
                self.maybe(|compiler| compiler.evaluate(then, to));
                self.jump(end);
                self.bind(second);
                self.maybe(|compiler| compiler.evaluate(otherwise, to));
                self.bind(end);
            }
            Cast { how, value } => {
                let from = self.operand(value);
                let ty = self.image.code.types.add(self.unit.links.ty(&expr.ty));
                self.emit_for(
                    Instruction::Cast { how: *how, fast: fast_cast(*how, &expr.ty), to, from, ty },
                    expr,
                );
            }

            Template(pieces) => self.template(pieces, expr, to),
            List(items) | Tuple(items) => {
                let items = self.window(items);
                self.emit_for(
                    Instruction::MakeList { is_tuple: matches!(expr.kind, Tuple(_)), to, items },
                    expr,
                );
            }
            Set(items) => {
                let items = self.window(items);
                self.emit_for(Instruction::MakeSet { to, items }, expr);
            }
            Map(entries) => {
                let parts = self.window(entries.iter().flat_map(|(key, value)| [key, value]));
                let ty = self.image.code.types.add(self.unit.links.ty(&expr.ty));
                self.emit_for(Instruction::MakeMap { ty, parts }, expr);
                self.copy(to, parts.first);
            }
            Array(array) => self.array(array, expr, to),

            Call { function, arguments } => self.call(*function, None, arguments, expr, to),
            CallMethod { receiver, name, arguments } => {
                self.call_method(receiver, name, arguments, expr, to)
            }
            CallValue { callee, arguments } => self.call_value(callee, arguments, expr, to),
            Intrinsic { intrinsic, arguments } => {
                self.call_intrinsic(*intrinsic, arguments, expr, to)
            }
            New { class, constructor, arguments } => {
                self.construct(*class, *constructor, arguments, expr, to)
            }
            Closure { function, bound } => self.closure(*function, bound, to),
            Class(class) => {
                self.prepare_class(*class);
                self.load_value(to, Value::Class(self.unit.links.class(*class).id));
            }
        }
    }

    /// Evaluates the right operand, and chooses the instruction by the operands' types.
    pub(super) fn arithmetic(
        &mut self,
        how: Operation,
        to: Reg,
        (left, left_expr): (Reg, &Expr),
        right_expr: &Expr,
    ) -> Instruction {
        use BinaryOp::*;
        if let Some(right) =
            self.immediate(how.op, left_expr, right_expr).filter(|_| !how.op.is_comparison())
        {
            return match how.op {
                Add => Instruction::AddInt { how, to, left, right },
                Subtract => Instruction::SubtractInt { how, to, left, right },
                Multiply => Instruction::MultiplyInt { how, to, left, right },
                _ => Instruction::RemainderInt { how, to, left, right },
            };
        }
        // Real instructions widen an integer operand themselves, so `Cast::Widen` emits nothing.
        let right = self.operand(right_expr.unwidened());
        let is_real = expects_reals(&left_expr.ty, &right_expr.ty);
        match how.op {
            Add if is_real => Instruction::AddReal { how, to, left, right },
            Add => Instruction::Add { how, to, left, right },
            Subtract if is_real => Instruction::SubtractReal { how, to, left, right },
            Subtract => Instruction::Subtract { how, to, left, right },
            Multiply if is_real => Instruction::MultiplyReal { how, to, left, right },
            Multiply => Instruction::Multiply { how, to, left, right },
            Divide => Instruction::Divide { how, to, left, right },
            FloorDivide | TruncateDivide | DivideInKind => {
                Instruction::Quotient { how, to, left, right }
            }
            FloorRemainder | TruncateRemainder => Instruction::Remainder { how, to, left, right },
            Join => Instruction::Join { how, to, left, right },
            _ => Instruction::Binary { how, to, left, right },
        }
    }

    fn stages(&mut self, stages: &[Expr], to: Reg) {
        let outer = self.frame.previous;
        let mut registers = [self.temporary(), self.temporary()];
        for (position, stage) in stages.iter().enumerate() {
            let result = if position + 1 == stages.len() { to } else { registers[0] };
            self.evaluate(stage, result);
            self.frame.previous = Some(result);
            registers.reverse();
        }
        self.frame.previous = outer;
    }

    fn template(&mut self, pieces: &[Piece], expr: &Expr, to: Reg) {
        let window = self.temporaries(pieces.len());
        let last_effect = pieces
            .iter()
            .rposition(|piece| self.image.has_specials || may_change_containers(piece))
            .unwrap_or(0);
        for (position, piece) in pieces.iter().enumerate() {
            let to = window.first.plus(position);
            match piece {
                Piece::Text(text) => self.load_constant(to, &Constant::Text(text.clone())),
                // A later piece might change it, so it is printed as it is now.
                Piece::Value { value, layout: None }
                    if position < last_effect && !value.ty.is_number() && !value.ty.is_text() =>
                {
                    self.scoped(|compiler| {
                        let pieces = compiler.window([value]);
                        compiler.emit_at(Instruction::MakeText { to, pieces }, value.span, [value]);
                    })
                }
                Piece::Value { value, layout: None } => self.evaluate(value, to),
                Piece::Value { value, layout: Some(layout) } => self.scoped(|compiler| {
                    let (arguments, shape) =
                        (compiler.window([value, layout]).first, compiler.shape(2, &[]));
                    let format = Instruction::CallIntrinsic {
                        intrinsic: Intrinsic::Format,
                        to,
                        arguments,
                        shape,
                    };
                    compiler.emit_at(format, value.span.to(layout.span), [value, layout]);
                }),
            }
        }
        self.emit_for(Instruction::MakeText { to, pieces: window }, expr);
    }

    fn array(&mut self, array: &NewArray, expr: &Expr, to: Reg) {
        let bounds = array.bounds.iter().flat_map(|(low, high)| [low, high]);
        let parts = self.window(bounds.chain(&array.items).chain([&array.fill]));
        let element = match &expr.ty {
            Type::Array(ty) => self.unit.links.ty(&ty.element),
            _ => Type::Any,
        };
        let shape = self.image.code.array_shapes.add(ArrayShape {
            element,
            dimensions: array.bounds.len(),
            may_be_empty: array.may_be_empty,
        });
        self.emit_for(Instruction::MakeArray { shape, parts }, expr);
        self.copy(to, parts.first);
    }
}

/// Whether both operands are reals, or one is and only the run knows the other's kind.
fn expects_reals(left: &Type, right: &Type) -> bool {
    match (left, right) {
        (Type::Real, other) | (other, Type::Real) => {
            matches!(other.kind(), Some(Kind::Real) | None)
        }
        _ => false,
    }
}

fn has_scalar_operands(operation: &Expr) -> bool {
    let mut are_scalars = true;
    operation.each_operand(|Expr { ty, .. }| {
        are_scalars &= ty.is_number() || ty.is_text() || *ty == Type::Bool;
    });
    are_scalars
}

fn may_change_containers(piece: &Piece) -> bool {
    let Piece::Value { value, layout } = piece else { return false };
    [value].into_iter().chain(layout).any(pseudo_analysis::may_mutate)
}

fn fast_cast(how: Cast, ty: &Type) -> FastCast {
    match ty {
        _ if matches!(how, Cast::Parse | Cast::Exact) => FastCast::Nothing,
        Type::Int => FastCast::Ints,
        Type::Real => FastCast::Reals,
        Type::Bool => FastCast::Bools,
        Type::Char => FastCast::Chars,
        Type::Text => FastCast::Texts,
        _ => FastCast::Nothing,
    }
}
