//! New arrays and lists, their lengths and slices, and copies of values.

use std::collections::HashSet;

use pseudo_ir::{Constant, Expr, ExprKind, Intrinsic, NewArray, Type, VariableRole};

use super::Translator;
use crate::analysis::{Item, Shapes, integer, is_full, is_pure, literal_integer};
use crate::syntax::{Level, Py};

/// Beyond this many, nested comprehensions are harder to read than one call.
const MOST_DIMENSIONS: usize = 4;

impl<'a> Translator<'a> {
    pub(super) fn new_array(&mut self, array: &'a NewArray) -> Py {
        let has_plain_bounds = array.bounds.iter().all(|(low, high)| is_pure(low) && is_pure(high));
        let is_repeatable = self.is_repeatable(&array.fill);
        match &array.bounds[..] {
            [(low, high)] if !array.items.is_empty() && has_plain_bounds && is_repeatable => {
                let mut items = Py::list(&self.each(&array.items));
                if !is_full(self.program, array) {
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

    /// Whether working it out for each element is as good as copying it.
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
            _ => is_pure(fill) && self.is_shared(fill),
        }
    }

    /// Whether one value can stand for all its copies.
    fn is_shared(&self, value: &Expr) -> bool {
        !self.shapes(value).may_be(Shapes::CONTAINER | Shapes::OBJECT)
    }

    fn repeated(&self, item: Py, size: Py, is_shared: bool) -> Py {
        if is_shared {
            Py::list(&[item]).infix("*", &size)
        } else {
            Py::atom(format!("[{item} for {} in range({size})]", self.unused))
        }
    }

    /// How many indexes there are from one bound to the other, less some.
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
        if is_pure(count) && self.is_repeatable(item) {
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
                _ => {
                    let parts = [code, self.expression(start), self.expression(count)];
                    return self.call_helper("mid", parts);
                }
            };
        sliced(&code, from, Some(to), None)
    }

    pub(super) fn deep_copy(&mut self, value: &'a Expr) -> Py {
        let code = self.expression(value);
        self.needs.copies_objects |= self.shapes(value).with_contents().may_be(Shapes::OBJECT);
        if self.is_shared(value) || self.is_new(value) {
            code
        } else {
            self.call_helper("deepcopy", [code])
        }
    }

    /// Whether nothing else holds the value, or any container inside it.
    fn is_new(&self, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Intrinsic { intrinsic, .. } => {
                matches!(
                    intrinsic,
                    Intrinsic::DeepCopy | Intrinsic::Filled | Intrinsic::WholeNumbers
                )
            }
            ExprKind::List(items) => items.iter().all(|it| self.is_shared(it) || self.is_new(it)),
            _ => false,
        }
    }

    pub(super) fn copied(&mut self, value: &'a Expr) -> Py {
        let code = self.expression(value);
        let is_new = match &value.kind {
            ExprKind::Intrinsic { intrinsic, .. } => {
                matches!(intrinsic, Intrinsic::CopyValue | Intrinsic::GetRecord)
            }
            ExprKind::Array(array) => array.items.iter().all(|it| self.is_shared(it)),
            kind => matches!(kind, ExprKind::New { .. }),
        };
        if is_new { code } else { self.copy_of(code, &value.ty, self.shapes(value)) }
    }

    /// A copy of arrays and records, and of those inside them.
    pub(super) fn copy_of(&mut self, value: Py, ty: &Type, shapes: Shapes) -> Py {
        let is_flat = |ty: &Type| !self.is_copied(ty);
        match ty {
            _ if !self.is_copied(ty) || !shapes.may_be(Shapes::LIST | Shapes::OBJECT) => value,
            _ if self.is_row(ty) && self.has_plain_arrays() => value.dot("copy()"),
            Type::Instance(class)
                if self.program.classes[*class].fields.iter().all(|it| is_flat(&it.ty)) =>
            {
                self.call_helper("copy", [value])
            }
            _ if self.has_plain_arrays() && !self.holds_shared(ty) => {
                self.call_helper("deepcopy", [value])
            }
            _ => self.call_helper("copy_value", [value]),
        }
    }

    fn has_plain_arrays(&self) -> bool {
        !self.facts.arrays.carry_bounds && !self.facts.arrays.carry_lengths
    }

    /// Whether it is an array that a shallow copy copies whole.
    fn is_row(&self, ty: &Type) -> bool {
        matches!(ty, Type::Array(it) if it.dimensions.len() == 1 && !self.is_copied(&it.element))
    }

    fn is_copied(&self, ty: &Type) -> bool {
        match ty {
            Type::Instance(class) => self.program.classes[*class].is_record,
            _ => ty.is_open() || matches!(ty, Type::Array(_)),
        }
    }

    /// Whether a value of this type may hold something that its copies share.
    fn holds_shared(&self, ty: &Type) -> bool {
        let (mut pending, mut seen) = (vec![ty], HashSet::new());
        while let Some(ty) = pending.pop() {
            match ty {
                Type::Array(array) => pending.push(&array.element),
                Type::Instance(class) if self.is_copied(ty) => {
                    let fields = self.program.classes[*class].fields.iter();
                    pending.extend(
                        seen.insert(*class)
                            .then_some(fields)
                            .into_iter()
                            .flatten()
                            .map(|it| &it.ty),
                    );
                }
                _ if Shapes::of_type(self.program, ty)
                    .may_be(Shapes::CONTAINER | Shapes::OBJECT | Shapes::REFERENCE) =>
                {
                    return true;
                }
                _ => {}
            }
        }
        false
    }

    pub(super) fn overwrite(&mut self, target: &'a Expr, value: &'a Expr) {
        let is_row = self.is_row(&target.ty);
        let is_watched = self.facts.references.may_lead_into(self.program, &target.ty);
        let line = if !is_watched && is_pure(target) && self.has_plain_arrays() {
            let copy = self.copied(value);
            format!("{} = {copy}", self.expression(target))
        } else if is_row && self.has_plain_arrays() {
            let items = self.leading(value);
            format!("{} = {items}", self.expression(target).index(":"))
        } else {
            let mut source = self.leading(value);
            if !Self::commute(target, value) {
                let held = Py::atom(self.names.fresh("value"));
                self.line(format!("{held} = {source}"));
                source = held;
            }
            let target = self.expression(target);
            self.call_helper("overwrite", [target, source]).text
        };
        self.line(line);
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
