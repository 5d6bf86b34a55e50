//! Arithmetic and casts.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use pseudo_analysis::Interval;
use pseudo_ir::BinaryOp::{self, *};
use pseudo_ir::{Cast, NonFinite, Type};

use super::{Translator, functions};
use crate::bytecode::{FastCast, Reg};
use crate::native::exit::Reason;
use crate::native::shape::Shape;
use crate::value::Tag;

/// Every integer up to this is a real too.
const MOST_EXACT: i64 = 1 << f64::MANTISSA_DIGITS;

impl Translator<'_> {
    pub(super) fn arithmetic(
        &mut self,
        op: BinaryOp,
        to: Reg,
        left: (Tag, Value),
        right: (Tag, Value),
    ) -> Option<()> {
        let (tag, result) = match (left.0, op, right.0) {
            (Tag::Int, Divide, Tag::Int) => {
                let (left, right) = (self.exactly_real(left)?, self.exactly_real(right)?);
                (Tag::Real, self.on_reals(op, left, right)?)
            }
            (Tag::Int, _, Tag::Int) => (Tag::Int, self.on_integers(op, left.1, right.1)?),
            (Tag::Real, FloorRemainder | TruncateRemainder, Tag::Real) => {
                (Tag::Real, self.remainder_of_reals(op, left.1, right.1))
            }
            _ => {
                let (left, right) = (self.as_real(left)?, self.as_real(right)?);
                (Tag::Real, self.on_reals(op, left, right)?)
            }
        };
        self.set(to, tag, result);
        Some(())
    }

    pub(super) fn on_integers(&mut self, op: BinaryOp, left: Value, right: Value) -> Option<Value> {
        let proved = self.proved([left, right]);
        Some(match (op, self.constant(right)) {
            (Add, Some(more)) => self.plus_checked(left, more, proved[0]),
            (Subtract, Some(less)) if less != i64::MIN => self.plus_checked(left, -less, proved[0]),
            (Add | Subtract | Multiply, _) => self.checked(op, left, right, proved),
            (Power | PowerInKind, Some(2)) => self.checked(Multiply, left, left, [proved[0]; 2]),
            (Power | PowerInKind, _) => self.power_of_integers(left, right),
            (
                FloorDivide | TruncateDivide | DivideInKind | FloorRemainder | TruncateRemainder,
                _,
            ) => self.whole_division(op, left, right, proved),
            _ => return None,
        })
    }

    pub(super) fn plus_checked(&mut self, left: Value, more: i64, proved: Interval) -> Value {
        if let Some(known) = self.state.sums.iter().find(|it| (it.0, it.1) == (left, more)) {
            return known.2;
        }
        let sum = self.plus(left, more);
        match self.range(left).plus(Interval::new(more, more)) {
            Some(range) => self.narrow(sum, range),
            None if proved.plus(Interval::new(more, more)).is_some() => {}
            // A compare and a branch fuse, where the overflow flag would first be copied.
            None => {
                let order = if more < 0 { IntCC::SignedLessThan } else { IntCC::SignedGreaterThan };
                let is_right = self.icmp(order, sum, left);
                self.guard(is_right);
            }
        }
        self.state.sums.push((left, more, sum));
        sum
    }

    /// A sum, a difference or a product, behind a guard unless it cannot overflow.
    fn checked(&mut self, op: BinaryOp, left: Value, right: Value, proved: [Interval; 2]) -> Value {
        let result_of = |[left, right]: [Interval; 2]| match op {
            Add => left.plus(right),
            Subtract => left.minus(right),
            _ => left.times(right),
        };
        if result_of(proved).is_some() {
            let result = match op {
                Add => self.ins().iadd(left, right),
                Subtract => self.ins().isub(left, right),
                _ => self.ins().imul(left, right),
            };
            if let Some(range) = result_of([self.range(left), self.range(right)]) {
                self.narrow(result, range);
            }
            return result;
        }
        let (result, has_overflowed) = match op {
            Add => self.ins().sadd_overflow(left, right),
            Subtract => self.ins().ssub_overflow(left, right),
            _ => self.ins().smul_overflow(left, right),
        };
        self.guard_not(has_overflowed);
        result
    }

    fn whole_division(
        &mut self,
        op: BinaryOp,
        left: Value,
        right: Value,
        proved: [Interval; 2],
    ) -> Value {
        let is_remainder = matches!(op, FloorRemainder | TruncateRemainder);
        if !Interval::POSITIVE.includes(proved[1]) {
            self.guard_within(right, Interval::POSITIVE);
        }
        let is_natural = Interval::NATURAL.includes(proved[0]);
        if is_natural || !self.is_irregular() {
            if !is_natural {
                self.guard_within(left, Interval::NATURAL);
            }
            let (dividend, divisor) = (self.range(left), self.range(right));
            let (result, most) = match is_remainder {
                true => (self.ins().urem(left, right), (divisor.low > 0).then(|| divisor.high - 1)),
                false => {
                    (self.ins().udiv(left, right), (dividend.low >= 0).then_some(dividend.high))
                }
            };
            most.into_iter().for_each(|most| self.narrow(result, Interval::new(0, most)));
            return result;
        }
        let quotient = self.ins().sdiv(left, right);
        let product = self.ins().imul(quotient, right);
        let remainder = self.ins().isub(left, product);
        // All ones if the quotient was rounded up.
        let excess = self.ins().sshr_imm_u(remainder, 63);
        match op {
            TruncateDivide => quotient,
            TruncateRemainder => remainder,
            FloorRemainder => {
                let correction = self.ins().band(excess, right);
                self.ins().iadd(remainder, correction)
            }
            _ => self.ins().iadd(quotient, excess),
        }
    }

    fn on_reals(&mut self, op: BinaryOp, left: Value, right: Value) -> Option<Value> {
        let result = match op {
            Add => self.ins().fadd(left, right),
            Subtract => self.ins().fsub(left, right),
            Multiply => self.ins().fmul(left, right),
            Divide | DivideInKind => {
                // Where infinity fails anyway, so does a division by zero.
                if self.image.conventions.non_finite != NonFinite::Fails {
                    let zero = self.real(0.0);
                    let is_divisor = self.ins().fcmp(FloatCC::NotEqual, right, zero);
                    self.guard(is_divisor);
                }
                self.ins().fdiv(left, right)
            }
            Power | PowerInKind => return Some(self.apply(functions::power, [left, right])),
            _ => return None,
        };
        // What is not finite stays so, unless it is a divisor, so one check serves for a whole chain.
        let passes_on = |it: &(Value, Block)| {
            it.0 == left || it.0 == right && !matches!(op, Divide | DivideInKind)
        };
        let earliest = self.state.unchecked.iter().position(passes_on);
        if let Some(earliest) = earliest {
            let exit = self.state.unchecked[earliest].1;
            self.state.unchecked.retain(|it| !passes_on(it));
            self.state.unchecked.insert(earliest, (result, exit));
        } else {
            self.check_later(result);
        }
        Some(result)
    }

    /// Notes a real result that the conventions may not allow.
    pub(super) fn check_later(&mut self, real: Value) {
        if self.image.conventions.non_finite != NonFinite::Allowed {
            let exit = self.exit_block(Reason::Ordinary);
            self.state.unchecked.push((real, exit));
        }
    }

    /// Checks those results. This must come before anything that the VM could see.
    pub(super) fn check_reals(&mut self) {
        for (real, exit) in std::mem::take(&mut self.state.unchecked) {
            let tested = match self.image.conventions.non_finite {
                NonFinite::Fails => self.ins().fsub(real, real),
                _ => real,
            };
            let is_number = self.ins().fcmp(FloatCC::Ordered, tested, tested);
            self.unless(is_number, exit);
        }
    }

    /// Of whole numbers, as a program with one type of number mostly has.
    fn remainder_of_reals(&mut self, op: BinaryOp, left: Value, right: Value) -> Value {
        if op == TruncateRemainder && self.is_irregular() {
            // The result has the dividend's sign. Adding 0 takes that from -0, as the fast loop does.
            let (size, zero) = (self.ins().fabs(left), self.real(0.0));
            let remainder = self.remainder_of_reals(FloorRemainder, size, right);
            let sign = self.ins().fadd(left, zero);
            return self.ins().fcopysign(remainder, sign);
        }
        let (left, right) = (self.natural(left, MOST_EXACT), self.natural(right, u32::MAX.into()));
        self.guard_that(IntCC::SignedGreaterThan, right, 0);
        let remainder = self.ins().urem(left, right);
        self.ins().fcvt_from_sint(F64, remainder)
    }

    /// A real as an integer, behind guards that it is whole and from 0 to `most`.
    fn natural(&mut self, real: Value, most: i64) -> Value {
        let whole = self.truncated(real);
        let constant = self.constant(real).map(|bits| f64::from_bits(bits as u64));
        if constant.is_none_or(|constant| constant.fract() != 0.0) {
            let back = self.ins().fcvt_from_sint(F64, whole);
            let is_whole = self.ins().fcmp(FloatCC::Equal, back, real);
            self.guard(is_whole);
        }
        self.guard_that(IntCC::UnsignedLessThanOrEqual, whole, most);
        whole
    }

    /// As Rust's `as`.
    pub(super) fn truncated(&mut self, real: Value) -> Value {
        match self.constant(real) {
            Some(bits) => self.int(f64::from_bits(bits as u64) as i64),
            None => self.ins().fcvt_to_sint_sat(I64, real),
        }
    }

    pub(super) fn as_real(&mut self, (tag, payload): (Tag, Value)) -> Option<Value> {
        match (tag, self.constant(payload)) {
            (Tag::Real, _) => Some(payload),
            (Tag::Int, Some(constant)) => Some(self.real(constant as f64)),
            (Tag::Int, None) => Some(self.ins().fcvt_from_sint(F64, payload)),
            _ => None,
        }
    }

    /// As [`Translator::as_real`], behind a guard that nothing is lost.
    pub(super) fn exactly_real(&mut self, (tag, payload): (Tag, Value)) -> Option<Value> {
        if tag == Tag::Int {
            self.guard_within(payload, Interval::new(-MOST_EXACT, MOST_EXACT));
        }
        self.as_real((tag, payload))
    }

    pub(super) fn negate(&mut self, to: Reg, operand: Reg, tag: Tag) -> Option<()> {
        let number = self.operand(operand, tag);
        let result = match tag {
            Tag::Real => self.ins().fneg(number),
            Tag::Int => {
                self.guard_that(IntCC::NotEqual, number, i64::MIN);
                self.ins().ineg(number)
            }
            _ => return None,
        };
        self.set(to, tag, result);
        Some(())
    }

    pub(super) fn cast(
        &mut self,
        how: Cast,
        fast: FastCast,
        ty: &Type,
        to: Reg,
        (from, shape): (Reg, Shape),
    ) -> Option<()> {
        let (tag, payload) = (shape.tag(), self.operand(from, shape.tag()));
        let only_checks = matches!(how, Cast::Fit | Cast::Exact);
        match (fast, tag) {
            (FastCast::Reals, Tag::Int) => {
                let real = self.as_real((tag, payload))?;
                self.set(to, Tag::Real, real);
                return Some(());
            }
            (FastCast::Ints, Tag::Int)
            | (FastCast::Reals, Tag::Real)
            | (FastCast::Bools, Tag::Bool)
            | (FastCast::Chars | FastCast::Texts, Tag::Char)
            | (FastCast::Texts, Tag::Text) => {}
            _ => match (ty, shape) {
                (Type::Subrange(bounds), Shape::Any(Tag::Int))
                    if only_checks && bounds.low <= bounds.high =>
                {
                    self.guard_within(payload, Interval::new(bounds.low, bounds.high))
                }
                (Type::Int | Type::Number, Shape::Any(Tag::Int))
                | (Type::Real | Type::Number, Shape::Any(Tag::Real))
                | (Type::Bool, Shape::Any(Tag::Bool))
                    if only_checks => {}
                (Type::Instance(wanted), Shape::Instance(class, _))
                    if only_checks && self.image.inherits(class, *wanted) => {}
                _ => return None,
            },
        }
        self.set(to, tag, payload);
        Some(())
    }
}
