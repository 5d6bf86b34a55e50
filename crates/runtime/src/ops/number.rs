//! Numbers of every size, and their conversion to and from values.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use num_traits::{FromPrimitive, ToPrimitive};
use pseudo_ir::{Kind, NonFinite, Overflow};
use pseudo_source::Code;

use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::{Handle, Heap};
use crate::value::Value;

/// The least real that is too large for an `i64`.
const PAST_INTEGERS: f64 = 9_223_372_036_854_775_808.0;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Number {
    Int(i64),
    Big(Handle<BigInt>),
    Real(f64),
}

impl Number {
    pub(crate) fn value(self) -> Value {
        match self {
            Number::Int(number) => Value::Int(number),
            Number::Big(number) => Value::Big(number),
            Number::Real(number) => Value::Real(number),
        }
    }

    pub(crate) fn is_real(self) -> bool {
        matches!(self, Number::Real(_))
    }

    /// A real loses its fraction.
    pub(crate) fn big(self, heap: &Heap) -> Cow<'_, BigInt> {
        match self {
            Number::Int(number) => Cow::Owned(number.into()),
            Number::Big(number) => Cow::Borrowed(&heap[number]),
            Number::Real(number) => Cow::Owned(BigInt::from_f64(number).unwrap_or_default()),
        }
    }

    /// The nearest `i64`, towards zero.
    pub(crate) fn clamped(self, heap: &Heap) -> i64 {
        match self {
            Number::Int(number) => number,
            Number::Big(number) if heap[number].sign() == Sign::Minus => i64::MIN,
            Number::Big(_) => i64::MAX,
            Number::Real(number) => number as i64,
        }
    }

    /// The `i64` that it equals, if there is one.
    pub(crate) fn exact(self) -> Option<i64> {
        match self {
            Number::Int(number) => Some(number),
            Number::Big(_) => None,
            Number::Real(number) => {
                (number as i64 as f64 == number && number < PAST_INTEGERS).then_some(number as i64)
            }
        }
    }

    /// Exact, even where an integer has no real that equals it.
    #[inline]
    pub(crate) fn compare(self, other: Number, heap: &Heap) -> Option<Ordering> {
        match (self, other) {
            (Number::Int(left), Number::Int(right)) => Some(left.cmp(&right)),
            (Number::Real(left), Number::Real(right)) => left.partial_cmp(&right),
            (Number::Real(real), _) => other.compare_with_real(real, heap).map(Ordering::reverse),
            (_, Number::Real(real)) => self.compare_with_real(real, heap),
            _ => Some(self.big(heap).cmp(&other.big(heap))),
        }
    }

    fn compare_with_real(self, real: f64, heap: &Heap) -> Option<Ordering> {
        match self {
            Number::Int(number) if number.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => {
                (number as f64).partial_cmp(&real)
            }
            _ if !real.is_finite() => 0.0.partial_cmp(&real),
            // Any real that is near so large an integer is whole.
            _ => Some(self.big(heap).cmp(&Number::Real(real).big(heap))),
        }
    }

    /// How it compares with zero.
    pub(crate) fn sign(self, heap: &Heap) -> Option<Ordering> {
        self.compare(Number::Int(0), heap)
    }
}

impl Env<'_> {
    /// The number that a value counts as, if any.
    #[inline]
    pub(crate) fn as_number(&self, value: Value) -> Option<Number> {
        match value {
            Value::Int(number) => Some(Number::Int(number)),
            Value::Real(number) => Some(Number::Real(number)),
            Value::Big(number) => Some(Number::Big(number)),
            Value::Rounded(number) => Some(Number::Real(self.heap[number].value)),
            Value::Bool(truth) if self.conventions.booleans_are_numbers => {
                Some(Number::Int(truth.into()))
            }
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn number(&self, value: Value) -> Outcome<Number> {
        self.as_number(value).ok_or_else(|| self.expected(&self.a_number(), value).into())
    }

    /// An integer of any size.
    #[inline]
    pub(crate) fn whole(&self, value: Value) -> Outcome<Number> {
        let number = self.as_number(value).filter(|number| !number.is_real());
        number.ok_or_else(|| self.expected_kind(Kind::Int, value).into())
    }

    /// An integer that is a count or a position, so that one beyond 64 bits may be clamped.
    #[inline]
    pub(crate) fn integer(&self, value: Value) -> Outcome<i64> {
        Ok(self.whole(value)?.clamped(self.heap))
    }

    /// Any number, as a real.
    #[inline]
    pub(crate) fn real(&self, value: Value) -> Outcome<f64> {
        self.widen(self.number(value)?)
    }

    #[inline]
    pub(crate) fn widen(&self, number: Number) -> Outcome<f64> {
        match number {
            Number::Int(number) => Ok(number as f64),
            Number::Real(number) => Ok(number),
            Number::Big(big) => {
                let real = self.heap[big].to_f64().filter(|real| real.is_finite());
                real.ok_or_else(|| self.too_large_for_real().into())
            }
        }
    }

    #[cold]
    pub(crate) fn too_large_for_real(&self) -> Failure {
        let message = format!("The result is too large for {}", self.a(Kind::Real));
        Failure::new(Code::NotFinite, message).help("The largest is about 1.8e+308.")
    }

    /// `what` is the subject of the sentence.
    #[cold]
    pub(crate) fn overflow(&self, what: &str) -> Failure {
        Failure::new(Code::Overflow, format!("{what} does not fit in {}", self.a(Kind::Int)))
            .help(format!("It holds whole numbers from {} to {}.", i64::MIN, i64::MAX))
    }

    /// An integer in its smallest form.
    pub(crate) fn add_integer(&mut self, number: BigInt) -> Outcome<Value> {
        match (number.to_i64(), self.conventions.overflow) {
            (Some(small), _) => Ok(Value::Int(small)),
            (None, Overflow::Fails) => self.overflow("The result").into(),
            (None, Overflow::Grows) => {
                self.heap.reserve(super::big::bytes_for(number.bits()))?;
                Ok(Value::Big(self.heap.add(number)))
            }
        }
    }

    /// The integer that a real with no fraction equals.
    pub(crate) fn integer_from_real(&mut self, real: f64) -> Outcome<Value> {
        if let Some(small) = Number::Real(real).exact() {
            return Ok(Value::Int(small));
        }
        let shown = self.brief(Value::Real(real));
        match BigInt::from_f64(real) {
            Some(big) if self.conventions.overflow == Overflow::Grows => self.add_integer(big),
            Some(_) => self.overflow(&shown).into(),
            None => {
                let message = format!("{shown} cannot become {}", self.a(Kind::Int));
                Failure::new(Code::InvalidConversion, message).into()
            }
        }
    }

    pub(crate) fn allows_real(&self, real: f64) -> bool {
        match self.conventions.non_finite {
            NonFinite::Fails => real.is_finite(),
            NonFinite::InfinityAllowed => !real.is_nan(),
            NonFinite::Allowed => true,
        }
    }

    /// The result of a calculation, if the conventions allow it.
    #[inline]
    pub(crate) fn real_result(&self, real: f64) -> Outcome<Value> {
        if self.allows_real(real) {
            Ok(Value::Real(real))
        } else if real.is_nan() {
            Failure::new(Code::NotFinite, "This calculation has no answer that is a number").into()
        } else {
            self.too_large_for_real().into()
        }
    }
}
