//! Finding and freeing garbage.

use super::{Elements, Heap};
use crate::value::Value;

/// Small enough that short-lived objects are freed while still in the cache.
const LEAST_BETWEEN_COLLECTIONS: usize = 256 << 10;

impl Heap {
    #[inline(always)]
    pub(crate) fn wants_collection(&self) -> bool {
        self.used > self.threshold
    }

    /// Frees what the roots do not reach, and says whether the rest is within the limit.
    /// `outside` is the memory of the run that is not in the heap.
    pub(crate) fn collect(
        &mut self,
        roots: impl IntoIterator<Item = Value>,
        outside: usize,
    ) -> bool {
        let mut to_scan = Vec::new();
        for root in roots {
            self.mark(root, &mut to_scan);
            while let Some(object) = to_scan.pop() {
                self.scan(object, &mut to_scan);
            }
        }
        let (live, free_slots) = self.sweep();
        self.plan_collection(live + outside, free_slots);
        self.used <= self.limit
    }

    /// Puts off the next collection until it can be paid for by what was allocated since this one.
    pub(super) fn plan_collection(&mut self, live: usize, free_slots: usize) {
        self.used = live + free_slots;
        let leisurely = live.max(free_slots / 2).max(LEAST_BETWEEN_COLLECTIONS);
        // Near the limit, going a little over is better than collecting without end.
        self.threshold = self.used + leisurely.min(self.room().max(self.limit / 64));
    }

    /// Marks a value's object and, if it is newly marked and holds values, queues it.
    #[inline]
    fn mark(&mut self, value: Value, to_scan: &mut Vec<Value>) {
        let is_new = match value {
            Value::Text(text) => self.texts.mark(text.buffer),
            Value::Big(big) => self.bigs.mark(big),
            Value::Rounded(rounded) => self.roundeds.mark(rounded),
            Value::Range(range) => self.ranges.mark(range),
            Value::Array(array) | Value::Element(array, _) => self.arrays.mark(array),
            Value::List(list) | Value::Item(list, _) => self.lists.mark(list),
            Value::Iterator(stream, _) => self.streams.mark(stream),
            Value::Map(table)
            | Value::Set(table)
            | Value::View(table, _)
            | Value::Entry(table, _) => self.tables.mark(table),
            Value::Instance(instance) | Value::Field(instance, _) => self.instances.mark(instance),
            Value::Closure(closure) => self.closures.mark(closure),
            Value::Cell(cell) => self.cells.mark(cell),
            _ => false,
        };
        if is_new && self.part(value, 0).is_some() {
            to_scan.push(value);
        }
    }

    fn scan(&mut self, object: Value, to_scan: &mut Vec<Value>) {
        let mut position = 0;
        while let Some(part) = self.part(object, position) {
            self.mark(part, to_scan);
            position += 1;
        }
    }

    /// The values that an object holds, by position.
    #[inline]
    fn part(&self, object: Value, position: usize) -> Option<Value> {
        match object {
            Value::Array(array) | Value::Element(array, _) => match &self[array].elements {
                Elements::Values(values) => values.get(position).copied(),
                _ => None,
            },
            Value::Iterator(stream, _) => match position.checked_sub(1) {
                None => Some(self[stream].operand),
                Some(position) => self[stream].sources.get(position).map(|cursor| cursor.source),
            },
            Value::List(list) | Value::Item(list, _) => self[list].items.get(position).copied(),
            Value::Map(table)
            | Value::Set(table)
            | Value::View(table, _)
            | Value::Entry(table, _) => self[table]
                .slot(position / 2)
                .map(|entry| if position.is_multiple_of(2) { entry.key } else { entry.value }),
            Value::Instance(instance) | Value::Field(instance, _) => {
                self.instances.part(instance, position)
            }
            Value::Closure(closure) => {
                [self[closure].callee].iter().chain(&self[closure].captured).nth(position).copied()
            }
            Value::Cell(cell) => (position == 0).then(|| self[cell]),
            _ => None,
        }
    }
}
