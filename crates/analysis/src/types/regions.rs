//! Abstract values, and the contents of containers. As in Steensgaard's points-to analysis,
//! containers that may reach the same place are unified into one region.

use pseudo_ir::ClassId;

use super::Shapes;
use super::worklist::{Readers, Worklist};

/// The values that may reach one point of the program.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Value {
    pub shapes: Shapes,
    /// Of those shapes that are containers.
    pub region: Option<usize>,
    /// A class that every object among them belongs to, if one is known.
    pub class: Option<ClassId>,
}

impl From<Shapes> for Value {
    fn from(shapes: Shapes) -> Value {
        Value { shapes, region: None, class: None }
    }
}

impl Value {
    pub(super) fn within(self, allowed: Shapes) -> Value {
        let shapes = self.shapes & allowed;
        Value {
            class: self.class.filter(|_| shapes.may_be(Shapes::OBJECT)),
            ..self.reshaped(shapes)
        }
    }

    /// The least upper bound. If both have regions, the caller unifies them.
    pub(super) fn or(self, other: Value) -> Value {
        let class = match [self, other].map(|it| it.shapes.may_be(Shapes::OBJECT)) {
            [true, true] => self.class.filter(|_| self.class == other.class),
            _ => self.class.or(other.class),
        };
        Value { shapes: self.shapes | other.shapes, region: self.region.or(other.region), class }
    }

    /// A value of other shapes, with the same contents.
    pub(super) fn reshaped(self, shapes: Shapes) -> Value {
        Value {
            shapes,
            region: self.region.filter(|_| shapes.may_be(Shapes::CONTAINER)),
            class: None,
        }
    }
}

/// The values found so far for one place, and the constraints that depend on them.
#[derive(Default)]
pub(super) struct Slot {
    pub value: Value,
    readers: Readers,
}

impl Slot {
    pub(super) fn read(&mut self, worklist: &Worklist) -> Value {
        worklist.subscribe(&mut self.readers);
        self.value
    }

    /// If both have regions, the caller unifies them.
    pub(super) fn widen(&mut self, added: Value, worklist: &mut Worklist) {
        let widened = self.value.or(added);
        if widened != self.value {
            self.value = widened;
            worklist.wake(&mut self.readers);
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
    pub worklist: Worklist,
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
                held.widen(added.value, &mut self.worklist);
                self.worklist.wake(&mut added.readers);
            }
        }
        first.or(second)
    }

    fn reader_count(&self, root: usize) -> usize {
        self.contents[root].iter().map(|slot| slot.readers.count()).sum()
    }

    pub(super) fn read(&mut self, container: Value, side: Side) -> Value {
        let Some(region) = container.region else { return Value::default() };
        let root = self.root(region);
        self.contents[root][side as usize].read(&self.worklist)
    }

    pub(super) fn put(&mut self, container: Value, side: Side, value: Value) {
        let Some(region) = container.region else { return };
        let root = self.root(region);
        let slot = &mut self.contents[root][side as usize];
        let held = slot.value;
        slot.widen(value, &mut self.worklist);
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
