//! Declarations, assignments and updates.

use pseudo_frontend::{build, errors};
use pseudo_ir::{BinaryOp, Cast, Constant, Expr, ExprKind, Intrinsic, StmtKind, Type, VariableId};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::conversions::{Destination, Holder};
use super::expressions::misplaced_detail;
use super::flow::Declared;
use crate::ast::{self, Change, Gives};
use crate::messages;
use crate::types;

impl Elaborator<'_, '_> {
    pub(super) fn declare(&mut self, declaration: &ast::Declaration) -> StmtKind {
        let ast::Declaration { name, value, detail, .. } = declaration;
        let ty = self.declared_type(declaration);
        let holder = Holder { ty: ty.clone(), name: name.span };
        let initial_value = match (value, detail) {
            (Some(value), _) => {
                self.detailed(value, detail.as_ref(), &holder, &|elaborator, value| {
                    elaborator.convert(value, &ty, Destination::Variable(name.span))
                })
            }
            (None, Some(detail)) => self.with_detail(blank(&ty, name.span), detail, &holder),
            (None, None) => {
                self.convert(blank(&ty, name.span), &ty, Destination::Variable(name.span))
            }
        };
        let Some(&variable) = self.scopes.get(&name.text) else {
            return StmtKind::Evaluate(initial_value);
        };
        let items = self.items_made_by(&initial_value);
        self.flow.declare(variable, Declared { ty, items, span: name.span });
        self.assigned.insert(variable);
        if value.is_none() && declaration.gives == Gives::Nothing {
            return StmtKind::Declare { variable, initial_value };
        }
        StmtKind::Evaluate(Expr::assign(self.read(variable, name.span), initial_value))
    }

    fn declared_type(&mut self, declaration: &ast::Declaration) -> Type {
        let ast::Declaration { ty, name, value, .. } = declaration;
        if let Some(known) = types::named(&ty.text) {
            return known;
        }
        let mistake = if value.is_some() {
            None
        } else if self.scopes.get(&ty.text).is_some() {
            let message = "Nothing joins these two names";
            let error = Diagnostic::error(Code::SyntaxError, ty.span.to(name.span), message);
            Some(error.help("Put `::` or an operator between them."))
        } else {
            messages::mistaken_keyword(ty)
        };
        self.cx.report(mistake.unwrap_or_else(|| messages::unknown_type(ty)));
        Type::Invalid
    }

    /// The item type of the vector that a declaration stores, as far as it is certain.
    fn items_made_by(&self, value: &Expr) -> Type {
        match &value.kind {
            ExprKind::Intrinsic { intrinsic, arguments } => {
                match (intrinsic, &arguments.positional[..]) {
                    (Intrinsic::ToVector, [list]) => types::literal_items(list)
                        .and_then(|items| types::item_type(items).ok())
                        .unwrap_or(Type::Any),
                    (Intrinsic::ToVector, [_, kind]) => match kind.as_constant() {
                        Some(&Constant::Kind(kind)) => types::of_kind(kind),
                        _ => Type::Any,
                    },
                    (Intrinsic::ConvertLike, [_, model]) => self.items_made_by(model),
                    _ => Type::Any,
                }
            }
            _ if value.ty == Type::Vector => self.items_of(value),
            _ => Type::Any,
        }
    }

    /// With `Gives::Nothing`, the value of the result is of no use.
    pub(super) fn assign(
        &mut self,
        assignment: &ast::Assignment,
        detail: Option<&ast::Expr>,
        gives: Gives,
    ) -> Expr {
        let target = self.place(&assignment.target);
        let (op, operand) = match &assignment.change {
            Change::Store(value) => return self.store(target, value, detail, gives),
            Change::Update(op, value) => (*op, self.expression(value)),
            Change::Step(op, symbol) if types::may_be_number(&target.ty) => {
                (*op, Constant::Int(1).at(*symbol))
            }
            Change::Step(_, symbol) => {
                let demand = format!("`{}` changes a number", self.cx.quote(*symbol));
                return self.reject_type(
                    target,
                    &demand,
                    "Use it on an int, a float or an sfloat.",
                );
            }
        };
        if let Some(detail) = detail {
            self.cx.report(misplaced_detail(detail.span));
        }
        self.update(target, op, operand, gives)
    }

    fn place(&mut self, written: &ast::Expr) -> Expr {
        let place = self.expression(written);
        let error = match &place.kind {
            ExprKind::Invalid(_) => return place,
            ExprKind::Variable(variable) if written.as_name().is_some() => {
                self.assigned.insert(*variable);
                return place;
            }
            ExprKind::Index { target, .. } if target.ty == Type::Text => {
                let message = "A string cannot be changed a character at a time";
                Diagnostic::error(Code::NotAssignable, written.span, message)
                    .help("Build a new string from slices of it, joined with `+`.")
            }
            ExprKind::Index { .. } => return place,
            _ => errors::not_assignable(written.span)
                .help("Put a variable or an element, such as `marks[0]`, on the left."),
        };
        self.cx.reject(error, place)
    }

    fn store(
        &mut self,
        mut target: Expr,
        value: &ast::Expr,
        detail: Option<&ast::Expr>,
        gives: Gives,
    ) -> Expr {
        let holder = Holder { ty: target.ty.clone(), name: self.declaration_of(&target) };
        let plain = |elaborator: &mut Self, value| elaborator.fitted(&target, value);
        let mut stored = self.detailed(value, detail, &holder, &plain);
        let mut steps = Vec::new();
        match &target.kind {
            // A detail must not change a variable's type, which here is known only at run time.
            ExprKind::Variable(_) if target.ty == Type::Any && !stored.ty.is_open() => {
                steps.push(target.clone().cast(Cast::Fit, stored.ty.clone()));
            }
            &ExprKind::Variable(variable) if self.is_undeclared(variable) => {
                steps.push(target.clone());
            }
            // A vector may convert what it is given, so the new value is read back.
            ExprKind::Index { target: container, .. }
                if gives == Gives::New && may_convert(container, &target, &stored) =>
            {
                stored = self.hold("value", stored, &mut steps);
                self.stabilise(&mut target, &mut steps);
                steps.push(Expr::assign(target.clone(), stored));
                return build::after(steps, target);
            }
            _ => {}
        }
        build::after(steps, Expr::assign(target, stored))
    }

    fn update(&mut self, mut target: Expr, op: BinaryOp, operand: Expr, gives: Gives) -> Expr {
        let span = target.span.to(operand.span);
        let mut steps = Vec::new();
        let is_element = matches!(target.kind, ExprKind::Index { .. });
        let rounds = target.ty == Type::Rounded;
        if is_element && rounds {
            self.stabilise(&mut target, &mut steps);
        }
        let result = self.binary(op, target.clone(), operand);
        let is_exact = target.ty == result.ty && !matches!(target.ty, Type::Any | Type::Number);
        if result.ty == Type::Invalid || target.ty == Type::Invalid {
            return build::invalid(vec![result], span);
        }
        if (is_element && !rounds) || is_exact {
            let checked = if is_exact { result } else { self.fitted(&target, result) };
            let ExprKind::Binary { right: value, .. } = checked.kind else { return checked };
            let gives_old = gives == Gives::Old;
            let ty = target.ty.clone();
            return ExprKind::Update { target: target.into(), op, value, gives_old }.at(ty, span);
        }
        let stored = self.convert_like(result, &target, self.declaration_of(&target));
        if gives != Gives::Old {
            return build::after(steps, Expr::assign(target, stored));
        }
        let old = self.hold("old", target.clone(), &mut steps);
        steps.push(Expr::assign(target, stored));
        build::after(steps, old)
    }

    /// A value made ready for a place.
    fn fitted(&mut self, place: &Expr, value: Expr) -> Expr {
        match &place.kind {
            ExprKind::Index { target, .. } => self.item_for(target, value),
            _ => self.convert_like(value, place, self.declaration_of(place)),
        }
    }

    /// Evaluates an element's container and index, so that it can be used more than once.
    fn stabilise(&mut self, place: &mut Expr, steps: &mut Vec<Expr>) {
        let ExprKind::Index { target, indexes } = &mut place.kind else { return };
        let indexes = indexes.iter_mut().map(|index| ("index", index));
        for (name, part) in [("container", &mut **target)].into_iter().chain(indexes) {
            if part.as_constant().is_none() {
                *part = self.hold(name, part.clone(), steps);
            }
        }
    }

    fn declaration_of(&self, place: &Expr) -> Span {
        match place.kind {
            ExprKind::Variable(variable) => self.known(variable).map_or(place.span, |it| it.span),
            _ => place.span,
        }
    }

    /// Whether its declaration is certain not to have run yet, so that a store must fail.
    fn is_undeclared(&self, variable: VariableId) -> bool {
        self.cx.program.variables[variable].owner == self.owner && self.flow.get(variable).is_none()
    }
}

fn may_convert(container: &Expr, element: &Expr, value: &Expr) -> bool {
    let is_exact = element.ty == value.ty && element.ty != Type::Any;
    matches!(container.ty, Type::Vector | Type::Any) && types::may_be_number(&value.ty) && !is_exact
}

/// The initial value of a declaration that gives none, before conversion to its type.
fn blank(ty: &Type, span: Span) -> Expr {
    match ty {
        Type::Bool => Constant::Bool(false).at(span),
        Type::Text => Constant::Text("".into()).at(span),
        _ if ty.is_number() => Constant::Int(0).at(span),
        _ => ExprKind::List(Vec::new()).at(Type::List, span),
    }
}
