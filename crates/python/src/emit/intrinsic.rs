//! The operations of the library, as Python's built-in functions, methods and slices.

use pseudo_analysis::{Shapes, is_duplicable, variable_of};
use pseudo_ir::{Constant, Expr, ExprKind, Intrinsic, Kind, Name};

use super::Translator;
use super::array::sliced;
use crate::facts::literal_integer;
use crate::syntax::{Py, string};

/// How an intrinsic is written when its arguments go in as they are.
enum Form {
    Builtin(&'static str),
    /// A method of its first argument.
    Method(&'static str),
    Helper(&'static str),
    /// A function of a module.
    Module(&'static str, &'static str),
}

fn form(intrinsic: Intrinsic) -> Form {
    use Intrinsic::*;
    let name = intrinsic.name();
    match intrinsic {
        Print | Input | ToText | Represent | Format | ToInt | ToReal | ToBool | ToList
        | ToTuple | ToMap | TypeOf | IsInstance | Abs | Round | Pow | DivMod | Binary | Octal
        | Hexadecimal | CodeOf | CharacterOf | Length | Range | Min | Max | Sum | Sorted
        | Reversed | Enumerate | Zip | Map | Filter | Any | All | Iterate | Next | IsCallable => {
            Form::Builtin(name)
        }
        Write | WriteLine | Log | Show => Form::Builtin("print"),
        KeyList => Form::Builtin("list"),
        SquareRoot | Sin | Cos | Tan | Floor => Form::Module("math", name),
        Random | RandomInt => Form::Module("random", name),
        Today => Form::Module("datetime", "date.today"),
        ExactInt => Form::Builtin("int"),
        ConvertLike | RoundedQuotient | FitLike | CopyValue | DeepCopy | RoundHalfAway | Root
        | SinDegrees | CosDegrees | TanDegrees | Right | WithCharacter | Filled | NumberToText
        | MakeDate | CloseFile | Seek | GetRecord | PutRecord => Form::Helper(name),
        TextToNumber => Form::Helper("to_number"),
        IsNumeral => Form::Helper("is_number"),
        FloorToInt => Form::Helper("to_integer"),
        ToSet => Form::Helper("OrderedSet"),
        ToFigures => Form::Helper("Rounded"),
        ToVector => Form::Helper("Vector"),
        Substring => Form::Helper("mid"),
        InclusiveSlice => Form::Helper("section"),
        OpenRecords => Form::Helper("open_random"),
        ReadFileLine => Form::Helper("read_line"),
        AtEndOfFile => Form::Helper("end_of_file"),
        FillTemplate => Form::Method("format"),
        _ => Form::Method(name),
    }
}

impl<'a> Translator<'a> {
    pub(super) fn intrinsic(
        &mut self,
        whole: &'a Expr,
        intrinsic: Intrinsic,
        mut values: Vec<&'a Expr>,
        mut named: &'a [(Name, Expr)],
    ) -> Py {
        // Python takes no first argument by name.
        if let ([], [(_, first), rest @ ..]) = (&values[..], named)
            && !intrinsic.signature().variadic
            && intrinsic != Intrinsic::ToMap
        {
            (values, named) = (vec![first], rest);
        }
        if let Some(operation) = self.file_operation(whole, intrinsic, &values) {
            return operation;
        }
        if named.is_empty()
            && let Some(special) = self.special(whole, intrinsic, &values)
        {
            return special;
        }
        let mut arguments = match intrinsic {
            Intrinsic::Print if self.may_change_before_printing(&values) => {
                vec![self.shown_together(&values)]
            }
            Intrinsic::Print | Intrinsic::Input => {
                values.iter().map(|it| self.printable(it)).collect()
            }
            _ => self.each(values.iter().copied()),
        };
        if matches!(intrinsic, Intrinsic::Format | Intrinsic::FillTemplate) {
            values.iter().for_each(|it| self.note_printed(self.shapes(it)));
        }
        if matches!(intrinsic, Intrinsic::Sorted | Intrinsic::Sort) {
            for (argument, name) in arguments.iter_mut().skip(1).zip(intrinsic.signature().optional)
            {
                *argument = Py::named(name, argument.clone());
            }
        }
        let mut keywords = Vec::new();
        for (name, value) in named {
            let value = self.expression(value);
            let is_usable = self.names.is_keyword_argument(name);
            keywords.push(if is_usable {
                Py::named(name, value)
            } else {
                Py::atom(format!("**{{{}: {value}}}", string(name, self.quote)))
            });
        }
        arguments.extend(keywords);
        self.in_form(intrinsic, arguments)
    }

    fn in_form(&mut self, intrinsic: Intrinsic, arguments: Vec<Py>) -> Py {
        self.note_use(intrinsic);
        match (form(intrinsic), arguments.split_first()) {
            (Form::Method(name), Some((receiver, rest))) => Py::call(receiver.dot(name), rest),
            (Form::Builtin(name) | Form::Method(name), _) => Py::call(name, arguments),
            (Form::Helper(name), _) => self.call_helper(name, arguments),
            (Form::Module(module, name), _) => self.call_in(module, name, arguments),
        }
    }

    /// Notes input, and the methods that an ordered set has only if they are wanted.
    pub(super) fn note_use(&mut self, intrinsic: Intrinsic) {
        self.needs.reads_input |= intrinsic == Intrinsic::Input;
        self.needs.features.extend(match intrinsic {
            Intrinsic::ShallowCopy => Some("set_copy"),
            Intrinsic::Union => Some("set_union"),
            Intrinsic::Intersection => Some("set_intersection"),
            Intrinsic::Difference => Some("set_difference"),
            Intrinsic::SymmetricDifference => Some("set_symmetric"),
            Intrinsic::IsSubset => Some("set_issubset"),
            Intrinsic::IsSuperset => Some("set_issuperset"),
            _ => None,
        });
    }

    pub(super) fn intrinsic_value(&mut self, intrinsic: Intrinsic) -> Py {
        self.note_use(intrinsic);
        match form(intrinsic) {
            Form::Builtin(name) => Py::atom(name),
            Form::Helper(name) => Py::atom(self.helper(name)),
            Form::Module(module, name) => Py::atom(self.helper(module)).dot(name),
            Form::Method(name) => Py::atom(format!("(lambda value, *rest: value.{name}(*rest))")),
        }
    }

    /// The translation of a call that is more than a change of name.
    fn special(
        &mut self,
        whole: &'a Expr,
        intrinsic: Intrinsic,
        values: &[&'a Expr],
    ) -> Option<Py> {
        use Intrinsic::*;
        Some(match (intrinsic, values) {
            (Write | WriteLine, _) => self.write(values, intrinsic == WriteLine),
            (Arguments, []) => {
                let words = Py::atom(self.helper("sys")).dot("argv").index("1:");
                if self.facts.arrays.carry_lengths {
                    self.call_helper("Array", [words])
                } else {
                    words
                }
            }
            (Random, &[limit]) => {
                self.call_in("random", "random", []).infix("*", &self.expression(limit))
            }
            (ToSet, _) if self.facts.unordered_sets.contains(whole.id) => {
                Py::call("set", self.each(values.iter().copied()))
            }
            (ToVector, &[items, ..]) if self.facts.has_plain_vectors => self.new_list(items),
            (TypeName, &[kind]) => self.expression(kind).dot("__name__"),
            (_, &[value]) => return self.special_of_one(intrinsic, value),
            (IsInstance, &[value, types]) if self.needs_exact_type(value, types) => {
                let operator = if matches!(types.kind, ExprKind::Tuple(_)) { "in" } else { "is" };
                Py::call("type", [self.expression(value)]).infix(operator, &self.expression(types))
            }
            (Filled, &[count, item]) => self.filled(count, item),
            (WholeNumbers, &[from, to]) => Py::call("list", [self.whole_numbers(from, to)]),
            (Substring, &[text, start, count]) => self.substring(text, start, count),
            (Left, &[text, count]) => {
                sliced(&self.expression(text), None, Some(self.expression(count)), None)
            }
            (Right, &[text, count])
                if literal_integer(self.program, count).is_some_and(|it| it > 0) =>
            {
                sliced(&self.expression(text), Some(self.expression(count).signed('-')), None, None)
            }
            (Right, &[text, count]) if variable_of(text).is_some() && is_duplicable(count) => {
                let text = self.expression(text);
                let start = Py::call("len", [text.clone()]).infix("-", &self.expression(count));
                sliced(&text, Some(start), None, None)
            }
            (Slice, &[sequence, start, stop, step]) => self.slice(sequence, [start, stop, step]),
            (InclusiveSlice, &[sequence, first, last]) => {
                self.inclusive_slice(sequence, first, last)
            }
            (ReplaceSlice, &[list, start, stop, step, items]) => {
                let (list, slice) =
                    (self.expression(list), Py::call("slice", self.each([start, stop, step])));
                Py::call(list.dot("__setitem__"), [slice, self.expression(items)])
            }
            (SetLength, &[array, length]) => Py::call(
                "setattr",
                [self.expression(array), string("length", self.quote), self.expression(length)],
            ),
            (MakeDate, &[day, month, year]) if values.iter().all(|it| is_duplicable(it)) => {
                let parts = self.each([year, month, day]);
                self.call_in("datetime", "date", parts)
            }
            (ConvertLike, &[value, model]) => {
                let parts = self.each([value, model]);
                if self.shapes(model) == Shapes::ROUNDED {
                    return Some(
                        self.call_helper("Rounded", [parts[0].clone(), parts[1].dot("figures")]),
                    );
                }
                self.call_helper("convert_like", parts)
            }
            _ => return None,
        })
    }

    /// Whether `isinstance` might take a Boolean for an integer, where the program would not.
    fn needs_exact_type(&self, value: &Expr, types: &Expr) -> bool {
        !self.conventions.booleans_are_numbers
            && self.shapes(value).may_be(Shapes::BOOL)
            && types.any(&mut |it| it.as_constant() == Some(&Constant::Kind(Kind::Int)))
    }

    fn special_of_one(&mut self, intrinsic: Intrinsic, value: &'a Expr) -> Option<Py> {
        use Intrinsic::*;
        let shapes = self.shapes(value);
        Some(match intrinsic {
            Length => self.length(value),
            CopyValue => self.copied(value),
            ConstantCopy => self.expression(value),
            DeepCopy => self.deep_copy(value),
            Floor if self.program.hints.whole_reals_are_integers || shapes.is(Shapes::INT) => {
                self.floor(value)
            }
            Floor => self.expression(value).infix("//", &Py::number(1)),
            FloorToInt if shapes.is(Shapes::NUMBER) => self.floor(value),
            FloorToInt if shapes.is(Shapes::BOOL) => Py::call("int", [self.expression(value)]),
            FloorToInt if shapes == Shapes::TEXT => {
                let text = self.expression(value);
                self.read_number("int", text)
            }
            ExactInt if shapes.is(Shapes::INT) => self.expression(value),
            ToReal if self.program.hints.whole_reals_are_integers && shapes.is(Shapes::INT) => {
                self.expression(value)
            }
            Day | Month | Year => self.expression(value).dot(intrinsic.name()),
            Weekday => {
                self.expression(value).dot("isoweekday()").infix("%", &Py::number(7)).plus(1)
            }
            ValueList => Py::call("list", [self.expression(value).dot("values()")]),
            Log => {
                let stream = Py::atom(self.helper("sys")).dot("stderr");
                Py::call("print", [self.printable(value), Py::named("file", stream)])
            }
            ToText | Represent | Show | NumberToText | ToBool | ToReal => {
                let value = self.operand(value);
                match intrinsic {
                    ToText => self.text_of(value),
                    Represent => self.representation(value),
                    Show => Py::call("print", [self.representation(value)]),
                    NumberToText => self.number_to_text(value),
                    ToBool => self.truth_value(value),
                    _ => self.as_real(value),
                }
            }
            _ => return None,
        })
    }
}
