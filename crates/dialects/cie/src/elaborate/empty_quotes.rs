//! `''` and `""` where the other is meant. A CHAR cannot be empty, so it takes a space for either,
//! and a STRING is empty for either.

use pseudo_ir::{Constant, Expr, ExprKind, Type};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;

fn text(value: &str, ty: Type, span: Span) -> Expr {
    ExprKind::Constant(Constant::Text(value.into())).at(ty, span)
}

impl Elaborator<'_, '_> {
    /// `''`, which is a CHAR unless its place shows otherwise.
    pub(super) fn empty_character(&mut self, span: Span) -> Expr {
        self.empty_quotes.insert(span, Type::Char);
        text(" ", Type::Char, span)
    }

    /// The value, or the other kind of empty text if it is one and that is wanted.
    pub(super) fn fit_empty_quotes(&mut self, value: Expr, wanted: &Type) -> Expr {
        let span = value.span;
        match (wanted, value.as_constant()) {
            (Type::Text, Some(_)) if let Some(ty) = self.empty_quotes.get_mut(&span) => {
                *ty = Type::Text;
                text("", Type::Text, span)
            }
            (Type::Char, Some(Constant::Text(empty))) if empty.is_empty() => {
                self.empty_character(span)
            }
            _ => value,
        }
    }

    /// `''` is empty when it is compared with a STRING that is no constant.
    pub(super) fn empty_like(&mut self, value: Expr, other: &Expr) -> Expr {
        let is_variable = other.ty == Type::Text && other.as_constant().is_none();
        if is_variable { self.fit_empty_quotes(value, &Type::Text) } else { value }
    }

    /// Warns of each pair, now that its meaning is known.
    pub(super) fn check_empty_quotes(&mut self) {
        for (span, ty) in std::mem::take(&mut self.empty_quotes) {
            let (message, official) = match ty {
                Type::Text => ("An empty STRING has double quotes", "\"\""),
                _ => ("A CHAR cannot be empty, so this stands for a space", "' '"),
            };
            let warning = Diagnostic::warning(Code::InformalDeclaration, span, message);
            self.report(warning.help(format!("Write `{official}`.")).respell(span, official));
        }
    }
}
