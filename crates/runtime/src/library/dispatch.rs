//! Which function does each intrinsic.

use pseudo_ir::{BinaryOp, Date, Intrinsic, Truth};

use super::binding::{Given, present};
use super::search::Occurrence;
use super::text::{Ends, Padding};
use super::{
    console, containers, convert, dates, files, fill, format, iterators, numbers, random, search,
    sequences, slices, sorting, text,
};
use crate::FileMode;
use crate::env::Env;
use crate::fault::Outcome;
use crate::heap::ListKind;
use crate::ops::{self, Form, tables};
use crate::value::{Value, View};

pub(super) fn run(env: &mut Env<'_>, intrinsic: Intrinsic, given: &Given<'_>) -> Outcome<Value> {
    use Intrinsic::*;
    let Given { parameters: [a, b, c, d, e], rest, arguments } = *given;
    let nothing = |()| Value::Null;
    match intrinsic {
        Print => console::print(env, rest, a, b).map(nothing),
        Write => console::write(env, rest, Form::Plain, "").map(nothing),
        WriteLine => console::write(env, rest, Form::Plain, "\n").map(nothing),
        Log => console::log(env, a).map(nothing),
        Show if matches!(a, Value::Null) => Ok(Value::Null),
        Show => console::write(env, &[a], Form::Quoted, "\n").map(nothing),
        Input => console::input(env, a),
        Arguments => console::arguments(env),

        ToText => ops::template(env, present(a).as_slice()),
        Represent => convert::represent(env, a),
        Format => format::format(env, a, b),
        NumberToText => convert::number_to_text(env, a),
        TextToNumber => convert::text_to_number(env, a),
        IsNumeral => convert::is_numeral(env, a),
        ToInt => convert::to_int(env, a, b),
        FloorToInt => convert::to_whole(env, a, f64::floor),
        ExactInt => convert::exact_int(env, a),
        ToReal => convert::to_real(env, a),
        ToBool
            if matches!(a, Value::Instance(_)) && env.conventions.truth != Truth::BooleansOnly =>
        {
            ops::truth(env, a).map(Value::Bool)
        }
        ToBool => Ok(Value::Bool(
            present(a).is_some_and(|a| ops::truth_by(env, env.conventions.truth, a)),
        )),
        ToList => convert::to_list(env, a, ListKind::Plain),
        ToTuple => convert::to_list(env, a, ListKind::Tuple),
        ToMap => convert::to_map(env, a, arguments),
        ToSet => tables::gather(env, present(a).as_slice(), Value::Null).map(Value::Set),
        ToFigures => convert::to_figures(env, a, b),
        ToVector => convert::to_vector(env, a, b),
        ConvertLike => ops::convert_like(env, a, b),
        FitLike => ops::fit_like(env, a, b),
        TypeOf => Ok(convert::type_of(env, a)),
        TypeName => convert::type_name(env, a),
        IsInstance => convert::is_instance(env, a, b).map(Value::Bool),
        IsCallable => Ok(Value::Bool(convert::is_callable(env, a))),

        ConstantCopy => ops::constant_copy(env, a),
        CopyValue => ops::copy_value(env, a),
        DeepCopy => ops::deep_copy(env, a),
        ShallowCopy => ops::shallow_copy(env, a),

        Abs => numbers::abs(env, a),
        Floor => numbers::floor(env, a),
        Round => numbers::round(env, a, b),
        RoundHalfAway => numbers::round_half_away(env, a, b),
        Pow if matches!(c, Value::Unset)
            && [a, b].iter().any(|it| matches!(it, Value::Instance(_))) =>
        {
            ops::binary(env, BinaryOp::Power, a, b)
        }
        Pow => numbers::pow(env, a, b, c),
        RoundedQuotient => numbers::rounded_quotient(env, a, b),
        DivMod => numbers::div_mod(env, a, b),
        SquareRoot => numbers::root(env, Value::Int(2), a),
        Root => numbers::root(env, a, b),
        Sin => numbers::of_real(env, a, f64::sin),
        Cos => numbers::of_real(env, a, f64::cos),
        Tan => numbers::of_real(env, a, f64::tan),
        SinDegrees => numbers::of_real(env, a, numbers::sin_degrees),
        CosDegrees => numbers::of_real(env, a, numbers::cos_degrees),
        TanDegrees => numbers::tan_degrees(env, a),
        Binary => format::in_radix(env, a, "#b"),
        Octal => format::in_radix(env, a, "#o"),
        Hexadecimal => format::in_radix(env, a, "#x"),
        Random => random::real(env, a),
        RandomInt => random::integer(env, a, b),

        Substring => text::substring(env, a, b, c),
        Left => text::end_part(env, a, b, Ends::Start),
        Right => text::end_part(env, a, b, Ends::End),
        WithCharacter => text::with_character(env, a, b, c),
        CodeOf => text::code_of(env, a),
        CharacterOf => text::character_of(env, a),
        Upper => text::recase(env, a, str::to_uppercase, char::to_ascii_uppercase),
        Lower => text::recase(env, a, str::to_lowercase, char::to_ascii_lowercase),
        Title => text::recase(env, a, text::title, char::to_ascii_uppercase),
        Capitalize => text::recase(env, a, text::capitalize, char::to_ascii_uppercase),
        Strip => text::strip(env, a, b, Ends::Both),
        StripStart => text::strip(env, a, b, Ends::Start),
        StripEnd => text::strip(env, a, b, Ends::End),
        Split => search::split(env, a, b, c),
        SplitLines => search::split_lines(env, a, b),
        JoinWith => search::join(env, a, b),
        Replace => search::replace(env, a, b, c, d),
        Find => search::find(env, a, b, [c, d], Occurrence::First).map(Value::Int),
        FindLast => search::find(env, a, b, [c, d], Occurrence::Last).map(Value::Int),
        StartsWith => search::has_end(env, a, b, [c, d], |text, part| text.starts_with(part)),
        EndsWith => search::has_end(env, a, b, [c, d], |text, part| text.ends_with(part)),
        IsDigit => text::is_all(env, a, text::is_digit),
        IsDecimal => text::is_all(env, a, text::is_decimal),
        IsNumeric => text::is_all(env, a, text::is_numeric),
        IsAlpha => text::is_all(env, a, char::is_alphabetic),
        IsAlphanumeric => text::is_all(env, a, char::is_alphanumeric),
        IsSpace => text::is_all(env, a, text::is_space),
        IsUpper => text::is_in_case(env, a, char::is_uppercase, char::is_lowercase),
        IsLower => text::is_in_case(env, a, char::is_lowercase, char::is_uppercase),
        Center => text::pad(env, a, b, c, Padding::Around),
        PadEnd => text::pad(env, a, b, c, Padding::After),
        PadStart => text::pad(env, a, b, c, Padding::Before),
        ZeroFill => text::pad(env, a, b, Value::Char('0'), Padding::AfterSign),
        FillTemplate => fill::fill_template(env, a, rest, arguments),

        Length => sequences::length(env, a),
        SetLength => sequences::set_length(env, a, b).map(nothing),
        Range => sequences::range(env, a, b, c),
        WholeNumbers => sequences::whole_numbers(env, a, b),
        Filled => sequences::filled(env, a, b),
        Slice => slices::slice(env, a, [b, c, d]),
        ReplaceSlice => slices::replace(env, a, [b, c, d], e).map(nothing),
        InclusiveSlice => slices::inclusive(env, a, b, c),
        Min => sorting::extreme(env, rest, a, b, std::cmp::Ordering::Less),
        Max => sorting::extreme(env, rest, a, b, std::cmp::Ordering::Greater),
        Sum => sequences::sum(env, a, b),
        Sorted => sorting::sorted(env, a, b, c),
        Iterate => iterators::iterate(env, a),
        Next => iterators::next(env, a, b),
        Reversed => iterators::reversed(env, a),
        Enumerate => iterators::enumerate(env, a, b),
        Zip => iterators::zip(env, rest),
        Map => iterators::map(env, a, rest),
        Filter => iterators::filter(env, a, b),
        Any => iterators::has_one(env, a, true).map(Value::Bool),
        All => iterators::has_one(env, a, false).map(|has_false| Value::Bool(!has_false)),
        IndexOf => sequences::index_of(env, a, b, [c, d]),
        Count => sequences::count(env, a, b, [c, d]),

        Append => containers::append(env, a, b).map(nothing),
        Extend => ops::extend(env, env.list(a)?, b).map(nothing),
        Insert => containers::insert(env, a, b, c).map(nothing),
        Pop => containers::pop(env, a, b, c),
        Remove => containers::remove(env, a, b).map(nothing),
        Sort => sorting::sort(env, a, b, c).map(nothing),
        Reverse => containers::reverse(env, a).map(nothing),
        Clear => containers::clear(env, a).map(nothing),
        UpdateMap => containers::update(env, env.map(a)?, b, arguments).map(nothing),
        SetDefault => containers::set_default(env, a, b, c),
        Add => tables::insert(env, env.set(a)?, b, Value::Null).map(nothing),
        Discard => tables::remove(env, env.set(a)?, b).map(|_| Value::Null),

        Get => Ok(tables::look_up(env, env.map(a)?, b)?.or(present(c)).unwrap_or(Value::Null)),
        Keys => Ok(Value::View(env.map(a)?, View::Keys)),
        Values => Ok(Value::View(env.map(a)?, View::Values)),
        Items => Ok(Value::View(env.map(a)?, View::Items)),
        KeyList => convert::to_list(env, Value::View(env.map(a)?, View::Keys), ListKind::Plain),
        ValueList => convert::to_list(env, Value::View(env.map(a)?, View::Values), ListKind::Plain),
        FromKeys => tables::gather(env, &[b], present(c).unwrap_or(Value::Null)).map(Value::Map),
        Union => containers::union(env, a, rest),
        Intersection => containers::sift(env, a, rest, true),
        Difference => containers::sift(env, a, rest, false),
        SymmetricDifference => containers::symmetric_difference(env, a, b),
        IsDisjoint => containers::is_disjoint(env, a, b),
        IsSubset => env.set(a).and_then(|_| containers::is_within(env, a, b)),
        IsSuperset => env.set(a).and_then(|_| containers::is_within(env, b, a)),

        Day => dates::part(env, a, Date::day),
        Month => dates::part(env, a, Date::month),
        Year => dates::part(env, a, Date::year),
        Weekday => dates::part(env, a, Date::weekday),
        MakeDate => dates::make(env.integer(a)?, env.integer(b)?, env.integer(c)?),
        Today => dates::today(env),

        OpenToRead => files::open(env, a, FileMode::Read).map(nothing),
        OpenToWrite => files::open(env, a, FileMode::Write).map(nothing),
        OpenToAppend => files::open(env, a, FileMode::Append).map(nothing),
        OpenRecords => files::open(env, a, FileMode::Update).map(nothing),
        CloseFile => files::close(env, a).map(nothing),
        ReadFileLine => files::read_line(env, a),
        WriteFileLine => files::write_line(env, a, b).map(nothing),
        AtEndOfFile => files::is_at_end(env, a).map(Value::Bool),
        Seek => files::seek(env, a, b).map(nothing),
        GetRecord => files::get_record(env, a, b),
        PutRecord => files::put_record(env, a, b).map(nothing),
    }
}
