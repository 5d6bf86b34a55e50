//! What a front end knows about some of a program's variables or functions.

use std::marker::PhantomData;

use pseudo_ir::Id;

/// A map from ids, in their order. It is as large as the highest, so it suits a whole elaboration.
pub struct IdMap<K, V>(Vec<Option<V>>, PhantomData<Id<K>>);

impl<K, V> Default for IdMap<K, V> {
    fn default() -> Self {
        IdMap(Vec::new(), PhantomData)
    }
}

impl<K, V> IdMap<K, V> {
    pub fn get(&self, id: Id<K>) -> Option<&V> {
        self.0.get(id.index())?.as_ref()
    }

    pub fn get_mut(&mut self, id: Id<K>) -> Option<&mut V> {
        self.0.get_mut(id.index())?.as_mut()
    }

    pub fn insert(&mut self, id: Id<K>, value: V) {
        if self.0.len() <= id.index() {
            self.0.resize_with(id.index() + 1, || None);
        }
        self.0[id.index()] = Some(value);
    }

    pub fn iter(&self) -> impl Iterator<Item = (Id<K>, &V)> {
        self.0.iter().enumerate().filter_map(|(index, it)| Some((Id::new(index), it.as_ref()?)))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (Id<K>, &mut V)> {
        self.0.iter_mut().enumerate().filter_map(|(index, it)| Some((Id::new(index), it.as_mut()?)))
    }
}
