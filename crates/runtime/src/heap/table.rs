//! The storage of maps and sets, in order of insertion.
//!
//! Keys are hashed and compared through the heap, and removing one must be quick, so this
//! is a list of entries with gaps, under a hash index of their positions.

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use pseudo_ir::MapType;

use super::arena::{Object, bytes_of};
use super::{Handle, Heap};
use crate::value::Value;

pub(crate) const HASHER: FixedState = FixedState::with_seed(0);

#[derive(Clone, Default)]
pub(crate) struct Table {
    /// A removed entry leaves a gap, whose key is `Unset`.
    entries: Vec<Entry>,
    index: HashTable<u32>,
    /// No entry before this position is in use.
    first: usize,
    /// What its keys and values must be, if the program said.
    pub(crate) ty: Option<Arc<MapType>>,
    pub(crate) is_constant: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) hash: u64,
    pub(crate) key: Value,
    /// Null in a set.
    pub(crate) value: Value,
}

impl Entry {
    fn is_gap(&self) -> bool {
        matches!(self.key, Value::Unset)
    }
}

impl Table {
    pub(crate) fn len(&self) -> usize {
        self.index.len()
    }

    /// The position of the entry with this hash whose key passes the test.
    #[inline]
    pub(crate) fn find(&self, hash: u64, mut is_key: impl FnMut(Value) -> bool) -> Option<usize> {
        let matches = |&position: &u32| {
            let entry = &self.entries[position as usize];
            entry.hash == hash && is_key(entry.key)
        };
        self.index.find(hash, matches).map(|&position| position as usize)
    }

    pub(crate) fn keys_with_hash(&self, hash: u64) -> impl Iterator<Item = Value> {
        let entries = self.index.iter_hash(hash).map(|&position| &self.entries[position as usize]);
        entries.filter(move |entry| entry.hash == hash).map(|entry| entry.key)
    }

    /// An entry or a gap.
    pub(super) fn slot(&self, position: usize) -> Option<&Entry> {
        self.entries.get(position)
    }

    pub(crate) fn get(&self, position: usize) -> Option<&Entry> {
        self.entries.get(position).filter(|entry| !entry.is_gap())
    }

    pub(crate) fn set_value(&mut self, position: usize, value: Value) {
        if let Some(entry) = self.entries.get_mut(position) {
            entry.value = value;
        }
    }

    /// The first entry at or after a position, with its own position.
    pub(crate) fn next_from(&self, position: usize) -> Option<(usize, &Entry)> {
        (position.max(self.first)..self.entries.len())
            .find_map(|position| Some((position, self.get(position)?)))
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.entries[self.first..].iter().filter(|entry| !entry.is_gap())
    }

    /// The bytes that the next [`Table::push`] may take.
    pub(crate) fn bytes_to_push(&self) -> usize {
        if self.entries.len() < self.entries.capacity() {
            0
        } else {
            self.owned_bytes().max(4 * size_of::<Entry>())
        }
    }

    /// Adds an entry whose key is new.
    pub(crate) fn push(&mut self, entry: Entry) {
        self.entries.push(entry);
        self.link(self.entries.len() - 1);
    }

    /// Positions may change, so that a walk never crosses many more gaps than entries.
    pub(crate) fn remove(&mut self, position: usize) -> Option<Entry> {
        let entry = *self.get(position)?;
        self.index.find_entry(entry.hash, |&found| found as usize == position).ok()?.remove();
        self.entries[position] = Entry { hash: 0, key: Value::Unset, value: Value::Unset };
        self.first = self.next_from(0).map_or(self.entries.len(), |(first, _)| first);
        if self.entries.len() > 2 * self.len() + 8 {
            self.close_gaps();
        }
        Some(entry)
    }

    pub(crate) fn clear(&mut self) {
        *self = Table { ty: self.ty.take(), ..Table::default() };
    }

    fn link(&mut self, position: usize) {
        let entries = &self.entries;
        self.index.insert_unique(entries[position].hash, position as u32, |&other| {
            entries[other as usize].hash
        });
    }

    fn close_gaps(&mut self) {
        self.entries.retain(|entry| !entry.is_gap());
        self.entries.shrink_to(4 * self.entries.len());
        self.index = HashTable::with_capacity(self.entries.len());
        self.first = 0;
        (0..self.entries.len()).for_each(|position| self.link(position));
    }
}

impl Heap {
    /// Where an integer or a short text is among a table's keys, if it is. The outer `None` means
    /// that the key is of another sort, or may equal one that is: 1 and 1.0 are the same key.
    #[inline]
    pub(crate) fn find_plain_key(&self, table: Handle<Table>, key: Value) -> Option<Option<usize>> {
        const LONGEST_TEXT: usize = 256;
        let mut is_sure = true;
        let found = match key {
            Value::Int(number) => self[table].find(HASHER.hash_one(number), |other| {
                is_sure &= matches!(other, Value::Int(_));
                matches!(other, Value::Int(other) if other == number)
            }),
            Value::Char(character) => self[table].find(
                HASHER.hash_one(character),
                |other| matches!(other, Value::Char(other) if other == character),
            ),
            Value::Text(text) if self.str(text).len() <= LONGEST_TEXT => {
                let text = self.str(text);
                let is_same = |other: &str| std::ptr::eq(other, text) || other == text;
                self[table].find(
                    HASHER.hash_one(text),
                    |other| matches!(other, Value::Text(other) if is_same(self.str(other))),
                )
            }
            _ => return None,
        };
        is_sure.then_some(found)
    }
}

impl Object for Table {
    fn vacant() -> Table {
        Table::default()
    }

    fn owned_bytes(&self) -> usize {
        bytes_of(&self.entries) + self.index.allocation_size()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn removals_keep_the_order_and_leave_few_gaps() {
        let mut table = Table::default();
        let hash = |number: i64| HASHER.hash_one(number);
        for number in 0..1000 {
            table.push(Entry { hash: hash(number), key: Value::Int(number), value: Value::Null });
        }
        for number in 1..999 {
            let position = table.find(hash(number), |_| true).unwrap();
            assert_eq!(table.remove(position).unwrap().hash, hash(number));
            assert!(table.entries.len() <= 2 * table.len() + 8);
        }
        assert!(table.iter().map(|entry| entry.hash).eq([hash(0), hash(999)]));
    }
}
