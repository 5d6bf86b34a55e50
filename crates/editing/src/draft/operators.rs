//! What an operator says about the types of its operands.

use pseudo_ir::{BinaryOp, Expr, Type};

use super::types::{Hint, Shape, Term};
use super::uses::Uses;

impl Uses<'_> {
    /// A whole number that is written out would suit a REAL as well.
    pub(super) fn operand(&mut self, expr: &Expr) -> Term {
        match self.integer(expr) {
            Some(_) => self.types.of(&Type::Number),
            None => self.value(expr),
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: &Expr, right: &Expr) -> Term {
        let sides = [self.operand(left), self.operand(right)];
        if let Some(constant) = self.integer(right).filter(|_| op.is_comparison()) {
            let largest = &mut self.types.facts(sides[0]).largest;
            *largest = constant.max(*largest);
        }
        self.apply(op, sides)
    }

    pub(super) fn apply(&mut self, op: BinaryOp, sides: [Term; 2]) -> Term {
        use BinaryOp::*;
        let types = &mut self.types;
        let [one, other] = sides;
        let (result, hint) = match op {
            In | NotIn if self.frontend.drafting.has_bounds => {
                types.has_shape(other, Shape::Set(one));
                (Type::Bool, Hint::None)
            }
            In | NotIn => {
                self.sequences.push((other, one));
                (Type::Bool, Hint::None)
            }
            Xor => (Type::Bool, Hint::Truth),
            _ if op.is_comparison() => {
                types.unify(one, other);
                (Type::Bool, if op.is_ordering() { Hint::Number } else { Hint::Simple })
            }
            Join => (Type::Text, Hint::Text),
            Add if types.is_text(one) || types.is_text(other) => (Type::Text, Hint::Text),
            _ => return self.arithmetic(op, sides),
        };
        sides.into_iter().for_each(|side| types.hint(side, hint));
        types.of(&result)
    }

    fn arithmetic(&mut self, op: BinaryOp, sides: [Term; 2]) -> Term {
        use BinaryOp::*;
        let (wanted, gives) = match op {
            Add => (Type::Any, Type::Any),
            Divide => (Type::Number, Type::Real),
            TruncateDivide | TruncateRemainder => (Type::Int, Type::Int),
            FloorDivide => (Type::Number, Type::Int),
            _ => (Type::Number, Type::Any),
        };
        let result = self.types.of(&gives);
        for side in sides {
            self.types.need(side, &wanted);
            if gives == Type::Any && (op == Add || self.types.is_number(side)) {
                self.types.flow(side, result);
            }
        }
        self.types.hint(result, Hint::Number);
        result
    }
}
