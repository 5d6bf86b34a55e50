//! Names, and what they stand for in nested scopes.

use indexmap::IndexMap;
use pseudo_ir::Name;

/// A stack of scopes. The outermost is always there.
#[derive(Clone, Debug)]
pub struct Scopes<T> {
    ignores_case: bool,
    /// Each entry keeps the name as first written, for suggestions.
    levels: Vec<IndexMap<Name, (Name, T)>>,
}

impl<T> Scopes<T> {
    pub fn new(ignores_case: bool) -> Scopes<T> {
        Scopes { ignores_case, levels: vec![IndexMap::new()] }
    }

    fn key<'a>(&self, name: &'a str) -> std::borrow::Cow<'a, str> {
        if self.ignores_case { name.to_ascii_lowercase().into() } else { name.into() }
    }

    pub fn enter(&mut self) {
        self.levels.push(IndexMap::new());
    }

    /// Ends the innermost scope, and gives what it held, in order of definition.
    pub fn leave(&mut self) -> Vec<(Name, T)> {
        let ended = if self.levels.len() > 1 { self.levels.pop() } else { None };
        ended.into_iter().flat_map(IndexMap::into_values).collect()
    }

    /// Binds a name in the innermost scope, and gives what it stood for there before.
    pub fn define(&mut self, name: &Name, meaning: T) -> Option<T> {
        let key = self.key(name).as_ref().into();
        self.levels.last_mut()?.insert(key, (name.clone(), meaning)).map(|(_, before)| before)
    }

    /// The nearest meaning.
    pub fn get(&self, name: &str) -> Option<&T> {
        let key = self.key(name);
        self.levels.iter().rev().find_map(|level| level.get(&*key)).map(|(_, meaning)| meaning)
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut T> {
        let key = self.key(name);
        self.levels
            .iter_mut()
            .rev()
            .find_map(|level| level.get_mut(&*key))
            .map(|(_, meaning)| meaning)
    }

    pub fn get_innermost(&self, name: &str) -> Option<&T> {
        self.levels.last()?.get(&*self.key(name)).map(|(_, meaning)| meaning)
    }

    pub fn get_outermost(&self, name: &str) -> Option<&T> {
        self.levels.first()?.get(&*self.key(name)).map(|(_, meaning)| meaning)
    }

    /// Everything in sight: the innermost scope first, each in order of definition.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.levels
            .iter()
            .rev()
            .flat_map(IndexMap::values)
            .map(|(name, meaning)| (&**name, meaning))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.iter().map(|(name, _)| name)
    }
}
