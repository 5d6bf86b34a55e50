//! Whether arrays can be plain lists, with each index shifted by a lower bound that is known.
//!
//! ```text
//! marks: array[1..30]; marks[i]    =>    marks[i - 1]
//! ```

use std::collections::HashMap;

use pseudo_analysis::{Shapes, Types};
use pseudo_ir::{BinaryOp, Expr, ExprKind, Intrinsic, Keys, Program, Type};

use super::integer;

/// The lower bounds of some arrays.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum LowerBounds {
    #[default]
    NoArrays,
    Always(i64),
    Unknown,
}

impl LowerBounds {
    fn add(&mut self, low: Option<i64>) {
        let added = low.map_or(LowerBounds::Unknown, LowerBounds::Always);
        *self = if [LowerBounds::NoArrays, added].contains(self) {
            added
        } else {
            LowerBounds::Unknown
        };
    }

    fn known(self) -> Option<i64> {
        match self {
            LowerBounds::NoArrays => Some(0),
            LowerBounds::Always(low) => Some(low),
            LowerBounds::Unknown => None,
        }
    }
}

#[derive(Default)]
pub(crate) struct Arrays {
    /// Those of new arrays, by their type of element.
    lows: HashMap<Type, LowerBounds>,
    all_lows: LowerBounds,
    /// Some index cannot be shifted before the run, so arrays carry their own lower bounds.
    pub carry_bounds: bool,
    /// The program records how much of an array is in use.
    pub carry_lengths: bool,
    pub have_dimensions: bool,
    /// Arrays are keys of maps, so they need a hash, and a key is a copy.
    pub are_keys: bool,
}

impl Arrays {
    pub(crate) fn of(program: &Program, shapes: &Types) -> Arrays {
        let mut arrays = Arrays::default();
        let may_be_array = |key: &Expr| {
            program.conventions.keys == Keys::Anything && shapes.get(key).may_be(Shapes::LIST)
        };
        program.each_expression(|_, expr| match (&expr.kind, &expr.ty) {
            (ExprKind::Array(array), Type::Array(ty)) => {
                let of_element = arrays.lows.entry(ty.element.clone()).or_default();
                for low in array.bounds.iter().map(|(low, _)| integer(program, low)) {
                    of_element.add(low);
                    arrays.all_lows.add(low);
                }
                arrays.have_dimensions |= array.bounds.len() > 1;
            }
            (ExprKind::Intrinsic { intrinsic: Intrinsic::SetLength, .. }, _) => {
                arrays.carry_lengths = true
            }
            (ExprKind::Index { indexes, .. }, _) => {
                arrays.are_keys |= indexes.iter().any(may_be_array)
            }
            (ExprKind::Map(entries), _) => {
                arrays.are_keys |= entries.iter().any(|it| may_be_array(&it.0))
            }
            (ExprKind::Binary { op: BinaryOp::In, left, .. }, _) => {
                arrays.are_keys |= may_be_array(left)
            }
            _ => {}
        });
        let mut all_known = true;
        program.each_expression(|_, expr| {
            if let ExprKind::Index { target, indexes } = &expr.kind {
                all_known &= (0..indexes.len()).all(|at| arrays.known_low(target, at).is_some());
            }
        });
        arrays.carry_bounds = !all_known;
        arrays.carry_lengths |= arrays.are_keys;
        arrays
    }

    /// What to take from an index into this dimension.
    pub(crate) fn shift(&self, target: &Expr, dimension: usize) -> i64 {
        self.known_low(target, dimension).filter(|_| !self.carry_bounds).unwrap_or(0)
    }

    fn known_low(&self, target: &Expr, dimension: usize) -> Option<i64> {
        let Type::Array(ty) = &target.ty else {
            let is_plain = !target.ty.is_open() || self.all_lows.known() == Some(0);
            return is_plain.then_some(0);
        };
        if let Some(Some(bounds)) = ty.dimensions.get(dimension) {
            return Some(bounds.low);
        }
        let of_element = self.lows.get(&ty.element).filter(|_| !ty.element.is_open());
        of_element.unwrap_or(&self.all_lows).known()
    }
}

pub(super) fn has_plain_vectors(program: &Program, shapes: &Types) -> bool {
    let may_be_either = |it: &Expr| {
        [Shapes::LIST, Shapes::VECTOR].iter().all(|&shape| shapes.get(it).may_be(shape))
    };
    let mut tells_apart = false;
    program.each_expression(|_, expr| match &expr.kind {
        ExprKind::Cast { value, .. } => tells_apart |= may_be_either(value),
        ExprKind::Intrinsic {
            intrinsic: Intrinsic::TypeOf | Intrinsic::ConvertLike,
            arguments,
        } => tells_apart |= arguments.values().any(|it| shapes.get(it).may_be(Shapes::VECTOR)),
        _ => {}
    });
    !tells_apart && !shapes.vectors_convert
}
