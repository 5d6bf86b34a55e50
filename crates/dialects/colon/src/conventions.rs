//! How colon's values mix, print and are spoken of.

use pseudo_ir::{
    Conventions, Equality, FailureCause, Indexes, Keys, Kind, NonFinite, Numerals, Ordering,
    Overflow, Quoting, RealStyle, Sequences, Style, TranslationHints, Truth, Words,
};

pub(crate) static HINTS: TranslationHints =
    TranslationHints { declares_types: true, ..TranslationHints::NONE };

pub(crate) static CONVENTIONS: Conventions = Conventions {
    overflow: Overflow::Grows,
    non_finite: NonFinite::Fails,
    truth: Truth::Positive,
    equality: Equality::AnyKinds,
    ordering: Ordering::Scalars,
    sequences: Sequences {
        lists_join: true,
        text_joins_number: true,
        text_repeats: true,
        ..Sequences::NONE
    },
    indexes: Indexes::FromEitherEnd,
    keys: Keys::NumbersAndText,
    numerals: Numerals::Plain,
    booleans_are_numbers: false,
    null_fits_any_type: true,
    style: Style {
        true_word: "true",
        false_word: "false",
        null_word: "None",
        reals: RealStyle::Fifteen { point: true, exponent: false },
        quoting: Quoting::Double,
        map: ["[", "]", "[:]"],
        object: "<{class}>",
        type_value: "<{name}>",
        type_names: &[],
    },
    words: Words {
        kind: kind_name,
        character: "string",
        argument: "argument",
        field: "field",
        item: "element",
        advice,
    },
    methods: crate::library::METHODS,
};

pub(crate) fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Null => "None",
        Kind::Bool => "bool",
        Kind::Int => "int",
        Kind::Real => "float",
        Kind::Rounded => "sfloat",
        Kind::Text => "string",
        Kind::List => "list",
        Kind::Vector => "vector",
        Kind::Map => "dict",
        _ => "value",
    }
}

fn advice(cause: FailureCause) -> Option<&'static str> {
    Some(match cause {
        FailureCause::FractionInInteger => "Round it with `as int`, or divide with `//`.",
        FailureCause::TextWithNumber => {
            "Convert one of them with `as int`, `as float` or `as string`."
        }
        FailureCause::NullUsed => {
            "`::` and a void function give None. For the stored value, use `:>`."
        }
        FailureCause::MissingKey => {
            "Store a value under the key first, or look for it in `.keys()`."
        }
        FailureCause::NotANumeral => "A number is written in digits, such as `42` or `-0.5`.",
        _ => return None,
    })
}
