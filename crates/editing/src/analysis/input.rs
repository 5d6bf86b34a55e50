//! What a line asks its user for.

use pseudo_frontend::with_deep_stack;
use pseudo_ir::{Expr, ExprKind, Intrinsic, Type};

use super::Analysis;

/// A place that a line of input is stored in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputTarget {
    /// As the program writes it.
    pub name: String,
    /// In the dialect's words, if it is known before the run.
    pub type_name: Option<String>,
    pub is_number: bool,
    pub is_whole: bool,
}

impl Analysis {
    /// The places that a line of the main file, counted from 1, reads input straight into.
    pub fn input_targets(&self, line: usize) -> Vec<InputTarget> {
        let (program, sources) = (&self.elaborated.program, &self.elaborated.sources);
        let mut targets = Vec::new();
        with_deep_stack(|| {
            program.each_expression(|_, expr| {
                if let ExprKind::Assign { target, value } = &expr.kind
                    && self.is_in_main(target.span)
                    && sources.line(target.span) == line
                    && is_input(value)
                {
                    let (name, ty) = (sources.text(target.span).into(), &target.ty);
                    let type_name =
                        (*ty != Type::Any).then(|| (self.frontend.type_name)(program, ty));
                    let (is_number, is_whole) = (ty.is_number(), *ty == Type::Int);
                    targets.push(InputTarget { name, type_name, is_number, is_whole });
                }
            });
        });
        targets
    }
}

/// Whether a value is a line of input, as it is or converted.
fn is_input(value: &Expr) -> bool {
    use Intrinsic::{Input, ToInt, ToReal, ToText};
    match &value.kind {
        ExprKind::Intrinsic { intrinsic: Input, .. } => true,
        ExprKind::Cast { .. } | ExprKind::Intrinsic { intrinsic: ToInt | ToReal | ToText, .. } => {
            let mut holds_input = false;
            value.each_operand(|operand| holds_input |= is_input(operand));
            holds_input
        }
        _ => false,
    }
}
