//! Calls of functions, methods and constructors, and the choice among overloads.

use std::rc::Rc;

use pseudo_frontend::{Word, build, errors};
use pseudo_ir::{Cast, ClassId, Expr, ExprKind, Type};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::dispatch::{Fallback, Operation};
use super::names::Entity;
use super::operands::{Call, Callee, Expectation, OpenCall, Operand};
use super::routines::{Parameter, Routine, method_call};
use crate::ast::{self, Passing, Purpose};
use crate::library;
use crate::types;

/// Those that have the least cost.
fn cheapest(weighed: Vec<(u64, &Rc<Routine>)>) -> Vec<Rc<Routine>> {
    let least = weighed.iter().map(|(cost, _)| *cost).min();
    weighed.into_iter().filter(|(cost, _)| Some(*cost) == least).map(|(_, it)| it.clone()).collect()
}

impl Elaborator<'_, '_> {
    pub(super) fn arguments(&mut self, name: &Word, arguments: &[ast::Expr], span: Span) -> Call {
        Call { name: name.clone(), arguments: self.operands(arguments), span }
    }

    /// A call with no receiver. It goes to a method of `self` only if nothing outside could take it.
    pub(super) fn call_name(&mut self, call: Call, entity: Option<Entity>) -> Operand {
        let built_in = library::FUNCTIONS.find(&call.name.text);
        let purpose = Purpose::Named(call.name.text.clone());
        if self.class.is_some_and(|class| !self.overloads(class, &purpose).is_empty()) {
            let goes_outside = match &entity {
                Some(Entity::Functions(overloads)) => {
                    overloads.iter().any(|it| self.conversion_cost(it, &call.arguments).is_some())
                }
                Some(entity) => matches!(entity, Entity::Type(_)),
                None => built_in.is_some_and(|it| it.rule.parameters.len() == call.arguments.len()),
            };
            if !goes_outside {
                return self.call_method(self.receiver(call.span.before()), call);
            }
        }
        match (entity, built_in) {
            (Some(Entity::Functions(overloads)), Some(entry))
                if entry.rule.parameters.len() == call.arguments.len()
                    && overloads
                        .iter()
                        .all(|it| self.conversion_cost(it, &call.arguments).is_none()) =>
            {
                self.call_built_in(entry, None, call)
            }
            (Some(entity), _) => self.call_entity(call, entity),
            (None, Some(entry)) => self.call_built_in(entry, None, call),
            (None, None) => {
                let error = self.unknown_function(&call.name);
                self.fail_call(error, call)
            }
        }
    }

    pub(super) fn call_entity(&mut self, call: Call, entity: Entity) -> Operand {
        match entity {
            Entity::Functions(overloads) => self.choose(&overloads, Callee::Function, call),
            Entity::Type(Type::Instance(class)) => self.construct(class, call),
            Entity::Type(Type::Invalid) | Entity::Unknown => self.abandon(call),
            Entity::Type(ty) => match library::FUNCTIONS.find(&self.cx.type_name(&ty)) {
                Some(conversion) => self.call_built_in(conversion, None, call),
                None => {
                    let message = format!("A call cannot make {}", self.describe(&ty));
                    let error = Diagnostic::error(Code::TypeMismatch, call.name.span, message);
                    self.fail_call(
                        error.help("Declare a variable of this type, or write a literal."),
                        call,
                    )
                }
            },
            _ => match self.named_value(&call.name, entity).ty {
                Type::Invalid => self.abandon(call),
                ty => self.fail_call(self.not_callable(call.name.span, &ty), call),
            },
        }
    }

    fn construct(&mut self, class: ClassId, call: Call) -> Operand {
        let constructors = self.overloads(class, &Purpose::Construct);
        if !constructors.is_empty() {
            return self.choose(&constructors, Callee::Constructor(class), call);
        }
        if let Some(new) =
            self.default_instance(class, call.span).filter(|_| call.arguments.is_empty())
        {
            return Operand::Value(new);
        }
        let definition = Some(self.cx.program.classes[class].span);
        let error = errors::argument_count(
            &call.name.text,
            call.span,
            0..=0,
            call.arguments.len(),
            definition,
        );
        self.fail_call(error.help("To take arguments, the type needs an `@construct(...)`."), call)
    }

    pub(super) fn call_method(&mut self, receiver: Expr, call: Call) -> Operand {
        let purpose = Purpose::Named(call.name.text.clone());
        let overloads = match receiver.ty {
            Type::Instance(class) => self.overloads(class, &purpose),
            Type::Any => return self.call_any_method(receiver, call),
            _ => Vec::new(),
        };
        if !overloads.is_empty() {
            return self.choose(&overloads, Callee::Method(receiver), call);
        }
        match (&receiver.ty, library::STRING_METHODS.find(&call.name.text)) {
            (Type::Text, Some(entry)) => self.call_built_in(entry, Some(receiver), call),
            (Type::Map(_), _) if *call.name.text == *library::HAS_KEY.name => {
                self.call_has_key(receiver, call)
            }
            (ty, _) => {
                if *ty != Type::Invalid {
                    self.report(self.unknown_member(ty, &call.name, true));
                }
                let parts = self.settled([receiver], call.arguments);
                Operand::Value(build::invalid(parts, call.span))
            }
        }
    }

    /// A method of an `object`, which only the run can find.
    fn call_any_method(&mut self, receiver: Expr, call: Call) -> Operand {
        let Call { name, arguments, span } = call;
        let given = arguments.len();
        let operands = self.settled([receiver], arguments);
        let operation = Operation::Call(Purpose::Named(name.text.clone()), given);
        let built_in = super::builtins::open_method(&name.text, given, span);
        let fallback = match &built_in {
            Some((ty, build)) => Fallback::BuiltIn(Some(ty.clone()), build),
            None => {
                let name = self.cx.quote(name.span);
                let message =
                    format!("This has no method called `{name}` that takes these arguments");
                Fallback::Fail(Code::UnknownMember, message)
            }
        };
        Operand::Value(self.dispatch(operation, operands, span, fallback))
    }

    /// The total cost of converting the arguments, if they fit at all.
    pub(super) fn conversion_cost(&self, routine: &Routine, arguments: &[Operand]) -> Option<u64> {
        if routine.parameters.len() != arguments.len() {
            return None;
        }
        let cost = |(parameter, argument): (&Parameter, &Operand)| {
            let refers = parameter.passing == Passing::Reference;
            self.cost(argument, &parameter.ty)
                .filter(|_| !refers || self.may_refer(argument.ty(), &parameter.ty))
        };
        routine.parameters.iter().zip(arguments).map(cost).sum()
    }

    fn choose(&mut self, overloads: &[Rc<Routine>], callee: Callee, call: Call) -> Operand {
        // The overload that was meant may be one whose header has an error.
        let is_unsure = |it: &Rc<Routine>| it.parameter_types().any(|ty| *ty == Type::Invalid);
        if self.cx.involves_suppressed_name(call.name.span) || overloads.iter().any(is_unsure) {
            return self.abandon(call);
        }
        let given = call.arguments.len();
        let mut by_count = overloads.iter().filter(|it| it.parameters.len() == given);
        match (overloads, by_count.next(), by_count.next()) {
            (_, Some(only), None) => return self.finish(only, callee, call),
            ([only], ..) => {
                let takes = only.parameters.len()..=only.parameters.len();
                let error = errors::argument_count(
                    &call.name.text,
                    call.span,
                    takes,
                    given,
                    Some(only.span),
                );
                return self.fail_call(error, call);
            }
            _ if call.arguments.iter().any(Operand::is_invalid) => return self.abandon(call),
            _ => {}
        }
        let weighed = overloads
            .iter()
            .filter_map(|it| Some((self.conversion_cost(it, &call.arguments)?, it)));
        let best = cheapest(weighed.collect());
        match &best[..] {
            [] => self.fail_call(self.no_overload(&call, overloads), call),
            [only] => self.finish(only, callee, call),
            [first, others @ ..] if others.iter().all(|it| it.has_parameters_of(first)) => {
                Operand::Open(OpenCall { call, callee, overloads: best }.into())
            }
            _ => {
                let help = "Make the arguments' types match one of them exactly.";
                self.fail_call(self.ambiguous(&call, &best).help(help), call)
            }
        }
    }

    /// Chooses among overloads by their results.
    pub(super) fn close_call(&mut self, open: OpenCall, wanted: &Type) -> Expr {
        let weighed = open.overloads.iter().filter_map(|routine| {
            let cost = self.distance(routine.result.as_ref()?, wanted)?;
            // An expected type of `object` does not choose among the overloads.
            Some((if wanted.is_open() { 0 } else { cost }, routine))
        });
        let best = cheapest(weighed.collect());
        let finished = match &best[..] {
            [only] => self.finish(only, open.callee, open.call),
            _ if *wanted == Type::Invalid => self.abandon(open.call),
            [] => {
                let (name, wanted) = (self.cx.quote(open.call.name.span), self.describe(wanted));
                let message = format!("No definition of `{name}` gives {wanted}");
                let error = Diagnostic::error(Code::TypeMismatch, open.call.span, message);
                self.fail_call(
                    error.help("Add one that does, or use the result elsewhere."),
                    open.call,
                )
            }
            _ => {
                let help = "Store the result in a variable, whose type will choose between them.";
                self.fail_call(self.ambiguous(&open.call, &best).help(help), open.call)
            }
        };
        self.value_in_own_type(finished)
    }

    /// A call as a statement, where a procedure is wanted more than any function.
    pub(super) fn discard_call(&mut self, open: OpenCall) -> Operand {
        match open.overloads.iter().find(|routine| routine.result.is_none()) {
            Some(procedure) => self.finish(procedure, open.callee, open.call),
            None => Operand::Value(self.close_call(open, &Type::Any)),
        }
    }

    fn finish(&mut self, routine: &Routine, callee: Callee, call: Call) -> Operand {
        let (span, function) = (call.span, routine.function);
        let mut arguments = self.pass(routine, call.arguments);
        let passed = routine.parameters.iter().zip(&mut arguments);
        let checks =
            passed.filter_map(|(parameter, it)| self.check_after_call(parameter, it)).collect();
        let gives_value = routine.result.is_some() || matches!(callee, Callee::Constructor(_));
        let call = match callee {
            Callee::Function => {
                ExprKind::Call { function, arguments: arguments.into() }.at(routine.gives(), span)
            }
            Callee::Method(receiver) => method_call(receiver, routine, arguments, span),
            Callee::Constructor(class) => {
                ExprKind::New { class, constructor: Some(function), arguments: arguments.into() }
                    .at(Type::Instance(class), span)
            }
        };
        let call = self.followed_by(call, checks);
        if gives_value { Operand::Value(call) } else { Operand::Procedure(call) }
    }

    /// A `@ref` parameter of a wider type may leave in a place what that place cannot hold.
    ///
    /// ```text
    /// f(a[i])   =>   f((container := a)[(index := i)]), then check container[index]
    /// ```
    fn check_after_call(&mut self, parameter: &Parameter, argument: &mut Expr) -> Option<Expr> {
        let ExprKind::Reference(place) = &mut argument.kind else { return None };
        if place.ty == parameter.ty || place.ty == Type::Any {
            return None;
        }
        // The call may change what these give, so each is evaluated once and held.
        let mut hold = |name, part: &mut Expr| {
            let value = std::mem::replace(part, Expr::invalid(part.span));
            let (store, held) = self.cx.hold(name, value, self.owner());
            *part = store;
            held
        };
        let again = match &mut place.kind {
            ExprKind::Index { target, indexes } => ExprKind::Index {
                target: hold("container", target).into(),
                indexes: indexes.iter_mut().map(|index| hold("index", index)).collect(),
            },
            ExprKind::Field { target, name } => {
                ExprKind::Field { target: hold("holder", target).into(), name: name.clone() }
            }
            variable => variable.clone(),
        };
        let left = again.clone().at(Type::Any, place.span).cast(Cast::Fit, place.ty.clone());
        Some(Expr::assign(again.at(place.ty.clone(), place.span), left))
    }

    fn followed_by(&mut self, call: Expr, checks: Vec<Expr>) -> Expr {
        if checks.is_empty() {
            return call;
        }
        let (ty, span) = (call.ty.clone(), call.span);
        if ty == Type::Null {
            return ExprKind::Stages([call].into_iter().chain(checks).collect())
                .at(Type::Any, span);
        }
        let (call, result) = self.cx.hold("result", call, self.owner());
        ExprKind::Stages([call].into_iter().chain(checks).chain([result]).collect()).at(ty, span)
    }

    pub(super) fn pass(&mut self, routine: &Routine, arguments: Vec<Operand>) -> Vec<Expr> {
        let pass = |(parameter, argument): (&Parameter, Operand)| match parameter.passing {
            Passing::Reference => self.refer(argument, parameter),
            _ => self.convert(argument, &parameter.ty, Expectation::Argument(Some(parameter.span))),
        };
        routine.parameters.iter().zip(arguments).map(pass).collect()
    }

    /// A place is never converted, but one of unknown type may hold a value that fits.
    fn may_refer(&self, place: &Type, parameter: &Type) -> bool {
        *place == Type::Any || types::is_subtype(&self.cx.program, place, parameter)
    }

    fn refer(&mut self, argument: Operand, parameter: &Parameter) -> Expr {
        let value = self.value_in_own_type(argument);
        let label = "this parameter is `@ref`, so it can change its argument";
        if !value.is_place() && value.ty != Type::Invalid {
            return self
                .fail(errors::not_assignable(value.span).also(parameter.span, label), vec![value]);
        }
        let place = self.assignable(value);
        if !self.may_refer(&place.ty, &parameter.ty) {
            let (found, wanted) = (self.describe(&place.ty), self.describe(&parameter.ty));
            let message = format!("This is {found}, but the parameter needs {wanted}");
            let error = Diagnostic::error(Code::TypeMismatch, place.span, message)
                .also(parameter.span, label)
                .help("Pass a variable of the parameter's own type.");
            return self.fail(error, vec![place]);
        }
        build::reference(place)
    }

    pub(super) fn fail_call(&mut self, error: Diagnostic, call: Call) -> Operand {
        self.report(error);
        self.abandon(call)
    }

    fn abandon(&mut self, call: Call) -> Operand {
        let parts = call.arguments.into_iter().filter_map(|argument| match argument {
            Operand::Value(part) | Operand::Procedure(part) => Some(part),
            _ => None,
        });
        Operand::Value(build::invalid(parts.collect(), call.span))
    }

    /// These values, and then those of the operands.
    pub(super) fn settled(&mut self, first: [Expr; 1], operands: Vec<Operand>) -> Vec<Expr> {
        first
            .into_iter()
            .chain(operands.into_iter().map(|operand| self.value_in_own_type(operand)))
            .collect()
    }
}
