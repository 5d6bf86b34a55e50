//! Copies of values: whole, or of arrays and records alone.

use pseudo_analysis::{Shapes, is_duplicable};
use pseudo_ir::{ClassId, Expr, ExprKind, Intrinsic, Type};

use super::Translator;
use crate::facts::{MOST_PARTS, may_contain, numbers};
use crate::syntax::Py;

impl<'a> Translator<'a> {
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
        match ty {
            _ if !self.is_copied(ty) || !shapes.may_be(Shapes::LIST | Shapes::OBJECT) => value,
            _ if self.is_row(ty) && self.facts.has_plain_arrays() => value.dot("copy()"),
            Type::Instance(class) if self.is_flat(*class) => self.call_helper("copy", [value]),
            _ if self.facts.has_plain_arrays() && !self.holds_shared(ty) => {
                self.call_helper("deepcopy", [value])
            }
            _ => self.call_helper("copy_value", [value]),
        }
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

    /// Whether it is a record that a shallow copy copies whole.
    fn is_flat(&self, record: ClassId) -> bool {
        let fields = &self.program.classes[record].fields;
        fields.len() <= MOST_PARTS && fields.iter().all(|field| !self.is_copied(&field.ty))
    }

    /// Whether a value of this type may hold something that its copies share.
    fn holds_shared(&self, ty: &Type) -> bool {
        let shared = Shapes::CONTAINER | Shapes::OBJECT | Shapes::REFERENCE;
        may_contain(self.program, ty, &|part| {
            part.is_open()
                || !self.is_copied(part) && numbers(self.program).shapes_of(part).may_be(shared)
        })
    }

    pub(super) fn overwrite(&mut self, target: &'a Expr, value: &'a Expr) {
        let line = if self.facts.can_rebind(self.program, target) {
            let copy = self.copied(value);
            if let Some(id) = self.declared_by(target) {
                return self.declare(id, copy);
            }
            format!("{} = {copy}", self.expression(target))
        } else if self.is_row(&target.ty) && self.facts.has_plain_arrays() {
            let items = self.leading(value);
            format!("{} = {items}", self.expression(target).index(":"))
        } else {
            let mut source = self.leading(value);
            if !commute(target, value) {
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

/// Whether both can be evaluated in either order.
fn commute(first: &Expr, second: &Expr) -> bool {
    first.as_constant().is_some()
        || second.as_constant().is_some()
        || is_duplicable(first) && is_duplicable(second)
}
