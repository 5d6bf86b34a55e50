//! What an expression does besides giving a value, as far as the expression itself shows.
//!
//! Each kind of operation is classified once, and every question here is asked of that.
//!
//! ```text
//!               pure   duplicable   call-free   may mutate
//! xs[i] + 1     yes    yes          yes         no
//! upper(s)      yes    no           no          no
//! [1, 2]        no     no           yes         no
//! x := 1        no     no           yes         yes
//! f(x)          no     no           no          yes
//! ```

use pseudo_ir::{Effect, Expr, ExprKind, Intrinsic};

/// What one operation does, leaving aside its operands.
#[derive(Clone, Copy)]
enum Operation {
    /// Reads a place, or applies an operator.
    Computes,
    /// Makes a text, a container, a reference or a closure.
    Allocates,
    /// Decides when its operands are evaluated, or depends on that.
    Sequences,
    Stores,
    /// The table of intrinsics says what it does.
    CallsLibrary(Intrinsic),
    CallsProgram,
}

impl Operation {
    fn of(expr: &Expr) -> Operation {
        use ExprKind::*;
        match expr.kind {
            Constant(_)
            | Class(_)
            | Variable(_)
            | Index { .. }
            | Field { .. }
            | Dereference(_)
            | Unary { .. }
            | Binary { .. }
            | Logical { .. }
            | Comparisons { .. }
            | Cast { .. } => Operation::Computes,
            Template(_)
            | List(_)
            | Tuple(_)
            | Set(_)
            | Map(_)
            | Array(_)
            | Reference(_)
            | Closure { .. } => Operation::Allocates,
            Conditional { .. } | Stages(_) | Previous | Invalid(_) => Operation::Sequences,
            Assign { .. } | Overwrite { .. } | Update { .. } | Swap(..) | Once { .. } => {
                Operation::Stores
            }
            Intrinsic { intrinsic, .. } => Operation::CallsLibrary(intrinsic),
            Call { .. } | CallMethod { .. } | CallValue { .. } | New { .. } => {
                Operation::CallsProgram
            }
        }
    }
}

/// Whether the outermost operation is pure, whatever its operands are.
pub fn is_pure_operation(expr: &Expr) -> bool {
    match Operation::of(expr) {
        Operation::Computes => true,
        // A new container has another identity each time.
        Operation::CallsLibrary(intrinsic) => {
            intrinsic.effect() == Effect::None
                && (expr.ty.is_scalar() || intrinsic.result_type().is_scalar())
        }
        _ => false,
    }
}

/// Whether an expression changes nothing, and its value depends only on the places that it reads.
pub fn is_pure(expr: &Expr) -> bool {
    !expr.any(&mut |part| !is_pure_operation(part))
}

/// Whether an expression is pure and cheap, so that it may be written twice instead of being kept
/// in a temporary.
pub fn is_duplicable(expr: &Expr) -> bool {
    use Intrinsic::*;
    let is_costly = |part: &Expr| match Operation::of(part) {
        Operation::CallsLibrary(it) => {
            !matches!(it, Length | Floor | Abs | ToInt | FloorToInt | ExactInt)
        }
        _ => false,
    };
    !expr.any(&mut |part| is_costly(part) || !is_pure_operation(part))
}

/// Whether an expression makes no call. Taking a length does not count, as a dialect may write it as
/// a field.
pub fn is_call_free(expr: &Expr) -> bool {
    !expr.any(&mut |part| match Operation::of(part) {
        Operation::CallsLibrary(intrinsic) => intrinsic != Intrinsic::Length,
        operation => matches!(operation, Operation::CallsProgram),
    })
}

/// Whether an expression stores, changes a container, or makes a call that might do either.
pub fn may_mutate(expr: &Expr) -> bool {
    expr.any(&mut |part| match Operation::of(part) {
        Operation::CallsLibrary(intrinsic) => intrinsic.changes_first_argument(),
        operation => matches!(operation, Operation::Stores | Operation::CallsProgram),
    })
}
