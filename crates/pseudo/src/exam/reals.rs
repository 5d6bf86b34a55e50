//! Has a program print a whole real as a paper does, and leaves a text such as `"v2.0"` alone.
//!
//! ```text
//! write_line("Mean ", Mean)   =>   write_line("Mean ", number_to_text(Mean))
//! ```

use pseudo_ir::{Expr, ExprKind, Intrinsic, Piece, Program, Type};

pub(super) fn print_whole_reals_as_integers(program: &mut Program) {
    use Intrinsic::{Print, Write, WriteLine};
    program.each_root_mut(|_, part| {
        part.rewrite(&mut |expr| {
            if let ExprKind::Intrinsic { intrinsic: Print | Write | WriteLine, arguments } =
                &mut expr.kind
            {
                shorten(arguments.positional.iter_mut().collect());
            }
        })
    });
}

/// Whether an expression was added here, and so is not what its text says.
pub(super) fn is_wrapper(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Intrinsic { intrinsic: Intrinsic::NumberToText, arguments }
        if arguments.values().all(|value| value.span == expr.span))
}

fn shorten(printed: Vec<&mut Expr>) {
    // A value of open type may be a container, which must not be printed before a later call changes it.
    let mut is_call_later = false;
    for value in printed.into_iter().rev() {
        let has_call = value.any(&mut is_call);
        if let ExprKind::Template(pieces) = &mut value.kind {
            let plain = pieces.iter_mut().filter_map(|piece| match piece {
                Piece::Value { value, layout: None } => Some(value),
                _ => None,
            });
            shorten(plain.collect());
        } else if matches!(value.ty, Type::Real | Type::Number)
            || (value.ty == Type::Any && !is_call_later)
        {
            let span = value.span;
            let real = std::mem::replace(value, Expr::invalid(span));
            *value = Intrinsic::NumberToText.call(vec![real], span);
        }
        is_call_later |= has_call;
    }
}

fn is_call(expr: &Expr) -> bool {
    use ExprKind::*;
    matches!(
        expr.kind,
        Call { .. } | CallMethod { .. } | CallValue { .. } | New { .. } | Intrinsic { .. }
    )
}
