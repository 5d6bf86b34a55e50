//! Elaborates literals and operators.

use pseudo_frontend::errors;
use pseudo_frontend::operators::{Operator, fold};
use pseudo_ir::{Constant, Expr, ExprKind, Intrinsic, Piece, Type, UnaryOp};
use pseudo_source::Span;

use super::{Elaborator, THIS};
use crate::ast::{self, Conversion, Op};
use crate::messages::Use;

impl Elaborator<'_, '_> {
    pub(super) fn expression(&mut self, written: &ast::Expr) -> Expr {
        use ast::ExprKind as Written;
        let span = written.span;
        let kind = match &written.kind {
            Written::Literal(constant) => return constant.clone().at(span),
            Written::Name(name) => return self.name(name, Use::Value),
            Written::This => return self.this(span),
            Written::Super => return self.leftmost_base(span),
            Written::Group(inner) => return self.expression(inner),
            Written::Prefix(op, operand) => return self.prefix(*op, operand, span),
            Written::Chain(first, rest) => return self.chain(first, rest, span),
            Written::Suffixed(head, suffixes) => return self.suffixed(head, suffixes),
            Written::Template(pieces) => return self.template(pieces, span),
            Written::List(items) => ExprKind::List(self.expressions(items)),
            Written::Tuple(items) => ExprKind::Tuple(self.expressions(items)),
            Written::Set(items) => ExprKind::Set(self.expressions(items)),
            Written::Map(entries) => ExprKind::Map(
                entries
                    .iter()
                    .map(|(key, value)| (self.expression(key), self.expression(value)))
                    .collect(),
            ),
        };
        kind.at(Type::Any, span)
    }

    fn expressions(&mut self, items: &[ast::Expr]) -> Vec<Expr> {
        items.iter().map(|item| self.expression(item)).collect()
    }

    pub(super) fn receiver(&self, span: Span) -> Option<Expr> {
        self.scopes.get(THIS).map(|&receiver| self.value_of(receiver, span))
    }

    fn this(&mut self, span: Span) -> Expr {
        self.receiver(span).unwrap_or_else(|| {
            let place = "inside a `CONSTRUCTOR`, or a `METHOD` that is not static";
            let error = errors::misplaced(&self.cx.quote(span), span, place);
            self.cx.invalid(match self.enclosing.class {
                Some(class) => {
                    let class = self.cx.quote(self.cx.program.classes[class].span);
                    error.help(format!(
                        "There is no object here. For the class itself, write `{class}`."
                    ))
                }
                None => error,
            })
        })
    }

    fn prefix(&mut self, op: Op, operand: &ast::Expr, span: Span) -> Expr {
        let operand = self.expression(operand);
        let Op::Unary(op) = op else { return operand };
        match (op, operand.as_constant()) {
            (UnaryOp::Negate, Some(&Constant::Int(n))) if n >= 0 => Constant::Int(-n).at(span),
            (UnaryOp::Negate, Some(&Constant::Real(x))) => Constant::Real(-x).at(span),
            _ => Expr::unary(op, operand, Type::Any, span),
        }
    }

    fn chain(&mut self, first: &ast::Expr, rest: &[(Operator<Op>, ast::Expr)], span: Span) -> Expr {
        let comparison = |operator: &Operator<Op>| match operator.op {
            Op::Binary(op) if op.is_comparison() => Some(op),
            _ => None,
        };
        let start = self.expression(first);
        if rest.len() > 1 && rest.iter().all(|(operator, _)| comparison(operator).is_some()) {
            let link = |(operator, operand): &(_, _)| {
                Some((comparison(operator)?, self.expression(operand)))
            };
            let rest = rest.iter().filter_map(link).collect();
            return ExprKind::Comparisons { first: start.into(), rest }.at(Type::Any, span);
        }
        fold(start, rest, |left, (operator, written)| {
            let right = self.expression(written);
            let whole = match operator.op {
                Op::Binary(op) => Expr::binary(op, left, right, Type::Any),
                Op::Logical(op) => Expr::logical(op, left, right, Type::Any),
                Op::Unary(_) => right,
            };
            // The operands' own spans leave out any brackets round them.
            Expr { span: first.span.to(written.span), ..whole }
        })
    }

    fn template(&mut self, pieces: &[ast::Piece], span: Span) -> Expr {
        match pieces {
            [] => Constant::Text("".into()).at(span),
            [ast::Piece::Text(text)] => Constant::Text(text.as_str().into()).at(span),
            _ => {
                let pieces = pieces.iter().map(|piece| self.piece(piece)).collect();
                ExprKind::Template(pieces).at(Type::Text, span)
            }
        }
    }

    fn piece(&mut self, piece: &ast::Piece) -> Piece {
        match piece {
            ast::Piece::Text(text) => Piece::Text(text.as_str().into()),
            ast::Piece::Field { value, conversion, spec } => {
                let (span, plain) = (value.span, self.expression(value));
                let value = match conversion {
                    Some(Conversion::Str) => Intrinsic::ToText.call(vec![plain], span),
                    Some(Conversion::Repr) => Intrinsic::Represent.call(vec![plain], span),
                    None => plain,
                };
                Piece::Value {
                    value,
                    layout: (!spec.is_empty()).then(|| self.template(spec, span)),
                }
            }
        }
    }
}
