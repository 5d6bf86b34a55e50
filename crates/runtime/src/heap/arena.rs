//! Slots for objects of one type.

use std::ops::{Index, IndexMut};

/// The place of an object in its arena. It is also the object's identity.
pub(crate) type Handle<T> = pseudo_ir::Id<T>;

/// What the allocator adds to each block, roughly.
pub(super) const BLOCK_OVERHEAD: usize = 16;

pub(crate) trait Object: Sized {
    /// What a free slot holds. It owns nothing.
    fn vacant() -> Self;

    /// The memory that it owns outside its slot.
    fn owned_bytes(&self) -> usize {
        0
    }
}

pub(super) fn bytes_of<T>(buffer: &Vec<T>) -> usize {
    if buffer.capacity() == 0 { 0 } else { buffer.capacity() * size_of::<T>() + BLOCK_OVERHEAD }
}

pub(crate) struct Arena<T> {
    pub(super) slots: Vec<T>,
    marks: Vec<bool>,
    /// Highest first, so that low slots fill first and the tail can be given back.
    free: Vec<Handle<T>>,
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Arena { slots: Vec::new(), marks: Vec::new(), free: Vec::new() }
    }
}

impl<T: Object> Arena<T> {
    #[inline]
    pub(super) fn add(&mut self, object: T) -> Handle<T> {
        if let Some(handle) = self.free.pop() {
            self[handle] = object;
            return handle;
        }
        let handle = Handle::new(self.slots.len());
        self.slots.push(object);
        self.marks.push(false);
        handle
    }

    pub(super) fn get(&self, handle: Handle<T>) -> Option<&T> {
        self.slots.get(handle.index())
    }

    pub(super) fn remove(&mut self, handle: Handle<T>) -> T {
        self.free.push(handle);
        std::mem::replace(&mut self[handle], T::vacant())
    }

    /// Marks a slot, and returns whether it was newly marked. A dead register may hold a stale handle.
    pub(super) fn mark(&mut self, handle: Handle<T>) -> bool {
        self.marks.get_mut(handle.index()).is_some_and(|mark| !std::mem::replace(mark, true))
    }

    /// Two objects at once, unless they are the same.
    pub(super) fn pair_mut(&mut self, one: Handle<T>, other: Handle<T>) -> Option<[&mut T; 2]> {
        self.slots.get_disjoint_mut([one.index(), other.index()]).ok()
    }

    /// Frees what is not marked. It gives the bytes that are live, and those of free slots.
    pub(super) fn sweep(&mut self) -> (usize, usize) {
        let needed = self.marks.iter().rposition(|&marked| marked).map_or(0, |last| last + 1);
        self.slots.truncate(needed);
        self.marks.truncate(needed);
        if self.slots.capacity() > (4 * needed).max(1 << 16) {
            self.slots.shrink_to(2 * needed);
        }
        self.free.clear();
        let mut live = 0;
        for (index, (slot, mark)) in self.slots.iter_mut().zip(&mut self.marks).enumerate().rev() {
            if std::mem::take(mark) {
                live += size_of::<T>() + slot.owned_bytes();
            } else {
                *slot = T::vacant();
                self.free.push(Handle::new(index));
            }
        }
        (live, self.free.len() * size_of::<T>())
    }
}

impl<T> Index<Handle<T>> for Arena<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, handle: Handle<T>) -> &T {
        &self.slots[handle.index()]
    }
}

impl<T> IndexMut<Handle<T>> for Arena<T> {
    #[inline(always)]
    fn index_mut(&mut self, handle: Handle<T>) -> &mut T {
        &mut self.slots[handle.index()]
    }
}
