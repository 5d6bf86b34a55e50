//! One operator at a time: whether it takes its operands, and what carries it out.

use std::rc::Rc;

use pseudo_frontend::{build, constants};
use pseudo_ir::{Constant, Expr, ExprKind, LogicalOp, Program, Type, UnaryOp};

use super::Elaborator;
use super::dispatch::{Fallback, Operation};
use super::operands::{Expectation, Operand};
use super::routines::{Routine, method_call};
use crate::ast::{Op, Operator, Purpose, Side};
use crate::operator_types;

/// How an operator will be applied, settled from its operands' types before anything is built.
pub(super) struct Plan {
    pub(super) operator: Operator,
    pub(super) ty: Type,
    how: How,
}

enum How {
    /// With the type of its result.
    BuiltIn(Type),
    Method(Rc<Routine>, Side),
    /// With the type of the built-in result, if there can be one.
    Dispatched(Option<Type>),
    /// An operand had an error.
    Unknown,
}

impl Plan {
    pub(super) fn is_built_in(&self) -> bool {
        matches!(self.how, How::BuiltIn(_))
    }
}

/// `≠` has no methods of its own.
fn overloaded(op: Op) -> Op {
    if op == Op::NotEqual { Op::Equal } else { op }
}

fn built_in_type(program: &Program, op: Op, left: &Type, right: &Operand) -> Option<Type> {
    let ty = operator_types::binary(program, op, left, right.ty())?;
    let is_negative = |value: &Expr| constants::integer(program, value).is_some_and(|it| it < 0);
    let gives_fraction = op == Op::Power && matches!(right, Operand::Value(it) if is_negative(it));
    Some(if gives_fraction { Type::Real } else { ty })
}

fn built_in(op: Op, left: Expr, right: Expr, ty: Type) -> Expr {
    match operator_types::operation(op, &ty) {
        Some(op) => Expr::binary(op, left, right, ty),
        None if op == Op::And => Expr::logical(LogicalOp::And, left, right, ty),
        None => Expr::logical(LogicalOp::Or, left, right, ty),
    }
}

impl Elaborator<'_, '_> {
    fn unary_method(&self, op: Op, operand: &Type) -> Option<Rc<Routine>> {
        let &Type::Instance(class) = operand else { return None };
        let sides = [Side::Left, Side::Right].into_iter();
        let methods = sides.flat_map(|side| self.overloads(class, &Purpose::Operator(op, side)));
        methods.into_iter().find(|routine| routine.is_unary())
    }

    pub(super) fn takes_alone(&self, op: Op, operand: &Type) -> bool {
        *operand == Type::Invalid
            || operator_types::unary(op, operand).is_some()
            || self.unary_method(op, operand).is_some()
    }

    pub(super) fn unary(&mut self, operator: Operator, operand: Expr) -> Expr {
        let (op, span) = (operator.op, operator.span.to(operand.span));
        if let Some(method) = self.unary_method(op, &operand.ty) {
            return method_call(operand, &method, vec![Constant::Null.at(operator.span)], span);
        }
        if op == Op::Minus
            && let Some(negative) = operand.as_constant().and_then(constants::negated)
        {
            return negative.at(span);
        }
        let Some(ty) = operator_types::unary(op, &operand.ty) else {
            if operand.ty != Type::Invalid {
                self.report(self.unary_mismatch(operator, &operand.ty, operand.span));
            }
            return build::invalid(vec![operand], span);
        };
        let operation = match op {
            Op::Minus => UnaryOp::Negate,
            Op::Plus => UnaryOp::Plus,
            _ => UnaryOp::Not,
        };
        let built_in = |[operand]: [Expr; 1]| Expr::unary(operation, operand, ty.clone(), span);
        if operand.ty != Type::Any {
            return built_in([operand]);
        }
        let fallback = Fallback::BuiltIn(Some(ty.clone()), &built_in);
        self.dispatch(Operation::Unary(op), [operand], span, fallback)
    }

    /// `None` if the operator cannot take these operands.
    pub(super) fn plan(&self, operator: Operator, left: &Operand, right: &Operand) -> Option<Plan> {
        let (op, operands) = (operator.op, [left.ty(), right.ty()]);
        let plan = |how, ty| {
            let ty = if op == Op::NotEqual { Type::Bool } else { ty };
            Some(Plan { operator, ty, how })
        };
        if operands.contains(&&Type::Invalid) {
            return Some(Plan { operator, ty: Type::Invalid, how: How::Unknown });
        }
        let built_in = built_in_type(&self.cx.program, op, left.ty(), right);
        let has_instance = operands.iter().any(|ty| matches!(ty, Type::Instance(_)));
        let is_open =
            operands.contains(&&Type::Any) || (has_instance && operands.contains(&&Type::Number));
        if op.is_equality() && operands.contains(&&Type::Null) {
            return plan(How::BuiltIn(Type::Bool), Type::Bool);
        } else if is_open {
            let operation = Operation::Binary(overloaded(op));
            if let Some(ty) = self.dispatched_type(&operation, &operands, built_in.as_ref()) {
                return plan(How::Dispatched(built_in), ty);
            }
        } else if let Some((method, side)) = self.operator_method(overloaded(op), left, right) {
            let is_guarded_oddity = op == Op::Equal && method.gives() != Type::Bool;
            let ty = if is_guarded_oddity { Type::Any } else { method.gives() };
            return plan(How::Method(method, side), ty);
        }
        built_in.and_then(|ty| plan(How::BuiltIn(ty.clone()), ty))
    }

    /// The left operand's methods come before the right's, and a catch-all after both.
    fn operator_method(
        &self,
        op: Op,
        left: &Operand,
        right: &Operand,
    ) -> Option<(Rc<Routine>, Side)> {
        let mut fitting = Vec::new();
        for (side, receiver, other) in [(Side::Left, left, right), (Side::Right, right, left)] {
            let &Type::Instance(class) = receiver.ty() else { continue };
            for method in self.overloads(class, &Purpose::Operator(op, side)) {
                let cost = self.conversion_cost(&method, std::slice::from_ref(other));
                let cost = cost.filter(|_| !(method.is_catch_all() && *other.ty() == Type::Null));
                fitting.extend(cost.map(|cost| (method, side, cost)));
            }
        }
        let best = fitting
            .into_iter()
            .min_by_key(|(method, side, cost)| (method.is_catch_all(), *side, *cost));
        best.map(|(method, side, _)| (method, side))
    }

    pub(super) fn binary(&mut self, operator: Operator, left: Expr, right: Expr) -> Expr {
        let (left, right) = (Operand::Value(left), Operand::Value(right));
        let plan = self.plan(operator, &left, &right).unwrap_or_else(|| {
            self.report(self.binary_mismatch(operator, &left, &right));
            Plan { operator, ty: Type::Invalid, how: How::Unknown }
        });
        self.apply(plan, left, right)
    }

    pub(super) fn apply(&mut self, plan: Plan, left: Operand, right: Operand) -> Expr {
        let (op, span) = (plan.operator.op, left.span().to(right.span()));
        let result = match plan.how {
            How::Unknown => {
                return build::invalid(
                    vec![self.value_in_own_type(left), self.value_in_own_type(right)],
                    span,
                );
            }
            How::BuiltIn(ty) => {
                let (left_type, right_type) = (left.ty().clone(), right.ty().clone());
                let left = self.like(left, &right_type);
                return built_in(op, left, self.like(right, &left_type), ty);
            }
            How::Dispatched(ty) => {
                let operands = [self.value_in_own_type(left), self.value_in_own_type(right)];
                // The dispatcher may be shared with other uses, so its fallback is untyped.
                let open = if op.level() == Op::LOGIC { Type::Bool } else { Type::Any };
                let open =
                    ty.clone().filter(|ty| op == Op::Power && *ty == Type::Real).unwrap_or(open);
                let build =
                    |[left, right]: [Expr; 2]| built_in(overloaded(op), left, right, open.clone());
                self.dispatch(
                    Operation::Binary(overloaded(op)),
                    operands,
                    span,
                    Fallback::BuiltIn(ty, &build),
                )
            }
            How::Method(method, side) => self.call_operator(&method, side, left, right),
        };
        if op != Op::NotEqual {
            return result;
        }
        let equal = self.convert(Operand::Value(result), &Type::Bool, Expectation::Condition);
        Expr::unary(UnaryOp::Not, equal, Type::Bool, span)
    }

    /// A literal that is compared with a container is filled out to that container's size.
    fn like(&mut self, operand: Operand, other: &Type) -> Expr {
        match operand {
            Operand::Array(_) | Operand::Map(_) if self.cost(&operand, other).is_some() => {
                self.convert(operand, other, Expectation::Element)
            }
            _ => self.value_in_own_type(operand),
        }
    }

    fn call_operator(
        &mut self,
        method: &Rc<Routine>,
        side: Side,
        left: Operand,
        right: Operand,
    ) -> Expr {
        let span = left.span().to(right.span());
        let (receiver, other) = if side == Side::Left { (left, right) } else { (right, left) };
        let receiver = self.value_in_own_type(receiver);
        let Some(other) = self.pass(method, vec![other]).pop() else { return Expr::invalid(span) };
        if matches!(method.purpose, Purpose::Operator(Op::Equal, _)) {
            let operands = if side == Side::Left { [receiver, other] } else { [other, receiver] };
            return self.guarded_equality(method, operands, span);
        }
        let keeps_order = side == Side::Left
            || other.as_constant().is_some()
            || (matches!(other.kind, ExprKind::Variable(_))
                && pseudo_analysis::is_call_free(&receiver));
        if keeps_order {
            return method_call(receiver, method, vec![other], span);
        }
        let (first, other) = self.cx.hold("left", other, self.owner());
        let call = method_call(receiver, method, vec![other], span);
        ExprKind::Stages(vec![first, call]).at(method.gives(), span)
    }
}
