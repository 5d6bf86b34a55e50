//! How AVP's values mix and print, and what messages call them.

use pseudo_ir::{
    Conventions, Equality, FailureCause, Indexes, Keys, Kind, NonFinite, Numerals, Ordering,
    Overflow, Program, Quoting, RealStyle, Sequences, Style, TranslationHints, Truth, Type, Words,
};

/// Every Number is a real, and every array a list. There are no integers, maps or objects, so the
/// choices about those never come into play.
pub(crate) static HINTS: TranslationHints =
    TranslationHints { whole_reals_are_integers: true, ..TranslationHints::NONE };

pub(crate) static CONVENTIONS: Conventions = Conventions {
    overflow: Overflow::Fails,
    non_finite: NonFinite::Fails,
    truth: Truth::BooleansOnly,
    equality: Equality::LikeKindsOnly,
    ordering: Ordering::Scalars,
    sequences: Sequences::NONE,
    indexes: Indexes::Floored,
    keys: Keys::NumbersAndText,
    numerals: Numerals::Plain,
    booleans_are_numbers: false,
    null_fits_any_type: true,
    style: Style {
        true_word: "True",
        false_word: "False",
        null_word: "Null",
        reals: RealStyle::Fifteen { point: false, exponent: false },
        quoting: Quoting::Double,
        map: ["{", "}", "{}"],
        object: "{class}",
        type_value: "{name}",
        type_names: &[],
    },
    words: Words {
        kind: kind_name,
        character: "String",
        argument: "argument",
        field: "field",
        item: "element",
        advice,
    },
    methods: &[],
};

pub(crate) fn type_name(_: &Program, ty: &Type) -> String {
    ty.kind().map_or("any value", kind_name).to_owned()
}

fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Null => "Null",
        Kind::Bool => "Boolean",
        Kind::Int | Kind::Real => "Number",
        Kind::Text => "String",
        Kind::List => "array",
        _ => "value",
    }
}

fn advice(cause: FailureCause) -> Option<&'static str> {
    Some(match cause {
        FailureCause::FractionInInteger => "Round it down with `floor(...)`.",
        FailureCause::TextWithNumber => {
            "Nothing converts by itself. Use `to_string(...)` or `to_number(...)` on one of them."
        }
        FailureCause::ConditionNotBoolean => "Compare it with something, as in `count != 0`.",
        FailureCause::NullUsed => "Give it a value first, or test it with `!= Null`.",
        FailureCause::NotANumeral => "`to_number` takes digits, with an optional sign and point.",
        _ => return None,
    })
}
