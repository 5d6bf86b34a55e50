//! Elaborates calls, indexes and attributes. A call goes straight to its function where that is
//! known.

use pseudo_frontend::operators::fold;
use pseudo_frontend::{Word, errors};
use pseudo_ir::{Arguments, Cast, ClassId, Constant, Expr, ExprKind, Home, Intrinsic, Type};
use pseudo_source::Span;

use super::{CONSTRUCTOR, Elaborator};
use crate::ast::{self, Suffix, SuffixKind};
use crate::library;
use crate::messages::Use;
use crate::pitfalls;

impl Elaborator<'_, '_> {
    pub(super) fn suffixed(&mut self, head: &ast::Expr, suffixes: &[Suffix]) -> Expr {
        let (start, rest) = match (&head.kind, suffixes) {
            (
                ast::ExprKind::Name(name),
                [Suffix { kind: SuffixKind::Call(given), span }, rest @ ..],
            ) => (self.call_by_name(name, given, head.span.to(*span)), rest),
            _ => (self.expression(head), suffixes),
        };
        fold(start, rest, |left, suffix| {
            let span = head.span.to(suffix.span);
            self.suffix(left, &suffix.kind, span).at(Type::Any, span)
        })
    }

    fn suffix(&mut self, left: Expr, suffix: &SuffixKind, span: Span) -> ExprKind {
        match suffix {
            SuffixKind::Index(index) => {
                ExprKind::Index { target: left.into(), indexes: vec![self.expression(index)] }
            }
            SuffixKind::Slice(parts) => {
                let part = |part: &Option<ast::Expr>| match part {
                    Some(part) => self.expression(part),
                    None => Constant::Null.at(span),
                };
                let all: Vec<Expr> = [left].into_iter().chain(parts.iter().map(part)).collect();
                ExprKind::Intrinsic { intrinsic: Intrinsic::Slice, arguments: all.into() }
            }
            SuffixKind::Attribute(name) if let Some(method) = method_of_type(&left, name) => {
                ExprKind::Constant(Constant::Intrinsic(method))
            }
            SuffixKind::Attribute(name) if &*name.text == "__name__" => {
                ExprKind::Intrinsic { intrinsic: Intrinsic::TypeName, arguments: vec![left].into() }
            }
            SuffixKind::Attribute(name) => {
                ExprKind::Field { target: left.into(), name: name.text.clone() }
            }
            SuffixKind::Call(given) => {
                ExprKind::CallValue { callee: left.into(), arguments: self.arguments(given) }
            }
            SuffixKind::Method(name, given) => {
                let arguments = self.arguments(given);
                match left.kind {
                    ExprKind::Class(class) => self.call_through_class(class, left, name, arguments),
                    _ if method_of_type(&left, name) == Some(Intrinsic::FromKeys) => {
                        let map = ExprKind::Map(Vec::new()).at(Type::Any, left.span);
                        method_call(map, name, arguments)
                    }
                    _ if let Some(method) = method_of_type(&left, name) => {
                        built_in(method, arguments)
                    }
                    _ => method_call(left, name, arguments),
                }
            }
        }
    }

    fn arguments(&mut self, given: &[ast::Argument]) -> Arguments {
        pitfalls::arguments(self.cx, given);
        let mut arguments = Arguments::default();
        for ast::Argument { name, value } in given {
            match (name, self.expression(value)) {
                (Some(name), value) => arguments.named.push((name.text.clone(), value)),
                (None, value) => arguments.positional.push(value),
            }
        }
        arguments
    }

    fn call_by_name(&mut self, name: &Word, given: &[ast::Argument], span: Span) -> Expr {
        let callee = self.name(name, Use::Call);
        let arguments = self.arguments(given);
        let kind = match (&callee.kind, library::function(&name.text)) {
            (&ExprKind::Closure { function, .. }, _) => ExprKind::Call { function, arguments },
            (&ExprKind::Class(class), _) => {
                let constructor = self.cx.program.classes[class].constructor;
                ExprKind::New { class, constructor, arguments }
            }
            (ExprKind::Constant(_), Some(function)) => built_in(function, arguments),
            _ => ExprKind::CallValue { callee: callee.into(), arguments },
        };
        kind.at(Type::Any, span)
    }

    /// `SUPER`, as a class.
    pub(super) fn leftmost_base(&mut self, span: Span) -> Expr {
        let class = self.enclosing.class.map(|class| &self.cx.program.classes[class]);
        if let Some(&base) = class.and_then(|class| class.bases.first()) {
            return ExprKind::Class(base).at(Type::Any, span);
        }
        let error = errors::misplaced("SUPER", span, "inside a class that `EXTENDS` another");
        match class.map(|class| class.span) {
            Some(name) if self.classes_with_bad_bases.contains(&name) => Expr::invalid(span),
            Some(name) => self.cx.invalid(
                error.also(name, "this class has no base").help("Name its base after `EXTENDS`."),
            ),
            None => self.cx.invalid(error),
        }
    }

    /// `Class.method(...)`. From inside a class below it, this passes `this` by itself.
    fn call_through_class(
        &mut self,
        class: ClassId,
        written: Expr,
        name: &Word,
        mut arguments: Arguments,
    ) -> ExprKind {
        let program = &self.cx.program;
        let is_ancestor =
            self.enclosing.class.is_some_and(|own| program.classes[own].ancestors.contains(&class));
        let this = self.receiver(written.span).filter(|_| is_ancestor);
        let function = match self.method(class, &name.text) {
            Some(function) => function,
            // A class with no constructor acts as if it had an empty one, which takes nothing.
            None if &*name.text == CONSTRUCTOR && this.is_some() => {
                if arguments.values().next().is_none() {
                    return ExprKind::Constant(Constant::Null);
                }
                return ExprKind::New { class, constructor: None, arguments };
            }
            None => return method_call(written, name, arguments),
        };
        if let Home::Method(home) | Home::Constructor(home) = program.functions[function].home {
            let positional = &mut arguments.positional;
            let receiver = this.or_else(|| {
                (!positional.is_empty())
                    .then(|| positional.remove(0).cast(Cast::Fit, Type::Instance(home)))
            });
            positional.splice(..0, receiver);
        }
        ExprKind::Call { function, arguments }
    }
}

/// What `str.lower` and the like stand for.
fn method_of_type(owner: &Expr, name: &Word) -> Option<Intrinsic> {
    let &Constant::Kind(kind) = owner.as_constant()? else { return None };
    library::method_of(kind, &name.text)
}

fn method_call(receiver: Expr, name: &Word, arguments: Arguments) -> ExprKind {
    ExprKind::CallMethod { receiver: receiver.into(), name: name.text.clone(), arguments }
}

fn built_in(intrinsic: Intrinsic, arguments: Arguments) -> ExprKind {
    if intrinsic == Intrinsic::ToMap && arguments.positional.is_empty() {
        let entry = |(key, value): (_, Expr)| (Constant::Text(key).at(value.span), value);
        return ExprKind::Map(arguments.named.into_iter().map(entry).collect());
    }
    ExprKind::Intrinsic { intrinsic, arguments }
}
