//! The ranges of integers, as guards have established them. A check that a range settles is left out.
//!
//! A loop asks for the range that its checks need of each invariant variable, and of its counter. In
//! `FOR k ← 1 TO n: sum ← sum + a[i, k]`, that leaves one check each of `i`, `k` and `n`, at its start.
//!
//! What `analysis` has proved is kept apart from these ranges. It settles checks on arithmetic, but no
//! index is judged by it, so a false fact could give a wrong number but never a wrong address.

use cranelift_codegen::ir::Value;
use cranelift_codegen::ir::condcodes::IntCC;
use pseudo_analysis::Interval;

use super::{State, Translator};

impl Translator<'_> {
    pub(super) fn range(&self, integer: Value) -> Interval {
        self.range_in(&self.state, integer)
    }

    pub(super) fn range_in(&self, state: &State, integer: Value) -> Interval {
        self.constant(integer).map_or(state.range(integer), |it| Interval::new(it, it))
    }

    /// The intervals of the present operation's operands, by proof and by guards together.
    pub(super) fn proved(&mut self, operands: [Value; 2]) -> [Interval; 2] {
        let proved = self.request.proved.get(self.image.code.sites[self.at() as usize].expr);
        [0, 1].map(|position| {
            let (operand, Interval { low, high }) = (operands[position], proved[position]);
            if proved[position] != Interval::ALL {
                self.assert(|it| {
                    let distance = it.plus(operand, low.wrapping_neg());
                    it.compare(IntCC::UnsignedLessThanOrEqual, distance, high.wrapping_sub(low))
                });
            }
            proved[position].meet(self.range(operand))
        })
    }

    /// Notes what is true from here on.
    pub(super) fn narrow(&mut self, integer: Value, range: Interval) {
        let range = self.range(integer).meet(range);
        self.state.ranges.push((integer, range));
    }

    /// Goes on only if the integer is in the range, which is not empty.
    pub(super) fn guard_within(&mut self, integer: Value, range: Interval) {
        let known = self.range(integer);
        if range.includes(known) {
            return;
        }
        if known.high <= range.high {
            self.guard_that(IntCC::SignedGreaterThanOrEqual, integer, range.low);
        } else if known.low >= range.low {
            self.guard_that(IntCC::SignedLessThanOrEqual, integer, range.high);
        } else {
            let distance = self.plus(integer, range.low.wrapping_neg());
            let width = range.high.wrapping_sub(range.low);
            self.guard_that(IntCC::UnsignedLessThanOrEqual, distance, width);
        }
        self.narrow(integer, range);
    }

    /// As [`Translator::guard_within`], and tells the loop that it would pay to know this sooner.
    pub(super) fn guard_index(&mut self, index: Value, range: Interval) {
        let sum = self.state.sums.iter().find(|it| it.2 == index);
        let (variable, more) = sum.map_or((index, 0), |it| (it.0, it.1));
        if let Some(needed) = range.minus(Interval::new(more, more)) {
            self.note_range(variable, needed);
        }
        self.guard_within(index, range);
    }
}
