//! The table in which a dialect lists its built-in functions.

use crate::Builtin;

/// Built-ins, each with the dialect's own `R`: its rule for checking a call and building the IR.
pub struct Library<R: 'static>(pub &'static [Entry<R>]);

pub struct Entry<R> {
    pub about: Builtin,
    pub rule: R,
}

impl<R> Entry<R> {
    /// The name is taken from the signature: `find` from `text.find(part) -> int`.
    pub const fn new(signature: &'static str, summary: &'static str, rule: R) -> Entry<R> {
        let bytes = signature.as_bytes();
        let (mut start, mut end) = (0, 0);
        while bytes[end] != b'(' {
            if matches!(bytes[end], b' ' | b'.') {
                start = end + 1;
            }
            end += 1;
        }
        let name = signature.split_at(end).0.split_at(start).1;
        Entry { about: Builtin { name, signature, summary }, rule }
    }
}

impl<R> Library<R> {
    pub fn entries(&self) -> std::slice::Iter<'static, Entry<R>> {
        self.0.iter()
    }

    pub fn find(&self, name: &str) -> Option<&'static Entry<R>> {
        self.entries().find(|entry| entry.about.name == name)
    }

    pub fn find_ignoring_case(&self, name: &str) -> Option<&'static Entry<R>> {
        self.entries().find(|entry| entry.about.name.eq_ignore_ascii_case(name))
    }

    pub fn names<'a>(&self) -> impl Iterator<Item = &'a str> + use<'a, R> {
        self.entries().map(|entry| entry.about.name)
    }

    /// For help and completion. Overloads of a name are listed once, by the first.
    pub fn builtins(&self) -> Vec<Builtin> {
        let is_first = |entry: &&Entry<R>| {
            self.find(entry.about.name).is_some_and(|first| std::ptr::eq(first, *entry))
        };
        self.entries().filter(is_first).map(|entry| entry.about).collect()
    }
}
