//! Calls of the library's functions and methods.

use pseudo_frontend::errors;
use pseudo_frontend::library::Entry;
use pseudo_ir::{BinaryOp, Cast, Expr, ExprKind, Intrinsic, Type};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::dispatch::{Fallback, Operation};
use super::operands::{Call, Expectation, Operand};
use super::routines::method_call;
use crate::ast::Purpose;
use crate::library::{self, Rule};
use crate::types;

type Builder = Box<dyn Fn(Vec<Expr>) -> Expr>;

/// The built-in method of this name, for a receiver and arguments that are checked at run time: its
/// result's type, and what makes the call.
pub(super) fn open_method(name: &str, given: usize, span: Span) -> Option<(Type, Builder)> {
    if name == library::HAS_KEY.name && given == 1 {
        let build = move |operands: Vec<Expr>| match <[Expr; 2]>::try_from(operands) {
            Ok([map, key]) => has_key(map.cast(Cast::Fit, types::plain_map()), key, span),
            Err(_) => Expr::invalid(span),
        };
        return Some((Type::Bool, Box::new(build)));
    }
    let entry = library::STRING_METHODS.find(name).filter(|it| it.rule.takes().contains(&given))?;
    let intrinsic = entry.rule.intrinsic;
    Some((intrinsic.result_type(), Box::new(move |operands| intrinsic.call(operands, span))))
}

fn has_key(map: Expr, key: Expr, span: Span) -> Expr {
    Expr { span, ..Expr::binary(BinaryOp::In, key, map, Type::Bool) }
}

impl Elaborator<'_, '_> {
    pub(super) fn call_built_in(
        &mut self,
        entry: &Entry<Rule>,
        receiver: Option<Expr>,
        call: Call,
    ) -> Operand {
        let (span, given) = (call.span, call.arguments.len());
        if !entry.rule.takes().contains(&given) {
            let error =
                errors::builtin_argument_count(&entry.about, span, entry.rule.takes(), given);
            let error = match entry.rule.intrinsic {
                Intrinsic::Write | Intrinsic::WriteLine if given == 0 => {
                    error.help("For an empty line, write `print(\"\")`.")
                }
                Intrinsic::Write | Intrinsic::WriteLine => {
                    error.help("Put the values into one string, as in `\"Total: \\v{total}\"`.")
                }
                Intrinsic::Input => {
                    error.help("Show a prompt with `write` first, and then call `read()`.")
                }
                _ => error,
            };
            return self.fail_call(error, call);
        }
        let arguments = call.arguments.into_iter().zip(entry.rule.parameters);
        let arguments =
            arguments.map(|(it, wanted)| self.convert(it, wanted, Expectation::Argument(None)));
        let arguments: Vec<Expr> = receiver.into_iter().chain(arguments).collect();
        let result = entry.rule.intrinsic.result_type();
        if result == Type::Null {
            return Operand::Procedure(entry.rule.intrinsic.call(arguments, span));
        }
        let converts = matches!(
            entry.rule.intrinsic,
            Intrinsic::FloorToInt | Intrinsic::ToReal | Intrinsic::ToBool
        );
        Operand::Value(match <[Expr; 1]>::try_from(arguments) {
            Ok([value]) if converts => self.conversion(entry.rule.intrinsic, value, span),
            Ok([value]) => entry.rule.intrinsic.call(vec![value], span),
            Err(arguments) => entry.rule.intrinsic.call(arguments, span),
        })
    }

    /// `int`, `real` or `bool` of a value, by its own method if it is an instance.
    fn conversion(&mut self, intrinsic: Intrinsic, value: Expr, span: Span) -> Expr {
        let ty = intrinsic.result_type();
        let purpose = Purpose::Convert(ty.clone());
        let built_in = |value: [Expr; 1]| intrinsic.call(value.into(), span);
        let help = match value.ty {
            Type::Any => {
                let fallback = Fallback::BuiltIn(Some(ty.clone()), &built_in);
                return self.dispatch(Operation::Call(purpose, 0), [value], span, fallback);
            }
            Type::Instance(class) => match self.overloads(class, &purpose).first() {
                Some(method) => return method_call(value, method, Vec::new(), span),
                None => format!("Give its type an `@{}:` method.", self.cx.type_name(&ty)),
            },
            Type::Array(_) | Type::Map(_) => "Convert one of its elements, or its `length`.".into(),
            _ => return built_in([value]),
        };
        let (found, wanted) = (self.describe(&value.ty), self.describe(&ty));
        let message = format!("This is {found}, which cannot be turned into {wanted}");
        self.fail(
            Diagnostic::error(Code::TypeMismatch, value.span, message).help(help),
            vec![value],
        )
    }

    pub(super) fn call_has_key(&mut self, map: Expr, mut call: Call) -> Operand {
        let (span, given) = (call.span, call.arguments.len());
        let (Type::Map(ty), 1, Some(key)) = (&map.ty, given, call.arguments.pop()) else {
            let error = errors::builtin_argument_count(&library::HAS_KEY, span, 1..=1, given);
            return self.fail_call(error, call);
        };
        let key = self.convert(key, &ty.key, Expectation::Key);
        // The test evaluates its key first, but the program writes the map first.
        if matches!(map.kind, ExprKind::Variable(_))
            || (pseudo_analysis::is_call_free(&map) && pseudo_analysis::is_call_free(&key))
        {
            return Operand::Value(has_key(map, key, span));
        }
        let (first, map) = self.cx.hold("table", map, self.owner());
        Operand::Value(ExprKind::Stages(vec![first, has_key(map, key, span)]).at(Type::Bool, span))
    }
}
