//! pest's pairs, with spans that count from the start of the program.

use pest::RuleType;
use pest::iterators::Pair;
use pseudo_ir::Name;
use pseudo_source::Span;

use crate::scan::is_space;

/// A name as it is written at one place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub text: Name,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Node<'a, R: RuleType> {
    pair: Pair<'a, R>,
    offset: usize,
}

impl<'a, R: RuleType> Node<'a, R> {
    /// `offset` is where the text that was parsed starts.
    pub fn new(pair: Pair<'a, R>, offset: usize) -> Self {
        Node { pair, offset }
    }

    pub fn rule(&self) -> R {
        self.pair.as_rule()
    }

    /// Without the spaces that pest leaves after a part that was absent.
    pub fn text(&self) -> &'a str {
        match self.raw_text() {
            text if text.as_bytes().last().is_some_and(u8::is_ascii_graphic) => text,
            text => text.trim_end_matches(|c| c == '\n' || is_space(c)),
        }
    }

    /// Exactly what matched, for the inside of a string.
    pub fn raw_text(&self) -> &'a str {
        self.pair.as_str()
    }

    pub fn span(&self) -> Span {
        let start = self.offset + self.pair.as_span().start();
        Span::new(start, start + self.text().len())
    }

    pub fn word(&self) -> Word {
        Word { text: self.text().into(), span: self.span() }
    }

    pub fn children(&self) -> impl DoubleEndedIterator<Item = Node<'a, R>> + Clone + use<'a, R> {
        let offset = self.offset;
        self.pair.clone().into_inner().map(move |pair| Node { pair, offset })
    }

    pub fn first(&self) -> Option<Node<'a, R>> {
        self.children().next()
    }

    /// The first child of this rule.
    pub fn child(&self, rule: R) -> Option<Node<'a, R>> {
        self.all(rule).next()
    }

    /// The children of this rule.
    pub fn all(&self, rule: R) -> impl DoubleEndedIterator<Item = Node<'a, R>> + use<'a, R> {
        self.children().filter(move |child| child.rule() == rule)
    }

    pub fn has(&self, rule: R) -> bool {
        self.child(rule).is_some()
    }

    /// Everything below this node, in source order.
    pub fn descendants(&self) -> impl Iterator<Item = Node<'a, R>> + use<'a, R> {
        let offset = self.offset;
        self.pair.clone().into_inner().flatten().map(move |pair| Node { pair, offset })
    }
}

/// What each part gives, unless one gives nothing. Most lists in a syntax tree have one item, so
/// this leaves no spare room, where `collect` would leave room for four.
pub fn all_built<T>(parts: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    let mut built = Vec::new();
    for part in parts {
        built.reserve_exact(usize::from(built.is_empty()));
        built.push(part?);
    }
    built.shrink_to_fit();
    Some(built)
}
