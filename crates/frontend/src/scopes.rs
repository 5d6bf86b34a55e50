//! Names, and what they stand for in nested scopes.

use std::hash::{BuildHasher, Hasher};
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use pseudo_ir::Name;

/// A stack of scopes. The outermost is always there.
#[derive(Clone, Debug)]
pub struct Scopes<T> {
    names: Names,
    /// One for each name, at its position.
    meanings: Vec<T>,
}

impl<T> Scopes<T> {
    pub fn new(ignores_case: bool) -> Scopes<T> {
        let spelling = Spelling { ignores_case, seed: RandomState::default() };
        let names = Names { spelling, written: Vec::new(), levels: vec![Level::default()] };
        Scopes { names, meanings: Vec::new() }
    }

    pub fn enter(&mut self) {
        self.names.levels.push(Level { start: self.meanings.len(), ..Level::default() });
    }

    /// Ends the innermost scope, and gives what it held, in order of definition.
    pub fn leave(&mut self) -> Vec<(Name, T)> {
        let names = self.names.leave();
        names.into_iter().zip(self.meanings.drain(self.names.written.len()..)).collect()
    }

    /// Binds a name in the innermost scope, and gives what it stood for there before.
    pub fn define(&mut self, name: &Name, meaning: T) -> Option<T> {
        if let Some(before) = self.meanings.get_mut(self.names.define(name)?) {
            return Some(std::mem::replace(before, meaning));
        }
        self.meanings.push(meaning);
        None
    }

    /// The innermost binding.
    pub fn get(&self, name: &str) -> Option<&T> {
        self.meanings.get(self.names.find(name, &self.names.levels)?)
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut T> {
        self.meanings.get_mut(self.names.find(name, &self.names.levels)?)
    }

    pub fn get_innermost(&self, name: &str) -> Option<&T> {
        self.meanings.get(self.names.find(name, self.names.levels.last_chunk::<1>()?)?)
    }

    pub fn get_outermost(&self, name: &str) -> Option<&T> {
        self.meanings.get(self.names.find(name, self.names.levels.first_chunk::<1>()?)?)
    }

    /// Every visible binding: the innermost scope first, each in order of definition.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        let positions = self.names.levels.iter().rev().flat_map(Level::range);
        positions.map(|position| (&*self.names.written[position], &self.meanings[position]))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.iter().map(|(name, _)| name)
    }
}

/// The non-generic part, which is compiled only once.
#[derive(Clone, Debug)]
struct Names {
    spelling: Spelling,
    /// As written, for suggestions. Those of the outermost scope come first.
    written: Vec<Name>,
    levels: Vec<Level>,
}

#[derive(Clone, Debug, Default)]
struct Level {
    start: usize,
    positions: HashTable<usize>,
}

impl Level {
    fn range(&self) -> Range<usize> {
        self.start..self.start + self.positions.len()
    }
}

impl Names {
    /// The name's position in the last of these levels that has it.
    fn find(&self, name: &str, levels: &[Level]) -> Option<usize> {
        let hash = self.spelling.hash(name);
        let is_it = |&position: &usize| self.spelling.is_same(&self.written[position], name);
        levels.iter().rev().find_map(|level| level.positions.find(hash, is_it).copied())
    }

    /// The name's position in the innermost scope, where it is added if need be.
    fn define(&mut self, name: &Name) -> Option<usize> {
        let Names { spelling, written, levels } = self;
        let entry = levels.last_mut()?.positions.entry(
            spelling.hash(name),
            |&position| spelling.is_same(&written[position], name),
            |&position| spelling.hash(&written[position]),
        );
        let position = *entry.or_insert(written.len()).get();
        if position == written.len() {
            written.push(name.clone());
        }
        Some(position)
    }

    fn leave(&mut self) -> Vec<Name> {
        let ended = if self.levels.len() > 1 { self.levels.pop() } else { None };
        ended.map_or(Vec::new(), |level| self.written.split_off(level.start))
    }
}

/// Which names are the same.
#[derive(Clone, Debug)]
struct Spelling {
    ignores_case: bool,
    seed: RandomState,
}

impl Spelling {
    fn is_same(&self, one: &str, other: &str) -> bool {
        one == other || self.ignores_case && one.eq_ignore_ascii_case(other)
    }

    fn hash(&self, name: &str) -> u64 {
        if !self.ignores_case {
            return self.seed.hash_one(name);
        }
        let mut hasher = self.seed.build_hasher();
        for chunk in name.as_bytes().chunks(8) {
            let lower = chunk.iter().map(u8::to_ascii_lowercase);
            hasher.write_u64(lower.fold(0, |word, byte| word << 8 | u64::from(byte)));
        }
        hasher.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inner_name_hides_an_outer_one_until_its_scope_ends() {
        let mut scopes = Scopes::new(true);
        scopes.define(&"Tide".into(), 1);
        scopes.enter();
        assert_eq!(scopes.get_innermost("tide"), None);
        assert_eq!(scopes.define(&"TIDE".into(), 2), None);
        assert_eq!(scopes.define(&"wind".into(), 3), None);
        assert_eq!(scopes.define(&"tide".into(), 4), Some(2));
        assert_eq!((scopes.get("tide"), scopes.get_outermost("tide")), (Some(&4), Some(&1)));
        assert_eq!(Vec::from_iter(scopes.names()), ["TIDE", "wind", "Tide"]);
        assert_eq!(scopes.leave(), [("TIDE".into(), 4), ("wind".into(), 3)]);
        assert_eq!(scopes.leave(), []);
        assert_eq!((scopes.get("tide"), scopes.get("wind")), (Some(&1), None));
    }
}
