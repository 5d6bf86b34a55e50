//! How KPCN's values mix, print and are spoken of: as Python's, with three words in capitals.

use pseudo_ir::{
    Conventions, Equality, FailureCause, Indexes, Keys, Kind, NonFinite, Numerals, Ordering,
    Overflow, Program, Quoting, RealStyle, Sequences, Style, TranslationHints, Truth, Type, Words,
};

use crate::library;

pub(crate) static HINTS: TranslationHints = TranslationHints {
    has_chained_comparisons: true,
    keeps_text_joins: true,
    keeps_zero_range_start: true,
    null_comparison_is_overloadable: true,
    constants_print_as_python: true,
    containers_print_as_python: true,
    types_print_as_python: true,
    ..TranslationHints::NONE
};

pub(crate) static CONVENTIONS: Conventions = Conventions {
    overflow: Overflow::Grows,
    non_finite: NonFinite::Allowed,
    truth: Truth::NonZero,
    equality: Equality::AnyKinds,
    ordering: Ordering::Numbers,
    sequences: Sequences {
        lists_join: true,
        text_joins_number: false,
        text_repeats: true,
        text_formats: true,
        lists_repeat: true,
        update_in_place: true,
    },
    indexes: Indexes::FromEitherEnd,
    keys: Keys::Immutable,
    numerals: Numerals::Scientific,
    booleans_are_numbers: true,
    null_fits_any_type: true,
    style: Style {
        true_word: "TRUE",
        false_word: "FALSE",
        null_word: "NULL",
        reals: RealStyle::Shortest,
        quoting: Quoting::Escaped,
        map: ["{", "}", "{}"],
        object: "<{class} object>",
        type_value: "<class '{name}'>",
        type_names: &[
            (Kind::Null, "NoneType"),
            (Kind::Bool, "bool"),
            (Kind::Int, "int"),
            (Kind::Text, "str"),
            (Kind::Map, "dict"),
            (Kind::Type, "type"),
        ],
    },
    words: Words {
        kind: kind_name,
        character: "string",
        argument: "argument",
        field: "attribute",
        item: "item",
        advice,
    },
    methods: library::METHODS,
};

fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Null => "NULL",
        Kind::Bool => "Boolean",
        Kind::Int | Kind::Enum => "integer",
        Kind::Real | Kind::Rounded => "float",
        Kind::Text => "string",
        Kind::Array | Kind::List | Kind::Vector => "list",
        Kind::Tuple => "tuple",
        Kind::Set => "set",
        Kind::Map => "map",
        Kind::Range => "range",
        Kind::Instance | Kind::Date | Kind::Reference => "object",
        Kind::Function => "function",
        Kind::Type => "class",
    }
}

fn advice(cause: FailureCause) -> Option<&'static str> {
    Some(match cause {
        FailureCause::FractionInInteger => {
            "`/` always gives a float. `INT(...)` makes it an integer."
        }
        FailureCause::TextWithNumber => {
            "`STR(...)` makes a number into a string, and `INT(...)` or `FLOAT(...)` does the opposite."
        }
        FailureCause::NullUsed => "Give it a value first, or test it with `IS NOT NULL`.",
        FailureCause::MissingKey => {
            "Test for the key with `IN` first, or use `.get(key, default)`."
        }
        FailureCause::NotANumeral => "An integer is written like `42`, and a float like `4.2`.",
        _ => return None,
    })
}

pub(crate) fn type_name(program: &Program, ty: &Type) -> String {
    match ty {
        Type::Instance(class) => program.classes[*class].name.to_string(),
        Type::Number => "number".into(),
        _ => ty.kind().map_or("any value", kind_name).into(),
    }
}
