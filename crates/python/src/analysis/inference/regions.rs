//! What containers hold. Those that may ever meet in one place count as one region.

use super::agenda::{Agenda, Readers};
use crate::analysis::Shapes;

/// What may flow through one point of the program.
#[derive(Clone, Copy, Default)]
pub(super) struct Value {
    pub shapes: Shapes,
    /// Of those shapes that are containers.
    pub region: Option<usize>,
}

impl From<Shapes> for Value {
    fn from(shapes: Shapes) -> Value {
        Value { shapes, region: None }
    }
}

impl Value {
    pub(super) fn within(self, allowed: Shapes) -> Value {
        self.reshaped(self.shapes & allowed)
    }

    pub(super) fn reshaped(self, shapes: Shapes) -> Value {
        Value { shapes, region: self.region.filter(|_| shapes.may_be(Shapes::CONTAINER)) }
    }
}

/// What has gathered in one place so far.
#[derive(Default)]
pub(super) struct Slot {
    pub value: Value,
    readers: Readers,
}

impl Slot {
    pub(super) fn read(&mut self, agenda: &Agenda) -> Value {
        agenda.join(&mut self.readers);
        self.value
    }

    /// If both have regions, the caller joins them.
    pub(super) fn widen(&mut self, added: Value, agenda: &mut Agenda) {
        let gains_region = self.value.region.is_none() && added.region.is_some();
        if gains_region || !added.shapes.is_only(self.value.shapes) {
            self.value = either(self.value, added);
            agenda.wake(&mut self.readers);
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Side {
    Items,
    Keys,
}

/// A union-find forest.
#[derive(Default)]
pub(super) struct Regions {
    parents: Vec<usize>,
    contents: Vec<[Slot; 2]>,
    pub agenda: Agenda,
}

impl Regions {
    pub(super) fn create(&mut self) -> usize {
        self.parents.push(self.parents.len());
        self.contents.push(Default::default());
        self.parents.len() - 1
    }

    fn root(&mut self, mut region: usize) -> usize {
        while self.parents[region] != region {
            self.parents[region] = self.parents[self.parents[region]];
            region = self.parents[region];
        }
        region
    }

    pub(super) fn join(&mut self, first: Value, second: Value) -> Value {
        let mut pending = Vec::from_iter(first.region.zip(second.region));
        while let Some((first, second)) = pending.pop() {
            let (mut kept, mut merged) = (self.root(first), self.root(second));
            if kept == merged {
                continue;
            }
            // The readers of the merged region all run again, so it is the one with fewer.
            if self.reader_count(kept) < self.reader_count(merged) {
                (kept, merged) = (merged, kept);
            }
            self.parents[merged] = kept;
            let added = std::mem::take(&mut self.contents[merged]);
            for (held, mut added) in self.contents[kept].iter_mut().zip(added) {
                pending.extend(held.value.region.zip(added.value.region));
                held.widen(added.value, &mut self.agenda);
                self.agenda.wake(&mut added.readers);
            }
        }
        either(first, second)
    }

    fn reader_count(&self, root: usize) -> usize {
        self.contents[root].iter().map(|slot| slot.readers.count()).sum()
    }

    pub(super) fn read(&mut self, container: Value, side: Side) -> Value {
        let Some(region) = container.region else { return Value::default() };
        let root = self.root(region);
        self.contents[root][side as usize].read(&self.agenda)
    }

    pub(super) fn put(&mut self, container: Value, side: Side, value: Value) {
        let Some(region) = container.region else { return };
        let root = self.root(region);
        let slot = &mut self.contents[root][side as usize];
        let held = slot.value;
        slot.widen(value, &mut self.agenda);
        self.join(held, value);
    }

    /// The shapes inside a value, at any depth.
    pub(super) fn inside(&mut self, value: Value) -> Shapes {
        const MOST_REGIONS: usize = 16;
        let mut regions = Vec::from_iter(value.region.map(|region| self.root(region)));
        let mut inside = Shapes::NONE;
        for at in 0..MOST_REGIONS {
            let Some(&region) = regions.get(at) else { return inside };
            for held in self.contents[region].each_ref().map(|slot| slot.value) {
                inside = inside | held.shapes;
                let inner = held.region.map(|region| self.root(region));
                regions.extend(inner.filter(|inner| !regions.contains(inner)));
            }
        }
        Shapes::ALL
    }
}

fn either(first: Value, second: Value) -> Value {
    Value { shapes: first.shapes | second.shapes, region: first.region.or(second.region) }
}
