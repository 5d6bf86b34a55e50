//! Records and objects. All lie in one row of cells, each as a header and then its fields, so making
//! one allocates nothing, and the records that were made for an array lie one after another:
//!
//! ```text
//! | Point, 2 | 1.5 | 0.0 | Point, 2 | 4.0 | 2.5 | gap ... | Node, 1 | 7 |
//! ```
//!
//! A handle is the position of a header, and never changes. An object that outgrows its cells keeps
//! a header with no fields, and in the next cell the handle of the place to which they have moved.

use std::ops::{Index, Range};

use pseudo_ir::ClassId;

use super::{Handle, Heap};
use crate::value::Value;

/// How many cells a full row may add beyond those that it needs. Native code takes only free cells.
const MOST_SPARE: usize = 1024;

/// The header of a record or an object.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Instance {
    pub(crate) class: ClassId,
    /// Of the fields that follow it.
    pub(super) count: u32,
}

impl Instance {
    /// The cells that one with so many fields takes. There is always room to say where they have moved.
    pub(crate) fn cells(count: usize) -> usize {
        1 + count.max(1)
    }
}

#[derive(Default)]
pub(super) struct Instances {
    /// A free cell is `Unset`.
    pub(super) cells: Vec<Value>,
    /// The free cells that are being filled.
    pub(super) gap: Range<usize>,
    /// Those that will be next, highest first.
    gaps: Vec<Range<usize>>,
    marks: Vec<bool>,
}

impl Instances {
    #[inline(always)]
    fn header(&self, handle: Handle<Instance>) -> Option<&Instance> {
        match self.cells.get(handle.index())? {
            Value::Header(header) => Some(header),
            _ => None,
        }
    }

    #[inline(always)]
    fn count(&self, handle: Handle<Instance>) -> usize {
        self.header(handle).map_or(0, |header| header.count as usize)
    }

    #[inline(always)]
    pub(super) fn moved_to(&self, handle: Handle<Instance>) -> Option<Handle<Instance>> {
        match self.cells.get(handle.index() + 1) {
            Some(&Value::Instance(home)) if self.header(handle)?.count == 0 => Some(home),
            _ => None,
        }
    }

    /// The cells that hold the fields.
    #[inline(always)]
    fn row(&self, handle: Handle<Instance>) -> Range<usize> {
        let home = self.moved_to(handle).unwrap_or(handle);
        home.index() + 1..home.index() + 1 + self.count(home)
    }

    #[inline(always)]
    fn position(&self, handle: Handle<Instance>, slot: usize) -> Option<usize> {
        if slot < self.count(handle) {
            return Some(handle.index() + 1 + slot);
        }
        std::hint::cold_path();
        self.row(handle).nth(slot)
    }

    /// Leaves a gap that is too small, until the next collection.
    #[cold]
    fn find_gap(&mut self, size: usize) {
        while let Some(gap) = self.gaps.pop() {
            self.gap = gap;
            if self.gap.len() >= size {
                return;
            }
        }
        let length = self.cells.len();
        let start = if self.gap.end == length { self.gap.start } else { length };
        self.gap = start..length + size + length.min(MOST_SPARE);
        self.cells.resize(self.gap.end, Value::Unset);
        self.marks.resize(self.gap.end, false);
    }

    /// Marks an instance, and returns whether it was newly marked.
    pub(super) fn mark(&mut self, handle: Handle<Instance>) -> bool {
        self.header(handle).is_some() && !std::mem::replace(&mut self.marks[handle.index()], true)
    }

    /// What an instance keeps alive, by position: its fields, or the place to which they have moved.
    #[inline]
    pub(super) fn part(&self, handle: Handle<Instance>, position: usize) -> Option<Value> {
        let cell = 1 + position;
        (cell < Instance::cells(self.count(handle))).then(|| self.cells[handle.index() + cell])
    }

    /// Frees what is not marked. It gives the bytes that are live, and those of the gaps.
    pub(super) fn sweep(&mut self) -> (usize, usize) {
        let (mut end, mut free) = (0, 0);
        self.gaps.clear();
        while let Some(skipped) = self.marks[end..].iter().position(|&marked| marked) {
            let start = end + skipped;
            if skipped > 0 {
                self.cells[end..start].fill(Value::Unset);
                self.gaps.push(end..start);
            }
            self.marks[start] = false;
            (end, free) = (start + Instance::cells(self.count(Handle::new(start))), free + skipped);
        }
        self.gaps.reverse();
        self.gap = 0..0;
        self.cells.truncate(end);
        self.marks.truncate(end);
        if self.cells.capacity() > (4 * end).max(1 << 18) {
            self.cells.shrink_to(2 * end);
        }
        ((end - free) * size_of::<Value>(), free * size_of::<Value>())
    }
}

impl Heap {
    /// Adds and counts an instance whose fields have no values.
    #[inline]
    fn add_header(&mut self, class: ClassId, count: usize) -> Handle<Instance> {
        let (instances, size) = (&mut self.instances, Instance::cells(count));
        if instances.gap.len() < size {
            instances.find_gap(size);
        }
        let start = instances.gap.start;
        instances.gap.start += size;
        instances.cells[start] = Value::Header(Instance { class, count: count as u32 });
        self.used += size * size_of::<Value>();
        Handle::new(start)
    }

    #[inline(never)]
    pub(crate) fn add_instance(&mut self, class: ClassId, fields: &[Value]) -> Handle<Instance> {
        let handle = self.add_header(class, fields.len());
        self.instances.cells[handle.index() + 1..][..fields.len()].copy_from_slice(fields);
        handle
    }

    /// A new instance with the same fields, and more that have no value, up to this many in all.
    pub(crate) fn copy_instance(
        &mut self,
        original: Handle<Instance>,
        count: usize,
    ) -> Handle<Instance> {
        let row = self.instances.row(original);
        let copy = self.add_header(self[original].class, count.max(row.len()));
        self.instances.cells.copy_within(row, copy.index() + 1);
        copy
    }

    /// Copies as many fields as both instances have.
    #[inline]
    pub(crate) fn copy_fields(&mut self, target: Handle<Instance>, source: Handle<Instance>) {
        let (to, from) = (self.instances.row(target), self.instances.row(source));
        self.instances
            .cells
            .copy_within(from.start..from.start + from.len().min(to.len()), to.start);
    }

    /// Gives an object a field in this slot, if it has none.
    pub(crate) fn extend_instance(&mut self, handle: Handle<Instance>, slot: usize) {
        if slot >= self.fields(handle).len() {
            let home = self.copy_instance(handle, (slot + 1).next_power_of_two());
            let header = Instance { count: 0, ..self[handle] };
            self.instances.cells[handle.index()] = Value::Header(header);
            self.instances.cells[handle.index() + 1] = Value::Instance(home);
        }
    }

    /// In the order of its class's fields. One that was added to the class later, or to another
    /// instance only, is missing or `Unset`. An instance that has been freed has none.
    #[inline]
    pub(crate) fn fields(&self, handle: Handle<Instance>) -> &[Value] {
        self.instances.cells.get(self.instances.row(handle)).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn fields_mut(&mut self, handle: Handle<Instance>) -> &mut [Value] {
        let row = self.instances.row(handle);
        self.instances.cells.get_mut(row).unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn field(&self, handle: Handle<Instance>, slot: usize) -> Option<&Value> {
        self.instances.cells.get(self.instances.position(handle, slot)?)
    }

    #[inline(always)]
    pub(crate) fn field_mut(
        &mut self,
        handle: Handle<Instance>,
        slot: usize,
    ) -> Option<&mut Value> {
        let position = self.instances.position(handle, slot)?;
        self.instances.cells.get_mut(position)
    }
}

impl Index<Handle<Instance>> for Heap {
    type Output = Instance;

    #[inline(always)]
    fn index(&self, handle: Handle<Instance>) -> &Instance {
        self.instances.header(handle).expect("a handle that is in use names a header")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(heap: &Heap, handle: Handle<Instance>) -> Vec<i64> {
        let number = |field: &Value| if let Value::Int(it) = *field { Some(it) } else { None };
        heap.fields(handle).iter().filter_map(number).collect()
    }

    #[test]
    fn records_of_any_size_lie_side_by_side() {
        for count in [1, 5, 6, 40] {
            let (mut heap, fields) = (Heap::new(1 << 30), vec![Value::Null; count]);
            for position in 0..3000 {
                let record = heap.add_instance(ClassId::new(0), &fields);
                assert_eq!(record.index(), position * (count + 1));
            }
        }
    }

    #[test]
    fn instances_keep_their_fields_as_others_are_made_grown_and_freed() {
        let (mut heap, mut rng) = (Heap::new(1 << 30), fastrand::Rng::with_seed(1));
        let mut kept: Vec<(Handle<Instance>, Vec<i64>)> = Vec::new();
        for round in 0..5000 {
            let own: Vec<i64> = (round..round + rng.i64(0..9)).collect();
            let fields: Vec<Value> = own.iter().copied().map(Value::Int).collect();
            kept.push((heap.add_instance(ClassId::new(0), &fields), own));
            let chosen = rng.usize(..kept.len());
            let (handle, own) = &mut kept[chosen];
            heap.extend_instance(*handle, own.len());
            *heap.field_mut(*handle, own.len()).unwrap() = Value::Int(-round);
            own.push(-round);
            if round % 50 == 0 {
                kept.retain(|_| rng.bool());
                heap.collect(kept.iter().map(|it| Value::Instance(it.0)), 0);
                assert!(kept.iter().all(|(handle, own)| numbers(&heap, *handle) == *own));
            }
        }
        assert!(heap.instances.cells.len() < 5000, "gaps are filled again");
    }
}
