//! Variables, elements and fields: reading them, storing into them and referring to them.

use pseudo_analysis::{Item, Shapes, is_duplicable};
use pseudo_ir::{BinaryOp, Expr, ExprKind, Indexes, Owner, VariableId, VariableRole};

use super::Translator;
use super::operator::Operand;
use crate::facts::{are_alike, numbers};
use crate::syntax::{Py, string};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Place {
    Name(Py),
    Item(Py, Py),
    Attribute(Py, String),
}

impl Place {
    pub(super) fn read(&self) -> Py {
        match self {
            Place::Name(name) => name.clone(),
            Place::Item(items, key) => items.index(key),
            Place::Attribute(owner, name) => owner.dot(name),
        }
    }

    fn in_box(reference: Py) -> Place {
        Place::Attribute(reference, "value".into())
    }
}

impl<'a> Translator<'a> {
    /// Another function's constant has no name here, so its value is written out.
    pub(super) fn read(&mut self, expr: &'a Expr) -> Py {
        if let ExprKind::Variable(id) = expr.kind
            && let variable = &self.program.variables[id]
            && let VariableRole::Constant(constant) = &variable.role
            && ![Owner::Main, self.owner].contains(&variable.owner)
        {
            return self.constant(constant);
        }
        self.place(expr).read()
    }

    pub(super) fn variable(&self, id: VariableId) -> Place {
        let name = self.name(Item::Variable(id));
        match self.facts.usage.variable(id).static_of {
            Some(class) => {
                let field = self.names.field(&self.program.variables[id].name);
                Place::Attribute(self.name(Item::Class(class)), field.into())
            }
            None if self.facts.references.holds_box(id) => Place::in_box(name),
            None => Place::Name(name),
        }
    }

    fn place(&mut self, expr: &'a Expr) -> Place {
        match &expr.kind {
            ExprKind::Variable(id) => self.variable(*id),
            ExprKind::Dereference(reference) => Place::in_box(self.expression(reference)),
            ExprKind::Field { target, name } => {
                Place::Attribute(self.expression(target), self.names.field(name).into())
            }
            ExprKind::Index { target, indexes } => {
                let whole = Place::Name(self.expression(target));
                indexes.iter().enumerate().fold(whole, |row, (dimension, index)| {
                    Place::Item(row.read(), self.position(target, dimension, index))
                })
            }
            _ => Place::Name(self.expression(expr)),
        }
    }

    fn position(&mut self, target: &Expr, dimension: usize, index: &'a Expr) -> Py {
        if self.may_be_array_key(index) {
            return self.key(index);
        }
        let shift = self.facts.arrays.shift(target, dimension);
        let is_floored = self.conventions.indexes == Indexes::Floored;
        if is_floored && self.shapes(index).may_be(Shapes::FLOAT) {
            return self.floor(index).plus(-i128::from(shift));
        }
        self.offset(index, -i128::from(shift))
    }

    fn may_be_array_key(&self, key: &Expr) -> bool {
        self.facts.arrays.are_keys && self.shapes(key).may_be(Shapes::LIST)
    }

    /// An array is copied, so that changing it later does not change the key.
    pub(super) fn key(&mut self, key: &'a Expr) -> Py {
        let value = self.expression(key);
        if self.may_be_array_key(key) && !matches!(key.kind, ExprKind::Array(_)) {
            return self.call_helper("copy_value", [value]);
        }
        value
    }

    /// A place as it is first reached, and as it is reached again without repeating any effect.
    fn pinned(&mut self, expr: &'a Expr) -> (Place, Place) {
        self.pinned_unless(is_duplicable(expr), expr)
    }

    /// The places of a swap. Storing into the first must not move the second.
    fn pinned_pair(&mut self, first: &'a Expr, second: &'a Expr) -> [(Place, Place); 2] {
        let moves =
            |index: &Expr| index.any(&mut |it| it.holder().is_some() || are_alike(it, first));
        let is_steady = match &second.kind {
            ExprKind::Index { target, indexes } => {
                !indexes.iter().any(moves)
                    && (target.holder().is_none() || !self.shapes(first).may_be(Shapes::CONTAINER))
                    && !are_alike(target, first)
            }
            _ => second.holder().is_none(),
        };
        let are_pure = is_duplicable(first) && is_duplicable(second);
        [self.pinned_unless(are_pure, first), self.pinned_unless(are_pure && is_steady, second)]
    }

    fn pinned_unless(&mut self, is_steady: bool, expr: &'a Expr) -> (Place, Place) {
        let place = self.place(expr);
        let mut pin = |name: &str, value: &Py| {
            let name = Py::atom(self.names.fresh(name));
            (Py::walrus(&name, value), name)
        };
        match &place {
            Place::Item(items, key) if !is_steady => {
                let (items, key) = (pin("items", items), pin("key", key));
                (Place::Item(items.0, key.0), Place::Item(items.1, key.1))
            }
            Place::Attribute(owner, name) if !is_steady => {
                let owner = pin("owner", owner);
                (Place::Attribute(owner.0, name.clone()), Place::Attribute(owner.1, name.clone()))
            }
            _ => (place.clone(), place),
        }
    }

    pub(super) fn reference(&mut self, expr: &'a Expr) -> Py {
        let is_boxed = match expr.kind {
            ExprKind::Variable(id) => self.facts.references.holds_box(id),
            _ => matches!(expr.kind, ExprKind::Dereference(_)),
        };
        match self.place(expr) {
            Place::Attribute(reference, _) if is_boxed => reference,
            Place::Attribute(owner, name) => {
                self.call_helper("FieldRef", [owner, string(&name, self.quote)])
            }
            Place::Item(items, key) => self.call_helper("ItemRef", [items, key]),
            Place::Name(value) => self.call_helper("Ref", [value]),
        }
    }

    /// An assignment inside an expression.
    pub(super) fn store(&mut self, target: &'a Expr, value: Py) -> Py {
        let ExprKind::Tuple(targets) = &target.kind else {
            let place = self.place(target);
            return self.store_in(place, value);
        };
        let whole = Py::atom(self.names.fresh("value"));
        let mut effects = vec![Py::walrus(&whole, &value)];
        for (at, target) in targets.iter().enumerate() {
            effects.push(self.store(target, Py::call("list", [whole.clone()]).index(at)));
        }
        whole.after(effects)
    }

    fn store_in(&mut self, place: Place, value: Py) -> Py {
        match place {
            Place::Name(name) => Py::walrus(name, &value),
            Place::Item(items, key) => self.call_helper("store", [value, items, key]),
            Place::Attribute(owner, name) => {
                self.call_helper("store_field", [value, owner, string(&name, self.quote)])
            }
        }
    }

    /// Whether Python's `op=` does what the operator and an assignment do.
    pub(super) fn can_augment(
        &self,
        target: &Expr,
        op: BinaryOp,
        value: &Expr,
        is_update: bool,
    ) -> bool {
        let changes_list = is_update && self.conventions.sequences.update_in_place;
        let shapes = self.shapes(target);
        let is_in_place = shapes.may_be(Shapes::LIST | Shapes::VECTOR) && !changes_list
            || shapes.may_be(Shapes::SET) && !is_update;
        !is_in_place
            && !numbers(self.program).takes_real_power(op, value)
            && self.arithmetic_symbol(op, shapes, self.shapes(value)).is_some()
    }

    pub(super) fn update(&mut self, target: &'a Expr, op: BinaryOp, value: &'a Expr) {
        let symbol = self.arithmetic_symbol(op, self.shapes(target), self.shapes(value));
        if let Some(symbol) = symbol.filter(|_| self.can_augment(target, op, value, true)) {
            let (target, value) = (self.expression(target), self.expression(value));
            return self.line(format!("{target} {symbol}= {value}"));
        }
        let (first, again) = self.pinned(target);
        let new = self.combined(target, first.read(), op, value);
        self.line(format!("{} = {new}", again.read()));
    }

    /// An update inside an expression.
    pub(super) fn updated(
        &mut self,
        target: &'a Expr,
        op: BinaryOp,
        value: &'a Expr,
        gives_old: bool,
    ) -> Py {
        let (first, again) = self.pinned(target);
        let old = if gives_old { again.read() } else { first.read() };
        let new = self.combined(target, old, op, value);
        let stored = self.store_in(again, new);
        if gives_old { Py::tuple(&[first.read(), stored]).index(0) } else { stored }
    }

    fn combined(&mut self, target: &'a Expr, old: Py, op: BinaryOp, value: &'a Expr) -> Py {
        self.apply(op, Operand { code: old, shapes: self.shapes(target) }, value, &target.ty)
    }

    pub(super) fn swap(&mut self, first: &'a Expr, second: &'a Expr) {
        let [(first, first_again), (second, second_again)] = self.pinned_pair(first, second);
        let (first, second) = (first.read(), second.read());
        let (first_again, second_again) = (first_again.read(), second_again.read());
        if first == first_again {
            self.line(format!("{first}, {second_again} = {second}, {first}"));
        } else {
            self.line(format!("{second_again}, {first_again} = {first}, {second}"));
        }
    }

    /// A swap inside an expression.
    pub(super) fn swapped(&mut self, first: &'a Expr, second: &'a Expr) -> Py {
        let [(first, first_again), (second, second_again)] = self.pinned_pair(first, second);
        let held = Py::atom(self.names.fresh("held"));
        let effects = vec![
            Py::walrus(&held, &first.read()),
            self.store_in(first_again, second.read()),
            self.store_in(second_again, held),
        ];
        Py::atom("None").after(effects)
    }
}
