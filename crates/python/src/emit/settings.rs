//! Fits the helpers to a program: its way of printing, and the kinds of value that it has.

use pseudo_analysis::Shapes;
use pseudo_ir::{Kind, Numerals, Quoting, RealStyle, Truth};

use super::Translator;
use crate::helpers::Settings;
use crate::syntax::string;

/// The features that writing the program switches on.
const ON_DEMAND: [&str; 9] = [
    "appends",
    "real_division",
    "set_copy",
    "set_union",
    "set_intersection",
    "set_difference",
    "set_symmetric",
    "set_issubset",
    "set_issuperset",
];

/// The Python class of each kind that can be printed as a value.
const CLASSES: [(Kind, &str); 11] = [
    (Kind::Null, "NoneType"),
    (Kind::Bool, "bool"),
    (Kind::Int, "int"),
    (Kind::Real, "float"),
    (Kind::Rounded, "Rounded"),
    (Kind::Text, "str"),
    (Kind::List, "list"),
    (Kind::Vector, "Vector"),
    (Kind::Tuple, "tuple"),
    (Kind::Set, "OrderedSet"),
    (Kind::Map, "dict"),
];

impl Translator<'_> {
    pub(super) fn settings(&self) -> Settings {
        Settings { features: self.features().collect(), values: self.values().into() }
    }

    fn features(&self) -> impl Iterator<Item = (&'static str, bool)> {
        let (program, conventions) = (self.program, self.conventions);
        let (style, arrays) = (&conventions.style, &self.facts.arrays);
        let elements = self.needs.shown.inside();
        let differs = self.needs.shown - self.printed_alike();
        let features = [
            ("bounds", arrays.carry_bounds),
            ("lengths", arrays.carry_lengths),
            ("array_keys", arrays.are_keys),
            ("dimensions", arrays.have_dimensions),
            ("records", program.classes.values().any(|class| class.is_record)),
            ("file_objects", !self.facts.file_handles.is_empty()),
            ("enumerations", !program.enumerations.is_empty()),
            ("renamed_members", self.names.renames_enumeration_members),
            ("maps", self.facts.shapes.anywhere.may_be(Shapes::MAP)),
            ("rounded", self.needs.helpers.contains("Rounded")),
            ("vectors", self.needs.helpers.contains("Vector")),
            ("nested", elements.may_be(Shapes::CONTAINER | Shapes::OBJECT)),
            ("one_number_type", self.program.hints.whole_reals_are_integers),
            ("positive_truth", conventions.truth == Truth::Positive),
            ("spaced_numerals", conventions.numerals == Numerals::Spaced),
            ("printed_numerals", conventions.numerals == Numerals::Printed),
            ("text_joins_number", conventions.sequences.text_joins_number),
            ("exponent", matches!(style.reals, RealStyle::Fifteen { exponent: true, .. })),
            ("double_quotes", style.quoting == Quoting::Double),
            ("item_forms", self.facts.classes.have_item_forms),
            ("prints_null", differs.may_be(Shapes::NULL)),
            ("prints_bool", differs.may_be(Shapes::BOOL)),
            ("prints_enum", differs.may_be(Shapes::ENUM)),
            ("prints_rounded", differs.may_be(Shapes::ROUNDED)),
            ("prints_real", differs.may_be(Shapes::REAL)),
            ("prints_number", differs.may_be(Shapes::NUMBER)),
            ("prints_date", differs.may_be(Shapes::DATE)),
            ("prints_list", differs.may_be(Shapes::LIST | Shapes::VECTOR)),
            ("prints_tuple", differs.may_be(Shapes::TUPLE)),
            ("prints_set", differs.may_be(Shapes::SET)),
            ("prints_map", differs.may_be(Shapes::MAP)),
            ("prints_type", differs.may_be(Shapes::KIND | Shapes::CLASS)),
            ("prints_function", differs.may_be(Shapes::FUNCTION)),
        ];
        features.into_iter().chain(ON_DEMAND.map(|it| (it, self.needs.features.contains(it))))
    }

    fn values(&self) -> [(&'static str, String); 13] {
        let conventions = self.conventions;
        let style = &conventions.style;
        let text = |text: &str| string(text, '"').text;
        let quotes_items = style.quoting != Quoting::Bare
            && self.needs.shown.inside().may_be(self.differing_as_items());
        let [open, close, empty] = style.map;
        let (before, after) = style.type_value.split_once("{name}").unwrap_or_default();
        let kinds = CLASSES
            .iter()
            .filter(|(kind, ..)| self.facts.shapes.anywhere.may_be(Shapes::of_kind(*kind)));
        let kinds = kinds.map(|&(kind, class)| (class, conventions.type_name(kind)));
        [
            ("TRUE_WORD", text(style.true_word)),
            ("FALSE_WORD", text(style.false_word)),
            ("NULL_WORD", text(style.null_word)),
            ("OPEN_MAP", text(open)),
            ("CLOSE_MAP", text(close)),
            ("EMPTY_MAP", text(empty)),
            ("REPEATED_MAP", text(&format!("{open}...{close}"))),
            ("BEFORE_TYPE", text(before)),
            ("AFTER_TYPE", text(after)),
            ("KIND_NAMES", dictionary(kinds.filter(|(python, own)| python != own))),
            ("MEMBER_NAMES", dictionary(self.renamed_members())),
            ("SHOW_REAL", self.real_printer().unwrap_or("repr").into()),
            ("SHOW_ITEM", if quotes_items { "show_item" } else { "show" }.into()),
        ]
    }

    /// The members of enumerations whose Python names are not their own, with those names first.
    fn renamed_members(&self) -> impl Iterator<Item = (&str, &str)> {
        let members = self.program.enumerations.values().flat_map(|it| &it.members);
        members
            .map(|(name, _)| (self.names.method(name), &**name))
            .filter(|(python, own)| python != own)
    }
}

fn dictionary<'t>(entries: impl Iterator<Item = (&'t str, &'t str)>) -> String {
    let entries =
        entries.map(|(key, value)| format!("{}: {}", string(key, '"'), string(value, '"')));
    format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
}
