//! A call to suggest for a program that only defines routines.

use pseudo_ir::{ExprKind, Home, Intrinsic, ReturnType, Type};

use crate::Program;

/// A call of the program's last routine, if its main program neither calls nor prints anything.
pub fn example_call(program: &Program) -> Option<String> {
    let (ir, lexicon) = (&program.ir, program.dialect().0.lexicon);
    let is_own = |it: &&pseudo_ir::Function| {
        it.home == Home::TopLevel
            && !it.is_made_up()
            && program.sources.main().span().contains(it.span)
    };
    let routine = ir.functions.values().rfind(is_own)?;
    let mut does_something = false;
    pseudo_ir::visit::expressions(&ir.main, &mut |expr| {
        use Intrinsic::{Input, Print, Write, WriteLine};
        does_something |= matches!(
            expr.kind,
            ExprKind::Call { .. }
                | ExprKind::CallMethod { .. }
                | ExprKind::CallValue { .. }
                | ExprKind::Intrinsic { intrinsic: Input | Print | Write | WriteLine, .. }
        );
    });
    let truth = lexicon.keywords.iter().find(|keyword| keyword.eq_ignore_ascii_case("true"));
    let argument = |parameter: &pseudo_ir::Parameter| match &ir.variables[parameter.variable] {
        variable if variable.ty == Type::Real => "1.5",
        variable if variable.ty.is_number() || variable.ty == Type::Any => "3",
        variable if variable.ty == Type::Text => "\"abc\"",
        variable if variable.ty.is_text() => "\"a\"",
        variable if variable.ty == Type::Bool => truth.map_or("true", |it| it),
        variable => &variable.name,
    };
    let keyword = if routine.result == ReturnType::Nothing && lexicon.is_keyword("CALL") {
        "CALL "
    } else {
        ""
    };
    let arguments = Vec::from_iter(routine.parameters.iter().map(argument)).join(", ");
    (!does_something)
        .then(|| format!("{keyword}{}({arguments})", program.sources.text(routine.span)))
}
