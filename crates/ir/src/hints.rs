//! What a translator needs to know of the source language, and the runtime does not.

/// Each flag is one property of the language. None changes what a program does when it runs.
#[derive(Debug)]
pub struct TranslationHints {
    /// Programs write their types out, so a translation annotates them. If not, those in the IR
    /// are inferred.
    pub declares_types: bool,
    /// No program can tell a whole real from an integer, so a translation may use either.
    pub whole_reals_are_integers: bool,
    /// `a <= b <= c` can be written, so `a <= b and b <= c` was a choice, and is kept.
    pub has_chained_comparisons: bool,
    /// A join of texts is kept as it was written, and does not become an interpolated string.
    pub keeps_text_joins: bool,
    /// A loop from 0 keeps its written start: `range(0, n)`, not `range(n)`.
    pub keeps_zero_range_start: bool,
    /// Comparing an object with null calls the object's own equality, if it has one.
    pub null_comparison_is_overloadable: bool,
    /// Booleans and null may print as `True`, `False` and `None`, whatever their own spelling.
    pub constants_print_as_python: bool,
    /// Every container prints in the form that Python gives it.
    pub containers_print_as_python: bool,
    /// A type, as a value, prints in the form that Python gives it.
    pub types_print_as_python: bool,
}

impl TranslationHints {
    pub const NONE: TranslationHints = TranslationHints {
        declares_types: false,
        whole_reals_are_integers: false,
        has_chained_comparisons: false,
        keeps_text_joins: false,
        keeps_zero_range_start: false,
        null_comparison_is_overloadable: false,
        constants_print_as_python: false,
        containers_print_as_python: false,
        types_print_as_python: false,
    };
}
