//! The IR's types are a contract, which `validate` and a debug build of the VM enforce.
//!
//! Every test that compiles or runs a program with debug assertions checks that the contract is
//! kept. These break it on purpose, to show that the checks can fail.

use pseudo::{Compiler, Dialect, Program, internal};
use pseudo_ir::{Cast, Constant, Expr, ExprId, ExprKind, Type, validate};

const PROGRAM: &str = "\
TYPE Parcel
   DECLARE Weight : INTEGER
ENDTYPE
FUNCTION Doubled(Amount : INTEGER) RETURNS INTEGER
   IF Amount > 90 THEN
      RETURN 1
   ENDIF
   RETURN Amount * 20
ENDFUNCTION
DECLARE Count : INTEGER
DECLARE Rate : REAL
DECLARE Box : Parcel
DECLARE Shelf : ARRAY[10:12] OF INTEGER
Count ← 2
Box.Weight ← 3
Shelf[11] ← 4
Count ← Doubled(5)
Rate ← 0.5
Rate ← Rate * Count
Count ← LENGTH(\"label\")
WHILE FALSE
ENDWHILE
";

fn compiled() -> Program {
    Compiler::new(Dialect::CIE).compile("contract", PROGRAM).unwrap()
}

fn each_expression(ir: &mut pseudo_ir::Program, mut change: impl FnMut(&mut Expr)) {
    ir.each_root_mut(|_, part| part.rewrite(&mut change));
}

/// The rule that `validate` finds broken once each expression has been through `change`.
fn broken_rule(change: impl FnMut(&mut Expr)) -> Option<&'static str> {
    let mut rule = None;
    internal::rewritten(&compiled(), |ir| {
        each_expression(ir, change);
        rule = validate(ir).err().map(|invalid| invalid.rule);
    });
    rule
}

/// Puts a text where a constant was.
fn spoil(constant: Constant) -> impl FnMut(&mut Expr) {
    move |expr| {
        if expr.as_constant() == Some(&constant) {
            (expr.kind, expr.ty) = (ExprKind::Constant(Constant::Text("oops".into())), Type::Text);
        }
    }
}

#[test]
fn validation_refuses_a_value_of_the_wrong_type() {
    assert_eq!(broken_rule(|_| {}), None);
    for (constant, rule) in [
        (Constant::Int(1), "a returned value has the function's result type"),
        (Constant::Int(2), "a stored value has its place's type"),
        (Constant::Int(3), "a stored value has its place's type"),
        (Constant::Int(4), "a stored value has its place's type"),
        (Constant::Int(5), "an argument has its parameter's type"),
        (Constant::Int(11), "an array's index is a number"),
        (Constant::Bool(false), "a condition is a Boolean"),
    ] {
        assert_eq!(broken_rule(spoil(constant.clone())), Some(rule), "{constant:?}");
    }
}

#[test]
fn validation_refuses_an_implicit_conversion() {
    let rule = broken_rule(|expr| {
        if let ExprKind::Cast { how: Cast::Widen, .. } = expr.kind {
            *expr = expr.unwidened().clone();
        }
    });
    assert_eq!(rule, Some("an integer is widened before real arithmetic"));
}

#[test]
fn validation_refuses_a_shared_or_missing_id() {
    for id in [ExprId::new(0), ExprId::UNASSIGNED] {
        assert_eq!(broken_rule(|expr| expr.id = id), Some("each expression has an id of its own"));
    }
}

#[cfg(debug_assertions)]
mod in_a_debug_run {
    use pseudo::{Limits, MemoryHost};
    use pseudo_ir::Intrinsic;

    use super::*;

    fn run(change: impl FnMut(&mut Expr)) {
        let program = internal::rewritten(&compiled(), |ir| each_expression(ir, change));
        let outcome = program.start(Limits::default()).resume(&mut MemoryHost::default());
        assert!(outcome.diagnostic().is_none());
    }

    #[test]
    fn true_types_pass() {
        run(|_| {});
    }

    #[test]
    #[should_panic(expected = "false type at line 14")]
    fn a_false_store_in_a_variable_is_caught() {
        run(spoil(Constant::Int(2)));
    }

    #[test]
    #[should_panic(expected = "false type at line 15")]
    fn a_false_store_in_a_field_is_caught() {
        run(spoil(Constant::Int(3)));
    }

    #[test]
    #[should_panic(expected = "false type at line 4")]
    fn a_false_argument_is_caught() {
        run(spoil(Constant::Int(5)));
    }

    #[test]
    #[should_panic(expected = "false type at line 20")]
    fn a_false_result_that_validation_cannot_see_is_caught() {
        run(|expr| {
            if let ExprKind::Intrinsic { intrinsic: intrinsic @ Intrinsic::Length, .. } =
                &mut expr.kind
            {
                *intrinsic = Intrinsic::ToText;
            }
        });
    }
}
