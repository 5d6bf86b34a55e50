//! The built-in functions.

use pseudo_frontend::library::{Entry, Library};
use pseudo_ir::Intrinsic as I;

use self::{Action::*, Status::*, Value::*};
use crate::syllabus::{A_LEVEL, ALL, NOT_9618, ONLY_0478, ONLY_9608, ONLY_9618, Syllabuses};

pub(crate) type Function = Entry<Rule>;

pub(crate) struct Rule {
    pub(crate) status: Status,
    pub(crate) takes: &'static [Value],
    pub(crate) action: Action,
}

#[derive(Clone, Copy)]
pub(crate) enum Status {
    Official(Syllabuses),
    /// Another name for this official function.
    Alias(&'static str),
    /// Informal, with advice on what to write instead.
    Borrowed(&'static str),
}

/// What a parameter takes, or what a conversion gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Value {
    Integer,
    Real,
    Number,
    Char,
    Text,
    Date,
    /// The name of a file, which may lack its quotes.
    File,
    /// A parameter that the action checks.
    Varies,
}

#[derive(Clone, Copy)]
pub(crate) enum Action {
    /// The intrinsic on the same arguments.
    Apply(I),
    /// The same, with a result of the first argument's type.
    ApplyInKind(I),
    Length,
    OneCharacter,
    Concatenate,
    TextToReal,
    Locate,
    Round,
    Quotient,
    Remainder,
    ConvertTo(Value),
}

const fn row(
    signature: &'static str,
    status: Status,
    takes: &'static [Value],
    action: Action,
    summary: &'static str,
) -> Function {
    Entry::new(signature, summary, Rule { status, takes, action })
}

const SEARCH: &str = "Search with a loop that compares `MID(Text, Position, LENGTH(Part))`.";
const PART: &[Value] = &[Text, Integer, Integer];

#[rustfmt::skip]
pub(crate) static FUNCTIONS: Library<Rule> = Library(&[
    row("LENGTH(Text)", Official(ALL), &[Varies], Length, "The number of characters in a string."),
    row("LEFT(Text, Count)", Official(A_LEVEL), &[Text, Integer], Apply(I::Left), "The first characters of a string."),
    row("RIGHT(Text, Count)", Official(A_LEVEL), &[Text, Integer], Apply(I::Right), "The last characters of a string."),
    row("MID(Text, Start, Count)", Official(A_LEVEL), PART, Apply(I::Substring), "A part of a string, whose first position is 1."),
    row("SUBSTRING(Text, Start, Count)", Official(ONLY_0478), PART, Apply(I::Substring), "A part of a string, whose first position is 1."),
    row("UCASE(Text)", Official(ALL), &[Text], ApplyInKind(I::Upper), "A character or a string in capitals."),
    row("LCASE(Text)", Official(ALL), &[Text], ApplyInKind(I::Lower), "A character or a string in small letters."),
    row("TO_UPPER(Text)", Official(A_LEVEL), &[Text], ApplyInKind(I::Upper), "A character or a string in capitals."),
    row("TO_LOWER(Text)", Official(A_LEVEL), &[Text], ApplyInKind(I::Lower), "A character or a string in small letters."),
    row("CONCAT(First, Second)", Official(ONLY_9608), &[Text, Text, Text], Concatenate, "Two or three strings joined."),
    row("ASC(Character)", Official(A_LEVEL), &[Char], Apply(I::CodeOf), "The code of a character."),
    row("CHR(Code)", Official(A_LEVEL), &[Integer], Apply(I::CharacterOf), "The character that has a code."),
    row("NUM_TO_STR(Number)", Official(ONLY_9618), &[Number], Apply(I::NumberToText), "A number as a string."),
    row("NUM_TO_STRING(Number)", Official(ONLY_9608), &[Number], Apply(I::NumberToText), "A number as a string."),
    row("STR_TO_NUM(Text)", Official(ONLY_9618), &[Text], Apply(I::TextToNumber), "The number in a string: a REAL if it has a point, else an INTEGER."),
    row("STRING_TO_NUM(Text)", Official(ONLY_9608), &[Text], TextToReal, "The number in a string, as a REAL."),
    row("IS_NUM(Text)", Official(ONLY_9618), &[Text], Apply(I::IsNumeral), "Whether a string holds a number."),
    row("INT(Number)", Official(ALL), &[Number], Apply(I::ToInt), "A number without its fraction."),
    row("ROUND(Number, Places)", Official(ONLY_0478), &[Number, Integer], Round, "A number rounded to some decimal places, with halves going away from zero."),
    row("DIV(Number, Divisor)", Official(NOT_9618), &[Integer, Integer], Quotient, "A quotient without its fraction."),
    row("MOD(Number, Divisor)", Official(NOT_9618), &[Integer, Integer], Remainder, "The remainder after dividing."),
    row("RAND(Limit)", Official(A_LEVEL), &[Integer], Apply(I::Random), "A random REAL from 0 up to, but not including, a limit."),
    row("RANDOM()", Official(ONLY_0478), &[], Apply(I::Random), "A random REAL between 0 and 1."),
    row("RND()", Official(ONLY_9608), &[], Apply(I::Random), "A random REAL between 0 and 1."),
    row("RANDOMBETWEEN(Low, High)", Official(ONLY_9608), &[Integer, Integer], Apply(I::RandomInt), "A random INTEGER, with both ends included."),
    row("DAY(Date)", Official(ONLY_9618), &[Date], Apply(I::Day), "The day of the month."),
    row("MONTH(Date)", Official(ONLY_9618), &[Date], Apply(I::Month), "The month, from 1 to 12."),
    row("YEAR(Date)", Official(ONLY_9618), &[Date], Apply(I::Year), "The year."),
    row("DAYINDEX(Date)", Official(ONLY_9618), &[Date], Apply(I::Weekday), "The day of the week, from 1 for Sunday."),
    row("SETDATE(Day, Month, Year)", Official(ONLY_9618), &[Integer, Integer, Integer], Apply(I::MakeDate), "The date with these parts."),
    row("TODAY()", Official(ONLY_9618), &[], Apply(I::Today), "Today's date."),
    row("NOW()", Official(ONLY_9618), &[], Apply(I::Today), "Today's date."),
    row("EOF(File)", Official(A_LEVEL), &[File], Apply(I::AtEndOfFile), "Whether a file that is open for READ has no lines left."),

    row("LEN(Text)", Alias("LENGTH"), &[Varies], Length, "Informal for LENGTH."),
    row("CHARACTERCOUNT(Text)", Alias("LENGTH"), &[Varies], Length, "Informal for LENGTH."),
    row("UPPER(Text)", Alias("TO_UPPER"), &[Text], ApplyInKind(I::Upper), "Informal for TO_UPPER."),
    row("LOWER(Text)", Alias("TO_LOWER"), &[Text], ApplyInKind(I::Lower), "Informal for TO_LOWER."),
    row("UPPERCASE(Text)", Alias("TO_UPPER"), &[Text], ApplyInKind(I::Upper), "Informal for TO_UPPER."),
    row("LOWERCASE(Text)", Alias("TO_LOWER"), &[Text], ApplyInKind(I::Lower), "Informal for TO_LOWER."),
    row("RANDOM(Low, High)", Alias("RANDOMBETWEEN"), &[Integer, Integer], Apply(I::RandomInt), "Informal for RANDOMBETWEEN."),
    row("SUBSTR(Text, Start, Count)", Alias("MID"), PART, Apply(I::Substring), "Informal for MID."),
    row("STR(Number)", Alias("NUM_TO_STR"), &[Number], Apply(I::NumberToText), "Informal for NUM_TO_STR."),
    row("TOSTRING(Number)", Alias("NUM_TO_STR"), &[Number], Apply(I::NumberToText), "Informal for NUM_TO_STR."),
    row("VAL(Text)", Alias("STR_TO_NUM"), &[Text], Apply(I::TextToNumber), "Informal for STR_TO_NUM."),
    row("TONUM(Text)", Alias("STR_TO_NUM"), &[Text], Apply(I::TextToNumber), "Informal for STR_TO_NUM."),
    row("ISNUMERIC(Text)", Alias("IS_NUM"), &[Text], Apply(I::IsNumeral), "Informal for IS_NUM."),
    row("MODULUS(Number, Divisor)", Alias("MOD"), &[Integer, Integer], Remainder, "Informal for MOD."),
    row("ONECHAR(Text, Position)", Borrowed("Write `MID(Text, Position, 1)`."), &[Text, Integer], OneCharacter, "Informal: one character of a string."),
    row("STRING_TO_INT(Text)", Borrowed("Use `STR_TO_NUM`."), &[Text], ConvertTo(Integer), "Informal: the number in a string, as an INTEGER."),
    row("LOCATE(Text, Part)", Borrowed(SEARCH), &[Text, Text], Locate, "Informal: where a part of a string first starts, or 0."),
    row("LOCATE(Start, Text, Part)", Borrowed(SEARCH), &[Integer, Text, Text], Locate, "Informal: where a part of a string next starts, or 0."),
    row("SQRT(Number)", Borrowed("Write `Number ^ 0.5`."), &[Number], Apply(I::SquareRoot), "Informal: a square root."),
    row("ABS(Number)", Borrowed("Use an IF that negates the number when it is below 0."), &[Number], ApplyInKind(I::Abs), "Informal: a number without its sign."),
    row("INTEGER(Value)", Borrowed("Use `INT` on a number, or `STR_TO_NUM` on a string."), &[Varies], ConvertTo(Integer), "Informal: a number or a string as an INTEGER."),
    row("REAL(Value)", Borrowed("Store the number in a REAL variable. Use `STR_TO_NUM` on a string."), &[Varies], ConvertTo(Real), "Informal: a number or a string as a REAL."),
    row("STRING(Value)", Borrowed("Use `NUM_TO_STR` on a number."), &[Varies], ConvertTo(Text), "Informal: a value as a STRING."),
]);

pub(crate) fn find(name: &str) -> Option<&'static Function> {
    FUNCTIONS.find_ignoring_case(name)
}

/// The function of the same name that takes so many arguments, if there is one, or else this one.
pub(crate) fn overload(function: &'static Function, arguments: usize) -> &'static Function {
    let fits = |other: &&Function| {
        other.rule.takes.len() == arguments && other.about.name == function.about.name
    };
    std::iter::once(function).chain(FUNCTIONS.entries()).find(fits).unwrap_or(function)
}

impl Rule {
    /// The official function that does the same in a syllabus, the one named first if it can be.
    pub(crate) fn counterpart(&self, syllabus: &str) -> Option<&'static str> {
        let official = match self.status {
            Alias(official) => find(official),
            _ => None,
        };
        let is_there =
            |it: &&Function| matches!(it.rule.status, Official(has) if has.contains(&syllabus));
        let is_same = |it: &&Function| match (self.action, it.rule.action) {
            (Apply(mine) | ApplyInKind(mine), Apply(theirs) | ApplyInKind(theirs)) => {
                mine == theirs && self.takes == it.rule.takes
            }
            _ => false,
        };
        let found = official
            .filter(is_there)
            .or_else(|| FUNCTIONS.entries().filter(is_there).find(is_same));
        found.map(|function| function.about.name)
    }
}

/// Those worth suggesting.
pub(crate) fn official_names<'a>() -> impl Iterator<Item = &'a str> {
    let official = FUNCTIONS.entries().filter(|it| matches!(it.rule.status, Official(_)));
    official.map(|function| -> &'a str { function.about.name })
}
