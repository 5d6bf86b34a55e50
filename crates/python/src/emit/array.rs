//! New arrays and lists, and their lengths and slices.

use pseudo_analysis::{Item, Shapes, is_duplicable, variable_of};
use pseudo_ir::{Constant, Expr, ExprKind, Intrinsic, NewArray, Type, VariableRole};

use super::Translator;
use crate::facts::{integer, literal_integer, numbers, split_offset};
use crate::syntax::{Level, Py};

/// Beyond this many, nested comprehensions are harder to read than one call.
const MOST_DIMENSIONS: usize = 4;

impl<'a> Translator<'a> {
    pub(super) fn new_array(&mut self, array: &'a NewArray) -> Py {
        let has_plain_bounds =
            array.bounds.iter().all(|(low, high)| is_duplicable(low) && is_duplicable(high));
        let is_repeatable = self.is_repeatable(&array.fill);
        match &array.bounds[..] {
            [(low, high)] if !array.items.is_empty() && has_plain_bounds && is_repeatable => {
                let mut items = Py::list(&self.each(&array.items));
                if !numbers(self.program).is_full(self.program, array) {
                    let (size, fill) =
                        (self.size(low, high, array.items.len()), self.expression(&array.fill));
                    items =
                        items.infix("+", &self.repeated(fill, size, self.is_shared(&array.fill)));
                }
                self.as_array(items, low)
            }
            bounds
                if array.items.is_empty()
                    && has_plain_bounds
                    && is_repeatable
                    && bounds.len() <= MOST_DIMENSIONS =>
            {
                let mut is_shared = self.is_shared(&array.fill);
                let mut inner = self.expression(&array.fill);
                for (low, high) in bounds.iter().rev() {
                    let size = self.size(low, high, 0);
                    let row = self.repeated(inner, size, std::mem::take(&mut is_shared));
                    inner = self.as_array(row, low);
                }
                inner
            }
            bounds => {
                let bounds: Vec<_> =
                    bounds.iter().map(|(low, high)| Py::tuple(&self.each([low, high]))).collect();
                let parts = [
                    Py::list(&bounds),
                    Py::list(&self.each(&array.items)),
                    self.expression(&array.fill),
                ];
                self.call_helper("new_array", parts)
            }
        }
    }

    /// Whether evaluating it for each element is as good as copying it.
    fn is_repeatable(&self, fill: &Expr) -> bool {
        match &fill.kind {
            ExprKind::New { class, constructor: None, .. } => {
                self.program.classes[*class].is_record
            }
            ExprKind::Array(_) | ExprKind::List(_) => {
                let mut all = true;
                fill.each_operand(|part| all &= self.is_repeatable(part));
                all
            }
            ExprKind::Intrinsic {
                intrinsic: Intrinsic::Filled | Intrinsic::DeepCopy,
                arguments,
            } => arguments.values().all(|it| self.is_repeatable(it)),
            _ => is_duplicable(fill) && self.is_shared(fill),
        }
    }

    /// Whether one value can stand for all its copies.
    pub(super) fn is_shared(&self, value: &Expr) -> bool {
        !self.shapes(value).may_be(Shapes::CONTAINER | Shapes::OBJECT)
    }

    fn repeated(&self, item: Py, size: Py, is_shared: bool) -> Py {
        if is_shared {
            Py::list(&[item]).infix("*", &size)
        } else {
            Py::atom(format!("[{item} for {} in range({size})]", self.unused))
        }
    }

    /// The number of indexes from one bound to the other, minus a given amount.
    fn size(&mut self, low: &'a Expr, high: &'a Expr, less: usize) -> Py {
        let extra = 1 - less as i128;
        match integer(self.program, low) {
            Some(low) if let Some(name) = self.named_in_source(high) => {
                name.plus(extra - i128::from(low))
            }
            Some(low) => self.offset(high, extra - i128::from(low)),
            None => self.expression(high).infix("-", &self.expression(low)).plus(extra),
        }
    }

    /// The constant that the source names, where a front end has put its value.
    fn named_in_source(&self, bound: &Expr) -> Option<Py> {
        let id = *self.constants.get(self.sources.text(bound.span))?;
        let VariableRole::Constant(value) = &self.program.variables[id].role else { return None };
        (bound.as_constant() == Some(value)).then(|| self.name(Item::Variable(id)))
    }

    fn as_array(&mut self, items: Py, low: &'a Expr) -> Py {
        let arrays = &self.facts.arrays;
        if arrays.carry_bounds {
            let low = Py::named("low", self.expression(low));
            self.call_helper("Array", [items, low])
        } else if arrays.carry_lengths {
            self.call_helper("Array", [items])
        } else {
            items
        }
    }

    pub(super) fn filled(&mut self, count: &'a Expr, item: &'a Expr) -> Py {
        if is_duplicable(count) && self.is_repeatable(item) {
            let (count, code) = (self.floor(count), self.expression(item));
            return self.repeated(code, count, self.is_shared(item));
        }
        let parts = self.each([count, item]);
        self.call_helper("filled", parts)
    }

    pub(super) fn new_list(&mut self, items: &'a Expr) -> Py {
        let code = self.expression(items);
        if matches!(items.kind, ExprKind::List(_)) { code } else { Py::call("list", [code]) }
    }

    pub(super) fn length(&mut self, container: &'a Expr) -> Py {
        let (arrays, code) = (&self.facts.arrays, self.expression(container));
        let is_special = match &container.ty {
            Type::Array(_) if arrays.carry_lengths => return code.dot("length"),
            Type::Array(array) => array.dimensions.len() != 1 && arrays.have_dimensions,
            ty => ty.is_open() && (arrays.carry_lengths || arrays.have_dimensions),
        };
        Py::call(if is_special { self.helper("size_of") } else { "len" }, [code])
    }

    pub(super) fn slice(&mut self, sequence: &'a Expr, parts: [&'a Expr; 3]) -> Py {
        let sequence = self.expression(sequence);
        let [start, stop, step] = parts.map(|it| (!is_null(it)).then(|| self.expression(it)));
        sliced(&sequence, start, stop, step)
    }

    pub(super) fn inclusive_slice(
        &mut self,
        sequence: &'a Expr,
        first: &'a Expr,
        last: &'a Expr,
    ) -> Py {
        let code = self.expression(sequence);
        let start = (!is_null(first)).then(|| self.expression(first));
        let stop = match literal_integer(self.program, last) {
            _ if is_null(last) => None,
            Some(-1) => None,
            known if known.is_some() || self.shapes(last).is_only(Shapes::NATURAL) => {
                Some(self.offset(last, 1))
            }
            _ => {
                let parts =
                    [code, start.unwrap_or_else(|| Py::atom("None")), self.expression(last)];
                return self.call_helper("section", parts);
            }
        };
        sliced(&code, start, stop, None)
    }

    /// Positions count from 1.
    pub(super) fn substring(&mut self, text: &'a Expr, start: &'a Expr, count: &'a Expr) -> Py {
        let code = self.expression(text);
        let (from, to) =
            match (literal_integer(self.program, start), literal_integer(self.program, count)) {
                (_, Some(1)) => return code.index(self.offset(start, -1)),
                (Some(first), _) => (
                    (first != 1).then(|| self.offset(start, -1)),
                    self.offset(count, i128::from(first) - 1),
                ),
                (_, Some(count)) if matches!(start.kind, ExprKind::Variable(_)) => {
                    (Some(self.offset(start, -1)), self.offset(start, i128::from(count) - 1))
                }
                _ if variable_of(split_offset(self.program, start).0).is_some()
                    && is_duplicable(count) =>
                {
                    let from = self.offset(start, -1);
                    (Some(from.clone()), from.infix("+", &self.expression(count)))
                }
                _ => {
                    let parts = [code, self.expression(start), self.expression(count)];
                    return self.call_helper("mid", parts);
                }
            };
        sliced(&code, from, Some(to), None)
    }
}

fn is_null(expr: &Expr) -> bool {
    expr.as_constant() == Some(&Constant::Null)
}

pub(super) fn sliced(sequence: &Py, start: Option<Py>, stop: Option<Py>, step: Option<Py>) -> Py {
    let part = |it: Option<Py>| it.map(|it| it.at(Level::Or)).unwrap_or_default();
    let step = step.map(|it| format!(":{}", it.at(Level::Or))).unwrap_or_default();
    sequence.index(format!("{}:{}{step}", part(start), part(stop)))
}
