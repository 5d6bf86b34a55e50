//! Remembers where fields and methods were found, by class and name.

use pseudo_ir::ClassId;

use crate::bytecode::Entry;
use crate::image::Symbol;

const SIZE: usize = 256;
const VACANT: u64 = u64::MAX;

#[derive(Default)]
pub(super) struct Caches {
    pub(super) slots: Cache<u32>,
    pub(super) methods: Cache<Method>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Method {
    pub(super) entry: Entry,
    /// The number of parameters, the receiver included.
    pub(super) arity: u32,
}

/// Each class and name has one place, which a later pair may take over.
pub(super) struct Cache<T>([(u64, T); SIZE]);

impl<T: Copy + Default> Default for Cache<T> {
    fn default() -> Self {
        Cache([(VACANT, T::default()); SIZE])
    }
}

impl<T: Copy> Cache<T> {
    #[inline(always)]
    fn locate(class: ClassId, name: Symbol) -> (usize, u64) {
        (
            (class.index() * 17 + name.index()) % SIZE,
            (class.index() as u64) << 32 | name.index() as u64,
        )
    }

    #[inline(always)]
    pub(super) fn get(&self, class: ClassId, name: Symbol) -> Option<T> {
        let (place, key) = Self::locate(class, name);
        (self.0[place].0 == key).then_some(self.0[place].1)
    }

    #[cold]
    pub(super) fn clear(&mut self) {
        self.0.iter_mut().for_each(|(key, _)| *key = VACANT);
    }

    pub(super) fn insert(&mut self, class: ClassId, name: Symbol, found: T) {
        let (place, key) = Self::locate(class, name);
        self.0[place] = (key, found);
    }
}
