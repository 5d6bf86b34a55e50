//! Calls of the program's own functions, methods and classes.

use pseudo_analysis::{Item, Shapes};
use pseudo_ir::{Arguments, ClassId, Expr, ExprKind, FunctionId, Home, Name, Owner};

use super::Translator;
use crate::facts::{Passing, class_of, is_receiver};
use crate::syntax::{Py, string};

/// In a larger family, a call names its method's class. To show that it need not, every class of
/// the family is searched.
const LARGEST_FAMILY: usize = 100;

impl<'a> Translator<'a> {
    /// All but the first `skipped`.
    pub(super) fn arguments(
        &mut self,
        function: Option<FunctionId>,
        arguments: &'a Arguments,
        skipped: usize,
    ) -> Vec<Py> {
        let positional = arguments.positional.iter().skip(skipped);
        let mut written: Vec<_> = positional.map(|it| self.argument(it)).collect();
        for (name, value) in &arguments.named {
            let parameters = function.iter().flat_map(|&it| &self.program.functions[it].parameters);
            let parameter = parameters
                .map(|it| it.variable)
                .find(|&it| self.program.variables[it].name == *name);
            let name = parameter.map_or_else(
                || self.names.safe(name),
                |it| self.names.of(Item::Variable(it)).into(),
            );
            written.push(Py::named(&name, self.argument(value)));
        }
        written
    }

    fn argument(&mut self, value: &'a Expr) -> Py {
        if self.facts.copies.by_caller(value) { self.copied(value) } else { self.expression(value) }
    }

    pub(super) fn function_value(&self, function: FunctionId) -> Py {
        let item = Item::Function(function);
        match class_of(self.program.functions[function].home) {
            Some(class) => self.name(Item::Class(class)).dot(self.names.of(item)),
            None => self.name(item),
        }
    }

    pub(super) fn call(
        &mut self,
        whole: &Expr,
        function: FunctionId,
        arguments: &'a Arguments,
    ) -> Py {
        let name = self.names.of(Item::Function(function)).to_owned();
        let receiver = match (self.program.functions[function].home, arguments.positional.first()) {
            (Home::Method(class) | Home::Constructor(class), Some(receiver)) => {
                if self.can_use_super(whole, class, function, receiver) {
                    Some(Py::atom("super()"))
                } else {
                    self.is_final(class, function).then(|| self.expression(receiver))
                }
            }
            _ => None,
        };
        match receiver {
            Some(receiver) => {
                Py::call(receiver.dot(&name), self.arguments(Some(function), arguments, 1))
            }
            None => Py::call(
                self.function_value(function),
                self.arguments(Some(function), arguments, 0),
            ),
        }
    }

    /// Whether Python finds this very function on any object of the class. With `is_super`, it
    /// looks only above the class.
    fn always_finds(&self, class: ClassId, function: FunctionId, is_super: bool) -> bool {
        let name = self.names.of(Item::Function(function));
        let finds = |&below: &ClassId| {
            let mut lineage = self.program.lineage(below);
            if is_super {
                lineage.find(|&it| it == class);
            }
            lineage.find_map(|it| self.names.own_function(it, name)) == Some(function)
        };
        let family = self.facts.classes.family(class);
        family.len() <= LARGEST_FAMILY && family.iter().all(finds)
    }

    /// Whether dispatch is sure to find this very method.
    fn is_final(&self, class: ClassId, function: FunctionId) -> bool {
        !self.is_initialiser(function) && self.always_finds(class, function, false)
    }

    /// Whether `super()` finds the method from here, and the source does not name its class.
    fn can_use_super(
        &self,
        call: &Expr,
        home: ClassId,
        function: FunctionId,
        receiver: &Expr,
    ) -> bool {
        let Owner::Function(caller) = self.owner else { return false };
        let (Home::Method(class) | Home::Constructor(class)) = self.program.functions[caller].home
        else {
            return false;
        };
        let first_word = self.sources.text(call.span).split('.').next().unwrap_or_default();
        is_receiver(self.program, receiver)
            && class != home
            && self.program.lineage(class).all(|it| *self.program.classes[it].name != *first_word)
            && self.always_finds(class, function, true)
    }

    /// The places that take what a call of a procedure returns.
    pub(super) fn stored_back(&mut self, call: &'a Expr) -> Vec<Py> {
        let ExprKind::Call { arguments, .. } = &call.kind else { return Vec::new() };
        let references = &self.facts.references;
        self.each(
            arguments
                .positional
                .iter()
                .filter(|it| references.argument(it) == Some(Passing::Returned)),
        )
    }

    pub(super) fn new_object(
        &mut self,
        class: ClassId,
        constructor: Option<FunctionId>,
        arguments: &'a Arguments,
    ) -> Py {
        let name = self.name(Item::Class(class));
        let mut arguments = self.arguments(constructor, arguments, 0);
        if constructor == self.facts.classes.initialiser(class) {
            return Py::call(name, arguments);
        }
        let constructor =
            constructor.map_or_else(|| Py::atom("None"), |it| self.function_value(it));
        arguments.splice(..0, [name, constructor]);
        self.call_helper("construct", arguments)
    }

    pub(super) fn call_method(
        &mut self,
        whole: &'a Expr,
        receiver: &'a Expr,
        name: &'a Name,
        arguments: &'a Arguments,
    ) -> Py {
        let shapes = self.shapes(receiver);
        let own = self.facts.classes.likely_method(&receiver.ty, name);
        let named = || self.conventions.methods.iter().filter(|it| *it.name == **name);
        let built_in =
            named().find(|it| shapes.may_be(Shapes::of_kind(it.receiver))).map(|it| it.intrinsic);
        let may_be_own = shapes.may_be(Shapes::OBJECT | Shapes::CLASS)
            && (own.is_some() || built_in.is_none() || self.facts.shapes.field_may_be_called(name));
        match built_in {
            Some(intrinsic) if !may_be_own => {
                let positional = [receiver].into_iter().chain(&arguments.positional).collect();
                self.intrinsic(whole, intrinsic, positional, &arguments.named)
            }
            Some(intrinsic) if intrinsic.name() != self.names.method(name) => {
                let function = self.intrinsic_value(intrinsic);
                let mut parts = vec![
                    self.expression(receiver),
                    string(self.names.method(name), self.quote),
                    function,
                ];
                parts.extend(self.arguments(own, arguments, 0));
                self.call_helper("call_method", parts)
            }
            _ => {
                built_in.into_iter().for_each(|it| self.note_use(it));
                let callee = self.expression(receiver).dot(self.names.method(name));
                Py::call(callee, self.arguments(own, arguments, 0))
            }
        }
    }
}
