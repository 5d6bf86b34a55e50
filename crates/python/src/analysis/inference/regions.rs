//! What containers hold. Those that may ever meet in one place count as one region.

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

#[derive(Clone, Copy)]
pub(super) enum Side {
    Items,
    Keys,
}

/// A union-find forest.
#[derive(Default)]
pub(super) struct Regions {
    parents: Vec<usize>,
    contents: Vec<[Value; 2]>,
    pub has_changed: bool,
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
        while let Some((kept, merged)) = pending.pop() {
            let (kept, merged) = (self.root(kept), self.root(merged));
            if kept != merged {
                (self.parents[merged], self.has_changed) = (kept, true);
                let added = self.contents[merged];
                for (held, added) in self.contents[kept].iter_mut().zip(added) {
                    pending.extend(held.region.zip(added.region));
                    *held = either(*held, added);
                }
            }
        }
        either(first, second)
    }

    /// As `join`, and notes whether that adds anything to what was held.
    pub(super) fn widen(&mut self, held: Value, added: Value) -> Value {
        let gains_region = held.region.is_none() && added.region.is_some();
        self.has_changed |= gains_region || !added.shapes.is_only(held.shapes);
        self.join(held, added)
    }

    pub(super) fn read(&mut self, container: Value, side: Side) -> Value {
        let root = container.region.map(|region| self.root(region));
        root.map_or_else(Value::default, |root| self.contents[root][side as usize])
    }

    pub(super) fn put(&mut self, container: Value, side: Side, value: Value) {
        let Some(region) = container.region else { return };
        let held = self.read(container, side);
        let widened = self.widen(held, value);
        // Joining may have merged this very region.
        let root = self.root(region);
        self.contents[root][side as usize] = self.join(self.contents[root][side as usize], widened);
    }

    /// The shapes inside a value, at any depth.
    pub(super) fn inside(&mut self, value: Value) -> Shapes {
        const MOST_REGIONS: usize = 16;
        let mut regions = Vec::from_iter(value.region.map(|region| self.root(region)));
        let mut inside = Shapes::NONE;
        for at in 0..MOST_REGIONS {
            let Some(&region) = regions.get(at) else { return inside };
            for held in self.contents[region] {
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
