//! How Cambridge values mix, print and are spoken of.

use pseudo_ir::{
    Conventions, Equality, FailureCause, Indexes, Keys, Kind, NonFinite, Numerals, Ordering,
    Overflow, Quoting, RealStyle, Sequences, Style, TranslationHints, Truth, Words,
};

pub(crate) static HINTS: TranslationHints =
    TranslationHints { declares_types: true, ..TranslationHints::NONE };

pub(crate) static CONVENTIONS: Conventions = Conventions {
    overflow: Overflow::Fails,
    non_finite: NonFinite::Fails,
    truth: Truth::BooleansOnly,
    // The checker keeps unlike types apart, but two lines of input may turn out to be unlike.
    equality: Equality::AnyKinds,
    ordering: Ordering::Scalars,
    sequences: Sequences::NONE,
    indexes: Indexes::Plain,
    keys: Keys::Immutable,
    numerals: Numerals::Printed,
    booleans_are_numbers: false,
    null_fits_any_type: false,
    style: Style {
        true_word: "TRUE",
        false_word: "FALSE",
        null_word: "(not set)",
        reals: RealStyle::Fifteen { point: true, exponent: true },
        quoting: Quoting::Double,
        map: ["{", "}", "{}"],
        object: "{class} object",
        type_value: "{name}",
        type_names: &[],
    },
    words: Words {
        kind,
        character: "CHAR",
        argument: "argument",
        field: "field",
        item: "element",
        advice,
    },
    methods: &[],
};

fn kind(kind: Kind) -> &'static str {
    match kind {
        Kind::Null => "unset value",
        Kind::Bool => "BOOLEAN",
        Kind::Int => "INTEGER",
        Kind::Real | Kind::Rounded => "REAL",
        Kind::Text => "STRING",
        Kind::Date => "DATE",
        Kind::Enum => "enumerated value",
        Kind::Array => "ARRAY",
        Kind::Set => "SET",
        Kind::Instance => "record or object",
        Kind::Reference => "pointer",
        _ => "value",
    }
}

fn advice(cause: FailureCause) -> Option<&'static str> {
    Some(match cause {
        FailureCause::FractionInInteger => {
            "To drop the fraction, divide with `DIV` or use `INT(...)`. To keep it, use a REAL."
        }
        FailureCause::TextWithNumber => "Convert one of them, with `NUM_TO_STR` or `STR_TO_NUM`.",
        FailureCause::ConditionNotBoolean => "Compare it with something, as in `Count > 0`.",
        FailureCause::NullUsed => "First give it an object with `NEW`, or an address with `^`.",
        FailureCause::NotANumeral => "Test the text with `IS_NUM` first.",
        FailureCause::NegativeExponent => "Make the base a REAL, as in `2.0 ^ N`.",
        FailureCause::FileNotOpen => "Open it first, with `OPENFILE`.",
        FailureCause::ReadPastEndOfFile => "Read inside a `WHILE NOT EOF(...)` loop.",
        FailureCause::MissingKey => return None,
    })
}
