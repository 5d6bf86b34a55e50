//! Python expressions as text that knows when it needs brackets, and Python's literals.

use std::fmt;

/// How tightly an expression binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Conditional,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Unary,
    Power,
    /// A number, which cannot take a `.name` without brackets.
    Numeral,
    Atom,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Py {
    pub text: String,
    pub level: Level,
}

impl fmt::Display for Py {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Py {
    pub(crate) fn new(text: impl Into<String>, level: Level) -> Py {
        Py { text: text.into(), level }
    }

    pub(crate) fn atom(text: impl Into<String>) -> Py {
        Py::new(text, Level::Atom)
    }

    pub(crate) fn number(number: impl fmt::Display) -> Py {
        let text = number.to_string();
        let level = if text.starts_with('-') { Level::Unary } else { Level::Numeral };
        Py { text, level }
    }

    pub(crate) fn real(real: f64) -> Py {
        if real.is_finite() {
            Py::number(format!("{real:?}"))
        } else {
            Py::atom(format!("float('{real}')"))
        }
    }

    pub(crate) fn call(function: impl fmt::Display, arguments: impl AsRef<[Py]>) -> Py {
        Py::atom(format!("{function}({})", commas(arguments.as_ref())))
    }

    pub(crate) fn list(items: &[Py]) -> Py {
        Py::atom(format!("[{}]", commas(items)))
    }

    pub(crate) fn tuple(items: &[Py]) -> Py {
        Py::atom(format!("({}{})", commas(items), if items.len() == 1 { "," } else { "" }))
    }

    /// `name=value` among a call's arguments.
    pub(crate) fn named(name: &str, value: Py) -> Py {
        Py::atom(format!("{name}={value}"))
    }

    /// The text, in brackets if it binds more loosely than the level.
    pub(crate) fn at(&self, level: Level) -> String {
        if self.level < level { format!("({self})") } else { self.text.clone() }
    }

    /// The text, in brackets unless it binds more tightly than the level.
    pub(crate) fn above(&self, level: Level) -> String {
        if self.level <= level { format!("({self})") } else { self.text.clone() }
    }

    pub(crate) fn dot(&self, name: &str) -> Py {
        Py::atom(format!("{}.{name}", self.at(Level::Atom)))
    }

    pub(crate) fn index(&self, index: impl fmt::Display) -> Py {
        Py::atom(format!("{}[{index}]", self.at(Level::Atom)))
    }

    pub(crate) fn infix(&self, operator: &str, right: &Py) -> Py {
        let level = match operator {
            "or" => Level::Or,
            "and" => Level::And,
            "+" | "-" => Level::Sum,
            "*" | "/" | "//" | "%" => Level::Product,
            "**" => Level::Power,
            _ => Level::Comparison,
        };
        let (left, right) = match level {
            Level::Power => (self.above(level), right.at(Level::Unary)),
            Level::Comparison => (self.above(level), right.above(level)),
            Level::Or | Level::And => (self.at(level), right.at(level)),
            _ => (self.at(level), right.above(level)),
        };
        Py::new(format!("{left} {operator} {right}"), level)
    }

    pub(crate) fn signed(&self, sign: char) -> Py {
        Py::new(format!("{sign}{}", self.above(Level::Unary)), Level::Unary)
    }

    pub(crate) fn not(&self) -> Py {
        Py::new(format!("not {}", self.at(Level::Not)), Level::Not)
    }

    pub(crate) fn choose(condition: &Py, then: &Py, otherwise: &Py) -> Py {
        let (then, condition) = (then.at(Level::Or), condition.at(Level::Or));
        Py::new(format!("{then} if {condition} else {otherwise}"), Level::Conditional)
    }

    /// `(name := value)`.
    pub(crate) fn walrus(name: impl fmt::Display, value: &Py) -> Py {
        Py::atom(format!("({name} := {value})"))
    }

    /// Evaluates the effects in turn, and then gives this value.
    pub(crate) fn after(self, mut effects: Vec<Py>) -> Py {
        if effects.is_empty() {
            return self;
        }
        effects.push(self);
        Py::tuple(&effects).index(-1)
    }

    pub(crate) fn plus(self, amount: i128) -> Py {
        match amount {
            0 => self,
            1.. => self.infix("+", &Py::number(amount)),
            _ => self.infix("-", &Py::number(amount.unsigned_abs())),
        }
    }
}

pub(crate) fn commas(items: &[Py]) -> String {
    items.iter().map(|item| item.text.as_str()).collect::<Vec<_>>().join(", ")
}

/// A string literal, in the other quotes if that saves an escape.
pub(crate) fn string(text: &str, quote: char) -> Py {
    let quote = if text.contains('"') && !text.contains('\'') { '\'' } else { quote };
    Py::atom(format!("{quote}{}{quote}", escape(text, quote)))
}

/// What stands between the quotes of a string literal.
pub(crate) fn escape(text: &str, quote: char) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' => escaped.push_str("\\n"),
            '\t' => escaped.push_str("\\t"),
            '\r' => escaped.push_str("\\r"),
            _ if character == '\\' || character == quote => escaped.extend(['\\', character]),
            _ if is_hidden(character) => escaped += &format!("\\u{:04x}", u32::from(character)),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Whether a character could break a line, or make it look other than it is.
pub(crate) fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// The characters of Python code that are outside its string literals, with their offsets.
pub(crate) fn outside_strings(code: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut open_quote, mut is_escaped) = (None, false);
    code.char_indices().filter(move |&(_, character)| {
        let Some(quote) = open_quote else {
            open_quote = matches!(character, '"' | '\'').then_some(character);
            return open_quote.is_none();
        };
        if character == quote && !is_escaped {
            open_quote = None;
        }
        is_escaped = character == '\\' && !is_escaped;
        false
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_appear_only_where_python_needs_them() {
        let [a, b, c] = ["a", "b", "c"].map(Py::atom);
        assert_eq!(a.infix("-", &b).infix("-", &c).text, "a - b - c");
        assert_eq!(a.infix("-", &b.infix("-", &c)).text, "a - (b - c)");
        assert_eq!(a.infix("**", &b).infix("**", &c).text, "(a ** b) ** c");
        assert_eq!(Py::number(-2).infix("**", &Py::number(-1)).text, "(-2) ** -1");
        assert_eq!(a.infix("<", &b).infix("==", &c).text, "(a < b) == c");
        assert_eq!(Py::number(1).dot("real").text, "(1).real");
    }

    #[test]
    fn strings_stay_text() {
        assert_eq!(string("say \"hi\"", '"').text, r#"'say "hi"'"#);
        assert_eq!(string("'\"\\\n\0\u{202e}é", '"').text, r#""'\"\\\n\u0000\u202eé""#);
    }
}
