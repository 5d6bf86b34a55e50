//! A session's entries, and which of them a new one must be checked with.

use std::collections::{BTreeMap, BTreeSet};

use pseudo_source::Span;

use super::definitions::{Definition, Sort};
use super::excerpt::{self, Excerpt};

/// How much of the history is checked with an entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// The entries that matter to the names that it uses, and to the names that those use.
    Needed,
    /// All that matter to any name.
    Lasting,
    Everything,
}

/// An entry is known by where it starts.
#[derive(Default)]
pub(super) struct History {
    /// What has been withdrawn is spaces, so nothing else moves.
    text: String,
    entries: BTreeMap<u32, Entry>,
    /// By where each is named.
    definitions: BTreeMap<u32, Definition>,
    /// For each name, the entries that define it or tell something about it.
    matter_to: BTreeMap<String, BTreeSet<u32>>,
    /// Entries whose effects can be reached with no name, as a method can through an object.
    matter_to_all: BTreeSet<u32>,
    /// All the entries in those two.
    lasting: BTreeSet<u32>,
    /// The words in them.
    mentioned: BTreeSet<String>,
}

struct Entry {
    span: Span,
    /// Whether it adds an arm to the entry before.
    continues: bool,
}

impl History {
    /// The span that a new entry would have.
    pub(super) fn next_span(&self, entry: &str) -> Span {
        Span::new(self.text.len(), self.text.len() + entry.len())
    }

    pub(super) fn add(&mut self, entry: &str, continues: bool) {
        let span = self.next_span(entry);
        self.entries.insert(span.start, Entry { span, continues });
        self.text.push_str(entry);
    }

    /// The last entry, and those that it continues.
    pub(super) fn tail(&self) -> Span {
        let first = self.entries.values().rfind(|entry| !entry.continues);
        Span::new(first.map_or(0, |entry| entry.span.start as usize), self.text.len())
    }

    pub(super) fn text(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    pub(super) fn entry_at(&self, offset: u32) -> Option<Span> {
        let (_, entry) = self.entries.range(..=offset).next_back()?;
        (offset < entry.span.end).then_some(entry.span)
    }

    pub(super) fn definitions_in(&self, span: Span) -> impl Iterator<Item = &Definition> {
        self.definitions.range(span.start..span.end).map(|(_, definition)| definition)
    }

    /// What was last known of the same definition.
    pub(super) fn earlier(&self, definition: &Definition) -> Option<&Definition> {
        self.definition_at(definition.span.start)
    }

    pub(super) fn definition_at(&self, offset: u32) -> Option<&Definition> {
        self.definitions.get(&offset)
    }

    pub(super) fn is_lasting(&self, entry: u32) -> bool {
        self.lasting.contains(&entry)
    }

    /// Whether a new definition of this name might change what a lasting entry means.
    pub(super) fn mentions(&self, name: &str) -> bool {
        words(name).any(|word| self.mentioned.contains(&word) || self.matter_to.contains_key(&word))
    }

    pub(super) fn define(&mut self, definition: Definition) {
        let is_named = !matches!(definition.sort, Sort::Class | Sort::Import);
        self.keep(definition.span.start, is_named.then_some(&definition.name));
        self.definitions.insert(definition.span.start, definition);
    }

    /// Notes that the entry at this offset matters to a name or, with none, to every entry.
    pub(super) fn keep(&mut self, offset: u32, name: Option<&str>) {
        let Some(entry) = self.entry_at(offset) else { return };
        match name {
            Some(name) => words(name).for_each(|word| {
                self.matter_to.entry(word).or_default().insert(entry.start);
            }),
            None => drop(self.matter_to_all.insert(entry.start)),
        }
        if self.lasting.insert(entry.start) {
            self.mentioned.extend(words(&self.text[entry.range()]));
        }
    }

    pub(super) fn withdraw(&mut self, span: Span) {
        excerpt::withdraw(&mut self.text, span);
        let gone: Vec<u32> = self.definitions_in(span).map(|it| it.span.start).collect();
        gone.iter().for_each(|start| drop(self.definitions.remove(start)));
        if let Some(entry) = self.entry_at(span.start)
            && self.text(entry).trim().is_empty()
        {
            self.lasting.remove(&entry.start);
            self.matter_to_all.remove(&entry.start);
        }
    }

    /// The earlier entries to check a new one with. The last is among them, as it may be continued.
    pub(super) fn excerpt_for(&mut self, entry: &str, reach: Reach) -> Excerpt {
        let mut waiting: Vec<u32> = match reach {
            Reach::Needed => self.matter_to_all.iter().copied().collect(),
            Reach::Lasting => self.lasting.iter().copied().collect(),
            Reach::Everything => self.entries.keys().copied().collect(),
        };
        waiting.extend(self.entries.keys().next_back());
        let (mut chosen, mut seen) = (BTreeMap::new(), BTreeSet::new());
        let mut follow = |text: &str, waiting: &mut Vec<u32>| {
            for word in words(text).take_while(|_| reach == Reach::Needed) {
                if let Some(entries) = self.matter_to.get_mut(&word)
                    && seen.insert(word)
                {
                    entries.retain(|start| self.lasting.contains(start));
                    waiting.extend(entries.iter());
                }
            }
        };
        follow(entry, &mut waiting);
        while let Some(start) = waiting.pop() {
            let Entry { span, continues } = self.entries[&start];
            if chosen.insert(start, span).is_none() {
                follow(&self.text[span.range()], &mut waiting);
                let before = self.entries.range(..start).next_back();
                waiting.extend(before.filter(|_| continues).map(|(start, _)| start));
            }
        }
        let mut excerpt = Excerpt::default();
        for span in chosen.into_values() {
            excerpt.push(self.text(span), span);
        }
        excerpt
    }
}

/// Whatever may be a name, in any dialect. A string may have names inside it too.
fn words(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.filter(|word| word.starts_with(|c: char| !c.is_ascii_digit())).map(str::to_lowercase)
}
