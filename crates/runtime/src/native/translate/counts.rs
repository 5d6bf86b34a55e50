//! Loops that count in integers, and loops that walk a container.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use pseudo_analysis::Interval;
use pseudo_ir::{BinaryOp, Direction};

use super::Translator;
use super::containers::ITEMS;
use super::emit::Width;
use super::state::{Held, VALUE_SIZE};
use crate::bytecode::{Counting, Group, Reg};
use crate::heap::{Range, layout};
use crate::native::profile::Case;
use crate::native::shape::Shape;
use crate::value::Tag;

impl Translator<'_> {
    pub(super) fn start_count(
        &mut self,
        rule: Counting,
        state: Group<5>,
        case: Case,
    ) -> Option<()> {
        let [Tag::Int, Tag::Int, given @ (Tag::Int | Tag::Unset)] = case.map(Shape::tag) else {
            return None;
        };
        let [first, last, step, origin, iterations] = state.all();
        let (from, to) = (self.operand(first, Tag::Int), self.operand(last, Tag::Int));
        let by = if given == Tag::Int { self.steady(step, Tag::Int) } else { self.int(1) };
        let falls =
            rule.direction == Direction::OfStep && self.constant(by).is_some_and(|by| by < 0);
        if !falls {
            self.guard_that(IntCC::SignedGreaterThan, by, 0);
        }
        if rule.direction != Direction::OfStep {
            let rises = self.icmp(IntCC::SignedLessThanOrEqual, from, to);
            self.guard(rises);
        }
        let back = self.int(if rule.includes_end {
            0
        } else if falls {
            1
        } else {
            -1
        });
        let end = if rule.includes_end { to } else { self.on_integers(BinaryOp::Add, to, back)? };
        let passes = if falls { IntCC::SignedLessThan } else { IntCC::SignedGreaterThan };
        let is_empty = self.icmp(passes, from, end);
        self.branch(is_empty, Self::jump);
        self.step();
        let nothing = self.int(0);
        self.set(last, Tag::Int, end);
        self.set(step, Tag::Int, by);
        self.set(origin, Tag::Unset, nothing);
        self.set(iterations, Tag::Unset, nothing);
        self.next();
        Some(())
    }

    pub(super) fn count_up(&mut self, counter: Reg, state: Group<5>) {
        let (current, last) =
            (self.operand(counter, Tag::Int), self.operand(state.all()[1], Tag::Int));
        self.note_count(self.slot(counter), last, true);
        let goes_on = self.icmp(IntCC::SignedLessThan, current, last);
        self.branch(goes_on, |it| {
            let next = it.plus(current, 1);
            let lowest = it.range(current).low.saturating_add(1);
            it.narrow(next, Interval::new(lowest, lowest.max(it.range(last).high)));
            it.jump_after(|it| it.set(counter, Tag::Int, next))
        });
        let next = self.plus_checked(current, 1, Interval::ALL);
        self.set(counter, Tag::Int, next);
        self.next();
    }

    pub(super) fn next_count(
        &mut self,
        follows: bool,
        counter: Reg,
        state: Group<5>,
        case: Case,
    ) -> Option<()> {
        if case != [Shape::Any(Tag::Int); 3] {
            return None;
        }
        let [current, last, step, ..] = state.all();
        let held = self.operand(if follows { counter } else { current }, Tag::Int);
        let (last, step) = (self.operand(last, Tag::Int), self.steady(step, Tag::Int));
        let next = self.on_integers(BinaryOp::Add, held, step)?;
        let rises = self.compare(IntCC::SignedGreaterThan, step, 0);
        let [below, above] = [IntCC::SignedLessThanOrEqual, IntCC::SignedGreaterThanOrEqual]
            .map(|how| self.ins().icmp(how, next, last));
        let Interval { low, high } = self.range(last);
        let (goes_on, range) = match self.constant(rises) {
            Some(0) => (above, Interval::new(low, i64::MAX)),
            Some(_) => (below, Interval::new(i64::MIN, high)),
            None => (self.ins().select(rises, below, above), Interval::ALL),
        };
        if let Some(rises) = self.constant(rises).filter(|_| follows) {
            self.note_count(self.slot(counter), last, rises != 0);
        }
        self.branch(goes_on, |it| {
            it.narrow(next, range);
            it.jump_after(|it| {
                it.set(counter, Tag::Int, next);
                if !follows {
                    it.set(current, Tag::Int, next);
                }
            })
        });
        if follows {
            self.set(counter, Tag::Int, next);
        }
        self.next();
        Some(())
    }

    pub(super) fn start_walk(&mut self, state: Group<4>, case: Case) -> Option<()> {
        let [source, step, position, stamp] = state.all();
        let length = match case {
            [shape @ Shape::List(_), Shape::Any(Tag::Unset), _] => {
                let list = self.view(self.slot(source), shape);
                self.length(list, ITEMS)
            }
            [Shape::Ascii, Shape::Any(Tag::Unset), _] => self.text_length(source),
            _ => return None,
        };
        for (register, number) in [(step, self.int(1)), (position, self.int(0)), (stamp, length)] {
            self.set(register, Tag::Int, number);
        }
        Some(())
    }

    pub(super) fn next_item(&mut self, item: Reg, state: Group<4>, shape: Shape) -> Option<()> {
        let [source, step, position, stamp] = state.all();
        if !matches!(
            shape,
            Shape::List(_) | Shape::Array(_) | Shape::Ascii | Shape::Any(Tag::Range)
        ) {
            return None;
        }
        let (object, at) = (self.view(self.slot(source), shape), self.operand(position, Tag::Int));
        let step = self.operand(step, Tag::Int);
        self.guard_that(IntCC::Equal, step, 1);
        let length = match shape {
            Shape::Ascii => self.text_length(source),
            Shape::Any(Tag::Range) => self.operand(stamp, Tag::Int),
            Shape::Array(array) => self.element_count(object, array),
            _ => self.length(object, ITEMS),
        };
        let goes_on = self.icmp(IntCC::UnsignedLessThan, at, length);
        self.branch(goes_on, |it| {
            let next = it.item_of_walk(shape, object, at);
            it.jump_after(|it| {
                let after = it.plus(at, 1);
                it.set(position, Tag::Int, after);
                it.write(it.slot(item), next);
            })
        });
        self.next();
        Some(())
    }

    fn item_of_walk(&mut self, shape: Shape, object: Value, at: Value) -> Held {
        match shape {
            Shape::Array(array) => {
                let address = self.element_address(object, array, at);
                self.load_element(array.storage, address)
            }
            Shape::Ascii => {
                let address = self.item(object, layout::TEXT_BYTES, at, 1);
                Held::Tagged(Tag::Char, self.load(Width::Byte, address, 0))
            }
            Shape::Any(Tag::Range) => {
                let start = self.load(Width::Word, object, offset_of!(Range, start));
                let step = self.load(Width::Word, object, offset_of!(Range, step));
                let distance = self.ins().imul(step, at);
                Held::Tagged(Tag::Int, self.ins().iadd(start, distance))
            }
            _ => {
                let address = self.item(object, ITEMS, at, VALUE_SIZE);
                self.load_value(address)
            }
        }
    }
}
