//! Writes the nodes and links of a Mermaid flowchart.

use crate::drawing::{Shape, Symbol};

pub(crate) struct Mermaid {
    pub(crate) text: String,
    nodes: usize,
}

impl Mermaid {
    pub(crate) fn new(title: &str) -> Mermaid {
        // A title takes no entity codes.
        let is_plain = |c: &char| c.is_alphanumeric() || " .-_".contains(*c);
        let title = String::from_iter(title.chars().filter(is_plain));
        Mermaid { text: format!("flowchart TD\n    accTitle: {title}\n"), nodes: 0 }
    }

    /// Adds a node, and gives its number.
    pub(crate) fn node(&mut self, symbol: &Symbol) -> usize {
        let (open, close) = match symbol.shape {
            Shape::Terminator => ("([", "])"),
            Shape::Process | Shape::Module => ("[", "]"),
            Shape::InputOutput => ("[/", "/]"),
            Shape::Decision | Shape::Selection => ("{", "}"),
            Shape::Call => ("[[", "]]"),
            Shape::Connector => ("((", "))"),
        };
        let label = quoted(symbol.labels.iter().map(|label| &*label.text));
        self.nodes += 1;
        self.text += &format!("    n{}{open}{label}{close}\n", self.nodes);
        self.nodes
    }

    /// Adds a link, with these lines of text on it.
    pub(crate) fn link(&mut self, from: usize, to: usize, lines: &[&str]) {
        self.text += &match lines {
            [] => format!("    n{from} --> n{to}\n"),
            _ => format!("    n{from} -->|{}| n{to}\n", quoted(lines.iter().copied())),
        };
    }
}

fn quoted<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let text = Vec::from_iter(lines.map(escaped)).join("<br>");
    format!("\"{}\"", if text.is_empty() { " " } else { &text })
}

/// Mermaid reads a label as Markdown and as HTML, and looks in it for directives, icons and
/// formulas. Whatever could start one of those becomes an entity code.
fn escaped(line: &str) -> String {
    let characters = Vec::from_iter(line.chars());
    let mut text = String::new();
    for (at, &character) in characters.iter().enumerate() {
        let before = at.checked_sub(1).map(|it| characters[it]);
        let is_between = |test: fn(char) -> bool| {
            before.is_some_and(test) && characters.get(at + 1).is_some_and(|&it| test(it))
        };
        let is_plain = match character {
            _ if !character.is_ascii() || character.is_ascii_alphabetic() => true,
            _ if before.is_none() => false,
            '_' => is_between(char::is_alphanumeric),
            '*' => is_between(|it| it == ' '),
            '(' => before != Some(']'),
            _ => character.is_ascii_digit() || " )[]{},.?!=+-/'^".contains(character),
        };
        match character {
            ' ' if before == Some(' ') => text += "#160;",
            '"' => text += "#quot;",
            '<' => text += "#lt;",
            '>' => text += "#gt;",
            _ if is_plain => text.push(character),
            _ => text += &format!("#{};", u32::from(character)),
        }
    }
    text
}
