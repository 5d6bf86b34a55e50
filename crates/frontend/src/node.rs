//! The parse tree of a line, with spans that count from the start of the program.

use pest::iterators::{Pair, Tokens};
use pest::{RuleType, Token};
use pseudo_ir::Name;
use pseudo_source::Span;

use crate::scan::is_space;

/// A name as it is written at one place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub text: Name,
    pub span: Span,
}

/// pest's pairs in preorder. They are copied out once, as each step through pest's own costs more
/// than the copy.
#[derive(Debug)]
pub struct ParseTree<'a, R> {
    matches: Vec<Match<'a, R>>,
}

#[derive(Debug)]
struct Match<'a, R> {
    rule: R,
    raw_text: &'a str,
    text: &'a str,
    span: Span,
    /// How many of the matches after this one are inside it.
    descendants: usize,
}

impl<'a, R: RuleType> ParseTree<'a, R> {
    /// `offset` is where the text that was parsed starts.
    pub(crate) fn new(root: Pair<'a, R>, offset: usize) -> Self {
        let (input, mut tokens) = (root.get_input(), root.tokens());
        let mut tree = ParseTree { matches: Vec::with_capacity(tokens.len() / 2) };
        tree.add_siblings(&mut tokens, input, offset);
        tree
    }

    /// Adds matches until their parent ends, and gives the position at which it does.
    fn add_siblings(&mut self, tokens: &mut Tokens<'a, R>, input: &'a str, offset: usize) -> usize {
        loop {
            let (rule, start) = match tokens.next() {
                Some(Token::Start { rule, pos }) => (rule, pos.pos()),
                Some(Token::End { pos, .. }) => return pos.pos(),
                None => return input.len(),
            };
            let (at, span) = (self.matches.len(), Span::default());
            self.matches.push(Match { rule, raw_text: "", text: "", span, descendants: 0 });
            let raw_text = &input[start..self.add_siblings(tokens, input, offset)];
            let text = without_trailing_space(raw_text);
            let span = Span::new(offset + start, offset + start + text.len());
            let descendants = self.matches.len() - at - 1;
            self.matches[at] = Match { rule, raw_text, text, span, descendants };
        }
    }

    pub fn root(&self) -> Node<'_, R> {
        Node { own: &self.matches[0], below: &self.matches[1..] }
    }
}

fn without_trailing_space(text: &str) -> &str {
    match text.as_bytes() {
        [.., b'!'..=b'~'] => text,
        [.., b'!'..=b'~', b' '] => &text[..text.len() - 1],
        _ => text.trim_end_matches(|c| c == '\n' || is_space(c)),
    }
}

/// What one rule matched.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a, R> {
    own: &'a Match<'a, R>,
    below: &'a [Match<'a, R>],
}

impl<'a, R: RuleType> Node<'a, R> {
    pub fn rule(&self) -> R {
        self.own.rule
    }

    /// Without the spaces that pest leaves after a part that was absent.
    pub fn text(&self) -> &'a str {
        self.own.text
    }

    /// Exactly what matched, for the inside of a string.
    pub fn raw_text(&self) -> &'a str {
        self.own.raw_text
    }

    pub fn span(&self) -> Span {
        self.own.span
    }

    pub fn word(&self) -> Word {
        Word { text: self.text().into(), span: self.span() }
    }

    pub fn children(&self) -> impl Iterator<Item = Node<'a, R>> + Clone + use<'a, R> {
        let mut rest = self.below;
        std::iter::from_fn(move || {
            let own = rest.split_off_first()?;
            let below;
            (below, rest) = rest.split_at_checked(own.descendants)?;
            Some(Node { own, below })
        })
    }

    pub fn first(&self) -> Option<Node<'a, R>> {
        self.children().next()
    }

    pub fn last(&self) -> Option<Node<'a, R>> {
        self.children().last()
    }

    /// The first child of this rule.
    pub fn child(&self, rule: R) -> Option<Node<'a, R>> {
        self.all(rule).next()
    }

    /// The children of this rule.
    pub fn all(&self, rule: R) -> impl Iterator<Item = Node<'a, R>> + use<'a, R> {
        self.children().filter(move |child| child.rule() == rule)
    }

    pub fn has(&self, rule: R) -> bool {
        self.child(rule).is_some()
    }

    /// Everything below this node, in source order.
    pub fn descendants(&self) -> impl Iterator<Item = Node<'a, R>> + use<'a, R> {
        let mut rest = self.below;
        std::iter::from_fn(move || {
            let own = rest.split_off_first()?;
            Some(Node { own, below: rest.get(..own.descendants)? })
        })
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
