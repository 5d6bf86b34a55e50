//! Comparisons, truth, and the jumps that depend on them.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::{InstBuilder, Value};
use pseudo_ir::{BinaryOp, Ordering, Truth};

use super::Translator;
use super::containers::ITEMS;
use crate::bytecode::{Reg, Test};
use crate::native::accesses::jump_target;
use crate::native::exit::Slot;
use crate::value::Tag;

impl Translator<'_> {
    /// Takes the present instruction's jump.
    pub(super) fn jump(&mut self) {
        self.jump_after(|_| {});
    }

    /// The same, with effects that happen only once the jump's step has been allowed.
    pub(super) fn jump_after(&mut self, effects: impl FnOnce(&mut Self)) {
        let target = jump_target(self.present_instruction(), self.at()).unwrap_or(self.at() + 1);
        if target <= self.at() {
            self.step();
        }
        effects(self);
        self.go(target);
    }

    /// Writes the path that jumps, and goes on with the one that does not.
    pub(super) fn branch(&mut self, condition: Value, taken: impl FnOnce(&mut Self)) {
        let jumps = self.site().map_or(0, |site| site.jumps);
        let stays = self.site().map_or(0, |site| site.count - jumps);
        self.fork(condition, [jumps.min(self.weight), stays.min(self.weight)], taken);
    }

    fn jump_if(&mut self, condition: Value) {
        match self.constant(condition) {
            Some(0) => {}
            Some(_) => return self.jump(),
            None => self.branch(condition, Self::jump),
        }
        self.next();
    }

    pub(super) fn jump_if_set(&mut self, slot: Slot) {
        let held = self.read(slot);
        let is_set = self.is_set(held);
        self.jump_if(is_set);
    }

    pub(super) fn jump_on_truth(&mut self, when: bool, condition: Reg, tag: Tag) -> Option<()> {
        let how = match (tag, self.image.conventions.truth) {
            (Tag::Bool, _) | (Tag::Int, Truth::NonZero) => IntCC::NotEqual,
            (Tag::Int, Truth::Positive) => IntCC::SignedGreaterThan,
            (Tag::List, Truth::NonZero | Truth::Positive) => {
                let list = self.operand(condition, tag);
                let list = self.object(tag, list);
                let length = self.length(list, ITEMS);
                let jumps =
                    self.compare(if when { IntCC::NotEqual } else { IntCC::Equal }, length, 0);
                self.jump_if(jumps);
                return Some(());
            }
            // Its payload is 0.
            (Tag::Null, Truth::NonZero | Truth::Positive) => IntCC::NotEqual,
            (Tag::Instance, Truth::NonZero | Truth::Positive) if !self.image.has_specials => {
                let jumps = self.int(when.into());
                self.jump_if(jumps);
                return Some(());
            }
            _ => return None,
        };
        let payload = self.operand(condition, tag);
        let jumps = self.compare(if when { how } else { how.complement() }, payload, 0);
        self.jump_if(jumps);
        Some(())
    }

    pub(super) fn jump_on_test(
        &mut self,
        test: Test,
        first: (Tag, Value),
        second: (Tag, Value),
    ) -> Option<()> {
        let (left, right) = if test.swapped { (second, first) } else { (first, second) };
        let (on_integers, on_reals) = match test.op {
            BinaryOp::Equal => (IntCC::Equal, FloatCC::Equal),
            BinaryOp::NotEqual => (IntCC::NotEqual, FloatCC::NotEqual),
            BinaryOp::Less => (IntCC::SignedLessThan, FloatCC::LessThan),
            BinaryOp::LessOrEqual => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            BinaryOp::Greater => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            BinaryOp::GreaterOrEqual => {
                (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual)
            }
            _ => return None,
        };
        let jumps = if left.0 == Tag::Real || right.0 == Tag::Real {
            let (left, right) = (self.exactly_real(left)?, self.exactly_real(right)?);
            self.ins().fcmp(if test.when { on_reals } else { on_reals.complement() }, left, right)
        } else {
            let (left, right) = self.comparable(test.op.is_ordering(), left, right)?;
            self.icmp(if test.when { on_integers } else { on_integers.complement() }, left, right)
        };
        self.jump_if(jumps);
        Some(())
    }

    /// Two integers that compare as these values do.
    fn comparable(
        &mut self,
        orders: bool,
        left: (Tag, Value),
        right: (Tag, Value),
    ) -> Option<(Value, Value)> {
        let ordering = self.image.conventions.ordering;
        match (left.0, right.0) {
            (Tag::Int, Tag::Int) => {}
            _ if orders && ordering != Ordering::Scalars => return None,
            (Tag::Char, Tag::Char) => {}
            (Tag::Text, Tag::Text) => {
                return Some((self.difference_of_texts(orders, [left.1, right.1]), self.int(0)));
            }
            (Tag::Enum, Tag::Enum) => {
                let enumerations = (self.low_half(left.1), self.low_half(right.1));
                let are_alike = self.icmp(IntCC::Equal, enumerations.0, enumerations.1);
                self.guard(are_alike);
            }
            _ if orders => return None,
            (Tag::Bool, Tag::Bool) | (Tag::Null, Tag::Null) => {}
            (Tag::Null, Tag::Instance) | (Tag::Instance, Tag::Null) if self.image.has_specials => {
                return None;
            }
            (Tag::Null, _) | (_, Tag::Null) | (Tag::Text, Tag::Char) | (Tag::Char, Tag::Text) => {
                return Some((self.int(0), self.int(1)));
            }
            _ => return None,
        }
        Some((left.1, right.1))
    }

    /// `is` and `is not`, where one side is null.
    pub(super) fn identity(&mut self, op: BinaryOp, to: Reg, tags: [Tag; 2]) -> Option<()> {
        if !tags.contains(&Tag::Null) || self.image.has_specials {
            return None;
        }
        let result = self.int(((tags[0] == tags[1]) == (op == BinaryOp::Is)).into());
        self.set(to, Tag::Bool, result);
        Some(())
    }
}
