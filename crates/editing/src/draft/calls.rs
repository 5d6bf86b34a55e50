//! What calls, and the use of members, say about types.

use pseudo_frontend::scan::{Token, TokenKind, scan};
use pseudo_ir::{
    Arguments, ClassId, Expr, ExprKind, FunctionId, Intrinsic, Kind, Type, VariableRole,
};

use super::types::{CONSTRUCTOR, Hint, Named, Shape, Term};
use super::uses::Uses;

impl Uses<'_> {
    pub(super) fn member(
        &mut self,
        object: &Expr,
        name: &str,
        call: Option<&Arguments>,
        is_used: bool,
    ) -> Term {
        let object = self.value(object);
        let is_object =
            matches!(self.types.facts(object).shape, Shape::Defined(_) | Shape::Object(_));
        let Some(kind) = (self.frontend.drafting.owner_of)(name).filter(|_| !is_object) else {
            return self.member_of(object, name, call, is_used);
        };
        let item = match kind {
            Kind::Text => {
                self.types.need(object, &Type::Text);
                self.types.open()
            }
            Kind::Map => self.types.part(object, &Shape::Map),
            Kind::Set => self.types.part(object, &Shape::Set),
            _ => self.types.part(object, &|item| Shape::Array(Vec::new(), item)),
        };
        for argument in call.into_iter().flat_map(Arguments::values) {
            let argument = self.value(argument);
            if name == "append" {
                self.types.flow(argument, item);
            }
        }
        self.types.of(if name == "length" { &Type::Int } else { &Type::Any })
    }

    pub(super) fn member_of(
        &mut self,
        object: Term,
        name: &str,
        call: Option<&Arguments>,
        is_used: bool,
    ) -> Term {
        let member = self.types.member(object, name);
        call.map_or(member, |arguments| self.call(member, arguments, is_used))
    }

    pub(super) fn construct(&mut self, class: ClassId, arguments: &Arguments) {
        let object = self.types.of(&Type::Instance(class));
        self.member_of(object, CONSTRUCTOR, Some(arguments), false);
    }

    pub(super) fn call_by_name(&mut self, name: Token<'_>, parts: &[Expr], is_used: bool) -> Term {
        let (lexicon, arguments) = (self.frontend.lexicon, Arguments::from(parts.to_vec()));
        let mut classes = self.program.classes.iter();
        if let Some((class, _)) = classes.find(|(_, it)| lexicon.same_word(&it.name, name.text)) {
            self.construct(class, &arguments);
            return self.types.of(&Type::Instance(class));
        }
        let method = self.class().and_then(|class| self.types.declared_member(class, name.text));
        let callee = method.unwrap_or_else(|| self.undeclared(name.text, name.span, true).term);
        self.call(callee, &arguments, is_used)
    }

    /// A call of something whose parameters are not known. Each is named after its argument.
    pub(super) fn call(&mut self, callee: Term, arguments: &Arguments, is_used: bool) -> Term {
        let mut parameters = Named::new();
        let positional = arguments.positional.iter().map(|value| (None, value));
        for (name, value) in positional.chain(arguments.named.iter().map(|it| (Some(&it.0), &it.1)))
        {
            let name = name.map_or_else(|| self.name_of(value), |name| name.to_string());
            let (argument, parameter) = (self.value(value), self.types.open());
            // Only a method that is declared, with BYREF, is given a reference unasked.
            let argument = match value.kind {
                ExprKind::Reference(ref place) if place.span == value.span => {
                    self.types.part(argument, &Shape::Pointer)
                }
                _ => argument,
            };
            self.types.flow(argument, parameter);
            parameters.push((name, parameter));
        }
        let result = self.types.open();
        self.types.has_shape(callee, Shape::Routine(parameters, is_used.then_some(result)));
        result
    }

    /// The name that an argument ends with, or nothing.
    fn name_of(&self, argument: &Expr) -> String {
        let lexicon = self.frontend.lexicon;
        match scan(lexicon, self.sources.text(argument.span), 0).last() {
            Some(last) if last.kind == TokenKind::Word && !lexicon.is_keyword(last.text) => {
                last.text.into()
            }
            _ => String::new(),
        }
    }

    /// A call of one of the program's own functions, whose first parameters may be left out.
    pub(super) fn pass(&mut self, function: FunctionId, arguments: &Arguments, left_out: usize) {
        let mut parameters = self.program.functions[function].parameters.iter().skip(left_out);
        for argument in arguments.values() {
            let argument = self.value(argument);
            let Some(id) = parameters.next().map(|it| it.variable) else { continue };
            let parameter = self.variable(id);
            if self.program.variables[id].role == VariableRole::Alias {
                self.types.has_shape(argument, Shape::Pointer(parameter));
            } else {
                self.types.flow(argument, parameter);
            }
        }
    }

    /// An intrinsic's parameters say by their names what they take.
    pub(super) fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        arguments: &Arguments,
        ty: &Type,
    ) -> Term {
        let signature = intrinsic.signature();
        let mut parameters = signature.required.iter().chain(signature.optional);
        let mut first = None;
        for argument in arguments.values() {
            let term = self.value(argument);
            first.get_or_insert(term);
            match parameters.next().copied().filter(|_| !signature.variadic).unwrap_or_default() {
                "text" | "file" | "prompt" => self.types.need(term, &Type::Text),
                "character" => self.types.need(term, &Type::Char),
                "date" => self.types.need(term, &Type::Date),
                "number" | "radians" | "degrees" => self.types.need(term, &Type::Number),
                "start" | "count" | "code" | "places" | "limit" | "low" | "high" | "address"
                | "day" | "month" | "year" | "first" | "second" | "from" | "to" => {
                    self.types.need(term, &Type::Int);
                }
                "container" if self.frontend.drafting.has_bounds => {
                    self.types.hint(term, Hint::Text)
                }
                "container" | "items" | "list" | "sequence" => drop(self.item(term)),
                "value" if matches!(intrinsic, Intrinsic::ToInt | Intrinsic::NumberToText) => {
                    self.types.hint(term, Hint::Number);
                }
                "map" => drop(self.types.part(term, &Shape::Map)),
                "blank" | "record" => {}
                _ if *ty == Type::Null => self.types.hint(term, Hint::Simple),
                _ => {}
            }
        }
        use Intrinsic::*;
        match (intrinsic, first) {
            (CopyValue | DeepCopy | ConvertLike | Abs | Upper | Lower, Some(first)) => first,
            (TextToNumber, _) => {
                let number = self.types.of(ty);
                self.types.hint(number, Hint::Fraction);
                number
            }
            _ => self.types.of(ty),
        }
    }
}
