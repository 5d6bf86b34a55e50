//! Conversions. A check that only fails is left out.

use pseudo_analysis::{Item, Shapes};
use pseudo_ir::{Cast, Expr, ExprKind, Kind, Numerals, Type};

use super::Translator;
use super::operator::Operand;
use crate::facts::literal_integer;
use crate::syntax::{Py, string};

impl<'a> Translator<'a> {
    pub(super) fn cast(&mut self, how: Cast, value: &'a Expr, ty: &Type) -> Py {
        // Python's own arithmetic widens an integer.
        let is_real =
            how != Cast::Widen && *ty == Type::Real && !self.program.hints.whole_reals_are_integers;
        if let Some(whole) = literal_integer(self.program, value).filter(|_| is_real) {
            return Py::real(whole as f64);
        }
        if matches!((&value.kind, ty), (ExprKind::List(items), Type::Map(_)) if items.is_empty()) {
            return Py::atom("{}");
        }
        if *ty == Type::Vector
            && self.facts.has_plain_vectors
            && matches!(value.kind, ExprKind::List(_))
        {
            return self.new_list(value);
        }
        let value = self.operand(value);
        match how {
            Cast::Parse => self.parse(value.code, ty),
            Cast::Widen | Cast::Exact | Cast::NotLikeNumber => value.code,
            Cast::Fit if !is_real || !value.shapes.may_be(Shapes::INT) => value.code,
            Cast::Fit if value.shapes.may_be(Shapes::NULL) => {
                self.call_helper("widen", [value.code])
            }
            Cast::Fit => Py::call("float", [value.code]),
            Cast::Convert | Cast::ConvertText => match ty.kind() {
                Some(kind) => self.convert(value, kind, how == Cast::ConvertText),
                None => value.code,
            },
        }
    }

    fn parse(&mut self, line: Py, ty: &Type) -> Py {
        match ty {
            Type::Int | Type::Subrange(_) => self.read_number("int", line),
            Type::Real => self.read_number("float", line),
            Type::Number => self.call_helper("to_number", [line]),
            Type::Any => self.call_helper("to_value", [line]),
            Type::Char => line.index("0"),
            Type::Date => self.call_helper("to_date", [line]),
            Type::Enum(id) => {
                self.note_shown(Shapes::ENUM);
                self.call_helper("to_member", [self.name(Item::Enumeration(*id)), line])
            }
            Type::Bool => {
                let word = string(&self.conventions.style.true_word.to_lowercase(), self.quote);
                line.dot("strip()").dot("lower()").infix("==", &word)
            }
            _ => line,
        }
    }

    /// `int(text)` or `float(text)`.
    pub(super) fn read_number(&self, class: &str, mut text: Py) -> Py {
        if self.conventions.numerals == Numerals::Spaced {
            text = Py::call(text.dot("replace"), [" ", ""].map(|it| string(it, self.quote)));
        }
        Py::call(class, [text])
    }

    pub(super) fn as_real(&mut self, value: Operand) -> Py {
        if value.shapes == Shapes::TEXT {
            self.read_number("float", value.code)
        } else if value.shapes.may_be(Shapes::TEXT) && self.conventions.numerals == Numerals::Spaced
        {
            self.call_helper("to_real", [value.code])
        } else {
            Py::call("float", [value.code])
        }
    }

    fn convert(&mut self, value: Operand, kind: Kind, takes_text: bool) -> Py {
        let shapes = value.shapes;
        let wanted = Shapes::of_kind(kind);
        match kind {
            Kind::Bool => self.truth_value(value),
            _ if shapes.is(wanted) => value.code,
            Kind::Text if takes_text => self.text_of(value),
            Kind::Int if takes_text && shapes.is(Shapes::TEXT) => {
                let number = self.call_helper("to_number", [value.code]);
                self.call_helper("nearest", [number])
            }
            Kind::Int if takes_text && shapes.may_be(Shapes::TEXT) => {
                self.call_helper("convert", [value.code, Py::atom("int")])
            }
            Kind::Int if shapes.may_be(Shapes::FLOAT) => self.call_helper("nearest", [value.code]),
            Kind::Int if shapes.may_be(Shapes::BOOL) => Py::call("int", [value.code]),
            Kind::Real => Py::call("float", [value.code]),
            Kind::Rounded if takes_text && shapes.is(Shapes::TEXT) => {
                let number = self.call_helper("to_number", [value.code]);
                self.call_helper("Rounded", [number])
            }
            Kind::Rounded if !takes_text => self.call_helper("Rounded", [value.code]),
            Kind::List if !shapes.may_be(Shapes::VECTOR) => value.code,
            Kind::Vector | Kind::Map if !shapes.may_be(Shapes::LIST) => value.code,
            Kind::List | Kind::Vector if !shapes.may_be(wanted) => {
                Py::call(self.class_of(kind), [value.code])
            }
            Kind::Rounded | Kind::List | Kind::Vector | Kind::Map => {
                let class = self.class_of(kind);
                self.call_helper("convert", [value.code, class])
            }
            _ => value.code,
        }
    }
}
