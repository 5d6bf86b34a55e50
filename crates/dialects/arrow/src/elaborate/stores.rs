//! Assignments, and what may be assigned to.

use pseudo_frontend::{Word, build, errors};
use pseudo_ir::{Expr, ExprKind, Intrinsic, Type, VariableRole};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::access::is_length;
use super::dispatch::{Fallback, Operation, is_instance};
use super::operands::{Expectation, Operand};
use crate::ast::{self, Link, Purpose};

impl Elaborator<'_, '_> {
    pub(super) fn assign(&mut self, target: &ast::Expr, value: &ast::Expr) -> Expr {
        if let ast::ExprKind::Postfix(first, links) = &target.kind
            && let Some((last @ (Link::Index(..) | Link::Field(_)), earlier)) = links.split_last()
            && !(earlier.is_empty() && self.is_namespace(first))
        {
            let holder = self.postfix(first, earlier);
            let (holder, operand) = (self.value_in_own_type(holder), self.operand(value));
            return match last {
                Link::Field(name) => self.store_field(holder, name, operand),
                _ => {
                    let item = self.operands(last.operands()).remove(0);
                    self.store_element(holder, item, operand, target.span)
                }
            };
        }
        let (place, operand) = (self.value(target), self.operand(value));
        self.store(place, operand)
    }

    pub(super) fn store(&mut self, place: Expr, value: Operand) -> Expr {
        let place = self.assignable(place);
        let declaration = match place.kind {
            ExprKind::Variable(variable) => Some(self.cx.program.variables[variable].span),
            _ => None,
        };
        let value = self.convert(value, &place.ty, Expectation::Store(place.span, declaration));
        Expr::assign(place, value)
    }

    /// The same expression if it is a place that the program may change, and otherwise an error.
    pub(super) fn assignable(&mut self, place: Expr) -> Expr {
        let error = match &place.kind {
            _ if place.ty == Type::Invalid => return place,
            ExprKind::Variable(id) => {
                let variable = &self.cx.program.variables[*id];
                if self.constants.contains(id) {
                    let name = Word { text: variable.name.clone(), span: place.span };
                    errors::assign_to_constant(&name, variable.span)
                } else if variable.role == VariableRole::Receiver {
                    Diagnostic::error(Code::NotAssignable, place.span, "`self` cannot be replaced")
                        .help("Change its fields instead, or return another instance.")
                } else {
                    return place;
                }
            }
            ExprKind::Index { target, .. } if target.ty == Type::Text => {
                let message = "A character of a string is not a place of its own";
                Diagnostic::error(Code::NotAssignable, place.span, message)
                    .help("Copy it into a variable first.")
            }
            ExprKind::Index { target, .. } if let Some(error) = self.change_to_constant(target) => {
                error
            }
            _ if place.is_place() => return place,
            _ => errors::not_assignable(place.span),
        };
        self.fail(error, vec![place])
    }

    /// The error for changing a container that is a constant, or an element of one.
    fn change_to_constant(&self, container: &Expr) -> Option<Diagnostic> {
        let is_shared =
            |step: &Expr| matches!(step.kind, ExprKind::Field { .. }) || step.ty == Type::Any;
        let root = container.path().take_while(|step| !is_shared(step)).last()?;
        let ExprKind::Variable(id) = root.kind else { return None };
        let constant = &self.cx.program.variables[id];
        let name = Word { text: constant.name.clone(), span: root.span };
        self.constants.contains(&id).then(|| errors::assign_to_constant(&name, constant.span))
    }

    fn store_element(&mut self, holder: Expr, item: Operand, value: Operand, target: Span) -> Expr {
        let span = target.to(value.span());
        match holder.ty {
            Type::Text => self.store_character(holder, item, value, target),
            Type::Instance(class) => {
                self.call_item_method(class, holder, Purpose::SetItem, vec![item, value], span)
            }
            Type::Any => {
                let operands =
                    [holder, self.value_in_own_type(item), self.value_in_own_type(value)];
                self.store_open_element(operands, target)
            }
            _ => {
                let place = self.element(holder, item, target);
                self.store(place, value)
            }
        }
    }

    /// An `object` may be a container, an instance with an `@itemset`, or a string.
    fn store_open_element(&mut self, operands: [Expr; 3], target: Span) -> Expr {
        let [holder, item, value] = &operands;
        let span = target.to(value.span);
        let is_constant =
            matches!(holder.kind, ExprKind::Variable(it) if self.constants.contains(&it));
        let may_be_string = holder.is_place()
            && !is_constant
            && pseudo_analysis::is_call_free(holder)
            && matches!((&item.ty, &value.ty), (Type::Int | Type::Any, Type::Text | Type::Any));
        let string_case = may_be_string.then(|| {
            let changed = Intrinsic::WithCharacter.call(operands.to_vec(), span);
            (is_instance(holder, &Type::Text), Expr::assign(holder.clone(), changed))
        });
        let built_in = |[holder, item, value]: [Expr; 3]| {
            Expr::assign(build::element(holder, item, Type::Any, target), value)
        };
        let fallback = Fallback::BuiltIn(Some(Type::Any), &built_in);
        let store = self.dispatch(Operation::Call(Purpose::SetItem, 2), operands, span, fallback);
        let Some((condition, then)) = string_case else { return store };
        build::conditional(condition, then, store, Type::Any, span)
    }

    /// Strings are values, so the place that holds this one gets a changed copy.
    fn store_character(&mut self, text: Expr, item: Operand, value: Operand, target: Span) -> Expr {
        let span = target.to(value.span());
        let text = self.assignable(text);
        let position = self.convert(item, &Type::Int, Expectation::Index);
        let character = self.convert(value, &Type::Text, Expectation::Store(target, None));
        let change = |text: Expr| {
            let changed = vec![text.clone(), position, character];
            Expr::assign(text, Intrinsic::WithCharacter.call(changed, span))
        };
        if pseudo_analysis::is_call_free(&text) {
            return change(text);
        }
        let at = text.span;
        let (find, place) = self.cx.hold("place", build::reference(text), self.owner());
        let text = ExprKind::Dereference(place.into()).at(Type::Text, at);
        ExprKind::Stages(vec![find, change(text)]).at(Type::Text, span)
    }

    fn store_field(&mut self, holder: Expr, name: &Word, value: Operand) -> Expr {
        let (target, span) = (holder.span.to(name.span), holder.span.to(value.span()));
        let set_length = |operands: [Expr; 2]| Intrinsic::SetLength.call(operands.into(), span);
        match holder.ty {
            Type::Array(_) if is_length(name) => {
                self.change_to_constant(&holder).into_iter().for_each(|error| self.report(error));
                set_length([
                    holder,
                    self.convert(value, &Type::Int, Expectation::Store(target, None)),
                ])
            }
            Type::Text | Type::Map(_) if is_length(name) => {
                let message = "Only an array's `length` can be assigned";
                let error = Diagnostic::error(Code::NotAssignable, target, message)
                    .help("The length of a string or a map follows from what it holds.");
                let parts = self.settled([holder], vec![value]);
                self.fail(error, parts)
            }
            Type::Any => {
                let fallback = if is_length(name) {
                    Fallback::BuiltIn(Some(Type::Null), &set_length)
                } else {
                    let message =
                        format!("This has no field called `{}`", self.cx.quote(name.span));
                    Fallback::Fail(Code::UnknownMember, message)
                };
                let operands = [holder, self.value_in_own_type(value)];
                self.dispatch(Operation::Write(name.text.clone()), operands, span, fallback)
            }
            _ => {
                let place = self.field(holder, name);
                self.store(place, value)
            }
        }
    }
}
