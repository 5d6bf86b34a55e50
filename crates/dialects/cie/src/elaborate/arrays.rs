//! Elements of arrays, lists in square brackets, and arrays that change their bounds.

use pseudo_frontend::build;
use pseudo_ir::{Bounds, Cast, Expr, ExprKind, Type};
use pseudo_source::wording::count;
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::constraints::Constraint;
use super::conversions::Destination;
use crate::ast::{self, Assignment, Atom};
use crate::{informal, types};

/// One pair of square brackets after an array.
pub(super) type Brackets<'e> = (&'e [ast::Expr], Span);

impl Elaborator<'_, '_> {
    /// Applies a run of brackets. Informally, each dimension of one array may have its own pair.
    pub(super) fn elements(&mut self, mut target: Expr, mut run: &[Brackets<'_>]) -> Expr {
        while !run.is_empty() {
            let rank = match &target.ty {
                Type::Array(array) if !array.dimensions.is_empty() => array.dimensions.len(),
                _ => usize::MAX,
            };
            let mut indexes = 0;
            let enough = run.iter().position(|(written, _)| {
                indexes += written.len();
                indexes >= rank
            });
            let (own, rest) = run.split_at(enough.map_or(run.len(), |last| last + 1));
            (target, run) = (self.element(target, own), rest);
            if target.ty == Type::Invalid {
                break;
            }
        }
        target
    }

    fn element(&mut self, mut target: Expr, pairs: &[Brackets<'_>]) -> Expr {
        let span = pairs.iter().fold(target.span, |span, (_, pair)| span.to(*pair));
        let written = pairs.iter().flat_map(|(indexes, _)| indexes.iter());
        let mut indexes: Vec<Expr> = written
            .map(|index| self.expect(index, &Type::Int, Destination::Role("An index")))
            .collect();
        if target.ty == Type::Any {
            // The run would take a character from a string, which has no elements here.
            self.inference.constrain(&target, &Type::Text, Constraint::SameKind);
            target = target.cast(Cast::Fit, Type::array(Type::Any, Vec::new()));
        }
        let name = self.cx.quote(target.span);
        let (message, help) = match &target.ty {
            Type::Array(array) if ![0, indexes.len()].contains(&array.dimensions.len()) => (
                format!(
                    "`{name}` has {}, but this gives it {}",
                    count(array.dimensions.len(), "dimension"),
                    indexes.len()
                ),
                "Give one index for each dimension, with commas between.".into(),
            ),
            Type::Array(array) => {
                let ty = array.element.clone();
                self.warn_of_split_brackets(pairs);
                return ExprKind::Index { target: target.into(), indexes }.at(ty, span);
            }
            Type::Invalid => {
                indexes.insert(0, target);
                return build::invalid(indexes, span);
            }
            Type::Text | Type::Char => (
                format!("`{name}` is a STRING, so it has no elements"),
                format!("Take one character with `MID({name}, Position, 1)`."),
            ),
            Type::Instance(_) => (
                format!("`{name}` is {}, not an array", self.type_with_article(&target.ty)),
                format!("A field follows a dot, as in `{name}.Field`."),
            ),
            other => (
                format!("`{name}` is {}, not an array", self.type_with_article(other)),
                "Remove the index, or declare it as an array, as in `ARRAY[1:10] OF INTEGER`."
                    .into(),
            ),
        };
        indexes.insert(0, target);
        self.invalid(Diagnostic::error(Code::TypeMismatch, span, message).help(help), indexes)
    }

    fn warn_of_split_brackets(&mut self, pairs: &[Brackets<'_>]) {
        let Some((_, second)) = pairs.get(1) else { return };
        let warning = Diagnostic::warning(
            Code::InformalArray,
            *second,
            "An array's indexes share one pair of brackets",
        )
        .help("Put commas between them, as in `Grid[Row, Column]`.");
        let pairs: Vec<Span> = pairs.iter().map(|(_, pair)| *pair).collect();
        self.report(informal::with_joined_brackets(warning, &pairs));
    }

    /// A list in square brackets. It has the wanted bounds if those are known, and else counts from
    /// 1.
    pub(super) fn array_literal(&mut self, items: &[ast::Expr], wanted: &Type, span: Span) -> Expr {
        self.report(list_warning(span));
        let array = if let Type::Array(array) = wanted { Some(array) } else { None };
        let element = array
            .map(|array| &array.element)
            .filter(|it| !it.is_open() && types::has_known_bounds(it));
        let rank = array.map_or(0, |array| array.dimensions.len());

        let (mut lengths, mut leaves) = (vec![items.len()], items.iter().collect::<Vec<_>>());
        while lengths.len() != rank && !leaves.is_empty() {
            let Some(rows) = leaves.iter().map(|leaf| list_items(leaf)).collect::<Option<Vec<_>>>()
            else {
                break;
            };
            let length = rows.first().map_or(0, |row| row.len());
            if rows.iter().any(|row| row.len() != length) {
                return self.wrong_length("The rows of this list differ in length".into(), span);
            }
            lengths.push(length);
            leaves = rows.into_iter().flatten().collect();
        }
        if leaves.is_empty() {
            return self.wrong_length("An array has at least one element".into(), span);
        }
        let values: Vec<Expr> = leaves
            .into_iter()
            .map(|leaf| self.expression_for(leaf, element.unwrap_or(&Type::Any)))
            .collect();
        let element = element.cloned().unwrap_or_else(|| common_type(&values));
        let values: Vec<Expr> = values
            .into_iter()
            .map(|value| {
                let value =
                    self.convert(value, &element, Destination::Role("Each value in this list"));
                let value = self.with_bounds_of(value, &element);
                self.own_copy(value)
            })
            .collect();

        let from_one = lengths.iter().map(|&length| Some(Bounds { low: 1, high: length as i64 }));
        let mut dimensions: Vec<Option<Bounds>> = from_one.collect();
        if let Some(array) = array.filter(|_| rank > 0 && types::has_known_bounds(wanted)) {
            let wanted_lengths = array.dimensions.iter().flatten().map(|bounds| bounds.length());
            let size = wanted_lengths.clone().fold(1, u64::saturating_mul);
            let is_flat_fit = lengths.len() == 1 && size == values.len() as u64;
            if !is_flat_fit && !wanted_lengths.eq(lengths.iter().map(|&length| length as u64)) {
                let message = format!(
                    "This list of {} does not fit {}",
                    count(values.len(), "value"),
                    self.type_with_article(wanted)
                );
                return self.wrong_length(message, span);
            }
            dimensions.clone_from(&array.dimensions);
        }
        if !types::has_known_bounds(&element) {
            return self.wrong_length("The arrays in this list have no known length".into(), span);
        }
        self.array_of(&Type::array(element, dimensions), values, span)
    }

    /// Gives the warning for `Marks ← [4, 5]` its fix, ahead of the plain one that the list gets.
    pub(super) fn offer_element_assignments(&mut self, assignment: &Assignment, target: &Expr) {
        let (Some(Atom::List(items, span)), Type::Array(array)) =
            (assignment.value.as_atom(), &target.ty)
        else {
            return;
        };
        let ([Some(bounds)], Some(name)) = (&array.dimensions[..], assignment.target.as_name())
        else {
            return;
        };
        let is_one_line = !self.cx.sources.text(*span).contains('\n');
        if !is_one_line
            || bounds.length() != items.len() as u64
            || self.inference.undeclared(target).is_some()
        {
            return;
        }
        let lines = (bounds.low..=bounds.high).zip(items).map(|(index, item)| {
            format!("{}[{index}] ← {}", name.text, self.cx.sources.text(item.span))
        });
        let (whole, lines) = (name.span.to(*span), lines.collect::<Vec<_>>().join("\n"));
        // Any other value might read an element that has just been changed.
        let are_literals = items
            .iter()
            .all(|item| matches!(item.as_atom(), Some(Atom::Literal(..) | Atom::Character(..))));
        let warning = list_warning(*span);
        self.report(if are_literals {
            warning.respell(whole, lines)
        } else {
            warning.fix(whole, lines)
        });
    }

    fn wrong_length(&mut self, message: String, span: Span) -> Expr {
        let error = Diagnostic::error(Code::InvalidSize, span, message);
        self.invalid(
            error.help("Declare the array with its bounds, and give one value for each element."),
            Vec::new(),
        )
    }

    /// A parameter or a result with bounds of its own takes the elements of any array as long.
    pub(super) fn with_bounds_of(&mut self, value: Expr, wanted: &Type) -> Expr {
        let differs =
            matches!((&value.ty, wanted), (Type::Array(_), Type::Array(_))) && value.ty != *wanted;
        if !differs || !types::has_known_bounds(wanted) || *types::innermost(wanted) == Type::Any {
            return value;
        }
        let span = value.span;
        let Some(copy) = self.temporary("renumbered", wanted, span) else { return value };
        let fresh = Expr::assign(copy.clone(), self.initial_value(wanted, span));
        let filled = ExprKind::Overwrite { target: copy.clone().into(), value: value.into() };
        build::after(vec![fresh, filled.at(wanted.clone(), span)], copy)
    }
}

fn list_warning(list: Span) -> Diagnostic {
    Diagnostic::warning(
        Code::InformalArray,
        list,
        "Officially, an array cannot be filled from a list",
    )
    .help("Assign its elements one at a time, as in `Marks[1] ← 70`.")
}

fn list_items(written: &ast::Expr) -> Option<&[ast::Expr]> {
    match written.as_atom()? {
        Atom::List(items, _) => Some(items),
        _ => None,
    }
}

/// The first value's type, widened as far as the others need.
fn common_type(values: &[Expr]) -> Type {
    let widen = |so_far: Type, next: Type| match (so_far, next) {
        (Type::Any, _) | (_, Type::Any) => Type::Any,
        (Type::Char, Type::Text) => Type::Text,
        (one, other) if one.is_number() && other.is_number() => types::arithmetic(&one, &other),
        (first, _) => first,
    };
    values.iter().map(|value| value.ty.clone()).reduce(widen).unwrap_or(Type::Invalid)
}
