//! Habits: syntax that a learner brings from another language, as data. [`foreign`] has those that
//! several dialects meet, and a dialect adds what to write instead.
//!
//! A pattern is tokens with a space between each, to be found in that order in a line. A word in
//! lower case matches in any case.
//!
//! | Part | Stands for |
//! | --- | --- |
//! | `^`, `$` | The line's start and its end |
//! | `_` | Any one word or literal. As the last part, it is required but not taken. |
//! | `...` | Anything |
//! | `\|` | The start of another pattern, which is tried next |

pub mod foreign;

#[derive(Clone, Copy)]
pub struct Habit {
    pub(crate) pattern: &'static str,
    /// With none, it says that the language lacks the pattern's first words. So such a habit is
    /// passed over where they are the dialect's own.
    pub(crate) message: Option<&'static str>,
    /// What to write instead, as a whole sentence. With none, it gives the replacement.
    pub(crate) help: Option<&'static str>,
    /// What takes the place of the pattern. If given, the habit is named only when this repairs the
    /// line, or when the parser stopped there and nothing surer explains it.
    pub(crate) replacement: Option<&'static str>,
}

/// A token that the language does not have.
pub const fn absent(pattern: &'static str) -> Habit {
    Habit { pattern, message: None, help: None, replacement: None }
}

/// A habit that takes a message of its own.
pub const fn habit(pattern: &'static str, message: &'static str) -> Habit {
    Habit { message: Some(message), ..absent(pattern) }
}

impl Habit {
    pub const fn help(self, help: &'static str) -> Habit {
        Habit { help: Some(help), ..self }
    }

    pub const fn swap(self, replacement: &'static str) -> Habit {
        Habit { replacement: Some(replacement), ..self }
    }

    /// Its message and its help, if it has its own, for the same habit on a line that parses.
    pub fn wording(self) -> Option<(&'static str, &'static str)> {
        self.message.zip(self.help)
    }
}

/// How a dialect writes what every language has. Other languages' spellings are then its habits.
pub struct Spellings {
    pub store: &'static str,
    pub equal: &'static str,
    pub not_equal: &'static str,
    pub and: &'static str,
    pub or: &'static str,
    pub not: Option<&'static str>,
    pub remainder: &'static str,
    pub power: &'static str,
    pub else_if: &'static str,
}

impl Spellings {
    pub(crate) fn habits(&self) -> impl Iterator<Item = Habit> {
        let spellings = [
            ("!== | != | =! | =/= | <> | >< | ≠ | is not", Some(self.not_equal)),
            ("=== | == | is | equals", Some(self.equal)),
            ("=< | ≤", Some("<=")),
            ("=> | ≥", Some(">=")),
            ("&&", Some(self.and)),
            ("||", Some(self.or)),
            ("!", self.not),
            ("×", Some("*")),
            ("÷", Some("/")),
            ("% | mod", Some(self.remainder)),
            ("** | ^", Some(self.power)),
            (":= | ← | <- | :: | :> | =", Some(self.store)),
            ("^ elif | ^ elsif | ^ elseif", Some(self.else_if)),
            ("; $", Some("")),
        ];
        spellings.into_iter().filter_map(|(others, own)| Some(absent(others).swap(own?)))
    }
}
