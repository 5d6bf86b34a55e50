//! The choices that hold for a whole program: how values mix, print and are spoken of.

use crate::{Intrinsic, Kind};

#[derive(Debug)]
pub struct Conventions {
    pub overflow: Overflow,
    pub non_finite: NonFinite,
    pub truth: Truth,
    pub equality: Equality,
    pub ordering: Ordering,
    pub sequences: Sequences,
    pub indexes: Indexes,
    pub keys: Keys,
    pub numerals: Numerals,
    /// Whether a Boolean counts as 0 or 1 in arithmetic, comparisons, indexes and keys.
    pub booleans_are_numbers: bool,
    /// Whether null fits every type. If not, it fits only objects and references.
    pub null_fits_any_type: bool,
    pub style: Style,
    pub words: Words,
    /// The methods of values that are not objects, for calls that only the run can resolve.
    pub methods: &'static [BuiltinMethod],
}

impl Conventions {
    /// The name of a kind that is used as a value.
    pub fn type_name(&self, kind: Kind) -> &'static str {
        let own = self.style.type_names.iter().find(|(named, _)| *named == kind);
        own.map_or((self.words.kind)(kind), |(_, name)| name)
    }
}

/// What becomes of an integer beyond 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overflow {
    Fails,
    Grows,
}

/// What becomes of a real result that is not finite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NonFinite {
    Fails,
    /// Infinity is a value, but a result that is not a number fails.
    InfinityAllowed,
    /// As in Python: only a power that overflows fails.
    Allowed,
}

/// Which values a condition takes, and which of them are true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    /// Anything else fails, on either side of a logical operator too.
    BooleansOnly,
    /// Null, zero and whatever is empty are false.
    NonZero,
    /// Null, numbers up to zero and whatever is empty are false.
    Positive,
}

/// Containers compare by content, references and plain objects by identity, and all numbers mix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equality {
    /// Operands of unlike kinds fail, unless one is null. Inside containers they are unequal.
    LikeKindsOnly,
    /// Operands of unlike kinds are unequal.
    AnyKinds,
}

/// What the four ordering operators take. Sorting is not bound by this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ordering {
    Numbers,
    /// Two numbers, texts, dates or values of one enumeration.
    Scalars,
}

/// What the arithmetic operators do with sequences, beyond joining two texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sequences {
    /// Two lists, vectors or tuples join.
    pub lists_join: bool,
    /// A text and a number join, either way round.
    pub text_joins_number: bool,
    /// A text times an integer repeats.
    pub text_repeats: bool,
    /// `FloorRemainder` on a text fills its `%` fields, as in Python.
    pub text_formats: bool,
    /// A list or a tuple times an integer repeats.
    pub lists_repeat: bool,
    /// An `Update` that adds to or multiplies a list changes that list, not just the variable.
    pub update_in_place: bool,
}

impl Sequences {
    pub const NONE: Sequences = Sequences {
        lists_join: false,
        text_joins_number: false,
        text_repeats: false,
        text_formats: false,
        lists_repeat: false,
        update_in_place: false,
    };
}

/// Positions in lists and texts count from 0. Arrays have bounds of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indexes {
    /// Integers, and not negative.
    Plain,
    /// Integers, of which the negative ones count from the end.
    FromEitherEnd,
    /// Any number, rounded down, and not negative.
    Floored,
}

/// What may be a key of a map or a member of a set. Equal numbers are one key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keys {
    NumbersAndText,
    /// Whatever cannot change, and objects. One with its own equality needs its own hash.
    Immutable,
    /// Whatever has equality. An array or a map is copied when it becomes a key.
    Anything,
}

/// How a number may be written in input and in text that is converted. Spaces around are ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numerals {
    /// An optional sign, digits and an optional fraction.
    Plain,
    /// As `Plain`, with single spaces between digits, and `inf`.
    Spaced,
    /// As `Plain`, with a typeset minus sign, and an exponent after a fraction, as reals print.
    /// Input may also leave out the fraction, or the digits on one side of the point.
    Printed,
    /// Whatever Python's `int` and `float` take.
    Scientific,
}

/// How values print.
#[derive(Debug)]
pub struct Style {
    pub true_word: &'static str,
    pub false_word: &'static str,
    pub null_word: &'static str,
    pub reals: RealStyle,
    /// For a text inside a container, or shown by [`Intrinsic::Represent`].
    pub quoting: Quoting,
    /// What opens a map, what closes it, and a whole empty one.
    pub map: [&'static str; 3],
    /// An object with no text method. `{class}` and `{id}` are filled in.
    pub object: &'static str,
    /// A kind or a class as a value. `{name}` is filled in.
    pub type_value: &'static str,
    /// The kinds whose `{name}` there is not the one that messages use.
    pub type_names: &'static [(Kind, &'static str)],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RealStyle {
    /// The fewest digits that read back the same, as Python's `repr`.
    Shortest,
    /// Up to 15 significant digits. With neither a point nor an exponent, a whole number keeps as
    /// many as it needs to read back the same.
    Fifteen {
        /// Whether a whole number ends in `.0`.
        point: bool,
        /// Whether sizes below 1e-5, or from 1e15 up, take an exponent.
        exponent: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    Bare,
    /// In double quotes, with nothing escaped.
    Double,
    /// As Python's `repr`.
    Escaped,
}

/// The vocabulary of messages.
#[derive(Debug)]
pub struct Words {
    /// The name of a kind, without an article.
    pub kind: fn(Kind) -> &'static str,
    /// The name of a text of one character, where that is a type.
    pub character: &'static str,
    /// What the values passed to a function are called, in the singular.
    pub argument: &'static str,
    /// What an object's variables are called, in the singular.
    pub field: &'static str,
    /// What a list holds, in the singular.
    pub item: &'static str,
    /// One next step, as a whole sentence.
    pub advice: fn(FailureCause) -> Option<&'static str>,
}

/// Failures whose remedy differs with the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureCause {
    FractionInInteger,
    TextWithNumber,
    ConditionNotBoolean,
    NullUsed,
    MissingKey,
    NotANumeral,
    NegativeExponent,
    FileNotOpen,
    ReadPastEndOfFile,
}

/// On a value of this kind, the method is the intrinsic with that value as its first argument.
#[derive(Clone, Copy, Debug)]
pub struct BuiltinMethod {
    pub receiver: Kind,
    pub name: &'static str,
    pub intrinsic: Intrinsic,
}
